"""Which rows are failures: status codes, and marks such as 13+ on the times themselves."""

import re
from typing import NamedTuple

import numpy as np

from weibull_xl.cells.grid import Cell, Field, as_list, show
from weibull_xl.cells.headers import Sense, sense, words
from weibull_xl.cells.numbers import is_number

FAILED, SUSPENDED, BLANK = 1, 0, -1

_WORDS = {
    word.replace("_", " "): code
    for code, text in (
        (FAILED, "f fail failed failure fails broken broke dead died exact event uncensored nok"),
        (
            SUSPENDED,
            "s susp suspend suspended suspension c cens censor censored right_censored rc running "
            "still_running ok survived survivor working alive pass passed runout run_out "
            "not_failed no_failure unfailed in_service",
        ),
    )
    for word in text.split()
}
_YES_NO = {"y": True, "yes": True, "x": True, "t": True, "n": False, "no": False}
_ONE_ZERO = {"1": True, "true": True, "1.0": True, "0": False, "false": False, "0.0": False}
_USE_LETTERS = "Mark failures F and suspensions S."
_MARKED = re.compile(r"(?i)>\s*(.+)|(.+?)\s*(?:\+|\((?:s|c|susp|suspended)\))|(.+?)\s*\(f\)")


class Status(NamedTuple):
    """FAILED, SUSPENDED or BLANK for each row, what a blank means if anything, and any note."""

    codes: np.ndarray
    blank: int
    note: str = ""


def word_code(cell: Cell) -> int | None:
    """The meaning of a status that is a word, such as F or "running"."""
    return _WORDS.get(" ".join(words(cell))) if isinstance(cell, str) and len(cell) < 30 else None


def _one_or_zero(cell: Cell) -> bool | None:
    if isinstance(cell, str):
        return _ONE_ZERO.get(cell.casefold())
    return bool(cell) if cell in (0, 1) else None


def _yes_or_no(cell: Cell) -> bool | None:
    return _YES_NO.get(cell.casefold()) if isinstance(cell, str) else None


def is_code(cell: Cell) -> bool:
    """Whether a cell could be a status."""
    return any(read(cell) is not None for read in (word_code, _one_or_zero, _yes_or_no))


def _code(cell: Cell, meaning: Sense, has_true: bool) -> int | str:
    """One status, or the reason that it cannot be read."""
    # Beside T, an F is "false".
    false = has_true and cell in ("F", "f")
    code = word_code(cell)
    if code is not None and not false:
        return code
    answer = False if false else _one_or_zero(cell)
    if answer is not None and meaning == "unclear":
        return f"Under this header, programs differ on whether 1 is a failure. {_USE_LETTERS}"
    if answer is None or false:
        answer = False if false else _yes_or_no(cell)
        if answer is None:
            return f"That is not a status. {_USE_LETTERS}"
        if meaning not in ("failed", "suspended"):
            return f"It could mean failed or suspended. {_USE_LETTERS}"
    return FAILED if answer != (meaning == "suspended") else SUSPENDED


def read_status(field: Field) -> Status:
    """Read a status column in the light of its header."""
    meaning = (sense(field.header) if field.header else None) or "neutral"
    cells = field.cells
    distinct: list[Cell]
    if isinstance(cells, np.ndarray):
        ones = cells == 1
        field.refuse(cells != ones, f"That is not a status. {_USE_LETTERS}")
        count = np.count_nonzero(ones)
        distinct = [value for value, seen in ((1.0, count), (0.0, len(ones) - count)) if seen]
    else:
        distinct = [cell for cell in dict.fromkeys(cells) if cell is not None]
    has_true = "T" in distinct or "t" in distinct
    table: dict[Cell, int] = {None: BLANK}
    for cell in distinct:
        code = _code(cell, meaning, has_true)
        if isinstance(code, str):
            raise field.fault(as_list(cells).index(cell), code)
        table[cell] = code
    if isinstance(cells, np.ndarray):
        codes = (ones != (meaning == "suspended")).view(np.int8)
    else:
        # A bytearray fills twice as fast as np.fromiter.
        as_byte = {cell: code % 256 for cell, code in table.items()}
        codes = np.frombuffer(bytearray(map(as_byte.__getitem__, cells)), np.int8)

    kinds = {table[cell] for cell in distinct}
    if kinds:
        blank = BLANK if len(kinds) == 2 else 1 - kinds.pop()
    else:
        blank = SUSPENDED if meaning == "failed" else FAILED
    note = ""
    answers = [cell for cell in distinct if word_code(cell) is None]
    if meaning in ("failed", "suspended") and answers:
        cell = max(
            answers, key=lambda cell: ((table[cell] == FAILED) == (meaning == "failed"), str(cell))
        )
        read = "failed" if table[cell] == FAILED else "suspended"
        note = f'Under "{field.header[:30]}", {show(cell)} was read as {read}.'
    return Status(codes, blank, note)


def is_marked_time(cell: Cell) -> bool:
    """Whether a cell is a time with its status attached."""
    found = _MARKED.fullmatch(cell) if isinstance(cell, str) and len(cell) < 50 else None
    return bool(found and is_number(found[found.lastindex or 0]))


def take_marks(field: Field) -> tuple[Field, np.ndarray | None]:
    """Times without their marks (13+, >13, 13 (S), 13 (F)), and the marks as status codes."""
    cells = field.cells
    if isinstance(cells, np.ndarray) or str not in set(map(type, cells)):
        return field, None
    bare, codes = list(cells), np.full(len(cells), BLANK, np.int8)
    for row, cell in enumerate(cells):
        if isinstance(cell, str) and (cell[-1] in "+)" or cell[0] == ">") and is_marked_time(cell):
            found = _MARKED.fullmatch(cell)
            assert found and found.lastindex
            bare[row] = found[found.lastindex]
            codes[row] = FAILED if found.lastindex == 3 else SUSPENDED
    return (field._replace(cells=bare), codes) if (codes != BLANK).any() else (field, None)
