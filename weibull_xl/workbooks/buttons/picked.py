"""Which columns of a selection play which part. The cells themselves are read by `cells`."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from weibull_xl.cells.aligned import is_value
from weibull_xl.cells.grid import Cell, Cells, Field, as_list, cell_at, clean, is_error
from weibull_xl.cells.headers import is_heading, is_identifier, role, words
from weibull_xl.cells.life import Sample, read_life
from weibull_xl.cells.status import is_code
from weibull_xl.errors import InputError
from weibull_xl.workbooks.formulas.model import Model
from weibull_xl.workbooks.formulas.refs import Ref
from weibull_xl.workbooks.formulas.values import Error, Scalar
from weibull_xl.workbooks.selection import Selection

_MOST_NAMED = 5
_NAME = "The data"
_NOTHING = (Cells("status"), Cells("qty"))
_PARTS = {"time": "times", "status": "status", "qty": "quantity", "from": "from", "to": "to"}


class Column(NamedTuple):
    """One column of the selection. `cells` run from its header, if it has one, to the end."""

    place: int
    header: str
    cells: Ref
    # The cells below the header, and what they hold.
    body: Ref
    values: list[Cell]
    # The selection's first row, from which messages count.
    origin: int

    @property
    def title(self) -> str:
        """The column as the sheet names it: B ("Hours")."""
        letter = xl_col_to_name(self.cells.left)
        return f'{letter} ("{self.header[:30]}")' if self.header else letter

    def _sample(self) -> list[Cell]:
        return list(islice((cell for cell in self.values if cell is not None), 200))

    @property
    def is_numbers(self) -> bool:
        """Whether it holds numbers, a few slips apart."""
        return 2 * sum(map(is_value, self._sample())) > len(self._sample())

    @property
    def is_label(self) -> bool:
        """Whether it numbers or dates the rows: "Serial no" does, and "Lot A" may hold times."""
        found = [word for word in words(self.header) if word not in ("number", "test")]
        named = bool(found) and all(map(is_identifier, found))
        return named or self.header == "#" or "date" in found

    @property
    def is_status(self) -> bool:
        """Whether it says which units failed."""
        if role(self.header) is not None:
            return role(self.header) == "status"
        return not self.header and bool(self._sample()) and all(map(is_code, self._sample()))


class Life(NamedTuple):
    """Life data in the selection: its columns by their parts, and the functions' arguments."""

    sample: Sample
    columns: dict[str, Column]
    data: Sequence[Ref | None]
    # All its columns, and any between them, as one range.
    table: Ref

    @property
    def lead(self) -> Column:
        """The column of times, or of the intervals' starts."""
        if not self.columns:
            raise InputError("This chart needs the data in columns, a row for each unit.")
        return self.columns.get("time") or self.columns["from"]

    @property
    def taken(self) -> str:
        """Which columns were taken for what."""
        named = [f"{_PARTS[part]} in {column.title}" for part, column in self.columns.items()]
        return ", ".join(named) or "one row for each of time, status and quantity"

    @property
    def axis_title(self) -> str:
        """What the user calls the times."""
        return (self.sample.lead.header[:30] if "time" in self.sample.fields else "") or "Time"


def _scalar(cell: object) -> Scalar:
    if isinstance(cell, str):
        return Error(cell) if is_error(cell) else cell or None
    return cell if type(cell) is float else clean(cell)


def _header_row(cells: Cells) -> int | None:
    """The row of headers: the fullest row of text above the first row that is mostly data."""
    best, most = None, 0
    for index in range(min(cells.height, 200)):
        row = [cell_at(column, index) for column in cells.columns]
        filled = [cell for cell in row if cell is not None]
        if any(map(is_value, filled)):
            # A title such as "Tested: 2024" may hold a number, but names its value first.
            if not (str(filled[0]).endswith(":") and len(filled) == 2):
                break
        elif len(filled) >= max(most, 1) and any(map(is_heading, filled)):
            is_units = all(str(cell)[0] in "([" for cell in filled)
            is_typo = best is not None and any(is_code(c) and not role(c) for c in filled)
            if not (is_units or is_typo):
                best, most = index, len(filled)
    return best


