"""What follows when the user types one of our functions into a cell.

Calc would show only a table's first cell, and an error without its message. So a table is spread
over the empty cells beside it, as in Excel, and a message goes into a bar above the sheet.
"""

from functools import partial
from typing import Any

import unohelper
from com.sun.star.task import XJob
from com.sun.star.util import XChangesListener

from . import text_tests, windows
from .explain import failure, outcome_of
from .formulas import calls
from .sheets import array_around, inputs, label, one_step, shape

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
        return f"{size}. Clear the rest of {label(room, sheet)}."
    if any(cells.queryIntersection(room.RangeAddress).Count for cells in inputs(document, cell)):
        return f"{size}: the rest would cover cells that the formula reads. Type it elsewhere."
    with one_step(document, None):
        room.setArrayFormula(cell.Formula)
    return "" if room.ArrayFormula else f"{size}: {label(room, sheet)} has locked or merged cells."


def _attend(document: Any, cell: Any) -> str:
    """Spread the cell's result if it needs that, and say what is wrong with it, if anything."""
    if warning := text_tests.warning(document, cell):
        return warning
    found = list(calls(cell.Formula))
    if found and cell.getError():
        return failure(document, cell)
    if found and found[-1].whole and not cell.Formula.startswith("{"):
        outcome = outcome_of(document, cell, found[-1])
        if outcome and outcome.shape != (1, 1):
            return _spread(document, cell, outcome.name, *outcome.shape)
    return ""


class TypingAid(unohelper.Base, XJob, XChangesListener):
    """A job that LibreOffice makes for each workbook it opens, and that then listens to it."""

    def __init__(self, context: Any) -> None:
        self.context = context
        # The cell that the bar is about. It gets another look after each edit.
        self._troubled: Any = None

    def execute(self, arguments: tuple[Any, ...]) -> None:
        environment = next(a.Value for a in arguments if a.Name == "Environment")
        for entry in environment:
            if entry.Name == "Model" and hasattr(entry.Value, "Sheets"):
                entry.Value.addChangesListener(self)

    def changesOccurred(self, event: Any) -> None:
        document, change = event.Source, event.Changes[0]
        if change.Accessor == "cell-change" and len(event.Changes) == 1:
            cells = change.ReplacedElement
            cell = cells.getCellByPosition(0, 0)
            ours = any(calls(cell.Formula)) or text_tests.warning(document, cell)
            if ours and shape(cells) == shape(array_around(cell)):
                windows.later(self.context, partial(self._look_at, document, cell))
                return
        if self._troubled and change.Accessor not in ("undo", "redo") and windows.has_bar(document):
            windows.later(self.context, partial(self._look_at, document, self._troubled))

    def _look_at(self, document: Any, cell: Any) -> None:
        # Opening the Function Wizard enters what was typed so far, and its OK needs one cell.
        if not windows.in_dialog(self.context, document.CurrentController.Frame):
            message = _attend(document, cell)
            self._troubled = cell if message else None
            windows.notify(document, message and f"{label(cell, cell.Spreadsheet)}: {message}")

    def disposing(self, _: Any) -> None:
        self._troubled = None
