"""The chart buttons: Python builds a sheet from the selection, and we copy it in and link it."""

import contextlib
import os
from typing import Any

from . import windows
from .excel_syntax import ExcelSyntax
from .settings import WORKER
from .sheets import one_step, read, shape

_ONE_BLOCK = "Select one block of cells that holds your data, or any one cell inside it."


def _block(cells: Any) -> Any:
    """The selected block: one cell means its table, and whole columns end at the last used row."""
    sheet = cells.Spreadsheet
    cursor = sheet.createCursorByRange(cells)
    if shape(cells) == (1, 1):
        cursor.collapseToCurrentRegion()
        return cursor
    cursor.gotoEndOfUsedArea(False)
    given, used = cells.RangeAddress, cursor.RangeAddress
    bottom, right = given.EndRow, given.EndColumn
    if bottom == sheet.Rows.Count - 1:
        bottom = max(given.StartRow, used.EndRow)
    if right == sheet.Columns.Count - 1:
        right = max(given.StartColumn, used.EndColumn)
    return sheet.getCellRangeByPosition(given.StartColumn, given.StartRow, right, bottom)


def _copy_in(context: Any, document: Any, path: str, name: str, position: int) -> Any:
    source = windows.load(context, path, hidden=True)
    try:
        return document.Sheets[document.Sheets.importSheet(source, name, position)]
    finally:
        source.close(True)
        with contextlib.suppress(OSError):
            os.remove(path)
            os.rmdir(os.path.dirname(path))


def chart(context: Any, document: Any, key: str) -> str:
    """Add the chart's sheet after the selection's, or say why not."""
    if document.isReadonly() or document.isProtected():
        return (
            "The chart needs a new sheet, and this workbook is read-only or its structure is "
            "protected. Unprotect it, or save a copy."
        )
    if not hasattr(document.CurrentSelection, "RangeAddress"):
        return _ONE_BLOCK
    cells = _block(document.CurrentSelection)
    at = cells.RangeAddress
    path, name, links = WORKER.ask(
        "chart",
        key,
        cells.Spreadsheet.Name,
        at.StartRow,
        at.StartColumn,
        read(cells),
        document.Sheets.ElementNames,
    )
    with one_step(document, "Weibull chart"):
        sheet = _copy_in(context, document, path, name, at.Sheet + 1)
        syntax = ExcelSyntax(document)
        for address, formula, array in links:
            syntax.enter(sheet.getCellRangeByName(address), formula, array)
    document.CurrentController.select(sheet.getCellByPosition(0, 0))
    return ""
