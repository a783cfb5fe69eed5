"""Accelerated tests with one stress and with two: the life in use, and how well the model fits."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from weibull_xl import cases
from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.book import Book
from weibull_xl.workbooks.charts.axes import Axis
from weibull_xl.workbooks.charts.probability import ProbabilityPlot
from weibull_xl.workbooks.charts.stress import StressFit, live_stress_fit
from weibull_xl.workbooks.charts.xy import Series
from weibull_xl.workbooks.formulas.refs import Ref, quoted
from weibull_xl.workbooks.phrases import percent, rounded, unpadded, words
from weibull_xl.workbooks.sheet import Content, F, Sheet
from weibull_xl.workbooks.templates import stress_levels
from weibull_xl.workbooks.templates.board import Board, Row, fitted, spaced
from weibull_xl.workbooks.templates.front import credit, print_one_page, time_axis, typed, with_unit
from weibull_xl.workbooks.templates.live import CONFIDENCE, ROOM, Check, number_check
from weibull_xl.workbooks.templates.stress_levels import MOST_LEVELS

_RELATIONS = look.one_of(["linear", "power", "arrhenius", "inverse"])
_DISTRIBUTIONS = look.one_of(["weibull", "lognormal", "exponential", "loglogistic"])
# The columns under the right-hand charts.
_CHART = 7
_THREE = look.VALUE.but(num_format="0.000")
# Columns of ALT_LIFE, and of ALT_FIT.
_LIFE, _COEFFICIENT = (0, 2, 3), (1, 5, 6, 4)


class _Stress(NamedTuple):
    column: str
    name: str
    in_use: float
    step: float


class _Inputs(NamedTuple):
    """The yellow cells. Those of the stresses are rows, with a cell for each."""

    unit: Ref
    distribution: Ref
    confidence: Ref
    names: list[Ref]
    relations: Ref
    use: Ref
    steps: Ref
    data: tuple[Ref, Ref, Ref]
    stresses: Ref


def _inputs(board: Board, case: str, example: Sequence[_Stress]) -> _Inputs:
    count = len(example)
    board.sheet.height(7, 34)
    unit = board.unit("cycles")
    distribution = board.setting("Distribution", "weibull", _DISTRIBUTIONS)
    confidence = board.setting("Confidence", 0.9, CONFIDENCE, "For two-sided bounds.")
    board.heading("Stress", *(["First", "Second"] if count > 1 else []))
    columns, titles, in_use, by = zip(*example, strict=True)
    entered = board.entries("Name and unit", titles, look.ANYTHING)
    hint = "How the logarithm of life follows the stress. Arrhenius and inverse take °C."
    relations = board.entries("Relation", ["linear"] * count, _RELATIONS, hint)
    use = board.entries("Level in use", in_use, look.ANY_NUMBER, "The stress in service.")
    steps = board.entries("Step for the factor", by, look.ANY_NUMBER, "A rise from that level.")
    names = [
        board.work.value("Stress", F(f'IF({cell}="","Stress {j + 1}",{cell})'))
        for j, cell in enumerate(entered.cell(0, j) for j in range(count))
    ]

    headers = cases.load(case)[0]
    marks = cases.column(case, "susp") if "susp" in headers else []
    times = board.inputs(with_unit("Time", unit), cases.column(case, "cycles"), look.POSITIVE)
    tested = [
        board.inputs(name, cases.column(case, column), look.ANY_NUMBER)
        for name, column in zip(names, columns, strict=True)
    ]
    status = board.inputs(
        look.STATUS_HEADER, ["S" if mark == "s" else "F" for mark in marks], look.STATUS
    )
    qty = board.inputs("Qty", cases.column(case, "qty") if "qty" in headers else [], look.WHOLE)
    board.needs_data(
        times,
        "Enter or paste each unit's time and stress in the yellow columns. Under Result, put S "
        "beside any unit that has not failed.",
    )
    for j, column in enumerate(tested):
        row = f"MATCH(1,--ISTEXT({column}),0)"
        text = words("{name}, row {row}: enter a number, not text.", name=names[j], row=row)
        board.checks += [
            Check(f"COUNT({column})=0", words("Enter {name} beside each time.", name=names[j])),
            Check(f"COUNTA({column})>COUNT({column})", f'IFERROR({text},"Enter numbers only.")'),
            number_check(use.cell(0, j), "TRUE", "Enter the level in use of each stress."),
        ]
    data = (board.guarded(times), status, qty)
    stresses = board.guarded(tested[0].sized(ROOM, count))
    return _Inputs(unit, distribution, confidence, names, relations, use, steps, data, stresses)


def _coefficients(board: Board, given: _Inputs, fit: StressFit) -> None:
    table, spread = fit.table, len(given.names) + 2
    labels: list[Content] = ["Intercept", *given.names, F(board.shown(table.cell(spread)))]
    styles = (look.NUMBER, look.NUMBER, look.NUMBER, _THREE)
    rows: list[Row] = [
        (label, styles, [table.cell(i, j) for j in _COEFFICIENT])
        for i, label in enumerate(labels, 1)
    ]
    rows += [
        ("Log-likelihood", _THREE, [table.lookup("Log-likelihood")]),
        ("Same shape at all levels", _THREE, [None, None, None, table.lookup("Equal shapes P")]),
    ]
    board.table(["Model of ln(life)", "Coefficient", "Lower", "Upper", "P"], rows)


def _step_factors(board: Board, given: _Inputs, fit: StressFit) -> None:
    """What a step in each stress does to life, from the level in use."""
    rows: list[Row] = []
    for j, name in enumerate(given.names):
        step = given.steps.cell(0, j)
        raised: list[Content] = [
            F(f"{given.use.cell(0, k)}+{step if k == j else 0}") for k in range(given.use.width)
        ]
        level = board.work.rows("Raised by a step", [raised])
        call = f"ACCEL_FACTOR({unpadded(fit.table)},{given.use},{level})"
        factor = board.work.value("Factor", F(f"IF(N({step})=0,NA(),{call})"))
        label = F(f'{name}&IF(N({step})=0,"",IF({step}>0," + "," − ")&ABS({step}))')
        way = f'IF({factor}>=1," times shorter"," times longer")'
        rows.append((label, (look.NUMBER, look.LABEL), [f"MAX({factor},1/{factor})", way]))
    board.table(["A step makes life", "Factor"], rows)


def _level_table(sheet: Sheet, board: Board, given: _Inputs, fit: StressFit, levels: Ref) -> Ref:
    """Each level with its units, its life and its acceleration factor."""
    work, count, qty = board.work, levels.width, given.data[2]
    sheet.height(7, 34)
    headers: list[Content] = [
        *given.names,
        "Units",
        "B10 life",
        "Median life",
        "Acceleration factor",
    ]
    table = sheet.headers("A7", headers, left=0).row(1, levels.height)
    sheet.show(table.cell(), levels, look.VALUE)
    for i in range(levels.height):
        at = stress_levels.rows_at(given.stresses, levels.row(i))
        units = work.value("Units", F(f'SUM(IF({at},IF({qty}="",1,{qty}),0))'))
        sheet.put(
            table.cell(i, count),
            F(f'IF({levels.cell(i)}="","",{board.shown(units)})'),
            look.COUNT,
        )
    call = f"ACCEL_FACTOR({unpadded(fit.table)},{given.use},{levels})"
    results = (
        fit.lives(levels, "0.1"),
        fit.lives(levels),
        work.array("Factors", call, MOST_LEVELS),
    )
    for j, result in enumerate(results, count + 1):
        sheet.fill(
            table.column(j),
            f'IF({levels.each}="","",{board.shown(result.each)})',
            fitted(look.NUMBER),
        )
    return table


def _by_level(book: Book, board: Board, given: _Inputs, fit: StressFit, case: str) -> None:
    """The second sheet: factors and the plot by level, over the residuals."""
    count, (times, _, qty), name = len(given.names), given.data, board.sheet.name
    left = [*[13] * count, *[(80 - 13 * count) / 4] * 4]
    sheet = book.sheet(f"{name}, by level", [*left, 2, *[12] * _CHART])
    width = len(left) + 1 + _CHART
    sheet.title("Level by level", f"For the data on the sheet {name}.")
    levels = stress_levels.tested_levels(board.work, given.stresses)
    more = f"Only the first {MOST_LEVELS} levels are listed and plotted here. The fit uses all."
    board.echo(sheet, width, f'IF({levels.cell(MOST_LEVELS)}="","",{quoted(more)})')
    table = _level_table(sheet, board, given, fit, levels.row(0, MOST_LEVELS))
    reading = (
        "The acceleration factor is the life in use over the life at that level. If the model "
        "holds, each level's points follow its line, the residuals show no trend, and on Weibull "
        f"paper they follow the line of a perfect fit. {credit(case)}"
    )
    sheet.put(table.row(MOST_LEVELS + 1, 4), reading, look.CREDIT)

    in_use = stress_levels.model_line(fit, given.use)
    plot = ProbabilityPlot(
        "Probability plot by level",
        stress_levels.level_groups(fit, times, qty, levels),
        given.distribution,
        replace(time_axis(given.unit), reach=[in_use.times.row(2, 4)]),
        caption="▲ marks a suspension",
        direct=True,
        extra=[Series("guide", in_use.times, in_use.fractions, "In use", fitted=False)],
    )
    right = Ref(sheet.name, 6, len(left) + 1, 20, _CHART)
    sheet.place(right, plot)
    sheet.place(right.row(20, 16), fit.residual_chart("Residuals against life"))
    paper = fit.residual_paper("Residuals on Weibull paper", qty)
    sheet.place(Ref(sheet.name, 22, 0, 20, len(left)), paper)
    print_one_page(sheet, width, 42)


def _test(book: Book, name: str, case: str, example: Sequence[_Stress]) -> None:
    board = Board(
        book,
        name,
        f"Accelerated test, {name.lower()}",
        "How long will they last in use?",
        (12, *[12] * len(example), 6, 5),
        (20, 12, 12, 11, 6),
        80 - 6 * len(example),
    )
    work, given = board.work, _inputs(board, case, example)
    use = [given.use.cell(0, j) for j in range(len(example))]
    fit = live_stress_fit(
        work, given.data, given.stresses, given.relations, given.distribution, given.confidence
    )
    lives = {"B1": "0.01", "B10": "0.1", "Median": "0.5"}
    found = {label: fit.lives(given.use, fraction) for label, fraction in lives.items()}
    board.table(
        ["Life in use", "Estimate", "Lower", "Upper"],
        [(label, look.NUMBER, [row.cell(0, j) for j in _LIFE]) for label, row in found.items()],
    )
    _step_factors(board, given, fit)
    _coefficients(board, given, fit)
    for j, stress in enumerate(given.names):
        log = work.value("Power relation", F(f'{given.relations.cell(0, j)}="power"'))
        title = (
            "Life against " + ("stress", "the first stress", "the second stress")[j + len(use) - 1]
        )
        board.chart(fit.life_chart(title, Axis(stress, log=log), use, j))

    median, b10 = found["Median"], found["B10"]
    at = (words("{n} = {v}", n=n, v=typed(v)) for n, v in zip(given.names, use, strict=True))
    estimate, lower, upper = (rounded(median.cell(0, j)) for j in _LIFE)
    sentence = words(
        "At {at}, the median life is {median}{unit}, and with {level} confidence between {lower} "
        "and {upper}. 10% are expected to fail by {b10}.",
        at='&" and "&'.join(at),
        median=estimate,
        unit=spaced(given.unit),
        level=percent(given.confidence),
        lower=lower,
        upper=upper,
        b10=rounded(b10.cell()),
    )
    board.finish(
        sentence,
        [fit.table, median.row(-1)],
        "Fitted by maximum likelihood, with Fisher bounds. The next sheet has the acceleration "
        f"factors, the plot by level and the residuals. {credit(case)}",
        [fit.table.lookup("Notes")],
        f'{median.cell(0, 4)}&""',
    )
    _by_level(book, board, given, fit, case)


def build() -> Book:
    """The workbook, on the wire scrape and cable flex tests."""
    book = Book("Accelerated test")
    _test(book, "One stress", "wire_scrape", [_Stress("weight_kg", "Weight (kg)", 0.5, 0.25)])
    bending = [
        _Stress("weight_kg", "Weight (kg)", 0.1, 0.5),
        _Stress("mandrel_mm", "Mandrel (mm)", 25.4, 5),
    ]
    _test(book, "Two stresses", "cable_flex_two_stresses", bending)
    return book


def write(path: Path) -> None:
    """Write the template."""
    build().save(path)
