"""Dates: a sheet's serial numbers, or text whose order of day and month the data settle."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

import numpy as np

from weibull_xl.cells.grid import SHEET_EPOCH, Field
from weibull_xl.cells.numbers import read_numbers

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = r"(?:[ T](\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)?(?: ?([ap])m)?)?"
_DATE = re.compile(rf"(?i)(\w{{1,9}})([-/. ]) ?(\w{{1,9}})[-/., ] ?(\d{{1,4}}){_CLOCK}", re.ASCII)
_ADVICE = "Enter a date, or write it as 2024-03-31."
# The serial numbers of the years 1950 to 2199.
_EARLIEST, _LATEST = 18_264, 109_574


def _month(text: str) -> int:
    return int(text) if text.isdigit() else _MONTHS.index(text[:3].lower()) + 1


def date_readings(text: str) -> tuple[float | None, float | None]:
    """A text's serial number if the day comes first, and if the month does; None if invalid."""
    found = _DATE.fullmatch(text)
    if not found:
        return None, None
    a, mark, b, c, hour, minute, second, half = found.groups()
    hours = int(hour or 0) % 12 + 12 * (half.lower() == "p") if half else int(hour or 0)

    def serial(year: str, month: str, day: str) -> float | None:
        try:
            moment = datetime(
                int(year), _month(month), int(day), hours, int(minute or 0), int(second or 0)
            )
        except ValueError:
            return None
        return (moment - SHEET_EPOCH) / timedelta(days=1) if len(year) == 4 else None

    if len(a) == 4 and a.isdigit():
        return serial(a, b, c), serial(a, b, c)
    if not (a + b).isdigit():
        # A named month leaves only the century open, and life data are recent.
        year = c if len(c) != 2 else f"{19 if c >= '70' else 20}{c}"
        named = serial(year, b, a) if a.isdigit() else serial(year, a, b)
        return named, named
    return serial(c, b, a), serial(c, b, a) if mark == "." else serial(c, a, b)


def read_dates(fields: Sequence[Field]) -> list[np.ndarray]:
    """Serial numbers, with NaN for blanks. All the fields share one order of day and month."""
    texts = {
        cell: (field, date_readings(cell))
        for field in fields
        if isinstance(field.cells, list)
        for cell in dict.fromkeys(field.cells)
        if isinstance(cell, str) and _DATE.fullmatch(cell)
    }
    orders = {0, 1}
    for text, (field, both) in texts.items():
        orders &= {order for order in (0, 1) if both[order] is not None}
        if not orders:
            mixed = "Its day and month are in another order than the other dates'. "
            raise field.fault(list(field.cells).index(text), mixed * any(both) + _ADVICE)
    for text, (field, both) in texts.items():
        if len(orders) == 2 and both[0] != both[1]:
            advice = f"The day or the month could come first. {_ADVICE}"
            raise field.fault(list(field.cells).index(text), advice)
    serials = {text: both[min(orders)] for text, (_, both) in texts.items()}
    columns = []
    for field in fields:
        cells = field.cells
        if isinstance(cells, list):
            cells = [serials.get(cell, cell) if isinstance(cell, str) else cell for cell in cells]
        column = read_numbers(field._replace(cells=cells), _ADVICE)
        field.refuse((column < _EARLIEST) | (column > _LATEST), f"That is not a date. {_ADVICE}")
        columns.append(column)
    return columns
