"""Whether a life goal was met, from data or from a fitted line, and what test would show it."""

from pathlib import Path

from weibull_xl import cases
from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.book import Book
from weibull_xl.workbooks.charts.axes import Axis
from weibull_xl.workbooks.charts.fitted import live_fit
from weibull_xl.workbooks.charts.xy import XY, Series
from weibull_xl.workbooks.formulas.refs import quoted
from weibull_xl.workbooks.phrases import Term, percent, rounded, words
from weibull_xl.workbooks.sheet import F
from weibull_xl.workbooks.templates.board import Board, spaced, surviving
from weibull_xl.workbooks.templates.front import credit, time_axis, typed, with_unit
from weibull_xl.workbooks.templates.live import CONFIDENCE, Check

_CASE = "heart_valves"
_JOHNSON = "Leonard G. Johnson, DRI Statistical Bulletin 23(3), 1993"
_LIFE_RATIOS = (0.5, 0.6, 0.75, 0.9, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4)
_TABULATED = (0.5, 1, 1.5, 2, 3)


def _chance(value: Term) -> str:
    """A probability in words, rounded down so that a near miss never reads as a pass."""
    rounded_down = percent(f"ROUNDDOWN({value},3)", 1)
    return f'IF({value}>0.999,"over "&{percent("0.999")},{rounded_down})'


def _b_name(fraction: Term) -> str:
    return f'IFERROR("B"&ROUND(100*({fraction}),6),"B")'


def _from_data(book: Book) -> None:
    board = Board(
        book, "Life goal", "Life goal", "Did the test meet it?", (14, 8), (29, 12, 12), 86
    )
    work = board.work
    unit = board.unit("cycles")
    goal = board.setting("Goal life", 400_000, look.POSITIVE, "The age to be reached.")
    reliability = board.setting("Reliability required", 0.9, look.FRACTION, "At the goal life.")
    confidence = board.setting("Confidence required", 0.9, CONFIDENCE, "One-sided.")
    pasted = board.inputs(with_unit("Time", unit), cases.column(_CASE, "cycles"), look.POSITIVE)
    status = board.inputs(look.STATUS_HEADER, [], look.STATUS)
    board.needs_data(
        pasted,
        "Enter or paste the times in the yellow column. Under Result, put S beside any unit that "
        "has not failed.",
    )
    too_few = (
        "With fewer than two failures there is no line to draw. The Test plan sheet gives the life "
        "that such a test has shown, from a shape that you already know."
    )
    board.checks.append(Check(f'COUNTA({pasted})-COUNTIF({status},"S")<2', quoted(too_few)))

    times = board.guarded(pasted)
    failing = work.value("Fraction allowed to fail", F(f"ROUND(1-{reliability},12)"))
    test = work.array("GOAL_TEST", f"GOAL_TEST({goal},{times},{status},,{failing})", 14, 2)
    one_sided = f'{times},{status},,"weibull","RRY",{confidence},,1'
    at_goal = work.array("LIFE_SURVIVAL", f"LIFE_SURVIVAL({goal},{one_sided})", 2, 9).body
    life = work.array("LIFE_PERCENTILES", f"LIFE_PERCENTILES({failing},{one_sided})", 2, 9).body
    fit = live_fit(work, (times, status), method='"RRY"', confidence=confidence, sides="1")
    sure = work.value("Confidence reached", F(test.lookup("Conditional confidence")))

    verdict = f'IF({sure}>={confidence},"Met",IF({sure}<=1-{confidence},"Missed","Not shown"))'
    results = board.table(
        ["Was the goal met?"],
        [
            ("Verdict", look.VALUE.but(bold=True), [verdict]),
            ("Confidence that it was", look.PERCENT, [f"ROUNDDOWN({sure},IF({sure}>0.999,8,3))"]),
            ("The same by Johnson's formula", look.PERCENT, [test.lookup("Confidence")]),
        ],
    )
    board.table(
        ["From the Weibull line", "Estimate", "At least"],
        [
            ("Reliability at the goal", look.FINE_PERCENT, [at_goal.cell(0, j) for j in (1, 3)]),
            (F(f'{_b_name(failing)}&" life"'), look.NUMBER, [life.cell(0, j) for j in (1, 3)]),
            ("Shape, β", look.NUMBER, [fit.table.lookup("Shape")]),
            ("Scale, θ", look.NUMBER, [fit.table.lookup("Scale")]),
            ("Failures", look.COUNT, [fit.table.lookup("Failures")]),
            ("Suspensions", look.COUNT, [fit.table.lookup("Suspensions")]),
        ],
    )
    target = Series("points", board.guarded(goal), failing, "The goal", 1)
    board.chart(fit.plot("Weibull plot and the goal", time_axis(unit), extra=[target]))

    met = results.cell(0, 1)
    sentence = words(
        "{verdict} The line puts {share} surviving to {goal}{unit}. The confidence that at least "
        "{required} do is {sure}, and {level} is required.",
        verdict=f'IF({met}="Met","The goal is met.",IF({met}="Missed","The goal is missed.",'
        '"The goal is not shown to be met."))',
        share=surviving(at_goal.cell(0, 1)),
        goal=typed(goal),
        unit=spaced(unit),
        required=percent(reliability),
        sure=_chance(sure),
        level=percent(confidence),
    )
    board.finish(
        sentence,
        [test, at_goal.row(-1), life.row(-1)],
        "The verdict uses the conditional method, which allows for the error in the shape. "
        f'"At least" is a one-sided bound at the confidence required. {credit(_CASE)}',
        [test.lookup("Notes")],
        quoted("The goal is met when its point lies to the left of the left-hand dashed bound."),
    )


