"""Questions to a Weibull that is already known: burn-in, systems, a threshold, and replacement."""

from collections.abc import Sequence
from pathlib import Path

from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.book import Book
from weibull_xl.workbooks.charts.axes import Axis
from weibull_xl.workbooks.charts.curves import curve_chart, model_curves
from weibull_xl.workbooks.charts.xy import XY, Series
from weibull_xl.workbooks.formulas.refs import Ref, quoted
from weibull_xl.workbooks.phrases import Term, percent, rounded, unpadded, words
from weibull_xl.workbooks.sheet import Content, F
from weibull_xl.workbooks.templates.board import Board, spaced, surviving
from weibull_xl.workbooks.templates.front import time_axis, typed, with_unit
from weibull_xl.workbooks.templates.live import ROOM, Check

_CREDIT = "Example: Neeraj Kumar Goyal, NPTEL lectures."
_STEPS = 60
# The rows of a system's table before its components, with some to spare.
_SYSTEM_ROWS = 18
_SHAPE = look.Rule(look.POSITIVE.validation, look.INPUT.but(num_format="0.0###"))
_WORKING = Axis("Still working", low=0, high=1, percent=True)


def _weibull(board: Board, shape: Content, scale: float) -> tuple[Ref, Ref]:
    """The inputs for a Weibull. The shape returned is blank while a check fails."""
    entered = board.setting("Weibull shape", shape, _SHAPE, "β, from a fit.")
    hint = "θ, when 63.2% have failed."
    return board.guarded(entered), board.setting("Weibull scale", scale, look.POSITIVE, hint)


def _ages(board: Board, last: Term, first: int = 0) -> Ref:
    """Ages up to the last, closer together near zero, where curves bend most."""
    end = board.work.value("Last age drawn", F(str(last)))
    shares = ((i / _STEPS) ** 1.5 for i in range(first, _STEPS + 1))
    return board.work.rows("Ages", [[F(f'IFERROR({end}*{share:.6g},"")')] for share in shares])


def _burn_in(book: Book) -> None:
    board = Board(book, "Burn-in", "Burn-in", "Does running units in before service help?")
    work = board.work
    unit = board.unit("hours")
    shape, scale = _weibull(board, F("1/3"), 16000)
    target = board.setting("Reliability required", 0.9, look.FRACTION, "Over the service life.")
    burn_in = board.setting("Length of the burn-in", 10, look.NOT_NEGATIVE)
    wanted = board.setting("Service life wanted", 200, look.POSITIVE, "Gives the burn-in needed.")
    model = f"{shape},{scale}"

    def found(label: str, call: str) -> Ref:
        return work.value(label, F(call))

    lengths = ("0", burn_in)
    before, after = (found("Life", f"DESIGN_LIFE({target},{t},{model})") for t in lengths)
    reaching = [found("Reliability", f"COND_RELIABILITY({wanted},{t},{model})") for t in lengths]
    needed = found("Burn-in needed", f"BURN_IN_TIME({target},{wanted},{model})")
    lost = found("Lost", f"UNRELIABILITY({burn_in},{model})")
    lost_then = found("Lost", f"UNRELIABILITY({needed},{model})")
    board.table(
        ["With your burn-in", "Without", "With"],
        [
            ("Life at the reliability required", look.NUMBER, [before, after]),
            ("Reliability over the life wanted", look.FINE_PERCENT, reaching),
            ("Units lost in the burn-in", look.FINE_PERCENT, [None, lost]),
        ],
    )
    hopeless = f'IF(ISNUMBER({before}),"None will do","")'
    board.table(
        ["To reach the life wanted", "Result"],
        [
            ("Shortest burn-in", look.NUMBER, [f"IFERROR({needed},{hopeless})"]),
            ("Units lost in it", look.FINE_PERCENT, [lost_then]),
        ],
    )
    ages = _ages(board, f"1.5*MAX({before},{after},{wanted})")
    series = []
    for group, (name, length) in enumerate((("With the burn-in", burn_in), ("Without", "0"))):
        curve = work.array(name, f"COND_RELIABILITY({ages},{length},{model})", ages.height)
        series.append(Series("line", ages, curve, name, group))
    line = work.rows("Required", [[0.0, target], [ages.cell(_STEPS), target]])
    series.append(Series("guide", line.column(0), line.column(1), "Required"))
    axes = time_axis(unit, "Time in service"), Axis("Still working", high=1, percent=True)
    board.chart(XY("Reliability in service", *axes, series))

    sentence = words(
        "After a burn-in of {t}{unit}, {r} of the units last {after}{unit} in service, against "
        "{before} without it.{advice}",
        t=typed(burn_in),
        unit=spaced(unit),
        r=percent(target),
        after=rounded(after),
        before=rounded(before),
        advice=f'IF({shape}>=1," Burn-in helps only when the shape is below 1.",'
        f'" The burn-in costs "&{percent(lost, 1)}&" of the units.")',
    )
    small_print = f"Burn-in weeds out early failures, at the same stress as in service. {_CREDIT}"
    board.finish(sentence, [], small_print)


