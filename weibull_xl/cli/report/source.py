"""Finding the sheet and the columns that hold the life data."""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple, cast

from weibull_xl.cells.aligned import is_value, strip_headers
from weibull_xl.cells.columns import sort_columns, split_columns
from weibull_xl.cells.grid import Cells, Field, as_list, cell_at, is_blank, line
from weibull_xl.cells.headers import Role, role, words
from weibull_xl.cells.life import heading_notes
from weibull_xl.cli.files import open_file
from weibull_xl.cli.files.sheet import Sheet
from weibull_xl.cli.report.request import Request
from weibull_xl.errors import InputError

_HEADER_SEARCH = 200


class Source(NamedTuple):
    """The columns taken from a file, and what the user should know about that."""

    sheet: str
    fields: dict[Role, Field]
    by: Field | None
    unused: list[Field]
    remarks: list[str]
    comma_separated: bool


class _Table(NamedTuple):
    """A sheet, cut into columns below its header."""

    name: str
    sheet: Sheet
    columns: list[Field]


def listed(names: list[str]) -> str:
    """Names in quotation marks, cut short if they are many."""
    quoted = [f'"{name[:30]}"' for name in names[:12]]
    return ", ".join(quoted) + (f" and {len(names) - 12:,} more" if len(names) > 12 else "")


def title(field: Field) -> str:
    """A column's header, or its number if it has none."""
    return field.header or field.name.rpartition("(")[2].rstrip(")")


