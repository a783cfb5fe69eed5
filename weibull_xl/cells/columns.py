"""Finding the time, status and quantity columns in a whole table."""

import re
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

import numpy as np

from weibull_xl.cells.aligned import is_value, strip_headers
from weibull_xl.cells.grid import Cell, Cells, Column, Field, as_list, cell_at, is_blank, is_error
from weibull_xl.cells.headers import Role, is_heading, is_identifier, is_unit, role, words
from weibull_xl.cells.status import SUSPENDED, is_code, word_code
from weibull_xl.errors import InputError

_HEADER_SEARCH = 200
_TOTAL = re.compile(
    r"(?i)((grand |sub ?)?totals?|sum(me)?|gesamt|average|avg|mean|median|st(an)?d(ard)?\.? ?dev\w*"
    r"|max(imum)?|min(imum)?|count|mt[bt]f)( (time|life|hours|cycles))?\W*"
)
_NAME_THEM = "Select one column of times, or add the headers Time, Status and Qty."


class Layout(NamedTuple):
    """The columns in use by their role, the others, and what the user should know of them."""

    fields: dict[Role, Field]
    others: list[Field]
    notes: list[str]


def without_padding(columns: list[Column]) -> list[Column]:
    """A table without the #N/A that an oversized array formula puts to its right and below it."""

    def is_padding(column: Column) -> bool:
        return isinstance(column, list) and column[0] == "#N/A" and set(column) <= {"#N/A", None}

    width = len(columns)
    while width > 1 and (is_padding(columns[width - 1]) or is_blank(columns[width - 1])):
        width -= 1
    columns = columns[:width]
    if width == 1 or any(isinstance(column, np.ndarray) for column in columns):
        return columns
    height = len(columns[0])
    while height > 1 and {column[height - 1] for column in columns} in ({"#N/A"}, {None}):
        height -= 1
    return columns if height == len(columns[0]) else [column[:height] for column in columns]


def _are_units(row: list[Cell]) -> bool:
    """Whether a row under the header gives only units, such as (h), hrs or a dash."""
    return all(
        cell is None or (isinstance(cell, str) and (cell == "-" or is_unit(cell))) for cell in row
    )


def _header_row(columns: list[Column]) -> int | None:
    """The row above the data that names the most columns."""
    best, most = None, 0
    leads: list[int] = []
    for index in range(min(len(columns[0]), _HEADER_SEARCH)):
        row = [cell_at(column, index) for column in columns]
        if any(is_value(row[j]) for j in leads) or (
            best is not None and not leads and any(map(is_value, row))
        ):
            break
        if any(is_value(cell) or is_error(cell) for cell in row):
            continue
        roles = [role(cell) for cell in row]
        named = sum(r is not None for r in roles)
        has_time = any(r in ("time", "from", "to") for r in roles)
        if not has_time and any(cell is not None and not is_heading(cell) for cell in row):
            continue
        score = 2 * named + (len(row) - row.count(None) > 1)
        is_units = _are_units(row) and best is not None and index == best + 1
        # Text where a time belongs, beside a status, is a mistyped first row.
        is_typo = best is not None and not has_time and any(map(is_code, row))
        if score and score >= most and not is_units and not is_typo:
            best, most = index, score
            leads = [j for j, r in enumerate(roles) if r in ("time", "from", "to")]
    return best


def _check_titles(name: str, columns: list[Column], header: int, lead: int) -> None:
    """Refuse data that stands above the header, where it would be passed over."""
    width = sum(cell_at(column, header) is not None for column in columns)
    for index in range(header):
        row = [cell_at(column, index) for column in columns]
        filled = [cell for cell in row if cell is not None]
        if is_value(row[lead]) and not (
            is_heading(filled[0]) and (len(filled) < width or str(filled[0]).endswith(":"))
        ):
            raise Field(name, columns[lead]).fault(
                index, f"It stands above the header in row {header + 1}. Put all data below it."
            )


def _sample(field: Field) -> list[Cell]:
    return list(islice((cell for cell in as_list(field.cells[:5000]) if cell is not None), 200))


def _mostly(field: Field, test: Callable[[Cell], bool]) -> bool:
    sample = _sample(field)
    return 2 * sum(bool(test(cell)) for cell in sample) > len(sample)


def _choose(name: str, part: Role, found: list[Field]) -> Field:
    """One column for a role that several headers claim."""
    test = is_code if part == "status" else is_value
    fitting = [field for field in found if _mostly(field, test)] if len(found) > 1 else found
    if len(fitting) > 1:
        raise InputError(
            f'{name}: both "{fitting[0].header[:30]}" and "{fitting[1].header[:30]}" could be the '
            f"{part} column. Select the columns one by one, or rename one of them."
        )
    return (fitting or found)[0]


def _settle_times(name: str, fields: dict[Role, Field], others: list[Field]) -> None:
    """Leave either a time column, or both From and To."""
    ends: list[Role] = [part for part in ("from", "to") if part in fields]
    if "time" in fields and len(ends) == 2:
        clock = {"start", "begin"}.intersection(words(fields["from"].header))
        if not (clock and "status" in fields) and _mostly(fields["from"], is_value):
            raise InputError(
                f"{name} has a time column and also From and To columns. Select only one of them."
            )
    if "time" in fields:
        if ends == ["from"] and "status" in fields and "end" in words(fields["time"].header):
            raise InputError(f"{name}: head the columns of an interval From and To.")
        others += [fields.pop(part) for part in ends]
    elif ends == ["to"]:
        fields["time"] = fields.pop("to")
    elif len(ends) < 2:
        numeric = [f for f in others if _mostly(f, is_value) and not is_identifier(f.header)]
        if len(numeric) != 1 or ends:
            count = "several columns" if len(numeric) > 1 else "no column"
            raise InputError(f"{name} has {count} of numbers that could be the times. {_NAME_THEM}")
        fields["time"] = numeric[0]
        others[:] = [field for field in others if field is not numeric[0]]


