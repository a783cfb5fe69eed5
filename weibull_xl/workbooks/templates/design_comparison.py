"""Two designs: both fits on one plot, the mean life ratio test, and COMPARE_LIFE."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from weibull_xl import cases
from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.book import Book
from weibull_xl.workbooks.charts.probability import Group, ProbabilityPlot, weibull_line
from weibull_xl.workbooks.formulas.refs import Ref, quoted
from weibull_xl.workbooks.phrases import percent, rounded, words
from weibull_xl.workbooks.sheet import F, Workings
from weibull_xl.workbooks.templates import hand_ranks, live, sample
from weibull_xl.workbooks.templates.front import Front, Row, credit, time_axis
from weibull_xl.workbooks.templates.hand import Hand
from weibull_xl.workbooks.templates.live import AddIn, Check, first_of
from weibull_xl.workbooks.templates.sample import ByHand, Data

_CASE = "sensors"
_LEVELS = ("90%", "95%", "99%")
_IN_THE_TEST = ("Shape", "Scale", "B10", "Mean", "Failures")
_CURVE = "Its critical ratios are a reconstruction of L. G. Johnson's curves."
_ONE_SIDED = (
    "The mean life ratio test is one-sided: at 90% it calls equal designs different about one time "
    "in five."
)
_P = look.VALUE.but(num_format='[<0.001]"<0.001";0.000')


class _Design(NamedTuple):
    name: Ref
    data: Data
    hand: Hand
    worked: ByHand


class _RatioTest(NamedTuple):
    """The cells of the hand test. `levels` has the critical ratio and the verdict at each."""

    ratio: Ref
    freedom: Ref
    levels: list[tuple[Ref, Ref]]


def _ranks_sheet(
    book: Book, add_in: AddIn, letter: str, data: Data, name: Ref, unit: Ref
) -> _Design:
    def theirs(label: str) -> str | None:
        column = " AB".index(letter)
        return add_in.main.lookup(label, column) if label in _IN_THE_TEST else None

    title = F(f'{name}&", by hand"')
    hand = Hand(book, f"Ranks {letter}", title, add_in, hand_ranks.WIDTHS, chart=False)
    worked = sample.work_by_hand(hand, data, unit, theirs, letter)
    hand.finish(worked.sentence(unit), worked.life.b10, credit(_CASE))
    return _Design(name, data, hand, worked)


def _ratio_test(hand: Hand, a: _Design, b: _Design) -> _RatioTest:
    test = hand.add_in.main
    hand.section("The two lines")
    shapes, means, failures = (
        [
            hand.step(
                f"{label} of {letter}",
                f"From the sheet Ranks {letter}",
                cell,
                test.lookup(name, column),
                style,
            )
            for column, (letter, cell) in enumerate(zip("AB", cells, strict=True), 1)
        ]
        for label, name, cells, style in (
            ("Shape", "Shape", [d.worked.line.shape for d in (a, b)], look.NUMBER),
            ("Mean life", "Mean", [d.worked.life.mean for d in (a, b)], look.NUMBER),
            ("Failures", "Failures", [d.worked.life.failures for d in (a, b)], look.COUNT),
        )
    )
    hand.section("The ratio")
    ratio = hand.step(
        "Mean life ratio",
        "Longer mean life / shorter",
        f"MAX({means[0]}/{means[1]},{means[1]}/{means[0]})",
        test.lookup("Ratio"),
    )
    freedom = hand.step(
        "Degrees of freedom",
        "(failures of A − 1) × (failures of B − 1)",
        f"({failures[0]}-1)*({failures[1]}-1)",
        test.lookup("DOF"),
        look.COUNT,
    )
    m = hand.step("m", "√(degrees of freedom) + 1", f"SQRT({freedom})+1")
    levels = []
    for level in _LEVELS:
        hand.section(f"At {level} confidence")
        # F.INV would cut 2m down to a whole number.
        f = hand.step(
            "F with 2m and 2m",
            f"1 / BETA.INV(1 − {level}, m, m) − 1",
            f"1/BETA.INV(1-{level},{m},{m})-1",
        )
        critical = hand.step(
            "Critical ratio",
            "Mean of F^(1/β) at the two shapes",
            f"({f}^(1/{shapes[0]})+{f}^(1/{shapes[1]}))/2",
            test.lookup(f"Critical ratio at {level}"),
        )
        significant = f'IF({test.lookup(f"Verdict at {level}")}&""="Significant","Yes","No")'
        verdict = hand.step(
            "Significant?",
            "Yes if the mean life ratio is above it",
            f'IF({ratio}-{critical}>0,"Yes","No")',
            significant,
            look.VALUE,
        )
        levels.append((critical, verdict))
    return _RatioTest(ratio, freedom, levels)


def _hand_sentence(a: _Design, b: _Design, test: _RatioTest) -> str:
    a_leads = f"{a.worked.life.mean}>{b.worked.life.mean}"
    reached = [
        Check(f'{verdict}="Yes"', quoted(f"significant at {level} confidence"))
        for level, (_, verdict) in zip(_LEVELS, test.levels, strict=True)
    ]
    return words(
        "By hand, the mean life of {better} is {ratio} times that of {worse}. In the mean life "
        "ratio test, that is {verdict}.",
        better=f"IF({a_leads},{a.name},{b.name})",
        worse=f"IF({a_leads},{b.name},{a.name})",
        ratio=rounded(test.ratio),
        verdict=first_of(reversed(reached), quoted("not significant, even at 90% confidence")),
    )


def _sentence(a: Ref, b: Ref, confidence: Ref, found: Ref) -> str:
    """COMPARE_LIFE's verdict, from the panel's cells for the ratio and its bounds."""
    ratio, lower, upper = (found.cell(i, 1) for i in range(3))
    verdict = first_of(
        [
            Check(f"{lower}>1", words("{b} has the longer mean life", b=b)),
            Check(f"{upper}<1", words("{a} has the longer mean life", a=a)),
        ],
        quoted("No difference in mean life is shown"),
    )
    return words(
        "{verdict} at {level} confidence. The mean life of {b} is estimated at {ratio} times that "
        "of {a}, and could be from {lower} to {upper} times.",
        verdict=verdict,
        level=percent(confidence),
        a=a,
        b=b,
        ratio=rounded(ratio, 3),
        lower=rounded(lower, 3),
        upper=rounded(upper, 3),
    )


def _with_line(work: Workings, points: Group, name: Ref, shape: Ref, scale: Ref) -> Group:
    """A design's points and line, as one entry in the legend."""
    line = weibull_line(work, shape, scale)._replace(name=None)
    entry = sample.named_line(str(name), shape, scale)
    return points._replace(line=line, name=entry, suspensions_name=None)