def _system(
    book: Book, name: str, question: str, parts: Sequence[tuple[str, float, float, int]], age: float
) -> None:
    title, parallel = f"{name} system", name == "Parallel"
    board = Board(book, name, title, question, (15, 8, 10, 6, 10), (24, 12), 76)
    work = board.work
    unit = board.unit("hours")
    at = board.setting("Age of interest", age, look.NOT_NEGATIVE, "For the reliability.")
    needed = ""
    if parallel:
        least = board.setting("Units that must work", 1, look.WHOLE, "2 for two out of three.")
        needed = f",{least}"
    headers = ("Component", "Shape", "Scale", "Qty")
    rules = (look.ANYTHING, look.POSITIVE, look.POSITIVE, look.WHOLE)
    names, shapes, scales, qty = map(board.inputs, headers, zip(*parts, strict=True), rules)
    thresholds = board.inputs("Threshold", [], look.ANY_NUMBER)
    board.needs_data(
        shapes,
        "Enter each component's Weibull shape and scale in the yellow columns. Qty is how many of "
        "it there are, and Threshold is any failure-free age.",
    )
    bare = f'SUMPRODUCT(({names}<>"")*({shapes}=""))>0'
    board.checks.append(
        Check(bare, quoted("A component has no shape. Enter it, or clear the row."))
    )

    if parallel:
        units = f'SUMPRODUCT(({shapes}<>"")*({qty}=""))+SUM({qty})'
        wrong = quoted("Enter the units that must work: from 1 up to the units in the system.")
        board.checks.append(Check(f"OR({least}<1,{least}>{units})", wrong))

    call = f"{name.upper()}_SYSTEM({board.guarded(shapes)},{scales},{qty},{thresholds}{needed})"
    table = work.array(title, call, ROOM + _SYSTEM_ROWS, 7)
    model, top = unpadded(table), table.row(0, _SYSTEM_ROWS)
    working = work.value("Reliability", F(f"RELIABILITY({at},{model})"))
    labels = {
        "B10 life": "B10",
        "Median life": "Median",
        "Mean life": "Mean",
        "Shape, if it is a Weibull": "Shape",
        "Scale, if it is a Weibull": "Scale",
    }
    board.table(
        ["The system", "Result"],
        [
            ("Reliability at that age", look.FINE_PERCENT, [working]),
            *((label, look.NUMBER, [top.lookup(row)]) for label, row in labels.items()),
        ],
    )
    curve = model_curves(work, model)
    series = [
        Series("line", curve.column(0), curve.column(2), "The system"),
        Series("points", at, working, "Age of interest", 1),
    ]
    board.chart(XY("Reliability of the system", time_axis(unit, "Age"), _WORKING, series))
    sentence = words(
        "The system's reliability at {age}{unit} is {share}. Its mean life is {mean}, and 10% of "
        "such systems have failed by {b10}.",
        share=surviving(working),
        age=typed(at),
        unit=spaced(unit),
        b10=rounded(top.lookup("B10")),
        mean=rounded(top.lookup("Mean")),
    )
    small_print = f"All units run from new, and none is repaired. {_CREDIT}"
    board.finish(sentence, [table], small_print, [top.lookup("Notes")])


def _three_parameters(book: Book) -> None:
    question = "For parts that cannot fail before a certain age."
    board = Board(book, "Three parameters", "Three-parameter Weibull", question)
    work = board.work
    unit = board.unit("hours")
    shape, scale = _weibull(board, 4, 780)
    threshold = board.setting("Threshold", 100, look.ANY_NUMBER, "γ, the failure-free age.")
    age = board.setting("Age of interest", 500, look.NOT_NEGATIVE, "For the reliability.")
    model = f"{shape},{scale},{threshold}"
    stats = work.array("MODEL_STATS", f"MODEL_STATS({model})", 13, 2)
    working, hazard = (
        work.value(name, F(f"{name}({age},{model})")) for name in ("RELIABILITY", "HAZARD_RATE")
    )
    board.table(
        ["At the age of interest", "Result"],
        [
            ("Reliability", look.FINE_PERCENT, [working]),
            ("Failures per unit of time", look.NUMBER, [hazard]),
        ],
    )
    labels = {
        "B10 life": "B10",
        "Median life": "Median",
        "Mean life": "Mean",
        "Most likely life": "Mode",
        "Standard deviation": "Std dev",
    }
    board.table(
        ["Life", "Result"],
        [
            *((label, look.NUMBER, [stats.lookup(row)]) for label, row in labels.items()),
            ("Failed by the mean life", look.PERCENT, [stats.lookup("Failed at mean")]),
        ],
    )
    curves = work.array("Curves", f"PLOT_CURVES({model},,100)", 101, 7).body
    for curve in ("reliability", "density"):
        board.chart(curve_chart(curve, (None, curves), age=with_unit("Age", unit)), 11)
    sentence = words(
        "The reliability at {age}{unit} is {share}. The mean life is {mean}, and 10% have "
        "failed by {b10}.",
        share=surviving(working),
        age=typed(age),
        unit=spaced(unit),
        mean=rounded(stats.lookup("Mean")),
        b10=rounded(stats.lookup("B10")),
    )
    small_print = f"The scale is measured from the threshold: 63.2% fail by their sum. {_CREDIT}"
    board.finish(sentence, [stats], small_print, [stats.lookup("Notes")])


