"""Weibull paper by hand: sort, rank, and draw a line through the points."""

from collections.abc import Callable
from typing import NamedTuple

from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.charts.probability import Group
from weibull_xl.workbooks.charts.xy import Series
from weibull_xl.workbooks.formulas.refs import Ref, quoted
from weibull_xl.workbooks.phrases import Term, words
from weibull_xl.workbooks.sheet import Content, F, Workings
from weibull_xl.workbooks.templates.hand import Hand
from weibull_xl.workbooks.templates.live import ROOM, Check

WIDTHS = (6, 12, 7, 8, 9, 8, 8, 8, 8, 8)

_FAILED = ("F", "FAIL", "FAILED", "FAILURE", "1", "TRUE")
_SUSPENDED = (
    "S",
    "SUSP",
    "SUSPENDED",
    "SUSPENSION",
    "C",
    "CENSORED",
    "RUNNING",
    "OK",
    "0",
    "FALSE",
)
_CURVE_POINTS = 60
_STEPS = (
    "Sort by time. At a tie, failures (F) come before suspensions (S).",
    "Reverse rank counts down from n, the number of units.",
    "Adjusted rank = (reverse rank × previous adjusted rank + n + 1) / (reverse rank + 1).",
    "Median rank = (adjusted rank − 0.3) / (n + 0.4). The 5% and 95% ranks are from BETA.INV.",
    "X = ln(time) and Y = ln(−ln(1 − median rank)). On these scales a Weibull is a line.",
)

# Gives the add-in's value for a label of its fit table, if it has one.
Theirs = Callable[[str], Term | None]


class Sample(NamedTuple):
    """The input columns as the hand method reads them. `failed` is 1 or 0 beside each time."""

    times: Ref
    failed: Ref
    checks: list[Check]


class Life(NamedTuple):
    """The cells of what follows from a line."""

    b10: Ref
    mean: Ref
    failures: Ref


class Ranks(NamedTuple):
    """The columns of the hand table."""

    time: Ref
    status: Ref
    median: Ref
    lower: Ref
    upper: Ref
    x: Ref
    y: Ref
    suspensions: Ref

    @property
    def suspended(self) -> str:
        """A formula for the number of suspensions, blank while the table is."""
        return f'IF(COUNT({self.time})=0,"",COUNT({self.suspensions}))'

    def group(self, name: Content = "Failures") -> Group:
        """The points, ready to draw."""
        return Group(self.time, self.median, None, self.suspensions, name)


class Line(NamedTuple):
    """The cells of a fitted line."""

    shape: Ref
    scale: Ref
    r_squared: Ref


def filled(work: Workings, label: str, formula: str, rows: int = ROOM) -> Ref:
    """A column of the workings, in which {row} stands for the row's number from 1."""
    cells = work.space(label, rows)
    row = f"(ROW()-ROW({cells.cell(-1)}))"
    return work.sheet.fill(cells, formula.replace("{row}", row), look.WORKING)


def copied(work: Workings, label: str, inputs: Ref) -> Ref:
    """An input column, with "" for blanks. INDEX keeps it whole when cells are cut or deleted."""
    cell = f"INDEX({inputs},{{row}})"
    return filled(work, label, f'IFERROR(IF(TRIM({cell})="","",{cell}),"")')


def faulty_row(faults: Ref, where: str) -> Check:
    """The first message in a column of them, with its row."""
    row = f'MATCH(TRUE,{faults}<>"",0)'
    message = words("{where} {row}: {why}", where=where, row=row, why=f"INDEX({faults},{row})")
    return Check(f'SUMPRODUCT(--({faults}<>""))>0', message)


def read_sample(work: Workings, times: Ref, status: Ref, name: str = "") -> Sample:
    """Read the inputs as the add-in does, or refuse them: no row is left out in silence."""
    time, typed = copied(work, f"Time {name}", times), copied(work, f"Status {name}", status)

    def among(codes: tuple[str, ...]) -> str:
        listed = "{" + ",".join(map(quoted, codes)) + "}"
        return f"ISNUMBER(MATCH(TRIM({typed.each}),{listed},0))"

    known = f'IF({among(_FAILED)},1,IF({among(_SUSPENDED)},0,"?"))'
    code = filled(work, "Marked as failed", f'IF({typed.each}="","",{known})')
    # Where only one kind is marked, the blanks are the other kind.
    blank = work.value(
        f"A blank status means {name}",
        F(f'IF(COUNTIF({code},1)=0,1,IF(COUNTIF({code},0)=0,0,"?"))'),
    )
    t = time.each
    failed = filled(work, "Failed", f'IF({t}="","",IF({code.each}="",{blank},{code.each}))')
    fault = filled(
        work,
        "Fault",
        f'IF({t}="",IF({code.each}="","","there is a status but no time."),'
        f'IF(NOT(ISNUMBER({t})),"the hand method needs the time as a plain number.",'
        f'IF(NOT(ISNUMBER({failed.each})),"mark failures F and suspensions S.",'
        f'IF(OR({t}>0,AND({t}=0,{failed.each}=0)),"","the time must be above zero."))))',
    )
    last = f"MAX(IF({failed}=1,{time},0))"
    whose = f" in design {name}" if name else ""
    few = f"A line needs failures at two or more different times{whose}."
    return Sample(
        time,
        failed,
        [
            faulty_row(fault, quoted(f"Design {name}, row" if name else "Row")),
            Check(f"SUMPRODUCT(({failed}=1)*({time}<{last}))=0", quoted(few)),
        ],
    )


