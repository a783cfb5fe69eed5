"""Explain error: why a cell's formula has failed."""

from typing import Any

from . import errors, text_tests, windows
from .addin import RECENT, Outcome
from .formulas import Call, calls
from .repair import repaired
from .settings import ARGUMENTS
from .sheets import array_around, first_error, inputs, label, referred, shape
from .sites import Reader

_NO_ERROR = "has no error. Select a cell that shows one, and press Explain error again."
# How far to follow an error back through the cells that hand it on.
_DEPTH = 20


def outcome_of(document: Any, cell: Any, call: Call) -> Outcome | None:
    """How this call in the cell's formula last went, if Calc has made it lately."""
    site = Reader(document, cell.Spreadsheet).site(call, len(ARGUMENTS[call.name]))
    return next((o for o in reversed(RECENT) if o.name == call.name and site.fits(o.marks)), None)


def _beyond_result(cell: Any) -> bool:
    """Whether the cell is the #N/A with which Calc pads an array formula that is too large."""
    first = array_around(cell).getCellByPosition(0, 0)
    return cell.getError() == errors.CODES["#N/A"] and not first.getError()


def _refusal(document: Any, cell: Any, call: Call) -> str:
    """Why Calc would not make the call at all, or ""."""
    arguments = ARGUMENTS[call.name]
    if len(call.arguments) > len(arguments):
        return f"{call.name} takes {len(arguments)} arguments, and has {len(call.arguments)}."
    for argument, text in zip(arguments, call.arguments, strict=False):
        cells = referred(document, cell.Spreadsheet, text)
        bad = None if cells is None else first_error(cells)
        if bad is None:
            continue
        row = bad.CellAddress.Row - cells.RangeAddress.StartRow + 1
        place = argument.name if shape(cells) == (1, 1) else f"{argument.name}, row {row},"
        where = label(bad, cell.Spreadsheet)
        remedy = "Mend or clear that cell."
        if _beyond_result(bad):
            remedy = "That cell lies beyond its formula's result: refer to the filled cells only."
        return f"{place} holds the error {errors.name_of(bad.getError())}, in {where}. {remedy}"
    return ""


def failure(document: Any, cell: Any) -> str:
    """The message of the first of our functions to fail in a freshly calculated cell, or ""."""
    for call in calls(cell.Formula):
        if refusal := _refusal(document, cell, call):
            return refusal
        outcome = outcome_of(document, cell, call)
        if outcome and outcome.message:
            return outcome.message
    return ""


def _recalculate(context: Any, document: Any, cell: Any) -> None:
    """Press F9 on the cell. Unlike entering the formula again, that works on a protected sheet."""
    view = document.CurrentController
    selection = view.Selection
    view.select(array_around(cell).getCellByPosition(0, 0))
    RECENT.clear()
    windows.press(context, view.Frame, ".uno:Calculate")
    view.select(selection)


def _misfit(document: Any, cell: Any) -> str:
    """What is wrong with the size of the range that holds the result, or ""."""
    found = list(calls(cell.Formula))
    outcome = outcome_of(document, cell, found[-1]) if found and found[-1].whole else None
    if outcome is None:
        return ""
    (rows, columns), (height, width) = outcome.shape, shape(array_around(cell))
    size = f"The result of {outcome.name} is {rows:,} by {columns:,} cells"
    if rows > height or columns > width:
        return (
            f"{size}, and only {height:,} by {width:,} are shown. Delete the formula, and type it "
            "again with empty cells below and beside it."
        )
    if _beyond_result(cell):
        return f"{size}, and this cell lies beyond it. The result itself is sound."
    return ""


def _reason(context: Any, document: Any, cell: Any) -> str:
    if repaired(document, cell.Spreadsheet, cell.Formula) != cell.Formula:
        return "This formula is not connected to the add-in. Press Weibull > Repair formulas."
    warning = text_tests.warning(document, cell)
    if warning or not any(calls(cell.Formula)):
        return warning
    _recalculate(context, document, cell)
    return failure(document, cell) or _misfit(document, cell)


def explain(context: Any, document: Any) -> str:
    """What to tell the user about the selected cell, or the first error among several."""
    cells = document.CurrentSelection
    if not hasattr(cells, "RangeAddress"):
        return "Select a cell that shows an error, and press Explain error again."
    cell = first_error(cells) or cells.getCellByPosition(0, 0)
    home = cell.Spreadsheet
    source, lead = cell, ""
    for _ in range(_DEPTH):
        if source.Type.value == "FORMULA" and (reason := _reason(context, document, source)):
            return lead + reason
        if not source.getError():
            return f"{label(cell, home)} {_NO_ERROR}"
        earlier = (first_error(cells) for cells in inputs(document, source))
        others = [c for c in earlier if c is not None and c.CellAddress != source.CellAddress]
        if not others:
            break
        source = others[0]
        lead = f"The error comes from {label(source, home)}. "
    return (
        f"{label(source, home)} shows {errors.name_of(source.getError())}, which does not come "
        "from a Weibull function. Check the spelling of its formula, and the cells it refers to."
    )
