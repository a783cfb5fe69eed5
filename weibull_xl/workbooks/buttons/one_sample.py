"""The probability plot and the overview of one sample."""

from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.buttons.page import DISTRIBUTIONS, METHODS, Page, looked_up
from weibull_xl.workbooks.buttons.picked import Life
from weibull_xl.workbooks.charts.axes import Axis
from weibull_xl.workbooks.charts.curves import curve_chart, model_curves
from weibull_xl.workbooks.charts.fitted import LiveFit, live_fit
from weibull_xl.workbooks.formulas.refs import Ref
from weibull_xl.workbooks.phrases import blank_if_error, percent, rounded, unpadded, words
from weibull_xl.workbooks.sheet import Content, F

_BOUNDS = look.one_of(["conditional", "likelihood", "fisher", "rank"])
_ESTIMATE_AND_BOUNDS = (1, 3, 4)


def _estimates(page: Page, table: Ref) -> None:
    """The parameters, however many there are, then B10 and the mean."""
    last = page.work.value("Row of the mean", F(table.find("Mean")))
    rows: list[list[Content]] = [
        [
            F(blank_if_error(f'IF({row}<{last},{table.cell(row, column)},"")'))
            for column in (0, *_ESTIMATE_AND_BOUNDS)
        ]
        for row in range(1, 6)
    ]
    page.table(["Fit", "Estimate", "Lower", "Upper"], rows)
    counts = [looked_up(table, label) for label in ("Failures", "Suspensions")]
    page.table(["Data", "Units"], counts, [look.LABEL, look.COUNT])


def _fitted(page: Page) -> tuple[Life, LiveFit, Axis, str]:
    """The panel of both sheets. Returns the fit, the time axis, and the answer in words."""
    life = page.picked.life()
    distribution = page.setting("Distribution", "weibull", DISTRIBUTIONS)
    method = page.setting(
        "Method",
        "MLE" if life.sample.data.has_intervals else "RRY",
        METHODS,
        "RRY and RRX draw a line through the points. MLE is best with many suspensions.",
    )
    confidence = page.confidence()
    bounds = page.setting("Bounds", None, _BOUNDS, "Leave blank for the best kind that applies.")
    axis = page.time_axis(life.axis_title)
    fit = live_fit(page.work, life.data, distribution, method, confidence, bounds)
    _estimates(page, fit.table)
    page.notes(fit.table.lookup("Notes"))

    b10, lower, upper = (rounded(fit.table.lookup("B10", j)) for j in _ESTIMATE_AND_BOUNDS)
    mean = words(" The mean life is {mean}.", mean=rounded(fit.table.lookup("Mean")))
    level = percent(confidence)
    span = words(
        " With {level} confidence it is between {a} and {b}.", level=level, a=lower, b=upper
    )
    start = words("The B10 life, by which 10% have failed, is {b10}.", b10=b10)
    return life, fit, axis, f'{start}&IFERROR({span},"")&IFERROR({mean},"")'


def probability(page: Page) -> None:
    """The sample on probability paper."""
    life, fit, axis, answer = _fitted(page)
    page.place("F7:M31", fit.plot("Probability plot", axis))
    page.finish(life.taken, answer, fit.table, remarks=page.picked.remarks(life))


def overview(page: Page) -> None:
    """The probability plot with the density, reliability and hazard rate of its fit."""
    life, fit, axis, answer = _fitted(page)
    curves = (None, model_curves(page.work, unpadded(fit.table)))
    page.place("F7:K24", fit.plot("Probability plot", axis))
    for where, curve in (("L7:Q24", "reliability"), ("F25:K39", "density"), ("L25:Q39", "hazard")):
        page.place(where, curve_chart(curve, curves, age=life.axis_title))
    page.finish(life.taken, answer, fit.table, remarks=page.picked.remarks(life))