def _plot(title: str, groups: Sequence[Group], unit: Ref, failures: str) -> ProbabilityPlot:
    marked = "+".join(f"COUNT({group.suspensions})" for group in groups)
    drawn = "+".join(f"COUNT({group.times})" for group in groups)
    thinned = f'IF({drawn}<{failures},{drawn}&" failures are drawn."," ")'
    caption = F(f'IF({marked}>0,"Triangles are suspensions. ","")&{thinned}')
    return ProbabilityPlot(title, groups, x=time_axis(unit), caption=caption)


def _fits_table(front: Front, add_in: AddIn, designs: Sequence[_Design]) -> Ref:
    cells = [(d.worked.line.shape, d.worked.line.scale, *d.worked.life) for d in designs]
    labels = ("Shape, β", "Scale, θ", "B10 life", "Mean life", "Failures")
    rows: list[Row] = [
        (
            label,
            look.COUNT if name == "Failures" else look.NUMBER,
            [add_in.value(add_in.main.lookup(name, j + 1), cells[j][i]) for j in range(2)],
        )
        for i, (label, name) in enumerate(zip(labels, _IN_THE_TEST, strict=True))
    ]
    return front.table(["Lines, by regression", "A", "B"], rows)


def _test_table(front: Front, add_in: AddIn, ours: _RatioTest) -> None:
    def value(label: str, by_hand: Ref) -> str:
        return add_in.value(add_in.main.lookup(label), by_hand)

    rows: list[Row] = [("Longer mean / shorter", look.NUMBER, [value("Ratio", ours.ratio)])]
    for level, (critical, verdict) in zip(_LEVELS, ours.levels, strict=True):
        # The add-in's verdict stands beside the hand method's, already as Yes or No.
        both = [
            value(f"Critical ratio at {level}", critical),
            add_in.value(verdict.cell(0, 1), verdict),
        ]
        rows.append((f"Critical ratio at {level}", look.NUMBER, both))
    front.table(["Mean life ratio test", "Ratio", "Significant?"], rows)


