"""The worksheet functions, as the UNO service that Calc calls."""

from functools import partialmethod
from typing import Any

import unohelper
from com.sun.star.lang import XServiceName
from org.weibullxl import XFunctions

from . import errors
from .link import LinkError
from .settings import ARGUMENTS, WORKER
from .trimming import trim

SERVICE = "org.weibullxl.Functions"


def calculate(document: Any, name: str, given: tuple[Any, ...]) -> tuple[tuple[Any, ...], ...]:
    """One call from a cell of `document`."""
    arguments = [
        None if optional and value == 0 else value
        for value, (_, optional) in zip(trim(given), ARGUMENTS[name], strict=True)
    ]
    try:
        rows, error, message = WORKER.ask("call", name, arguments)
    except LinkError as trouble:
        message = str(trouble)
        rows, error = [["", message]], "#VALUE!"
    if error:
        rows[0][0] = errors.to_nan(error)
    return tuple(map(tuple, rows))


class Functions(unohelper.Base, XFunctions, XServiceName):
    """Has a method for each declared function."""

    def __init__(self, context: Any) -> None:
        self.context = context

    def getServiceName(self) -> str:
        return SERVICE

    def _call(self, name: str, document: Any, *given: Any) -> tuple[tuple[Any, ...], ...]:
        return calculate(document, name, given)


for _name in ARGUMENTS:
    setattr(Functions, _name, partialmethod(Functions._call, _name))
