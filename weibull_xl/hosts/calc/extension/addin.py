"""The worksheet functions, as the UNO service that Calc calls."""

from collections import deque
from functools import partialmethod
from typing import Any, NamedTuple

import unohelper
from com.sun.star.lang import XServiceName
from org.weibullxl import XFunctions

from . import errors, windows
from .blanks import Blanks
from .link import LinkError, SetupError
from .settings import ARGUMENTS, WORKER
from .sites import mark
from .trimming import trim

SERVICE = "org.weibullxl.Functions"

# As `hosts.answer.Answer`: the rows, and the error value with its message if the call failed.
_Answer = tuple[list[list[Any]], str, str]


class Outcome(NamedTuple):
    """How a call went: the size of its result, and its message if it failed."""

    name: str
    marks: list[object]
    shape: tuple[int, int]
    message: str


RECENT: deque[Outcome] = deque(maxlen=2000)
_BLANKS = Blanks()


def _failure(message: str) -> _Answer:
    return [["", message]], "#VALUE!", message


def _ask(name: str, arguments: list[Any], empty: set[int]) -> _Answer:
    return WORKER.ask("call", name, [None if i in empty else a for i, a in enumerate(arguments)])


def _answer(document: Any, name: str, given: tuple[Any, ...], marks: list[object]) -> _Answer:
    arguments = trim(given)
    empty, either = _BLANKS.find(document, name, marks)
    answer = _ask(name, arguments, empty | either)
    if either and answer != _ask(name, arguments, empty):
        return _failure(
            f"{ARGUMENTS[name][min(either)].name} is an empty cell in one {name} formula and 0 in "
            "another like it, and Calc does not tell them apart. Write the empty cell as a range, "
            "such as B2:B2."
        )
    return answer


class Functions(unohelper.Base, XFunctions, XServiceName):
    """Has a method for each declared function."""

    def __init__(self, context: Any) -> None:
        self.context = context

    def getServiceName(self) -> str:
        return SERVICE

    def _call(self, name: str, document: Any, *given: Any) -> tuple[tuple[Any, ...], ...]:
        _BLANKS.call_begins()
        marks = [mark(argument) for argument in given]
        try:
            rows, error, message = _answer(document, name, given, marks)
        except LinkError as trouble:
            rows, error, message = _failure(str(trouble))
            if isinstance(trouble, SetupError):
                windows.notify_later(self.context, document, message)
        RECENT.append(Outcome(name, marks, (len(rows), len(rows[0])), message))
        if error:
            rows[0][0] = errors.to_nan(error)
        result = tuple(map(tuple, rows))
        _BLANKS.call_ends()
        return result


for _name in ARGUMENTS:
    setattr(Functions, _name, partialmethod(Functions._call, _name))