def _from_a_line(book: Book) -> None:
    board = Board(
        book,
        "Goal confidence",
        "Confidence of meeting a goal",
        "For a test whose Weibull line you already have.",
    )
    work = board.work
    unit = board.unit("hours")
    fraction = board.setting("Percent failed", 0.1, look.FRACTION, "10% for a B10 goal.")
    goal = board.setting("Goal life", 1000, look.POSITIVE, "The B-life required.")
    life = board.setting("Life on test", 1450, look.POSITIVE, "That B-life, from the line.")
    shape = board.setting("Weibull shape", 1.5, look.POSITIVE)
    n = board.setting("Units tested", 5, look.POSITIVE, "Less earlier suspensions.")
    call = f"GOAL_CONFIDENCE({board.guarded(goal)},{life},{shape},{n},{fraction})"
    found = work.array("GOAL_CONFIDENCE", call, 9, 2)
    steps = board.table(
        ["Johnson's method", "Result"],
        [
            ("Ratio = life on test ÷ goal", look.NUMBER, [found.lookup("Ratio")]),
            ("Exponent, E", look.NUMBER, [found.lookup("Exponent")]),
            ("Odds = ratio ^ E", look.NUMBER, [found.lookup("Odds")]),
            ("Confidence = odds ÷ (1 + odds)", look.FINE_PERCENT, [found.lookup("Confidence")]),
        ],
    )
    exponent, sure = steps.cell(1, 1), steps.cell(3, 1)

    def claim(level: Term) -> str:
        return f"{life}/({level}/(1-{level}))^(1/{exponent})"

    board.table(
        ["The goal that this test shows", "Life"],
        [
            (f"With {p:.0%} confidence", look.NUMBER, [claim(str(p))])
            for p in (0.8, 0.9, 0.95, 0.99)
        ],
    )
    levels = work.rows("Confidence", [[p / 200] for p in (2, 5, *range(10, 200, 5), 198, 199)])
    goals = work.sheet.fill(work.space("Goal", levels.height), claim(levels.each), look.WORKING)
    series = [Series("line", goals, levels), Series("points", goal, sure, "Your goal", 1)]
    up = Axis("Confidence that it is met", low=0, high=1, percent=True)
    across = Axis(with_unit("Goal", unit), log=True)
    board.chart(XY("Confidence against the goal", across, up, series))
    sentence = words(
        "The confidence that the true {name} life is at least {goal}{unit} is {sure}.",
        name=_b_name(fraction),
        goal=typed(goal),
        unit=spaced(unit),
        sure=_chance(sure),
    )
    board.finish(
        sentence,
        [found],
        "E = π × shape × √(units × (1 + q) ÷ 6), where q is the fraction failed; above 50%, 2 − q "
        f"takes the place of 1 + q. Method and example: {_JOHNSON}.",
        remark=quoted(
            "This takes the shape as known. If you have the times, rely on the Life goal sheet."
        ),
    )


