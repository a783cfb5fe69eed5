"""Cells as COM carries them, to and from the form that `weibull_xl.call` uses."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

from weibull_xl.cells.tables import Table

# A range longer than this runs to the edge of the sheet, as A:A and A2:A1048576 both do.
WHOLE_COLUMN = 1_040_000
WHOLE_ROW = 16_000
_BLANKS = frozenset((None, ""))

# One longer text in a returned array turns the whole result into #VALUE!.
LONGEST_TEXT = 255
MORE = "... (more: Weibull > Explain error)"

# An Excel error is this HRESULT plus its CVErr number. pywin32 hands it over as a plain int.
_ERROR_BASE = 0x800A0000 - 2**32
_MISSING = 0x80020004 - 2**32
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2046: "#CONNECT!",
    2047: "#BLOCKED!",
    2048: "#UNKNOWN!",
    2049: "#FIELD!",
    2050: "#CALC!",
    2051: "#BUSY!",
}


def _cell(value: object) -> object:
    # A sheet's numbers are floats, so an int is an error or comes from the user's own VBA.
    if type(value) is not int:
        return value
    if value == _MISSING:
        return None
    if 0 <= value - _ERROR_BASE <= 0xFFFF:
        return _ERRORS.get(value - _ERROR_BASE, "#ERROR!")
    return value


def cells_in(value: Any) -> Any:
    """One argument: a scalar or rows, with errors as text. A flat array is a row in Excel."""
    if not isinstance(value, tuple):
        return _cell(value)
    rows = value if value and isinstance(value[0], tuple) else (value,)
    if int not in set(map(type, chain.from_iterable(rows))):
        return rows
    return [list(map(_cell, row)) for row in rows]


def _blank_tail(lines: Sequence[Any], blank: Callable[[Any], bool]) -> int:
    """How many blank lines end `lines`, the first of which always stays."""
    filled = (i for i in range(len(lines) - 1, 0, -1) if not blank(lines[i]))
    return len(lines) - 1 - next(filled, 0)


def _trimmed(arguments: list[Any], whole: Sequence[object]) -> list[Any]:
    """Cut as many blank rows off each whole column as off the others, and the same for rows."""
    grids = {i: a if isinstance(a, list | tuple) else [[a]] for i, a in enumerate(arguments)}
    tall = [i for i, rows in grids.items() if len(rows) > WHOLE_COLUMN or (whole and whole[i])]
    spare = min((_blank_tail(grids[i], _BLANKS.issuperset) for i in tall), default=0)
    for i in tall:
        arguments[i] = grids[i] = grids[i][: len(grids[i]) - spare]
    wide = [i for i, rows in grids.items() if len(rows[0]) > WHOLE_ROW]
    tails = (_blank_tail(row, _BLANKS.__contains__) for i in wide for row in grids[i])
    spare = min(tails, default=0)
    for i in wide:
        arguments[i] = [row[: len(row) - spare] for row in grids[i]]
    return arguments


def arguments_in(arguments: Sequence[object], whole: Sequence[object] = ()) -> list[Any]:
    """A call's arguments. `whole` marks the whole columns that VBA has already cut short."""
    return _trimmed([cells_in(argument) for argument in arguments], whole)


def long_texts(rows: Table) -> list[str]:
    """The texts that `cells_out` shortens. Excel takes a lone text at any length."""
    if len(rows) == 1 and len(rows[0]) == 1:
        return []
    cells = chain.from_iterable(rows)
    texts = dict.fromkeys(cell for cell in cells if type(cell) is str)
    return [text for text in texts if _length(text) > LONGEST_TEXT]


def _length(text: str) -> int:
    """Excel counts UTF-16 units."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def _shortened(text: str) -> str:
    kept = text[: LONGEST_TEXT - len(MORE)]
    while _length(kept + MORE) > LONGEST_TEXT:
        kept = kept[:-1]
    # Half a number would be a wrong number.
    return (kept.rpartition(" ")[0] or kept) + MORE


def cells_out(rows: Table) -> Table:
    """A result that Excel will take."""
    if short := {text: _shortened(text) for text in long_texts(rows)}:
        return [[short.get(c, c) if isinstance(c, str) else c for c in row] for row in rows]
    return rows
