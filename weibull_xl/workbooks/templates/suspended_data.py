"""A test in which some units have not failed: regression beside maximum likelihood."""

from pathlib import Path

from weibull_xl import cases
from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.book import Book
from weibull_xl.workbooks.charts.probability import ProbabilityPlot, weibull_line
from weibull_xl.workbooks.charts.xy import Series
from weibull_xl.workbooks.formulas.refs import Ref
from weibull_xl.workbooks.phrases import problem, rounded, words
from weibull_xl.workbooks.templates import hand_ranks, live, sample
from weibull_xl.workbooks.templates.front import Front, Row, credit, time_axis, with_unit
from weibull_xl.workbooks.templates.hand import Hand

_CASE = "press_dies"
_SMALL_PRINT = (
    "Regression draws a line through the failures, and uses only the order of the suspensions. "
    "Maximum likelihood (MLE) also uses how long they ran, so it is the better choice when many "
    "units have not failed. The bounds are the same for both."
)


def build() -> Book:
    """The workbook, on the press dies."""
    book = Book("Life test with suspensions")
    front = Front(book, "Some units have not failed.", (14, 11), (16, 11, 11, 11, 11))
    work = front.work
    unit = front.setting("Unit of time", "hours", look.ANYTHING, sample.UNIT_HINT)
    confidence = front.setting("Confidence", 0.9, live.CONFIDENCE, "For the two-sided bounds")
    data = sample.Data(
        front.inputs(with_unit("Time", unit), cases.column(_CASE, "hours"), look.POSITIVE),
        front.inputs(f"{look.STATUS_HEADER} (F/S)", cases.column(_CASE, "status"), look.STATUS),
    )
    fit, likeliest = (
        work.array(f"WEIBULL_FIT: {method}", f'WEIBULL_FIT({data},"{method}",{confidence})', 13, 5)
        for method in ("RRY", "MLE")
    )
    checks = [*live.data_checks(front.columns, sample.PROMPT), live.confidence_check(confidence)]
    add_in = live.AddIn(work, checks, fit)

    hand = Hand(book, "By hand", "Suspensions, by hand", add_in, hand_ranks.WIDTHS)
    _, line, life = worked = sample.work_by_hand(hand, data, unit, fit.lookup)
    worked.plot(hand, unit)
    by_hand = hand.finish(worked.sentence(unit), life.b10, credit(_CASE))

    def both(label: str, name: str, ours: Ref | str, style: look.Style = look.NUMBER) -> Row:
        theirs = [fit.lookup(name), *(likeliest.lookup(name, j) for j in sample.BOUNDED)]
        return label, style, add_in.bounded(theirs, ours)

    results = front.table(
        ["Weibull fit", "Regression", "MLE", "Lower", "Upper"],
        [
            both("Shape, β", "Shape", line.shape),
            both("Scale, θ", "Scale", line.scale),
            both("B10 life", "B10", life.b10),
            both("Mean life", "Mean", life.mean),
            both("R²", "R2", line.r_squared, look.DECIMALS),
            both("Log-likelihood", "Log-likelihood", '""'),
        ],
    )
    counts = front.table(["Data", "Units"], worked.counts(add_in, fit))

    regression, mle = (
        weibull_line(work, *cells, sample.named_line(name, *cells))
        for name, cells in (
            ('"Regression"', (results.cell(0, 1), results.cell(1, 1))),
            ('"MLE"', (results.cell(0, 2), results.cell(1, 2))),
        )
    )
    points = sample.points(add_in, data, worked.ranks)
    group = sample.with_line(points, regression, counts.cell(0, 1))
    extra = [
        Series("line", mle.times, mle.fractions, mle.name, group=1, fitted=False),
        *sample.bounds(add_in, data, confidence),
    ]
    front.chart(ProbabilityPlot("Weibull plot", [group], x=time_axis(unit), extra=extra))

    b10, other, lower, upper = (results.cell(2, j) for j in range(1, 5))
    beside = words(", or by {b10} according to maximum likelihood", b10=rounded(other))
    sentence = words(
        "{units}, 10% of units fail by about {b10} {unit} according to regression{beside}.{span}",
        units=sample.units_in_words(counts.cell(0, 1), counts.cell(1, 1)),
        b10=rounded(b10),
        unit=unit,
        beside=f'IF(ISNUMBER({other}),{beside},"")',
        span=sample.between(confidence, lower, upper, "this B10 life"),
    )
    ours, theirs = (f'{table.lookup("Notes")}&""' for table in (fit, likeliest))
    notes = [
        f'IF({ours}={theirs},"","By regression:")',
        ours,
        f'IF({ours}={theirs},"","By MLE: "&{theirs})',
        problem(likeliest),
    ]
    front.finish(add_in, sentence, b10, by_hand, notes, f"{_SMALL_PRINT} {credit(_CASE)}")
    return book


def write(path: Path) -> None:
    """Write the template."""
    build().save(path)
