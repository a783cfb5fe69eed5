"""A data file's cells, and the limits on their number."""

from collections.abc import Sequence
from typing import NamedTuple

from weibull_xl.cells.grid import MAX_ROWS
from weibull_xl.errors import InputError

MAX_FILE_BYTES = 200_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_CELLS = 30_000_000


class Sheet(NamedTuple):
    """Cells as the file has them, from its first row and column on, with "" for a blank."""

    # The sheet's name in its workbook; "" for a text file.
    name: str
    # The rows of a text file may differ in length.
    rows: Sequence[Sequence[object]]
    # What had to be assumed in reading it, in words for the user.
    remarks: tuple[str, ...] = ()
    # Those who part values with commas write decimals with a point.
    comma_separated: bool = False


def check_extent(rows: int, columns: int) -> None:
    """Refuse a table that is beyond the limits."""
    if rows > MAX_ROWS:
        raise InputError(
            f"The file has more than the limit of {MAX_ROWS:,} rows. "
            "Put equal times on one row, with their number in a quantity column."
        )
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"The table spans {rows * columns:,} cells or more, and the limit is {MAX_CELLS:,}. "
            "Delete the columns that the fit does not need, and any stray cell far from the rest."
        )
