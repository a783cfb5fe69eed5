"""Finding things in a workbook: its formulas, and the cells that a reference means."""

import contextlib
import re
from collections.abc import Iterator
from typing import Any

import uno

from . import errors
from .formulas import operands

# com.sun.star.sheet.CellFlags.FORMULA, and FormulaResult.ERROR
_FORMULAS = 16
_ERROR_RESULTS = 4
_REFERENCE = re.compile(r"(?:\$?(?P<sheet>'(?:[^']|'')*'|\w+)\.)?(?P<cells>[$\w]+(?::[$\w]+)?)")

UnoError = uno.getClass("com.sun.star.uno.Exception")


def formula_cells(sheet: Any) -> Iterator[tuple[int, int, str]]:
    """The column, row and text of every formula. Calculates nothing."""
    for block in sheet.queryContentCells(_FORMULAS):
        address = block.RangeAddress
        for row, formulas in enumerate(block.getFormulaArray(), address.StartRow):
            for column, formula in enumerate(formulas, address.StartColumn):
                yield column, row, formula


def referred(document: Any, sheet: Any, text: str) -> Any:
    """The range that `text` means in a formula on `sheet`, or None if it is no plain reference."""
    for names in (sheet.NamedRanges, document.NamedRanges):
        if names.hasByName(text):
            return names.getByName(text).ReferredCells
    match = _REFERENCE.fullmatch(text)
    if match is None:
        return None
    name = match["sheet"] or sheet.Name
    if match["sheet"] and name.startswith("'"):
        name = name[1:-1].replace("''", "'")
    try:
        return document.Sheets.getByName(name).getCellRangeByName(match["cells"])
    except UnoError:
        return None


def inputs(document: Any, cell: Any) -> list[Any]:
    """The ranges that a cell's formula reads. Calc's queryPrecedents leaves out other sheets."""
    found = (referred(document, cell.Spreadsheet, text) for text in operands(cell.Formula))
    return [cells for cells in found if cells is not None]


def shape(cells: Any) -> tuple[int, int]:
    """Rows and columns."""
    address = cells.RangeAddress
    return address.EndRow - address.StartRow + 1, address.EndColumn - address.StartColumn + 1


def array_around(cell: Any) -> Any:
    """The array formula's range that holds the cell, or the cell alone."""
    cursor = cell.Spreadsheet.createCursorByRange(cell)
    cursor.collapseToCurrentArray()
    return cursor


def label(cells: Any, home: Any) -> str:
    """A range as a message names it: with its sheet, unless that is the sheet `home`."""
    address = cells.AbsoluteName.rpartition(".")[2].replace("$", "")
    name = cells.Spreadsheet.Name
    return address if name == home.Name else f"{address} on the sheet {name}"


def first_error(cells: Any) -> Any:
    """The topmost cell that shows an error, or None."""
    failed = list(cells.queryFormulaCells(_ERROR_RESULTS))
    if not failed:
        return None
    return min(failed, key=lambda block: block.RangeAddress.StartRow).getCellByPosition(0, 0)


def read(cells: Any) -> list[list[Any]]:
    """A range's values, row by row, with each error by its name."""
    rows = [list(row) for row in cells.getDataArray()]
    for i, row in enumerate(rows):
        if None in row:
            for j, value in enumerate(row):
                if value is None:
                    row[j] = errors.name_of(cells.getCellByPosition(j, i).getError())
    return rows


@contextlib.contextmanager
def paused(document: Any) -> Iterator[None]:
    """Make changes with nothing drawn or calculated until they end."""
    automatic = document.isAutomaticCalculationEnabled()
    document.lockControllers()
    document.enableAutomaticCalculation(False)
    try:
        yield
    finally:
        document.enableAutomaticCalculation(automatic)
        document.unlockControllers()


@contextlib.contextmanager
def one_step(document: Any, title: str | None) -> Iterator[None]:
    """Make changes that one Undo takes back. With no title, they join the user's last step."""
    steps = document.UndoManager
    if title is None and steps.isUndoPossible():
        steps.enterHiddenUndoContext()
    else:
        steps.enterUndoContext(title or "Weibull")
    try:
        yield
    finally:
        steps.leaveUndoContext()
