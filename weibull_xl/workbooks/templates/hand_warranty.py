"""The warranty forecast by hand: Johnson's increments for units grouped by age."""

from typing import NamedTuple

from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.charts.axes import Axis
from weibull_xl.workbooks.charts.probability import Group, ProbabilityPlot, weibull_line
from weibull_xl.workbooks.charts.xy import Series
from weibull_xl.workbooks.formulas.refs import Ref, quoted
from weibull_xl.workbooks.phrases import rounded, words
from weibull_xl.workbooks.sheet import F, Workings
from weibull_xl.workbooks.templates import hand_ranks
from weibull_xl.workbooks.templates.front import typed, with_unit
from weibull_xl.workbooks.templates.hand import Hand
from weibull_xl.workbooks.templates.hand_ranks import above, copied, faulty_row, filled
from weibull_xl.workbooks.templates.live import Check, first_of

WIDTHS = (6, 8.5, 10, 10.5, 8, 10, 9, 9, 7.5, 7, 7.5)
# An expected number of failures, or a cost.
AMOUNT = look.VALUE.but(num_format="[<100]0.0;[<10000000000]#,##0;0.000E+00")
SHARE = look.VALUE.but(num_format="[<0.001]0.0000%;0.00%")

_STEPS = (
    "Sort by age. Units older than every period count only in N, the units in all.",
    "Following = N − cumulative units + the period's failures.",
    "Increment = (N + 1 − previous order) / (1 + following).",
    "Order = previous order + failures × increment. Median rank = (order − 0.3) / (N + 0.4).",
    "X = ln(age) and Y = ln(−ln(1 − median rank)). A period with no failures gives no point.",
)
_ORDER = look.VALUE.but(num_format="[<1000]0.00;#,##0")
_NONE_OLDER = (
    " Do not rely on the regression: no units are older than the last period, which puts its "
    "point far too high."
)
_SMALL_PERCENT = look.VALUE.but(num_format="0.000%")


class Periods(NamedTuple):
    """The input columns. In an f-string they are a warranty function's first three arguments."""

    ages: Ref
    units: Ref
    failures: Ref

    def __str__(self) -> str:
        return ",".join(map(str, self))


class Worked(NamedTuple):
    """The hand method's settings and results. `cells` has WARRANTY_FORECAST's labels as keys."""

    unit: Ref
    horizon: Ref
    age: Ref
    order: Ref
    cells: dict[str, Ref]
    caution: Ref
    words: tuple[Ref, Ref]


def amount(value: Ref) -> str:
    """An expected number or a cost, as text."""
    return rounded(value, 2)


def share_in_words(fraction: Ref) -> str:
    """A fraction failed, however small, as text."""
    return f'{rounded(f"100*{fraction}", 3)}&"%"'


def at_a_cost(cost: Ref) -> str:
    """A formula for the end of a sentence, or for nothing if no cost is given."""
    return f'IF(ISNUMBER({cost}),", at a cost of "&{amount(cost)},"")'


def _read(work: Workings, inputs: Periods) -> tuple[Periods, list[Check]]:
    """Read the inputs as the add-in does, or refuse them: no row is left out in silence."""
    read = Periods(*map(copied, [work] * 3, Periods._fields, inputs))
    age, units, failures = (column.each for column in read)
    used = filled(work, "Row in use", f'IF(AND({age}="",N({units})=0,N({failures})=0),"",{{row}})')
    marked = f'OR(LEFT(TRIM({age}),1)=">",RIGHT(TRIM({age}),1)="+")'
    bare = f'IFERROR(0+TRIM(SUBSTITUTE(SUBSTITUTE({age},">",""),"+","")),-1)'
    older = f'IF({age}="",{used.each}=MAX({used}),AND({marked},{bare}>=MAX({read.ages})))'
    open_ended = filled(work, "Open-ended", f'IF({used.each}="","",IF({older},{used.each},""))')

    def not_whole(cell: str) -> str:
        return f"IF(ISNUMBER({cell}),OR({cell}<0,{cell}<>INT({cell})),TRUE)"

    faults = [
        (f'AND({age}="",{units}="",{failures}="")', ""),
        (not_whole(units), "enter the units as a whole number."),
        (f'AND({failures}<>"",{not_whole(failures)})', "enter the failures as a whole number."),
        (f'{used.each}=""', ""),
        (f"N({failures})>{units}", "there are more failures than units, which include them."),
        (f'AND({open_ended.each}<>"",N({failures})>0)', "failures need an age of their own."),
        (f"N({open_ended.each})>MIN({open_ended})", "only one row may be open-ended."),
        (f'{open_ended.each}<>""', ""),
        (f"N({age})<=0", "enter an age above zero, or such as >4 for units older than the rest."),
        (f"MATCH({age},{read.ages},0)<{{row}}", "that age has two rows. Add them together."),
    ]
    fault = filled(work, "Fault", first_of(Check(test, quoted(why)) for test, why in faults))
    few = quoted("A line needs failures in two or more periods.")
    return read, [faulty_row(fault, '"Row"'), Check(f'COUNTIF({read.failures},">0")<2', few)]


