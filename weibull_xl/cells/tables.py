"""Results on their way out: rectangular, and nothing but finite numbers and text."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from weibull_xl.cells.grid import MAX_ROWS
from weibull_xl.errors import InputError

Value = float | str
Table = list[list[Value]]
Rows = Sequence[Sequence[object]]


class Finished(list[list[Value]]):
    """A table whose cells need no more checking."""


def _value(value: object) -> Value:
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    number = float(value)  # type: ignore[arg-type]
    return number if math.isfinite(number) else ""


def check_height(rows: float) -> None:
    """Refuse a result that no sheet could hold, before it is built."""
    if rows > MAX_ROWS:
        raise InputError(
            f"The result would have {rows:,.0f} rows, and a sheet has {MAX_ROWS:,}. "
            "Put equal times on one row, with their number in a quantity column."
        )


def finish(rows: Rows) -> Table:
    """Pad the rows to one width. None, NaN and infinity become the blank, ""."""
    if isinstance(rows, Finished):
        return list(rows)
    check_height(len(rows))
    width = max(map(len, rows))
    return [[*map(_value, row), *[""] * (width - len(row))] for row in rows]


def from_columns(headers: Sequence[str], columns: Iterable[np.ndarray | Sequence[str]]) -> Finished:
    """A long table from its columns; no header row if `headers` is empty."""
    lists = []
    for column in columns:
        check_height(len(column) + bool(headers))
        if isinstance(column, np.ndarray):
            values = column.astype(float).tolist()
            for row in np.flatnonzero(~np.isfinite(column)).tolist():
                values[row] = ""
            lists.append(values)
        else:
            lists.append(column)
    table = Finished([list(headers)] if headers else [])
    table.extend(map(list, zip(*lists, strict=True)))
    return table
