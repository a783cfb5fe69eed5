"""Whole columns and rows, which Calc hands over down to the edge of the sheet."""

from collections.abc import Sequence
from typing import Any

# A range longer than this is taken to run to the edge, as A:A and A2:A1048576 both do. A shorter
# one keeps its blanks, since an elementwise result must be as long as its argument.
WHOLE_COLUMN = 1_040_000
WHOLE_ROW = 16_000


def _spare(cells: tuple[Any, ...], blank: object) -> int:
    """How many blanks end `cells`. Comparing by slices keeps the work out of Python's loop."""
    end = len(cells)
    for step in (4096, 64, 1):
        blanks = (blank,) * step
        while end > step and cells[end - step : end] == blanks:
            end -= step
    return len(cells) - end


def trim(arguments: Sequence[Any]) -> list[Any]:
    """Cut the same number of blank rows off every whole column, so that they stay aligned."""
    trimmed = list(arguments)
    ranges = [i for i, given in enumerate(trimmed) if isinstance(given, tuple)]
    if tall := [i for i in ranges if len(trimmed[i]) > WHOLE_COLUMN]:
        spare = min(_spare(trimmed[i], ("",) * len(trimmed[i][0])) for i in tall)
        for i in tall:
            trimmed[i] = trimmed[i][: len(trimmed[i]) - spare]
    if wide := [i for i in ranges if len(trimmed[i][0]) > WHOLE_ROW]:
        spare = min(_spare(row, "") for i in wide for row in trimmed[i])
        for i in wide:
            trimmed[i] = tuple(row[: len(row) - spare] for row in trimmed[i])
    return trimmed