def rank_table(hand: Hand, sample: Sample, heading: Content) -> Ranks:
    """The table of ranks, in order of time."""
    hand.explain(_STEPS)
    n = hand.work.value(f"{hand.sheet.name}: n", F(f"COUNT({sample.times})"))
    order = hand.counter("Order", sample.times).each

    def each_unit(header: Content, formula: str, style: look.Style) -> Ref:
        return hand.column(header, f'IF({order}="","",{formula})', style)

    time = each_unit(heading, f"SMALL({sample.times},{order})", look.NUMBER)
    tied_before = f"{order}-MATCH({time.each},{time},0)"
    failing = f"SUMIF({sample.times},{time.each},{sample.failed})"
    status = each_unit("Status", f'IF({tied_before}<{failing},"F","S")', look.VALUE)
    reverse = each_unit("Reverse rank", f"{n}+1-{order}", look.COUNT).each

    def each_failure(header: Content, formula: str, style: look.Style) -> Ref:
        return hand.column(header, f'IF({status.each}="F",{formula},"")', style)

    rank = each_failure(
        "Adjusted rank",
        f"({reverse}*MAX({above(hand.next_column())})+{n}+1)/({reverse}+1)",
        look.DECIMALS,
    ).each
    median = each_failure("Median rank", f"({rank}-0.3)/({n}+0.4)", look.FINE_PERCENT)
    lower, upper = (
        each_failure(f"{p:.0%} rank", f"BETA.INV({p},{rank},{n}+1-{rank})", look.FINE_PERCENT)
        for p in (0.05, 0.95)
    )
    x = each_failure("X", f"LN({time.each})", look.DECIMALS)
    y = each_failure("Y", f"LN(-LN(1-{median.each}))", look.DECIMALS)
    suspensions = filled(hand.work, "Suspended at", f'IF({status.each}="S",{time.each},"")')
    return Ranks(time, status, median, lower, upper, x, y, suspensions)


def above(column: Ref) -> str:
    """The cells above a column's first, as a range that grows when the formula is filled down."""
    return f"{str(column.cell(-1)).rpartition('!')[2]}:{column.cell(-1).address}"


def rank_curves(work: Workings, ranks: Ranks) -> list[Series]:
    """Curves through the 5% and 95% ranks. They pass through every early failure."""
    count = f"COUNT({ranks.x})"
    spread = f"MIN({count},MAX({{row}},ROUND({count}*({{row}}/{_CURVE_POINTS})^2,0)))"
    which = filled(work, "Rank curves: failure", spread, _CURVE_POINTS).each
    time, lower, upper = (
        filled(work, "Rank curves", f'IFERROR({formula},"")', _CURVE_POINTS)
        for formula in (
            f"EXP(SMALL({ranks.x},{which}))",
            f"SMALL({ranks.lower},{which})",
            f"SMALL({ranks.upper},{which})",
        )
    )
    return [
        Series("bound", time, lower, "5% and 95% ranks", fitted=False),
        Series("bound", time, upper, fitted=False),
    ]


def line_steps(hand: Hand, x: Ref, y: Ref, theirs: Theirs) -> Line:
    """The regression of Y on X."""
    hand.section("The line")
    shape = hand.step("Shape, β", "SLOPE(Y, X)", f"SLOPE({y},{x})", theirs("Shape"))
    intercept = hand.step("Intercept", "INTERCEPT(Y, X)", f"INTERCEPT({y},{x})")
    scale = hand.step(
        "Scale, θ", "EXP(−intercept / β)", f"EXP(-{intercept}/{shape})", theirs("Scale")
    )
    r_squared = hand.step("R²", "RSQ(Y, X)", f"RSQ({y},{x})", theirs("R2"), look.DECIMALS)
    return Line(shape, scale, r_squared)


def life_steps(hand: Hand, ranks: Ranks, line: Line, theirs: Theirs) -> Life:
    """The B10 life, the mean life and the number of failures."""
    shape, scale, _ = line
    b10 = f"{scale}*(-LN(0.9))^(1/{shape})"
    failures = f'COUNTIF({ranks.status},"F")'
    return Life(
        hand.step("B10 life", "θ × (−ln 0.9)^(1/β)", b10, theirs("B10")),
        hand.step("Mean life", "θ × GAMMA(1 + 1/β)", f"{scale}*GAMMA(1+1/{shape})", theirs("Mean")),
        hand.step("Failures, r", "Rows marked F", failures, theirs("Failures"), look.COUNT),
    )