def _plan(book: Book) -> None:
    board = Board(book, "Test plan", "Test plan", "How many units, and for how long?")
    work = board.work
    unit = board.unit("hours")
    goal = board.setting("Goal life", 1000, look.POSITIVE, "The age to be reached.")
    reliability = board.setting("Reliability to show", 0.9, look.FRACTION, "At the goal life.")
    confidence = board.setting("Confidence", 0.9, CONFIDENCE)
    shape = board.setting("Weibull shape", 2, look.POSITIVE, "From similar parts.")
    allowed = board.setting("Failures allowed", 0, look.WHOLE, "The most for a pass.")
    time = board.setting("Test time for each unit", 2000, look.POSITIVE)
    n = board.setting("Units available", 10, look.WHOLE)
    more = quoted("Enter more units available than failures allowed.")
    board.checks.append(Check(f"{n}<={allowed}", more))

    target = f"{board.guarded(reliability)},{confidence}"

    def units(life_ratio: Term) -> str:
        return f"TEST_SAMPLE_SIZE({target},{life_ratio},{shape},{allowed})"

    needed = work.value("Units needed", F(units(f"{time}/{goal}")))
    long = work.value("Time needed", F(f"TEST_DURATION({target},{goal},{n},{shape},{allowed})"))
    # A test must not be cut short by rounding.
    at_least = f"ROUNDUP({long},MAX(0,3-INT(LOG10({long}))))"
    board.table(
        ["Plan", "Result"],
        [
            ("Units needed, at your test time", look.COUNT, [needed]),
            ("Test time needed, with your units", look.NUMBER, [at_least]),
            ("Life shown, if they pass at your time", look.NUMBER, [f"{goal}*{time}/{long}"]),
        ],
    )
    ratios = work.rows("Life ratios", [[ratio] for ratio in _LIFE_RATIOS])
    sizes = work.array("Units", units(ratios), ratios.height)
    ages = work.sheet.fill(
        work.space("Times", ratios.height), f"{ratios.each}*{goal}", look.WORKING
    )
    board.table(
        ["Other plans", "Test time", "Units"],
        [
            (f"{ratio:g} × the goal life", (look.NUMBER, look.COUNT), [ages.cell(i), sizes.cell(i)])
            for i, ratio in enumerate(_LIFE_RATIOS)
            if ratio in _TABULATED
        ],
    )
    series = [
        Series("line", ages, sizes),
        Series("points", time, needed, "At your test time", 1),
        Series("points", long, n, "With your units", 2),
    ]
    axes = time_axis(unit, "Test time"), Axis("Units needed", log=True)
    board.chart(XY("Units against test time", *axes, series))
    sentence = words(
        "To show {r} reliability at {goal}{unit} with {c} confidence, test {needed} for "
        "{time}{unit} each, or your {n} for {long}{unit} each, with {failures}.",
        r=percent(reliability),
        goal=typed(goal),
        unit=spaced(unit),
        c=percent(confidence),
        needed=f'FIXED({needed},0)&IF({needed}=1," unit"," units")',
        time=typed(time),
        n=typed(n),
        long=rounded(at_least),
        failures=f'IF({allowed}=0,"no failures","no more than "&{allowed}&" failing")',
    )
    board.finish(
        sentence,
        [],
        "The plans invert the binomial distribution. Unless the test time equals the goal life, "
        "they rest on the shape: for a longer test, a low guess is the cautious one.",
    )


def build() -> Book:
    """The workbook, on the heart valves and Johnson's example."""
    book = Book("Life goal and test plan")
    for add_sheet in (_from_data, _from_a_line, _plan):
        add_sheet(book)
    return book


def write(path: Path) -> None:
    """Write the template."""
    build().save(path)
