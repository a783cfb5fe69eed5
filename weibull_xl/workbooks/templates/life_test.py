"""The life test: one sample, its line on Weibull paper, and the life that it has shown."""

from pathlib import Path
from typing import NamedTuple

from weibull_xl import cases
from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.book import Book
from weibull_xl.workbooks.charts.probability import ProbabilityPlot, weibull_line
from weibull_xl.workbooks.formulas.refs import Ref
from weibull_xl.workbooks.phrases import problem, rounded, words
from weibull_xl.workbooks.sheet import F
from weibull_xl.workbooks.templates import hand_ranks, live, sample
from weibull_xl.workbooks.templates.front import Front, Row, credit, time_axis, typed, with_unit
from weibull_xl.workbooks.templates.hand import Hand
from weibull_xl.workbooks.templates.sample import BOUNDED, ByHand

_CASE = "grinder_wheels"
_RELIABILITY = look.VALUE.but(num_format='[>0.9999]">99.99%";0.00%')
_SMALL_PRINT = (
    "The usual R90C90 life takes the shape as known, which is optimistic when the shape comes from "
    "the same test. The figure with the shape uncertain allows for that. The line is by regression "
    "of Y on X."
)


class _Settings(NamedTuple):
    unit: Ref
    confidence: Ref
    reliability: Ref
    age: Ref

    @property
    def goal(self) -> str:
        """A formula for a name such as R90C90."""
        r, c = (f"ROUND(100*{cell},6)" for cell in (self.reliability, self.confidence))
        return "IFERROR(" + words("R{r}C{c}", r=r, c=c) + ',"RC")'

    @property
    def at_age(self) -> F:
        """The label of the reliability."""
        label = words("Reliability at {age}", age=typed(self.age))
        return F(f'IF(ISNUMBER({self.age}),{label},"Reliability at an age")')

    def checks(self) -> list[live.Check]:
        """What each must be."""
        share, age = self.reliability, self.age
        return [
            live.confidence_check(self.confidence),
            live.number_check(
                share, f"AND({share}>0,{share}<1)", "Enter a reliability to show, such as 90%."
            ),
            live.number_check(age, f"{age}>0", "Enter an age above zero, or none.", optional=True),
        ]


def _life_shown(hand: Hand, worked: ByHand, given: _Settings, theirs: Ref) -> Ref:
    """The steps to the R90C90 life. Times are divided by the scale, so no power overflows."""
    shape, scale, _ = worked.line
    time, status = worked.ranks.time, worked.ranks.status
    hand.section("The life shown")
    exposure = hand.step(
        "Exposure, S",
        "Sum of (time / θ)^β over all units",
        f"SUM(IF(ISNUMBER({time}),({time}/{scale})^{shape},0))",
    )
    freedom = hand.step(
        "Degrees of freedom, ν",
        "2r, or 2r + 2 if a suspension is the longest",
        f'2*{worked.life.failures}+IF(COUNTIFS({time},MAX({time}),{status},"F")=0,2,0)',
        style=look.COUNT,
    )
    chi = hand.step("χ²", "CHISQ.INV(confidence, ν)", f"CHISQ.INV({given.confidence},{freedom})")
    least = hand.step(
        "Lower bound on θ", "θ × (2S / χ²)^(1/β)", f"{scale}*(2*{exposure}/{chi})^(1/{shape})"
    )
    return hand.step(
        F(f'{given.goal}&" life"'),
        "Lower θ × (−ln reliability)^(1/β)",
        f"{least}*(-LN({given.reliability}))^(1/{shape})",
        theirs,
    )


