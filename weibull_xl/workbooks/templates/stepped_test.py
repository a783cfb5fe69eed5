"""A stepped test, such as drops from ever greater heights, fitted in cumulative damage."""

from collections.abc import Iterable

from weibull_xl import cases
from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.book import Book
from weibull_xl.workbooks.buttons.page import DISTRIBUTIONS
from weibull_xl.workbooks.charts.fitted import live_fit
from weibull_xl.workbooks.formulas.refs import Ref, quoted
from weibull_xl.workbooks.phrases import percent, rounded, unpadded, words
from weibull_xl.workbooks.sheet import F
from weibull_xl.workbooks.templates.board import Board, Row, fitted, spaced
from weibull_xl.workbooks.templates.front import credit, time_axis
from weibull_xl.workbooks.templates.live import CONFIDENCE, ROOM, Check

_CASE = "stepped_drop"
_HEIGHTS, _DROPS = (40, 50, 60), 10
_STEPS = 6
_ESTIMATE_AND_BOUNDS = (1, 3, 4)


def parameter_rows(board: Board, fit: Ref, columns: Iterable[int]) -> list[Row]:
    """Three rows for the parameters of a LIFE_FIT table, however many it has."""
    end, wanted = board.work.value("Row of B10", F(fit.find("B10"))), list(columns)

    def cell(row: int, column: int) -> str:
        return f'IF({row + 1}<{end},{fit.cell(row, column)},"")'

    return [
        (F(board.shown(cell(row, 0))), look.NUMBER, [cell(row, j) for j in wanted])
        for row in (1, 2, 3)
    ]


def b10_sentence(fit: Ref, confidence: Ref, when: str, unit: Ref) -> str:
    """A LIFE_FIT table's B10 in words. `when` has places for the {life} and its {unit}."""
    b10, lower, upper = (rounded(fit.lookup("B10", j)) for j in _ESTIMATE_AND_BOUNDS)
    start = words(f"10% are expected to fail {when} (the B10 life).", life=b10, unit=spaced(unit))
    span = words(
        " With {level} confidence, that is between {a} and {b}.",
        level=percent(confidence),
        a=lower,
        b=upper,
    )
    return f'{start}&IFERROR({span},"")'


def add_sheet(book: Book) -> None:
    """The sheet, on the drop test."""
    board = Board(
        book,
        "Stepped test",
        "Stepped test",
        "Enter the cycles that each unit survived at each step.",
        (*[6] * _STEPS, 8, 8),
        (15, 11, 10, 10),
        68,
    )
    work, sheet = board.work, board.sheet
    unit = board.setting("Unit of damage", None, look.ANYTHING, "That of the levels, such as cm.")
    distribution = board.setting("Distribution", "weibull", DISTRIBUTIONS)
    confidence = board.setting("Confidence", 0.9, CONFIDENCE, "For two-sided bounds.")
    hint = "The damage of one cycle, such as the drop height, and the cycles run at that level."
    board.heading("Steps", "Level", "Cycles")
    example = [(height, _DROPS) for height in _HEIGHTS] + [(None, None)] * _STEPS
    rows = [board.entries(f"Step {i + 1}", example[i], look.POSITIVE, hint) for i in range(_STEPS)]
    levels, cycles = (rows[0].cell(0, j).sized(_STEPS) for j in (0, 1))
    for step in range(_STEPS):
        known = cases.column(_CASE, f"survived_at_{_HEIGHTS[step]}") if step < len(_HEIGHTS) else []
        board.inputs(f"Step {step + 1}", known, look.WHOLE)
    survived = board.columns[0].sized(ROOM, _STEPS)

    board.needs_data(
        board.columns[0],
        "In the yellow columns, enter the cycles that each unit survived at each step: a row for "
        "each unit, left blank after the step at which it failed.",
    )
    count = work.value("Steps in use", F(f"COUNTA({levels})"))
    unused = "+".join(
        f"IF({count}<{i + 1},COUNTA({column},{rows[i]}),2-COUNT({rows[i]}))"
        for i, column in enumerate(board.columns)
    )
    gaps = (
        "Enter a level and its cycles for each step that was run, from Step 1 down, and clear the "
        "other steps and their columns."
    )
    board.checks.append(Check(f"OR({count}=0,{unused}>0)", quoted(gaps)))

    # STEP_INTERVALS takes exactly one column for each level, so each count has a call of its own.
    checked, call = board.guarded(levels), "NA()"
    for n in range(_STEPS, 0, -1):
        given = f"{checked.row(0, n)},{survived.column(0, n)},{cycles.row(0, n)}"
        call = f"IF({count}<={n},STEP_INTERVALS({given}),{call})"
    table = work.array("STEP_INTERVALS", call, ROOM + 1, 3)
    beside = sheet.headers(survived.cell(-1, _STEPS), ["Survived", "Failed by"], left=0)
    sheet.fill(beside.row(1, ROOM), board.shown(table.body.each), fitted(look.NUMBER))

    fit = live_fit(work, (unpadded(table),), distribution, confidence=confidence)
    board.table(
        ["Damage to fail", "Estimate", "Lower", "Upper"],
        [
            *(
                (label, look.NUMBER, [fit.table.lookup(label, j) for j in _ESTIMATE_AND_BOUNDS])
                for label in ("B10", "Mean")
            ),
            *parameter_rows(board, fit.table, _ESTIMATE_AND_BOUNDS),
        ],
    )
    threshold = fit.table.lookup("Threshold")
    board.chart(fit.plot("Probability plot", time_axis(unit, "Damage"), threshold=threshold))
    board.finish(
        b10_sentence(fit.table, confidence, "by a total damage of {life}{unit}", unit),
        [table, fit.table],
        "Damage is the sum of the levels of all the cycles survived. A unit failed during its next "
        f"cycle, and one that survived every step is a suspension. {credit(_CASE)}",
        [fit.table.lookup("Notes")],
    )
