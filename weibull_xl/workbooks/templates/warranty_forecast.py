"""Warranty: the failures and cost to expect, from units grouped by age or from a Nevada chart."""

from pathlib import Path

from weibull_xl import cases
from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.book import Book
from weibull_xl.workbooks.charts.axes import Axis
from weibull_xl.workbooks.charts.xy import XY, Series
from weibull_xl.workbooks.formulas.refs import Ref
from weibull_xl.workbooks.phrases import percent, problem, words
from weibull_xl.workbooks.sheet import F
from weibull_xl.workbooks.templates import hand_warranty, live, nevada
from weibull_xl.workbooks.templates.front import TOP, Front, Row, credit, typed, with_unit
from weibull_xl.workbooks.templates.hand import Hand
from weibull_xl.workbooks.templates.hand_ranks import filled
from weibull_xl.workbooks.templates.hand_warranty import AMOUNT, SHARE, Periods, amount
from weibull_xl.workbooks.templates.live import AddIn

_CASE = "tv_warranty"
_ROWS, _CURVE_AGES = 16, 24
_PROMPT = (
    "Enter or paste a row for each period: the age at its end, the units whose age falls in it, "
    "and how many of those failed. If you keep shipments and returns by month, see the sheet "
    "Nevada."
)
_SMALL_PRINT = (
    "Units counts those whose age falls in that period, failures included. The oldest may be "
    "grouped, as in >4. Regression is the hand method. Maximum likelihood (MLE) uses grouped data "
    "better, and the bounds on the expected number go with it. The example's cost is made up."
)
_FIRST_AGE = f"B{TOP + 2}"
_AGE = look.Rule(
    {
        "validate": "custom",
        "value": f'=OR(N({_FIRST_AGE})>0,LEFT({_FIRST_AGE},1)=">")',
        "error_message": "Enter the age at the end of the period, or such as >4 for older units.",
    }
)


def _chart(
    add_in: AddIn, periods: Periods, given: hand_warranty.Worked, results: Ref, level: Ref
) -> XY:
    """The failures expected by each age, by both methods, over those seen so far."""
    work = add_in.work
    last = work.value("Curves: last age", F(f"MAX({given.horizon},{periods.ages})"))
    ages = filled(work, "Curves: age", f"{last}*({{row}}/{_CURVE_AGES})^2", _CURVE_AGES)
    call = f'WARRANTY_FORECAST({periods},{ages},"MLE",,{level})'
    curves = work.array("WARRANTY_FORECAST: curves", call, _ROWS, 1 + 3 * _CURVE_AGES)
    mle, lower, upper = (
        filled(
            work,
            f"Curves: {name}",
            add_in.value(f"INDEX({curves.row(1)},3*{{row}}+{j})"),
            _CURVE_AGES,
        )
        for j, name in enumerate(("MLE", "lower", "upper"), -1)
    )
    shape, scale, population = (results.cell(i, 1) for i in range(3))
    expected = f'IFERROR({population}*WEIBULL.DIST({ages.each},{shape},{scale},TRUE),"")'
    regression = filled(work, "Curves: regression", f'IF({shape}="","",{expected})', _CURVE_AGES)
    ranks = work.array("WARRANTY_RANKS", f"WARRANTY_RANKS({periods})", live.ROOM + 1, 8).body
    age, order = (
        add_in.column(label, ranks.column(j), ours)
        for label, j, ours in (("Seen: age", 0, given.age), ("Seen: order", 6, given.order))
    )
    bounds = words("{level} bounds on MLE", level=percent(level))
    return XY(
        "Failures expected by each age",
        Axis(with_unit("Age", given.unit), low=0),
        Axis("Failures", low=0),
        [
            Series("points", age, order, "Seen, adjusted for younger units"),
            Series("line", ages, regression, "Regression"),
            Series("line", ages, mle, F(f'IF(COUNT({mle})>0,"MLE","MLE: no fit")'), 1),
            Series("bound", ages, lower, F(f'IF(COUNT({lower})>0,{bounds},"No bounds")'), 1),
            Series("bound", ages, upper, group=1),
        ],
    )