def build() -> Book:
    """The workbook, on the grinder wheels."""
    book = Book("Life test")
    front = Front(book, "How long do they last?", (14, 11))
    work = front.work
    unit, confidence, reliability, age = given = _Settings(
        front.setting("Unit of time", "cycles", look.ANYTHING, sample.UNIT_HINT),
        front.setting("Confidence", 0.9, live.CONFIDENCE, "Also the C of R90C90"),
        front.setting("Reliability to show", 0.9, look.FRACTION, "The R of R90C90"),
        front.setting("Age of interest", 10_000, look.POSITIVE, "Gives the reliability there"),
    )
    data = sample.Data(
        front.inputs(with_unit("Time", unit), cases.column(_CASE, "cycles"), look.POSITIVE),
        front.inputs(f"{look.STATUS_HEADER} (F/S)", [], look.STATUS),
    )

    fitting = f'{data},"weibull","RRY",{confidence}'
    fit = work.array("WEIBULL_FIT", f'WEIBULL_FIT({data},"RRY",{confidence})', 13, 5)
    survival = work.array("LIFE_SURVIVAL", f"LIFE_SURVIVAL({age},{fitting})", 2, 7)
    one_sided = f"LIFE_PERCENTILES(1-{reliability},{fitting},,1)"
    cautious = work.array("LIFE_PERCENTILES", one_sided, 2, 7)
    shown = work.value("RC_LIFE", F(f"RC_LIFE({data},{reliability},{confidence})"))
    checks = [*live.data_checks(front.columns, sample.PROMPT), *given.checks()]
    add_in = live.AddIn(work, checks, fit)

    hand = Hand(book, "By hand", "Life test, by hand", add_in, hand_ranks.WIDTHS)
    _, line, life = worked = sample.work_by_hand(hand, data, unit, fit.lookup)
    surviving = hand.step(
        given.at_age,
        "EXP(−(age / θ)^β)",
        f'IF({age}="","",EXP(-(({age}/{line.scale})^{line.shape})))',
        live.picked(survival, 1, 1),
        _RELIABILITY,
    )
    shown_by_hand = _life_shown(hand, worked, given, shown)
    worked.plot(hand, unit)
    goal = words(
        " Taking that shape as known, which is optimistic, the {goal} life is {life}.",
        goal=given.goal,
        life=rounded(shown_by_hand),
    )
    by_hand = hand.finish(f"{worked.sentence(unit)}&{goal}", life.b10, credit(_CASE))

    def row(label: str, name: str, ours: Ref) -> Row:
        return label, look.NUMBER, add_in.bounded([fit.lookup(name, j) for j in BOUNDED], ours)

    at_age = add_in.bounded([live.picked(survival, 1, j) for j in BOUNDED], surviving)
    results = front.table(
        ["Weibull fit", "Estimate", "Lower", "Upper"],
        [
            row("Shape, β", "Shape", line.shape),
            row("Scale, θ", "Scale", line.scale),
            row("B10 life", "B10", life.b10),
            row("Mean life", "Mean", life.mean),
            (given.at_age, _RELIABILITY, at_age),
            ("R²", look.DECIMALS, [add_in.value(fit.lookup("R2"), line.r_squared)]),
            *worked.counts(add_in, fit),
        ],
    )
    front.table(
        [F(f'"Life shown: "&{given.goal}'), "Life"],
        [
            ("With the shape as known", look.NUMBER, [add_in.value(shown, shown_by_hand)]),
            ("With the shape uncertain", look.NUMBER, [add_in.value(live.picked(cautious, 1, 3))]),
        ],
    )
    drawn = weibull_line(work, results.cell(0, 1), results.cell(1, 1))
    group = sample.with_line(sample.points(add_in, data, worked.ranks), drawn, results.cell(6, 1))
    limits = sample.bounds(add_in, data, confidence)
    front.chart(ProbabilityPlot("Weibull plot", [group], x=time_axis(unit), extra=limits))

    b10, lower, upper = (results.cell(2, j) for j in (1, 2, 3))
    sentence = words(
        "{units}, 10% of units fail by about {b10} {unit} (the B10 life).{span}",
        units=sample.units_in_words(results.cell(6, 1), results.cell(7, 1)),
        b10=rounded(b10),
        unit=unit,
        span=sample.between(confidence, lower, upper, "that life"),
    )
    doubt = f'IF(ISERROR({survival.cell()}),{problem(survival)},{survival.cell(1, 6)}&"")'
    notes = [fit.lookup("Notes"), f'IF(OR({age}="",{doubt}=""),"","Age of interest: "&{doubt})']
    front.finish(add_in, sentence, b10, by_hand, notes, f"{_SMALL_PRINT} {credit(_CASE)}")
    return book


def write(path: Path) -> None:
    """Write the template."""
    build().save(path)
