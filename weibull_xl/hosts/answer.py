"""A call as a host sees it: a table, or an error value with its message. Never an exception."""

from collections.abc import Sequence
from typing import NamedTuple

from weibull_xl.cells.tables import Table
from weibull_xl.errors import InputError
from weibull_xl.functions import FUNCTIONS, call


class Answer(NamedTuple):
    """What goes into the cells.

    If `error` is set ("#VALUE!" or "#NUM!"), the host puts that real error value in the first
    cell of `rows`. It travels beside the rows, so no text of the user's can pass for an error.
    """

    rows: Table
    error: str = ""
    message: str = ""


def failure(name: str, error: str, message: str) -> Answer:
    """A failed call. A function that returns a table shows the message beside its error."""
    has_room = name not in FUNCTIONS or FUNCTIONS[name].returns_table
    return Answer([["", message] if has_room else [""]], error, message)


def answer(name: str, arguments: Sequence[object]) -> Answer:
    """Call a function with cells in the form that `weibull_xl.call` takes."""
    try:
        return Answer(call(name, *arguments))
    except InputError as error:
        return failure(name, error.cell_error, str(error))
    except MemoryError:
        return failure(name, "#NUM!", f"{name} ran out of memory. Give it fewer rows.")
    except Exception as error:  # No traceback may reach a cell.
        kind = type(error).__name__
        message = f"{name} met a fault in weibull_xl itself ({kind}). Please report it."
        return failure(name, "#VALUE!", message)
