"""What a host hands to a chart button, and what it gets back."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Selection(NamedTuple):
    """The selected block of cells.

    The host has already widened one cell to its surrounding table, and trimmed whole columns to
    the used rows. `row` and `column` place the first cell, counted from zero.
    """

    sheet: str
    row: int
    column: int
    cells: Sequence[Sequence[object]]
    # Every sheet name in the user's workbook, so that the new sheet takes another.
    sheet_names: Sequence[str]


class Link(NamedTuple):
    """A formula for the host to enter on the copied sheet, in English A1 form with commas.

    `cells` is a range on that sheet, such as "B4" or "B4:F16". With `array` it is one array
    formula over the whole range.
    """

    cells: str
    formula: str
    array: bool


class ChartSheet(NamedTuple):
    """A workbook of one sheet, to be copied into the user's workbook under the same name.

    The file refers to nothing outside that sheet and calls no add-in function, so copying it
    makes no external link. Entering `links` then ties it to the selection.
    """

    path: Path
    name: str
    links: list[Link]
