"""What follows when the user types one of our functions into a cell.

Calc would show only a table's first cell, and an error without its message. So a table is spread
over the empty cells beside it, as in Excel, and a message goes into a bar above the sheet.
"""

from functools import partial
from typing import Any

import unohelper
from com.sun.star.task import XJob
from com.sun.star.util import XChangesListener

from . import windows
from .explain import failure, outcome_of
from .formulas import calls
from .sheets import array_around, inputs, label, shape

SERVICE = "org.weibullxl.TypingAid"
# com.sun.star.sheet.CellFlags: numbers, dates, text and formulas
_CONTENTS = 1 | 2 | 4 | 16


def _spread(document: Any, cell: Any, name: str, rows: int, columns: int) -> str:
    """Make the cell's formula an array formula over its result, or say what is in the way."""
    sheet, at = cell.Spreadsheet, cell.CellAddress
    size = f"The result of {name} is {rows:,} by {columns:,} cells, and only the first is shown"
    if at.Row + rows > sheet.Rows.Count or at.Column + columns > sheet.Columns.Count:
        return f"{size}: the rest would run off the sheet."
    room = sheet.getCellRangeByPosition(
        at.Column, at.Row, at.Column + columns - 1, at.Row + rows - 1
    )
    if sum(r * c for r, c in map(shape, room.queryContentCells(_CONTENTS))) > 1:
        return f"{size}. Clear the rest of {label(room, sheet)}, and type the formula again."
    if any(cells.queryIntersection(room.RangeAddress).Count for cells in inputs(document, cell)):
        return f"{size}: the rest would cover cells that the formula reads. Type it elsewhere."
    # Hidden, so that one Undo takes back the typing and the spreading together.
    document.UndoManager.enterHiddenUndoContext()
    try:
        room.setArrayFormula(cell.Formula)
    finally:
        document.UndoManager.leaveUndoContext()
    return "" if room.ArrayFormula else f"{size}: {label(room, sheet)} has locked or merged cells."


def _after_typing(document: Any, cell: Any, formula: str) -> None:
    if cell.Formula != formula:
        return
    last = list(calls(formula))[-1]
    message = ""
    if cell.getError():
        message = failure(document, cell)
    elif last.whole and not formula.startswith("{"):
        outcome = outcome_of(document, cell, last)
        if outcome and outcome.shape != (1, 1):
            message = _spread(document, cell, last.name, *outcome.shape)
    windows.notify(document, message and f"{label(cell, cell.Spreadsheet)}: {message}")


class TypingAid(unohelper.Base, XJob, XChangesListener):
    """A job that LibreOffice runs for each workbook it opens, and that then listens to it."""

    def __init__(self, context: Any) -> None:
        self.context = context

    def execute(self, arguments: tuple[Any, ...]) -> None:
        environment = next(a.Value for a in arguments if a.Name == "Environment")
        for entry in environment:
            if entry.Name == "Model" and hasattr(entry.Value, "Sheets"):
                entry.Value.addChangesListener(self)

    def changesOccurred(self, event: Any) -> None:
        if len(event.Changes) != 1 or event.Changes[0].Accessor != "cell-change":
            return
        cells = event.Changes[0].ReplacedElement
        cell = cells.getCellByPosition(0, 0)
        formula = cell.Formula
        if any(calls(formula)) and shape(cells) in ((1, 1), shape(array_around(cell))):
            windows.later(self.context, partial(_after_typing, event.Source, cell, formula))

    def disposing(self, _: Any) -> None:
        pass
