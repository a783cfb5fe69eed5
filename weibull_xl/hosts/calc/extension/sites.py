"""Matching a call to the formulas that could have made it. Calc does not say which cell calls."""

import enum
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from .formulas import Call
from .sheets import referred, shape

_NUMBER = re.compile(r"-?\d*\.?\d+(?:E[-+]?\d+)?", re.IGNORECASE)
_TEXT = re.compile(r'"((?:[^"]|"")*)"')
_MAY_REFER = re.compile(
    r"(?:INDEX|OFFSET|INDIRECT|IF|IFS|IFERROR|IFNA|CHOOSE|SWITCH|[VHX]?LOOKUP)\(.*\)", re.DOTALL
)
_TRUTH = {"TRUE()": 1.0, "FALSE()": 0.0}


class Source(enum.Enum):
    """What stands in an argument's place in a formula."""

    EMPTY_CELL = enum.auto()
    # A constant, a range or a cell that holds a constant: we know what Calc will send.
    KNOWN = enum.auto()
    # Reading a formula's value would calculate it out of turn.
    CALCULATED = enum.auto()
    # INDEX and its like, which may hand on an empty cell.
    ANY_CELL = enum.auto()


class Site(NamedTuple):
    """A call in a formula: each argument's source, and the `mark` of what Calc sends for it."""

    sources: tuple[Source, ...]
    marks: tuple[object, ...]

    @property
    def known(self) -> tuple[int, ...]:
        """The positions whose marks mean something."""
        certain = (Source.EMPTY_CELL, Source.KNOWN)
        return tuple(i for i, source in enumerate(self.sources) if source in certain)

    def fits(self, marks: Sequence[object]) -> bool:
        """Whether a call with these marks could have come from here."""
        return all(self.marks[i] == marks[i] for i in self.known)


def mark(given: object) -> object:
    """An argument in brief: a range's shape, or a value to the digits that a formula shows."""
    if isinstance(given, tuple):
        return len(given), len(given[0])
    return float(f"{given:.12g}") if isinstance(given, float) else given


def _argument(document: Any, sheet: Any, text: str) -> tuple[Source, object]:
    if not text:
        return Source.KNOWN, None
    if _NUMBER.fullmatch(text) or text in _TRUTH:
        return Source.KNOWN, mark(_TRUTH[text] if text in _TRUTH else float(text))
    if quoted := _TEXT.fullmatch(text):
        return Source.KNOWN, quoted[1].replace('""', '"')
    cells = referred(document, sheet, text)
    if cells is None:
        return (Source.ANY_CELL if _MAY_REFER.fullmatch(text) else Source.CALCULATED), None
    if ":" in text or shape(cells) != (1, 1):
        return Source.KNOWN, shape(cells)
    cell = cells.getCellByPosition(0, 0)
    kind = cell.Type.value
    if kind == "EMPTY":
        return Source.EMPTY_CELL, 0.0
    if kind == "FORMULA":
        return Source.CALCULATED, None
    return Source.KNOWN, mark(cell.Value if kind == "VALUE" else cell.String)


class Reader:
    """Reads the calls on one sheet. It looks each reference up once, so it soon goes stale."""

    def __init__(self, document: Any, sheet: Any) -> None:
        self._document, self._sheet = document, sheet
        self._seen: dict[str, tuple[Source, object]] = {}

    def site(self, call: Call, count: int) -> Site:
        """The site of a call to a function that takes `count` arguments."""
        texts = [*call.arguments, *[""] * count][:count]
        for text in texts:
            if text not in self._seen:
                self._seen[text] = _argument(self._document, self._sheet, text)
        found = [self._seen[text] for text in texts]
        return Site(tuple(source for source, _ in found), tuple(mark for _, mark in found))