class Picked:
    """A selection, entered into a book's model so that formulas can refer to it."""

    def __init__(self, selection: Selection, model: Model) -> None:
        self.cells = Cells(_NAME, [list(row) for row in selection.cells])
        if self.cells.blank:
            raise InputError("The selected cells are empty.")
        height, width = self.cells.height, self.cells.width
        self.ref = Ref(selection.sheet, selection.row, selection.column, height, width)
        rows = ((*row, *[None] * (width - len(row))) for row in selection.cells)
        model.put(self.ref, [_scalar(cell) for row in rows for cell in row])

    def _column(self, place: int, header_row: int | None, start: int) -> Column:
        cells, whole = self.cells.columns[place], self.ref.column(place)
        header = None if header_row is None else cell_at(cells, header_row)
        top = start if header_row is None else header_row
        return Column(
            place,
            str(header or ""),
            whole.row(top, whole.height - top),
            whole.row(start, whole.height - start),
            as_list(cells[start:]),
            self.ref.top,
        )

    def columns(self) -> list[Column]:
        """Every column that holds something, with the titles above the headers left off."""
        header = _header_row(self.cells)
        start = 0 if header is None else header + 1
        if start < self.cells.height:
            below = [cell_at(column, start) for column in self.cells.columns]
            start += any(below) and all(cell is None or str(cell)[0] in "([" for cell in below)
        found = (self._column(place, header, start) for place in range(self.cells.width))
        return [c for c in found if any(cell is not None for cell in c.values)]

    def unused(self, used: Iterable[Column]) -> list[str]:
        """A remark that names the other columns, such as a design that the chart pools."""
        places = {column.place for column in used}
        others = [column.title for column in self.columns() if column.place not in places]
        more = " and others" if len(others) > _MOST_NAMED else ""
        return [f"Not used: {', '.join(others[:_MOST_NAMED])}{more}."] if places and others else []

    def refuse_errors(self, cells: Ref) -> None:
        """Calc calls no add-in function on a range that holds an error, even in a spare column."""
        top = cells.top - self.ref.top
        for j in range(cells.width):
            column = self.cells.columns[cells.left - self.ref.left + j]
            for i, cell in enumerate(column[top:] if isinstance(column, list) else ()):
                if is_error(cell):
                    address = cells.cell(i, j).address
                    raise InputError(f"{address} shows {cell}. Mend it, or leave it out.")

    def beside(self, column: Column, rows: Ref) -> Column:
        """A column's cells in the same rows as another range."""
        return self._column(column.place, None, rows.top - self.ref.top)

    def remarks(self, life: Life) -> list[str]:
        """What the user should know of the columns that the life data leave out."""
        quantity = [note for note in life.sample.notes if "quantity" in note]
        return [*self.unused(life.columns.values()), *quantity]

    def _place_of(self, field: Field, places: Sequence[int]) -> Column:
        """The column that a field was read from."""
        wanted, stop = as_list(field.cells), field.start + len(field.cells)
        for place in places:
            cells = self.cells.columns[place]
            above = as_list(cells[: field.start])
            named = not field.header or field.header in above
            if named and as_list(cells[field.start : stop]) == wanted:
                header_row = above.index(field.header) if field.header else None
                return self._column(place, header_row, field.start)
        raise LookupError(field.name)

    def _read(self, places: Sequence[int]) -> Sample:
        table = Cells(_NAME)
        table.columns = [self.cells.columns[place] for place in places]
        table.height, table.width, table.blank = self.cells.height, len(places), False
        return read_life(table, *_NOTHING)

    def life(self, among: Sequence[Column] | None = None) -> Life:
        """The life data in the selection, or in some of its columns."""
        places = [c.place for c in among] if among else list(range(self.cells.width))
        sample = self._read(places)
        if sample.lead.along != "row":
            self.refuse_errors(self.ref)
            return Life(sample, {}, [self.ref], self.ref)
        columns: dict[str, Column] = {}
        for part, field in sample.fields.items():
            taken = {column.place for column in columns.values()}
            columns[part] = self._place_of(field, [p for p in places if p not in taken])
        top = min(column.cells.top for column in columns.values()) - self.ref.top
        ranges = {
            part: self.ref.column(column.place).row(top, self.ref.height - top)
            for part, column in columns.items()
        }
        table = self.ref.column(min(places), max(places) - min(places) + 1)
        if "time" in columns:
            data = [ranges.get(part) for part in ("time", "status", "qty")]
            if self._reads_alike(sample, data):
                return Life(sample, columns, data, table)
        self.refuse_errors(table)
        return Life(sample, columns, [table], table)

    def _reads_alike(self, sample: Sample, data: Sequence[Ref | None]) -> bool:
        """Whether separate ranges, which leave other columns out, read as the table does."""
        given = [
            Cells(_NAME, r and self.cells.columns[r.left - self.ref.left][r.top - self.ref.top :])
            for r in data
        ]
        try:
            ours, theirs = sample.data, read_life(*given).data
        except InputError:
            return False
        return all(
            np.array_equal(getattr(ours, a), getattr(theirs, a))
            for a in ("lower", "upper", "count")
        )