def build() -> Book:
    """The workbook, on the sensors."""
    book = Book("Compare two designs")
    front = Front(book, "Which lasts longer?", (10, 8, 10, 8), (24, 11, 11, 9))
    work = front.work
    names = []
    for letter in "AB":
        typed = front.setting(f"Name of {letter}", f"Sensor {letter}", look.ANYTHING)
        name = f'IF(TRIM({typed})="","Design {letter}",{typed}&"")'
        names.append(work.value(f"Name of {letter}", F(name)))
    unit = front.setting("Unit of time", "hours", look.ANYTHING, sample.UNIT_HINT)
    confidence = front.setting("Confidence", 0.9, live.CONFIDENCE, "For the two-sided test")
    first, second = samples = [
        Data(
            front.inputs(
                f"Time {letter}", cases.column(_CASE, "hours", ("design", letter)), look.POSITIVE
            ),
            front.inputs(f"{look.STATUS_HEADER} {letter}", [], look.STATUS),
        )
        for letter in "AB"
    ]
    both = f"{first.times},{second.times},{first.status},{second.status}"
    test = work.array("MLR_TEST", f"MLR_TEST({both})", 16, 3)
    compared = work.array("COMPARE_LIFE", f"COMPARE_LIFE({both},,{confidence})", 15, 2)
    prompt = (
        "Enter or paste the times of both designs in the yellow columns. Under Result, put S "
        "beside any unit that has not failed."
    )
    checks = [
        *live.data_checks(front.columns, prompt),
        Check(f"COUNTA({second.times})=0", quoted(prompt)),
        live.confidence_check(confidence),
    ]
    add_in = AddIn(work, checks, test)

    hand = Hand(book, "By hand", "Mean life ratio test, by hand", add_in)
    a, b = designs = [
        _ranks_sheet(book, add_in, letter, data, name, unit)
        for letter, data, name in zip("AB", samples, names, strict=True)
    ]
    hand.refuse([Check(f'{d.hand.fault}<>""', str(d.hand.fault)) for d in designs])
    ours = _ratio_test(hand, a, b)
    groups = [_with_line(work, d.worked.ranks.points, d.name, *d.worked.line[:2]) for d in designs]
    failures = f"SUM({a.worked.life.failures},{b.worked.life.failures})"
    hand.chart(_plot("Both designs, by hand", groups, unit, failures))
    small_print = f"{_ONE_SIDED} {_CURVE} {credit(_CASE)}"
    by_hand = hand.finish(_hand_sentence(a, b, ours), ours.ratio, small_print)

    found = front.table(
        ["Two-sided test, by MLE", "Estimate"],
        [
            (label, style, [add_in.value(compared.lookup(name))])
            for label, name, style in (
                ("Mean life of B / A", "Ratio", look.NUMBER),
                ("Lower bound", "Lower", look.NUMBER),
                ("Upper bound", "Upper", look.NUMBER),
                ("P for equal mean lives", "P", _P),
                ("P for equal shapes", "Equal shape P", _P),
                ("P for equal distributions", "Equal distribution P", _P),
            )
        ],
    )
    fits = _fits_table(front, add_in, designs)
    _test_table(front, add_in, ours)
    groups = [
        _with_line(
            work,
            sample.points(add_in, d.data, d.worked.ranks),
            d.name,
            fits.cell(0, j),
            fits.cell(1, j),
        )
        for j, d in enumerate(designs, 1)
    ]
    front.chart(_plot("Both designs", groups, unit, f"SUM({fits.row(4)})"))
    front.finish(
        add_in,
        first_of([live.failure(compared)], _sentence(a.name, b.name, confidence, found)),
        fits.cell(0, 1),
        by_hand,
        [compared.lookup("Notes")],
        "The two-sided test is COMPARE_LIFE's, in which a small P shows a difference. "
        + small_print,
    )
    return book


def write(path: Path) -> None:
    """Write the template."""
    build().save(path)