def _settle_status(name: str, fields: dict[Role, Field], others: list[Field]) -> None:
    """With no status header, find the status by its codes, so that it is never passed over."""
    for field in others:
        if _mostly(field, lambda cell: word_code(cell) is not None):
            fields["status"] = field
            others[:] = [other for other in others if other is not field]
            return
    # With From and To, the suspensions are already in the data.
    for field in others if "time" in fields else ():
        if _hints_at_suspensions(field):
            title = f'"{field.header[:30]}"' if field.header else "A column"
            raise InputError(
                f"{name}: {title} looks like a status, but could be read two ways. Add a Status "
                "column of F and S, or leave that column out if every unit failed."
            )


def _hints_at_suspensions(field: Field) -> bool:
    """Whether a column that is not in use suggests that some of the units did not fail."""
    sample, title = _sample(field), " ".join(words(field.header))
    if not sample:
        return False
    has_gaps = isinstance(field.cells, list) and None in field.cells
    return (
        any(word_code(cell) == SUSPENDED and len(str(cell)) > 2 for cell in sample)
        or (all(map(is_code, sample)) and (len(set(sample)) > 1 or has_gaps))
        or bool(re.search(r"susp|censor|surviv", title))
        or (has_gaps and bool(re.search(r"fail|mode|cause", title)))
    )


def split_columns(cells: Cells) -> list[Field]:
    """A table's columns below its header row, if it has one."""
    columns, along = cells.columns, "row"
    first = [role(cell_at(columns[0], row)) for row in range(min(cells.height, 8))]
    if cells.height < 8 and "time" in first and len(set(first) - {None}) > 1:
        columns, along = list(cells.rows()), "column"
    columns = without_padding(columns)
    header = _header_row(columns)
    fields = [Field(cells.name, column, along=along) for column in columns]
    if header is None:
        return [field for field in fields if not is_blank(field.cells)]
    titles = [cell_at(column, header) for column in columns]
    for lead, title in enumerate(titles):
        if role(title) in ("time", "from", "to") or not any(map(role, titles)):
            _check_titles(cells.name, columns, header, lead)
    top = header + 1
    below = [cell_at(column, top) for column in columns] if top < len(columns[0]) else []
    if below and _are_units(below):
        top += 1
    return [
        field.below(top, str(title or ""))._replace(
            name=f'{cells.name} ("{str(title)[:30]}")' if title else cells.name
        )
        for field, title in zip(fields, titles, strict=True)
        if title or not is_blank(field.cells[top:])
    ]


def _refuse_totals(lead: Field, others: list[Field]) -> None:
    """Refuse a row of totals or averages, which would pass for a unit."""
    for field in others:
        cells = field.cells if isinstance(field.cells, list) else []
        totals = {c for c in set(cells) if isinstance(c, str) and _TOTAL.fullmatch(c)}
        for row, cell in enumerate(cells if totals else ()):
            if cell in totals and cells.count(cell) == 1 and cell_at(lead.cells, row) is not None:
                raise field.fault(row, "This row is a summary, not a unit. Leave it out.")


def sort_columns(name: str, found: list[Field], chosen: dict[Role, Field] | None = None) -> Layout:
    """Sort columns by their headers or, failing that, by what they hold.

    `chosen` are further columns whose roles the user has named.
    """
    if len(found) == 1 and not found[0].start and not chosen:
        return Layout({"time": strip_headers(found)[0]}, [], [])
    fields = dict(chosen or {})
    for part in ("time", "status", "qty", "from", "to"):
        claims = [field for field in found if role(field.header) == part]
        # "Units" may also head a column of "hours".
        claims = [f for f in claims if part != "qty" or not _mostly(f, is_heading)]
        if claims and part not in fields:
            fields[part] = _choose(name, part, claims)
    others = [field for field in found if all(field is not used for used in fields.values())]
    _settle_times(name, fields, others)
    _refuse_totals(fields.get("time") or fields["from"], others)
    if "status" not in fields:
        _settle_status(name, fields, others)
    unused = [
        f'"{field.header[:20]}"' if field.header else "one with no header"
        for field in others
        if "qty" not in fields
        and not is_identifier(field.header)
        and _mostly(
            field,
            lambda cell: is_value(cell) and re.fullmatch(r"[\d, ]+(\.0)?", str(cell)) is not None,
        )
        and {"number", "num", "total", "weight", "amount", "units", ""}.intersection(
            words(field.header) or [""]
        )
    ]
    note = (
        f"Each row counts as one unit. If {unused[0]} is a quantity, head it Qty." if unused else ""
    )
    return Layout(fields, others, [note] if note else [])


def find_columns(cells: Cells) -> Layout:
    """The time, status and quantity columns of a table."""
    return sort_columns(cells.name, split_columns(cells))