def _replacement(book: Book) -> None:
    question = "When is it cheapest to replace a part that still works?"
    board = Board(book, "Replacement", "Replacement age", question)
    work = board.work
    unit = board.unit("hours")
    shape, scale = _weibull(board, 2.5, 1000)
    planned = board.setting("Cost of a planned replacement", 1, look.POSITIVE, "In any currency.")
    failure = board.setting("Cost of a failure", 5, look.POSITIVE, "The replacement included.")
    call = f"REPLACEMENT_AGE({planned},{failure},{shape},{scale})"
    best = work.array("REPLACEMENT_AGE", call, 10, 2)
    rates = [best.lookup("Cost rate"), best.lookup("Run-to-failure cost rate")]
    age = work.value("Best age", F(best.lookup("Age")))
    early = work.value("Failed first", F(f"UNRELIABILITY({age},{shape},{scale})"))
    results = board.table(
        ["Policy", "Best", "Run to failure"],
        [
            ("Replace at", look.NUMBER, [f'IF(ISNUMBER({age}),{age},{age}&"Never")']),
            ("Cost per unit of time", look.NUMBER, rates),
            ("Saving", look.PERCENT, [best.lookup("Saving")]),
            ("Parts that fail before then", look.PERCENT, [early]),
        ],
    )
    lowest, to_failure = results.cell(1, 1), results.cell(1, 2)

    ages = _ages(board, f"MAX(2*{scale},1.3*N({age}))", first=1)
    hazard = f"({ages.each}/{scale})^{shape}"
    cost = f"({failure}-({failure}-{planned})*EXP(-({hazard})))"
    service = f"({scale}*GAMMA(1+1/{shape})*GAMMA.DIST({hazard},1/{shape},1,TRUE))"
    # The cost soars near zero, and would flatten the rest of the curve.
    rate = f"IF({cost}/{service}>2.5*MAX({to_failure}+0,{planned}/{scale}),NA(),{cost}/{service})"
    curve = work.sheet.fill(work.space("Cost rate", ages.height), rate, look.WORKING)
    level = work.rows("Run to failure", [[0.0, to_failure], [ages.cell(_STEPS - 1), to_failure]])
    series = [
        Series("line", ages, curve, "Replace at that age"),
        Series("guide", level.column(0), level.column(1), "Run to failure"),
        Series("points", age, lowest, "Cheapest", 1),
    ]
    axes = time_axis(unit, "Replacement age"), Axis("Cost per unit of time", low=0)
    board.chart(XY("Cost against replacement age", *axes, series))
    replace = words(
        "Replace each part at {age}{unit}. That costs {saving} less than running it to failure.",
        age=rounded(age, 3),
        unit=spaced(unit),
        saving=percent(best.lookup("Saving"), 1),
    )
    board.finish(
        f'IF(ISNUMBER({age}),{replace},{best.lookup("Notes")}&"")',
        [best],
        "A part is replaced at that age or when it fails, whichever comes first, by a new one. The "
        "example's figures are made up.",
    )


def build() -> Book:
    """The workbook."""
    book = Book("Burn-in, systems and replacement")
    _burn_in(book)
    scales = (3600, 7200, 5850, 4780, 9300)
    five = [(f"Component {i}", 1.5, scale, 1) for i, scale in enumerate(scales, 1)]
    _system(book, "Series", "It fails when any one component does.", five, 500)
    _system(book, "Parallel", "It works while enough units do.", [("Unit", 2, 1000, 2)], 500)
    _three_parameters(book)
    _replacement(book)
    return book


def write(path: Path) -> None:
    """Write the template."""
    build().save(path)