def build() -> Book:
    """The workbook, on the televisions."""
    book = Book("Warranty forecast")
    front = Front(book, "What will the warranty cost?", (12, 9, 9), (18, 11, 11, 11, 11))
    work = front.work
    unit = front.setting("Unit of age", "months", look.ANYTHING, "Months, weeks, km…")
    horizon = front.setting("Forecast to age", 12, look.POSITIVE, "Such as the warranty's length")
    cost = front.setting(
        "Cost of a failure", 50, look.NOT_NEGATIVE, "In your currency; may be blank"
    )
    confidence = front.setting("Confidence", 0.9, live.CONFIDENCE, "For the two-sided bounds")
    periods = Periods(
        front.inputs(with_unit("Age", unit), cases.column(_CASE, "months_in_service"), _AGE),
        front.inputs("Units", cases.column(_CASE, "units"), look.WHOLE),
        front.inputs("Failures", cases.column(_CASE, "failures"), look.WHOLE),
    )
    call = f"WARRANTY_FORECAST({periods},{horizon}"
    fit = work.array("WARRANTY_FORECAST: RRY", f'{call},"RRY",{cost})', _ROWS, 2)
    likeliest = work.array("WARRANTY_FORECAST: MLE", f'{call},"MLE",{cost},{confidence})', _ROWS, 4)
    checks = [
        *live.data_checks(front.columns, _PROMPT),
        live.number_check(horizon, f"{horizon}>0", "Enter the age to forecast to, above zero."),
        live.cost_check(cost),
        live.confidence_check(confidence),
    ]
    add_in = AddIn(work, checks, fit)

    hand = Hand(book, "By hand", "Warranty forecast, by hand", add_in, hand_warranty.WIDTHS)
    worked = hand_warranty.work_by_hand(hand, periods, unit, horizon, cost, credit(_CASE))

    def both(label: str, name: str, style: look.Style, columns: int = 3) -> Row:
        theirs = [fit.lookup(name), *(likeliest.lookup(name, j + 1) for j in range(columns))]
        return label, style, add_in.bounded(theirs, worked.cells[name])

    forecast = front.table(
        ["Forecast", "Regression", "MLE", "Lower", "Upper"],
        [
            both("Expected failures", "Expected failures", AMOUNT),
            both("Fraction failed", "Fraction failed", SHARE),
            both("Repairs per 1000", "Repairs per 1000", look.NUMBER),
            both("Failed so far", "Failed so far", look.COUNT, 1),
            both("Still to come", "Still to come", AMOUNT),
            both("Cost in all", "Cost", AMOUNT),
            both("Cost to come", "Cost to come", AMOUNT),
        ],
    )
    results = front.table(
        ["Weibull fit", "Regression", "MLE"],
        [
            both("Shape, β", "Shape", look.NUMBER, 1),
            both("Scale, θ", "Scale", look.NUMBER, 1),
            both("Units in all", "Population", look.COUNT, 1),
        ],
    )
    front.chart(_chart(add_in, periods, worked, results, confidence))

    expected, other, lower, upper = (forecast.cell(0, j) for j in range(1, 5))
    beside = words(
        " Maximum likelihood expects {other}, and with {level} confidence between {a} and {b}.",
        other=amount(other),
        level=percent(confidence),
        a=amount(lower),
        b=amount(upper),
    )
    sentence = words(
        "Of {n} units, regression expects {expected} ({share}) to fail by {age} {unit}{cost}."
        "{beside}{caution}",
        caution=worked.caution,
        n=f"FIXED({results.cell(2, 1)},0)",
        expected=amount(expected),
        share=hand_warranty.share_in_words(forecast.cell(1, 1)),
        age=typed(horizon),
        unit=unit,
        cost=hand_warranty.at_a_cost(forecast.cell(5, 1)),
        beside=f'IF(COUNT({other},{lower},{upper})=3,{beside},"")',
    )
    notes = [fit.lookup("Notes"), problem(likeliest)]
    front.finish(add_in, sentence, expected, worked.words, notes, f"{_SMALL_PRINT} {credit(_CASE)}")
    nevada.add_sheet(book)
    return book


def write(path: Path) -> None:
    """Write the template."""
    build().save(path)
