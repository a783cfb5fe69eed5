"""The charts of an accelerated test: life against stress, and the residuals."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.charts.axes import Axis, extreme
from weibull_xl.workbooks.charts.fitted import Data, arguments, padded, sample_points
from weibull_xl.workbooks.charts.paper import paper_of
from weibull_xl.workbooks.charts.probability import ProbabilityPlot, weibull_line
from weibull_xl.workbooks.charts.xy import XY, Series
from weibull_xl.workbooks.formulas.refs import Ref
from weibull_xl.workbooks.phrases import Term, unpadded
from weibull_xl.workbooks.sheet import F, Workings

_MOST_POINTS = 600
_LINE_STEPS = 20
_LN_LN_2 = f"{math.log(math.log(2)):.15g}"


class StressFit(NamedTuple):
    """ALT_FIT's table, the rows of ALT_RESIDUALS, and the stresses row for row with those."""

    work: Workings
    table: Ref
    residuals: Ref
    stresses: Ref

    def _filled(self, label: str, rows: int, formulas: Sequence[str]) -> Ref:
        cells = self.work.space(label, rows, len(formulas))
        for j, formula in enumerate(formulas):
            self.work.sheet.fill(cells.column(j), formula, look.WORKING)
        return cells

    def _drawn(self, *columns: Ref) -> tuple[int, list[str]]:
        """How many rows are drawn, and for each column the formula to fill for its cell in them."""
        rows = min(self.residuals.height, _MOST_POINTS)
        if rows == self.residuals.height:
            return rows, [column.each for column in columns]
        step = (self.residuals.height - 1) / (rows - 1)
        picks = self.work.rows("Rows drawn", [[round(i * step) + 1] for i in range(rows)])
        return rows, [f"INDEX({column},{picks.each})" for column in columns]

    def _points(self, x: Ref, value: str, status: str) -> list[Series]:
        marks = [f'IF({status}&""="{mark}",{value},NA())' for mark in "FS"]
        ys = self._filled("Failures, suspensions", x.height, marks)
        return [
            Series("points", x, ys.column(0), "Failures"),
            Series("suspensions", x, ys.column(1), "Suspensions", 1),
        ]

    def lives(self, stresses: Ref, fraction: Term = "0.5") -> Ref:
        """The rows of ALT_LIFE: Estimate, Std error, Lower, Upper, Notes."""
        call = f"ALT_LIFE({unpadded(self.table)},{unpadded(stresses)},{fraction})"
        return self.work.array("Lives", call, stresses.height + 1, 5).body

    def _life_at(self, z: str, median: str) -> str:
        """The age that lies a standardised residual away from a median."""
        work, table = self.work, self.table
        scale, log = paper_of(work, F(f'IFERROR({table.lookup("Distribution")},"")'))
        row = work.value("Row of the spread", F(f"{table.find('Log-likelihood')}-1"))
        label, value = (f"INDEX({table.column(j)},{row})" for j in (0, 1))
        sigma = work.value("Spread", F(f'IF({label}&""="Shape",1/{value},{value})'))
        middle = work.value("Residual of a median", F(f"{_LN_LN_2}*CHOOSE({scale},1,0,0,-1)"))
        shift = f"{sigma}*({z}-{middle})"
        return f"IF({log},{median}*EXP({shift}),{median}+{shift})"

    def life_chart(
        self, title: str, x: Axis, use: Sequence[Ref], index: int = 0, life: str = "Life"
    ) -> XY:
        """Life against one stress, out to its level in `use`, which has a cell for each stress.

        The lines hold any other stress at its level in use, and the points are moved there too.
        """
        work, tested = self.work, self.stresses.column(index)
        columns = (tested, self.residuals.column(0), self.residuals.column(2))
        rows, (stress, z, status) = self._drawn(*columns)

        def at(label: str, height: int, level: str, present: str = "TRUE") -> Ref:
            levels = (level if j == index else str(cell) for j, cell in enumerate(use))
            return self._filled(label, height, [f'IF({present},{v},"")' for v in levels])

        moved = at("Stresses of the points", rows, f'IFERROR({stress}+0,"")', f"ISNUMBER({z})")
        age = self._life_at(z, self.lives(moved).each)
        series = self._points(moved.column(index), age, status)

        ends = [tested, moved.column(index), use[index]]
        low, high = (work.value(f"Stress: {f}", F(extreme(f, ends))) for f in ("MIN", "MAX"))
        shares = work.rows("Steps", [[i / _LINE_STEPS] for i in range(_LINE_STEPS + 1)])
        line = at("Stresses of the lines", shares.height, f"{low}+({high}-{low})*{shares.each}")
        along, median = line.column(index), self.lives(line)
        series += [
            Series("line", along, median.column(0), "Median life"),
            Series("bound", along, median.column(2), "Its confidence bounds", fitted=False),
            Series("bound", along, median.column(3), fitted=False),
            Series("guide", along, self.lives(line, "0.1").column(0), "10% and 90% failed"),
            Series("guide", along, self.lives(line, "0.9").column(0)),
        ]
        caption = "Other stresses as in use" if len(use) > 1 else None
        return XY(title, x, Axis(life, log=True), series, caption)

    def residual_chart(self, title: str = "Residuals") -> XY:
        """Standardised residuals against the fitted median life. A good fit leaves no trend."""
        rows, (z, status, median) = self._drawn(*map(self.residuals.column, (0, 2, 3)))
        series = self._points(self._filled("Fitted medians", rows, [median]), z, status)
        return XY(
            title, Axis("Fitted median life", log=True), Axis("Standardised residual"), series
        )

    def residual_paper(self, title: str = "Residuals", qty: Term | None = None) -> ProbabilityPlot:
        """Cox-Snell residuals on Weibull paper. A good fit keeps them near the line."""
        data = (unpadded(self.residuals.column(1)), unpadded(self.residuals.column(2)), qty)
        group = sample_points(self.work, data, name="Failures")._replace(
            line=weibull_line(self.work, "1", "1", "A perfect fit"), suspensions_name="Suspensions"
        )
        return ProbabilityPlot(title, [group], x=Axis("Cox-Snell residual"))


def live_stress_fit(
    work: Workings,
    data: Data,
    stresses: Ref,
    relation: Term | None = None,
    distribution: Term | None = None,
    confidence: Term | None = None,
    interaction: Term | None = None,
    header_rows: int = 0,
) -> StressFit:
    """Fit an accelerated test. The ranges are of one height, and begin with `header_rows`."""
    times, status, qty = padded(data)
    call = arguments(times, stresses, status, qty, relation, distribution, confidence, interaction)
    # Room for every pair's interaction, and for the levels of a factor.
    predictors = stresses.width * (stresses.width + 1) // 2 + 8
    table = work.array("Fit", f"ALT_FIT({call})", 3 * predictors + 16, predictors + 3)
    body = stresses.row(header_rows, stresses.height - header_rows)
    call = arguments(unpadded(table), times, stresses, status)
    residuals = work.array("Residuals", f"ALT_RESIDUALS({call})", body.height + 1, 4).body
    return StressFit(work, table, residuals, body)
