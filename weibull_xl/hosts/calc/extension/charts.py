"""The chart buttons: Python builds a sheet from the selection, and we copy it in and link it."""

import tempfile
import uuid
from pathlib import Path
from typing import Any

from . import windows
from .excel_syntax import ExcelSyntax
from .settings import WORKER
from .sheets import paused, read, shape

_PAGE_STYLE = "Weibull chart"
_PAGE_PROPERTIES = (
    *("IsLandscape", "Width", "Height", "ScaleToPagesX", "ScaleToPagesY"),
    *("LeftMargin", "RightMargin", "TopMargin", "BottomMargin", "HeaderIsOn", "FooterIsOn"),
)
_LOOK = ("CharFontName", "CharHeight", "CharColor", "VertJustify")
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


def _copy(original: Any, copy: Any, properties: tuple[str, ...]) -> None:
    for name in properties:
        setattr(copy, name, getattr(original, name))


def _copy_page_style(source: Any, document: Any, sheet: Any) -> None:
    """importSheet keeps only the style's name, which means another style in the user's workbook."""
    styles = document.StyleFamilies.getByName("PageStyles")
    if not styles.hasByName(_PAGE_STYLE):
        styles.insertByName(_PAGE_STYLE, document.createInstance("com.sun.star.style.PageStyle"))
        original = source.StyleFamilies.getByName("PageStyles").getByName(
            source.Sheets[0].PageStyle
        )
        _copy(original, styles.getByName(_PAGE_STYLE), _PAGE_PROPERTIES)
    sheet.PageStyle = _PAGE_STYLE


def _import_sheet(source: Any, document: Any, name: str, position: int) -> Any:
    """importSheet, with the sheet's conditional formats kept as they were made."""
    # Their styles have the same names in every workbook, and the user's would win.
    tag = uuid.uuid4().hex[:6]
    styles = [one for one in source.StyleFamilies.getByName("CellStyles") if one.isUserDefined()]
    for number, style in enumerate(styles, 1):
        style.Name = f"Weibull {tag} {number}"
    sheet = document.Sheets[document.Sheets.importSheet(source, name, position)]
    # And what they leave unset would come from the user's default style, not from the cell.
    copies = document.StyleFamilies.getByName("CellStyles")
    for conditional in sheet.ConditionalFormats.ConditionalFormats:
        cell = conditional.Range[0].getCellByPosition(0, 0)
        for style in (copies.getByName(rule.StyleName) for rule in cell.ConditionalFormat):
            unset = (p for p in _LOOK if style.getPropertyState(p).value != "DIRECT_VALUE")
            _copy(cell, style, tuple(unset))
    return sheet


def _copy_in(context: Any, document: Any, file: bytes, name: str, position: int) -> Any:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "chart.xlsx")
        path.write_bytes(file)
        source = windows.load(context, str(path), hidden=True)
        try:
            sheet = _import_sheet(source, document, name, position)
            _copy_page_style(source, document, sheet)
        finally:
            source.close(True)
    for drawn in sheet.DrawPage:
        # A copied anchor still points at the first sheet, whose columns would then place the chart.
        corner = drawn.Position
        drawn.Anchor = drawn.Anchor
        drawn.Position = corner
    return sheet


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
    file, name, links = WORKER.ask(
        "chart",
        key,
        cells.Spreadsheet.Name,
        at.StartRow,
        at.StartColumn,
        read(cells),
        document.Sheets.ElementNames,
    )
    with paused(document):
        sheet = _copy_in(context, document, file, name, at.Sheet + 1)
        syntax = ExcelSyntax(document)
        for address, formula, array in links:
            syntax.enter(sheet.getCellRangeByName(address), formula, array)
    # Calc cannot undo importSheet. Undo would unlink the chart, and then act on the wrong sheets.
    document.UndoManager.clear()
    view = document.CurrentController
    view.ActiveSheet = sheet
    windows.press(context, view.Frame, ".uno:ToggleSheetGrid")
    return ""
