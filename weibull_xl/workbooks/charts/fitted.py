"""A live fit by the add-in, with everything that a probability plot of it needs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from weibull_xl.functions.plots import LINE_FRACTIONS
from weibull_xl.workbooks.charts.axes import Axis
from weibull_xl.workbooks.charts.probability import Group, Line, ProbabilityPlot
from weibull_xl.workbooks.formulas.refs import Ref, quoted
from weibull_xl.workbooks.phrases import Term, rounded, words
from weibull_xl.workbooks.sheet import Content, F, Workings

# Times, and status and quantity if there are any. Or one whole table.
Data = Sequence[Term | None]

_FIT_ROWS, _FIT_COLUMNS = 16, 5
_SUSPENSIONS = 60


def arguments(*terms: Term | None) -> str:
    """A call's arguments, with nothing between the commas for those left out."""
    return ",".join("" if term is None else str(term) for term in terms).rstrip(",")


def padded(data: Data) -> tuple[Term | None, ...]:
    """The three data arguments."""
    return (*data, None, None)[:3]


def fit_table(work: Workings, data: Data, *options: Term | None) -> Ref:
    """LIFE_FIT's table, with room for any distribution."""
    formula = f"LIFE_FIT({arguments(*padded(data), *options)})"
    return work.array("Fit", formula, _FIT_ROWS, _FIT_COLUMNS)


def parameters(table: Ref) -> str:
    """A fit's parameters in words, whichever it has: "shape 1.545, scale 7,422"."""
    parts = (
        f'IFERROR(", {label.lower()} "&{rounded(table.lookup(label))},"")'
        for label in ("Shape", "Location", "Scale", "Threshold")
    )
    return f"MID({'&'.join(parts)},3,200)"


class LiveFit(NamedTuple):
    """LIFE_FIT's table, the rows of PLOT_LINE, and the sample ready to be drawn."""

    table: Ref
    line: Ref
    group: Group

    def plot(self, title: str, x: Axis | None = None, **options: Any) -> ProbabilityPlot:
        """The sample alone, on the paper of its distribution."""
        paper = F(f'IFERROR({self.table.lookup("Distribution")},"Weibull")')
        return ProbabilityPlot(title, [self.group], paper, x or Axis("Time"), **options)


def sample_points(work: Workings, data: Data, points: int = 250, name: Content = None) -> Group:
    """A sample's failures and suspensions, with no line."""
    given = padded(data)
    failures = work.array(
        "Failures to draw",
        f"PLOT_POINTS({arguments(*given, None, None, str(points))})",
        points + 1,
        4,
    ).body
    call = arguments(*given, None, quoted("suspensions"), str(_SUSPENSIONS))
    suspended = work.array("Suspensions to draw", f"PLOT_POINTS({call})", _SUSPENSIONS + 1, 2).body
    return Group(failures.column(0), failures.column(1), None, suspended.column(0), name, None)


def live_fit(
    work: Workings,
    data: Data,
    distribution: Term | None = None,
    method: Term | None = None,
    confidence: Term | None = None,
    bounds: Term | None = None,
    sides: Term | None = None,
    name: Content = None,
    points: int = 250,
    sample: Group | None = None,
) -> LiveFit:
    """Fit the data. Options are cells or formula text, such as '"RRY"'.

    Bounds are drawn if there is a `confidence`. A `name` is for a chart of several fits: it keeps
    this one to a single entry in the legend. Fits to the same data can share one `sample`.
    """
    options = (distribution, method, confidence, bounds, sides)
    table = fit_table(work, data, *options)
    # Bounds that are not drawn may as well be the quickest kind.
    drawn = options if confidence else (distribution, method, None, quoted("fisher"))
    call = f"PLOT_LINE({arguments(*padded(data), *drawn)})"
    rows = work.array("Fitted line", call, len(LINE_FRACTIONS) + 1, 8).body
    line = Line(rows.column(1), rows.column(0))
    if confidence:
        line = line._replace(lower=rows.column(4), upper=rows.column(5))
    group = sample or sample_points(work, data, points)

    found = parameters(table)
    if name is not None:
        label = work.value("Name", name)
        entry = F(f'{label}&IF(ISERROR({table.cell()}),": no fit",": "&{found})')
        return LiveFit(table, rows, group._replace(line=line, name=entry))

    def entry_of(template: str, otherwise: str, **terms: Term) -> F:
        return F(f"IFERROR({words(template, **terms)},{quoted(otherwise)})")

    failures, suspensions = table.lookup("Failures"), table.lookup("Suspensions")
    shown = f"COUNT({group.times})"
    some = f'IF({shown}<{failures}," ("&{shown}&" drawn)","")'
    line = line._replace(
        name=entry_of("{kind}: {found}", "No fit", kind=table.lookup("Distribution"), found=found),
        bounds_name=entry_of("Bounds: {kind}", "Bounds", kind=f"LOWER({table.lookup('Bounds')})"),
    )
    group = group._replace(
        line=line,
        name=entry_of("Failures: {n}{some}", "Failures", n=f"FIXED({failures},0)", some=some),
        suspensions_name=entry_of("Suspensions: {n}", "Suspensions", n=f"FIXED({suspensions},0)"),
    )
    return LiveFit(table, rows, group)