@contextmanager
def _about(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _under_named_header(cells: Cells, flags: Collection[str]) -> list[Field]:
    """The columns below the row that holds the flags' headers, however odd those look."""
    for row in range(min(cells.height, _HEADER_SEARCH)):
        titles = [cell_at(column, row) for column in cells.columns]
        if {flag.casefold() for flag in flags} <= {str(title).casefold() for title in titles}:
            if any(is_value(cell) for column in cells.columns for cell in as_list(column[:row])):
                break  # Data may stand above it, and would be lost.
            return [
                Field(f'{cells.name} ("{title!s:.30}")', column).below(row + 1, str(title or ""))
                for title, column in zip(titles, cells.columns, strict=True)
                if not is_blank(column[row:])
            ]
    return []


def _cut(request: Request, sheet: Sheet) -> _Table:
    name = f'{request.name}, sheet "{sheet.name}"' if sheet.name else request.name
    cells = Cells(name, sheet.rows)
    if cells.blank:
        columns = []
    elif cells.height == 1 and not any(map(role, cells.rows()[0])):
        columns = [line(cells)]
    else:
        columns = split_columns(cells)
    if missing := [flag for flag in request.columns.values() if not _matches(flag, columns)]:
        columns = _under_named_header(cells, missing) or columns
    columns = [
        field if field.header else field._replace(name=f"{name} (column {number})")
        for number, field in enumerate(columns, 1)
    ]
    return _Table(name, sheet._replace(rows=()), columns)


def _matches(wanted: str, columns: list[Field]) -> list[Field]:
    """The columns with that header; or with it but for case or units; or with that number."""
    wanted = " ".join(wanted.split())
    return (
        [field for field in columns if field.header == wanted]
        or [field for field in columns if field.header.casefold() == wanted.casefold()]
        or [
            f
            for f in columns
            if f.header and "(" not in wanted and words(f.header) == words(wanted)
        ]
        or [field for number, field in enumerate(columns, 1) if str(number) == wanted]
    )


def _promise(table: _Table, request: Request) -> int:
    """How much a sheet looks like the data: 0 not at all, 1 it has numbers, 2 it has times."""
    numeric = [f for f in table.columns if any(map(is_value, as_list(f.cells[:200])))]
    if not all(_matches(wanted, table.columns) for wanted in request.columns.values()):
        return min(len(numeric), 1)
    named = request.columns.keys() & {"time", "from"}
    timed = named or any(role(field.header) in ("time", "from", "to") for field in numeric)
    return min(len(numeric), 1) * (2 if timed else 1)


def _find_table(request: Request) -> tuple[_Table, list[str]]:
    """The sheet that was asked for, or Data, or the first that has times; and the others."""
    with _about(request.name):
        book = open_file(request.path, request.encoding, request.separator)
        names = sorted(book.visible or book.hidden, key=lambda name: name.casefold() != "data")
        if request.sheet is not None:
            every = book.visible + book.hidden
            if every == [""]:
                raise InputError("A text file has no sheets. Leave out --sheet.")
            wanted = request.sheet.strip().casefold()
            names = [name for name in every if name.strip().casefold() == wanted]
            names = names or [name for i, name in enumerate(book.visible, 1) if str(i) == wanted]
            if not names:
                raise InputError(f'There is no sheet "{request.sheet}". It has {listed(every)}.')
    best, most, faults = None, -1, []
    for name in names:
        with _about(request.name):
            sheet = book.read(name)
        try:
            table = _cut(request, sheet)
        except InputError as error:
            faults.append(error)
            continue
        if (promise := _promise(table, request)) > most:
            best, most = table, promise
        if most == 2:
            break
    if faults and most < 2:
        raise faults[0]
    if best is None or not best.columns:
        raise InputError(f"{best.name if best else request.name} is empty.")
    return best, [name for name in names if name != best.sheet.name]


def _columns_are(table: _Table) -> str:
    if not any(field.header for field in table.columns):
        return f"It has no header row, so give a number from 1 to {len(table.columns)}."
    return f"The columns are {listed([title(field) for field in table.columns])}."


def _chosen(table: _Table, flags: dict[str, str]) -> dict[str, Field]:
    chosen: dict[str, Field] = {}
    for flag, wanted in flags.items():
        found = _matches(wanted, table.columns)
        if not found:
            raise InputError(
                f'{table.name} has no column "{wanted}" for --{flag}. {_columns_are(table)}'
            )
        if len(found) > 1:
            raise InputError(
                f'{table.name} has {len(found)} columns called "{wanted}". Give --{flag} the '
                "number of one, counted from the table's first."
            )
        for other, field in chosen.items():
            if field is found[0]:
                raise InputError(f"--{other} and --{flag} name the same column.")
        chosen[flag] = found[0]
    return chosen


def find_source(request: Request) -> Source:
    """Open the file and take its columns: those that flags name, and the rest by their headers."""
    table, other_sheets = _find_table(request)
    remarks = list(table.sheet.remarks)
    if other_sheets:
        remarks.append(f"Other sheets, for --sheet: {listed(other_sheets)}.")
    chosen = _chosen(table, request.columns)
    rest = [f for f in table.columns if all(f is not field for field in chosen.values())]
    by = chosen.pop("by", None)
    # A named time column settles it that no other is the time, and so do From and To.
    rivals = {"time"} if "from" in chosen else {"from", "to"} if "time" in chosen else set()
    unused = [field for field in rest if role(field.header) in rivals]
    rest = [field for field in rest if role(field.header) not in rivals]
    if request.no_status:  # A stand-in keeps any other column from being taken for it.
        chosen["status"] = Field(table.name, [])
    try:
        layout = sort_columns(table.name, rest, cast(dict[Role, Field], chosen))
    except InputError as error:
        if error.row is not None:
            raise
        # The advice for a range of cells gives way to that for a file.
        reason = re.sub(r" (Select|Add a Status) [^\"]*$", "", str(error))
        part = re.search(r"(?:a|the) (status|qty)\b", reason)
        flag = part[1] if part else "time"
        advice = f"Name the column with --{flag}"
        advice += ", or add --status none if every unit failed." if flag == "status" else "."
        raise InputError(f"{reason} {advice} {_columns_are(table)}") from None
    fields = layout.fields
    if request.no_status:
        del fields["status"]
    lead: Role = "time" if "time" in fields else "from"
    if not fields[lead].start and lead == "time":  # With no header row, there may be a title.
        order = [fields.pop("time"), *fields.values(), *([by] if by else [])]
        stripped = strip_headers(order)
        by = stripped.pop() if by else None
        fields = dict(zip(("time", *fields), stripped, strict=True))
    if by:
        by = by.below(fields[lead].start - by.start, by.header)
    if "time" in fields and "time" not in chosen and not layout.others:
        remarks += heading_notes(fields["time"])
    remarks += layout.notes
    unused += layout.others
    return Source(table.sheet.name, fields, by, unused, remarks, table.sheet.comma_separated)
