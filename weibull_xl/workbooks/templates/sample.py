"""What the templates of times and statuses share: their plots, and their sheet of ranks."""

from typing import NamedTuple

from weibull_xl.functions.plots import LINE_FRACTIONS
from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.charts.probability import Group, ProbabilityPlot, weibull_line
from weibull_xl.workbooks.charts.probability import Line as Fitted
from weibull_xl.workbooks.charts.xy import Series
from weibull_xl.workbooks.formulas.refs import Ref
from weibull_xl.workbooks.phrases import percent, rounded, words
from weibull_xl.workbooks.sheet import F
from weibull_xl.workbooks.templates import hand_ranks
from weibull_xl.workbooks.templates.front import Row, time_axis, with_unit
from weibull_xl.workbooks.templates.hand import Hand
from weibull_xl.workbooks.templates.hand_ranks import Life, Line, Ranks, Theirs
from weibull_xl.workbooks.templates.live import AddIn

PROMPT = (
    "Enter or paste the times in the yellow column. Under Result, put S beside any unit that has "
    "not failed."
)
UNIT_HINT = "Hours, km, cycles…"
# The columns of the estimate, the lower bound and the upper bound in the add-in's tables.
BOUNDED = (1, 3, 4)


class Data(NamedTuple):
    """One sample's input columns. In an f-string they are a function's three data arguments."""

    times: Ref
    status: Ref

    def __str__(self) -> str:
        return f"{self.times},{self.status},"


class ByHand(NamedTuple):
    """One sample, worked by hand as far as its mean life."""

    ranks: Ranks
    line: Line
    life: Life

    def sentence(self, unit: Ref) -> str:
        """A formula for the result in words."""
        return words(
            "By hand, 10% fail by {b10} {unit} (the B10 life). The shape is {shape} and the scale "
            "{scale}.",
            b10=rounded(self.life.b10),
            shape=rounded(self.line.shape),
            scale=rounded(self.line.scale),
            unit=unit,
        )

    def plot(self, hand: Hand, unit: Ref) -> None:
        """Draw the points, the line and the curves through the 5% and 95% ranks."""
        line = weibull_line(hand.work, self.line.shape, self.line.scale)
        group = with_line(self.ranks.points, line, self.life.failures)
        curves = hand_ranks.rank_curves(hand.work, self.ranks)
        title = "Weibull plot, by hand"
        hand.chart(ProbabilityPlot(title, [group], x=time_axis(unit), extra=curves))

    def counts(self, add_in: AddIn, fit: Ref) -> list[Row]:
        """The first sheet's rows of failures and suspensions."""
        return [
            (label, look.COUNT, [add_in.value(fit.lookup(label), ours)])
            for label, ours in (
                ("Failures", self.life.failures),
                ("Suspensions", self.ranks.suspended),
            )
        ]


def work_by_hand(hand: Hand, data: Data, unit: Ref, theirs: Theirs, design: str = "") -> ByHand:
    """Fill a hand sheet with the table of ranks and the steps of the line."""
    read = hand_ranks.read_sample(hand.work, *data, design)
    hand.refuse(read.checks)
    ranks = hand_ranks.rank_table(hand, read, with_unit("Time", unit))
    line = hand_ranks.line_steps(hand, ranks.x, ranks.y, theirs)
    return ByHand(ranks, line, hand_ranks.life_steps(hand, ranks, line, theirs))


def units_in_words(failures: Ref, suspensions: Ref) -> str:
    """A formula for the start of a sentence, which shows whether old rows were left behind."""
    failed, running = (f"FIXED({count},0)" for count in (failures, suspensions))
    plural = f'IF({suspensions}=1,"","s")'
    rest = words(" and {n} suspension{s}", n=running, s=plural)
    return words("Based on {n} failures{rest}", n=failed, rest=f'IF({suspensions}=0,"",{rest})')


def between(confidence: Ref, lower: Ref, upper: Ref, what: str) -> str:
    """A formula for a sentence on the bounds, or for nothing if there are none."""
    sentence = words(
        f" With {{level}} confidence, {what} is between {{lower}} and {{upper}}.",
        level=percent(confidence),
        lower=rounded(lower),
        upper=rounded(upper),
    )
    return f'IF(COUNT({lower},{upper})=2,{sentence},"")'


def points(add_in: AddIn, data: Data, by_hand: Ranks) -> Group:
    """The add-in's failures and suspensions, or the hand method's where there is no add-in."""
    failed, suspended = (
        add_in.work.array(
            f"PLOT_POINTS: {kind}", f'PLOT_POINTS({data},,"{kind}",{limit})', limit + 1, width
        ).body
        for kind, limit, width in (
            ("failures", hand_ranks.FAILURES_DRAWN, 4),
            ("suspensions", hand_ranks.SUSPENSIONS_DRAWN, 2),
        )
    )
    ours = by_hand.points
    return Group(
        add_in.column("Failed at", failed.column(0), ours.times),
        add_in.column("Median rank", failed.column(1), ours.fractions),
        suspensions=add_in.column("Suspended at", suspended.column(0), ours.suspensions),
    )


def with_line(group: Group, line: Fitted, failures: Ref) -> Group:
    """A sample with its line. The legend says if it has been thinned for drawing."""
    drawn = f"COUNT({group.times})"
    return group._replace(
        line=line, name=F(f'"Failures"&IF({drawn}<N({failures})," ("&{drawn}&" drawn)","")')
    )


def bounds(add_in: AddIn, data: Data, confidence: Ref) -> list[Series]:
    """The confidence bounds on the life at each percent failed."""
    call = f'PLOT_LINE({data},"weibull","MLE",{confidence})'
    rows = add_in.work.array("PLOT_LINE", call, len(LINE_FRACTIONS) + 1, 8).body
    fraction, lower, upper = (add_in.column("Bounds", rows.column(j)) for j in (1, 4, 5))
    level = words("{level} bounds", level=percent(confidence))
    name = F(f'IF(COUNT({lower})>0,{level},"No bounds")')
    return [
        Series("bound", lower, fraction, name, fitted=False),
        Series("bound", upper, fraction, fitted=False),
    ]


def named_line(name: str, shape: Ref, scale: Ref) -> F:
    """A legend's entry for one line of several. `name` is formula text."""
    found = words(": shape {a}, scale {b}", a=rounded(shape), b=rounded(scale))
    return F(f'{name}&IF(ISNUMBER({shape}),{found},": no fit")')