def _table(hand: Hand, read: Periods, unit: Ref) -> tuple[Ref, ...]:
    """The increment table. Returns its ages, orders, median ranks, X and Y."""
    hand.explain(_STEPS)
    n = hand.work.value("By hand: N", F(f"SUM({read.units})"))
    period = hand.counter("Period", read.ages).each

    def each_period(header: str | F, formula: str, style: look.Style = look.COUNT) -> Ref:
        return hand.column(header, f'IF({period}="","",{formula})', style)

    age = each_period(with_unit("Age", unit), f"SMALL({read.ages},{period})", look.VALUE)
    row = f"MATCH({age.each},{read.ages},0)"
    units = each_period("Units", f"INDEX({read.units},{row})")
    cumulative = each_period("Cumulative units", f"SUM({above(units)})+{units.each}").each
    failures = each_period("Failures", f"N(INDEX({read.failures},{row}))").each
    following = each_period("Following", f"{n}-{cumulative}+{failures}").each

    def each_point(header: str, formula: str, style: look.Style = look.DECIMALS) -> Ref:
        return hand.column(header, f'IF(N({failures})=0,"",{formula})', style)

    previous = f"MAX({above(hand.next_column().column(1))})"
    increment = each_point("Increment", f"({n}+1-{previous})/(1+{following})").each
    order = each_point("Order", f"{previous}+{failures}*{increment}", _ORDER)
    median = each_point("Median rank", f"({order.each}-0.3)/({n}+0.4)", _SMALL_PERCENT)
    x, y = each_point("X", f"LN({age.each})"), each_point("Y", f"LN(-LN(1-{median.each}))")
    return age, order, median, x, y


def _forecast(
    hand: Hand, read: Periods, line: hand_ranks.Line, horizon: Ref, cost: Ref
) -> dict[str, Ref]:
    cells = {"Shape": line.shape, "Scale": line.scale}

    def step(name: str, how: str, formula: str, style: look.Style = AMOUNT, label: str = "") -> Ref:
        cells[name] = hand.step(label or name, how, formula, hand.add_in.main.lookup(name), style)
        return cells[name]

    hand.section("The forecast")
    n = step(
        "Population", "Sum of the units", f"SUM({read.units})", look.COUNT, label="Units in all, N"
    )
    failed = f"WEIBULL.DIST({horizon},{line.shape},{line.scale},TRUE)"
    share = step("Fraction failed", "1 − EXP(−(age / θ)^β)", failed, SHARE)
    step("Repairs per 1000", "1000 × fraction failed", f"1000*{share}", look.NUMBER)
    expected = step("Expected failures", "N × fraction failed", f"{n}*{share}")
    seen = f"SUM(IF(ISNUMBER({read.ages}),IF({read.ages}<={horizon},{read.failures},0),0))"
    so_far = step("Failed so far", "Failures in the periods up to that age", seen, look.COUNT)
    coming = step("Still to come", "Expected − failed so far", f"MAX(0,{expected}-{so_far})")
    priced = f'IF({cost}="","",{cost}*{{}})'
    step("Cost", "Expected × cost of a failure", priced.format(expected), label="Cost in all")
    step("Cost to come", "Still to come × cost of a failure", priced.format(coming))
    return cells


def work_by_hand(
    hand: Hand, inputs: Periods, unit: Ref, horizon: Ref, cost: Ref, small_print: str
) -> Worked:
    """Fill a hand sheet with the table, the plot and the forecast."""
    work, fit = hand.work, hand.add_in.main
    read, checks = _read(work, inputs)
    hand.refuse(checks)
    age, order, median, x, y = _table(hand, read, unit)
    line = hand_ranks.line_steps(
        hand, x, y, lambda name: None if name == "R2" else fit.lookup(name)
    )
    cells = _forecast(hand, read, line, horizon, cost)

    share = cells["Fraction failed"]
    target = work.value("By hand: forecast age", F(f'IF({share}="","",{horizon})'))
    name = F(f'IF({share}="","Forecast","Forecast: "&{share_in_words(share)})')
    group = Group(age, median, weibull_line(work, line.shape, line.scale), name="Periods")
    extra = [Series("points", target, share, name, group=1)]
    hand.chart(
        ProbabilityPlot(
            "Weibull plot, by hand", [group], x=Axis(with_unit("Age", unit)), extra=extra
        )
    )
    # A period's survivors are ranked before its failures, so the oldest need some units after them.
    oldest = f"MAX({read.ages})"
    units, failures = (f"SUMIF({read.ages},{oldest},{column})" for column in read[1:])
    alone = f'SUMIF({read.ages},">0",{read.units})=SUM({read.units})'
    misplaced = f"AND({alone},{failures}>0,{failures}<{units})"
    caution = work.value("By hand: caution", F(f'IF({misplaced},{quoted(_NONE_OLDER)},"")'))
    sentence = words(
        "By hand, {expected} of the {n} units ({share}) fail by {age} {unit}{cost}. The shape is "
        "{shape} and the scale {scale}.{caution}",
        caution=caution,
        expected=amount(cells["Expected failures"]),
        n=f"FIXED({cells['Population']},0)",
        share=share_in_words(share),
        age=typed(horizon),
        unit=unit,
        cost=at_a_cost(cells["Cost"]),
        shape=rounded(line.shape),
        scale=rounded(line.scale),
    )
    return Worked(
        unit, horizon, age, order, cells, caution, hand.finish(sentence, share, small_print)
    )
