"""Life against stress, from an accelerated test."""

import re
from collections.abc import Sequence

import numpy as np

from weibull_xl.cells.grid import Field
from weibull_xl.cells.headers import role
from weibull_xl.cells.numbers import read_numbers
from weibull_xl.errors import InputError
from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.buttons.page import Page
from weibull_xl.workbooks.buttons.picked import Column
from weibull_xl.workbooks.charts.axes import Axis
from weibull_xl.workbooks.charts.stress import live_stress_fit
from weibull_xl.workbooks.formulas.refs import quoted
from weibull_xl.workbooks.phrases import blank_if_error, percent, rounded, words
from weibull_xl.workbooks.sheet import Content, F

_RELATIONS = look.one_of(["linear", "power", "arrhenius", "inverse"])
_DISTRIBUTIONS = look.one_of(["weibull", "lognormal", "exponential", "loglogistic"])
_CELSIUS = re.compile(r"(?i)°\s*c|celsius|\bdeg_? ?c\b|temp\w*[ _(\[]+c\b")
_PLACES = ("F7:K28", "L7:Q28", "F29:K50", "L29:Q50")
_MOST_STRESSES = len(_PLACES) - 1
_ESTIMATE_AND_BOUNDS = (0, 2, 3)


def _split(columns: Sequence[Column]) -> tuple[list[Column], list[Column]]:
    """The columns of life data, and those of stresses."""
    life = [column for column in columns if role(column.header) or column.is_status]
    numbers = [c for c in columns if c not in life and c.is_numbers and not c.is_label]
    if numbers and not any(role(column.header) in ("time", "from", "to") for column in life):
        # A test is run at a few levels of stress, but hardly two of its times are alike.
        *levels, times = sorted(numbers, key=lambda column: len(set(column.values)))
        if levels and len(set(times.values)) < 2 * len(set(levels[-1].values)):
            raise InputError("The times cannot be told from the stress. Head their column Time.")
        life = sorted([*life, times])
        numbers.remove(times)
    if not numbers:
        raise InputError("The selection has no column of stresses beside the times.")
    if len(numbers) > _MOST_STRESSES:
        raise InputError(
            f"{len(numbers)} columns could be stresses, and this chart takes {_MOST_STRESSES}."
        )
    return life, numbers


def _lowest(column: Column) -> float:
    start = column.body.top - column.origin
    levels = read_numbers(Field(f"Column {column.title}", column.values, start=start))
    return float(np.nanmin(levels))


def life_stress(page: Page) -> None:
    """ALT_FIT, the life in use, a chart for each stress, and the residuals."""
    columns, work = page.picked.columns(), page.work
    parts, stresses = _split(columns)
    life = page.picked.life(parts)
    names = [column.header[:24] or f"Stress {i}" for i, column in enumerate(stresses, 1)]
    relations = [
        page.setting(
            f"Relation: {name}",
            "arrhenius" if _CELSIUS.search(column.header) else "linear",
            _RELATIONS,
            "How the logarithm of life follows the stress. Arrhenius and inverse take °C.",
        )
        for name, column in zip(names, stresses, strict=True)
    ]
    use = [
        page.setting(f"In use: {name}", _lowest(column), look.ANY_NUMBER, "The stress in service.")
        for name, column in zip(names, stresses, strict=True)
    ]
    distribution = page.setting("Distribution", "weibull", _DISTRIBUTIONS)
    confidence = page.confidence()

    # The stresses may stand apart in the selection, and ALT_FIT takes them side by side.
    times = life.data[0] or life.table
    page.check_room(times)
    tested = work.space("Stresses", times.height, len(stresses))
    for j, column in enumerate(stresses):
        source = page.picked.beside(column, times).body
        page.picked.refuse_errors(source)
        work.sheet.array(tested.column(j), f'IF({source}="","",{source})', look.WORKING)
    relation, header_rows = relations[0].sized(len(relations)), life.lead.body.top - times.top
    fit = live_stress_fit(
        work, life.data, tested, relation, distribution, confidence, header_rows=header_rows
    )

    in_use = work.rows("Stresses in use", [[F(blank_if_error(cell)) for cell in use]])
    median, b10 = fit.lives(in_use), fit.lives(in_use, "0.1")
    lives: list[list[Content]] = [
        [label, *(F(blank_if_error(row.cell(0, j))) for j in _ESTIMATE_AND_BOUNDS)]
        for label, row in (("B10", b10), ("Median", median))
    ]
    page.table(["Life in use", "Estimate", "Lower", "Upper"], lives)
    rows = [
        [F(blank_if_error(fit.table.cell(i + 1, j))) for j in (0, 1, 5, 6)]
        for i in range(len(stresses) + 2)
    ]
    page.table(["Fit", "Coefficient", "Lower", "Upper"], rows)
    # The notes on the life in use end by repeating one of the fit's.
    notes, on_use = fit.table.lookup("Notes"), median.cell(0, 4)
    first = f'LEFT({on_use},SEARCH(".",{on_use}))'
    page.notes(f'IF(ISNUMBER(SEARCH({first},{notes})),"",{first})', notes, height=6)

    for j, name in enumerate(names):
        axis = Axis(name, log=work.value("Power relation", F(f'LOWER({relations[j]})="power"')))
        page.place(_PLACES[j], fit.life_chart("Life against stress", axis, use, j, life.axis_title))
    page.place(_PLACES[len(names)], fit.residual_chart())
    if len(names) == 2:
        qty = life.columns["qty"].body if "qty" in life.columns else None
        page.place(_PLACES[-1], fit.residual_paper("Residuals on Weibull paper", qty))

    at = '&", "&'.join(words("{n} {v}", n=quoted(n), v=v) for n, v in zip(names, use, strict=True))
    estimate, low, high = (rounded(median.cell(0, j)) for j in _ESTIMATE_AND_BOUNDS)
    answer = words(
        "At {at} the median life is {median}, and with {level} confidence between {low} and {high}."
        " The B10 life is {b10}.",
        at=at,
        median=estimate,
        level=percent(confidence),
        low=low,
        high=high,
        b10=rounded(b10.cell()),
    )
    taken = f"{life.taken}, stress in {' and '.join(column.title for column in stresses)}"
    remarks = page.picked.unused([*life.columns.values(), *stresses])
    page.finish(taken, answer, fit.table, median.cell(-1), remarks=remarks)
