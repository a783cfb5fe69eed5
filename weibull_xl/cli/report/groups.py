"""A file's columns as life data, split into groups. One bad group does not stop the rest."""

from collections import Counter

import numpy as np

from weibull_xl.cells.grid import Cell, Field, as_list, cell_at
from weibull_xl.cells.headers import Role
from weibull_xl.cells.life import Sample, read_fields
from weibull_xl.cells.numbers import readings
from weibull_xl.cells.status import BLANK, FAILED, take_marks
from weibull_xl.cli.report.source import Source, title
from weibull_xl.errors import InputError
from weibull_xl.workbooks.report import Group

MAX_GROUPS = 1000
# Each unreadable group costs one more reading of the file. This many rows are read in all.
_PATIENCE = 10_000_000
_NO_GROUP = "(blank)"


def _with_decimal(field: Field, mark: str) -> Field:
    """The column with its text read by one decimal mark, "point" or "comma"."""
    bare, codes = take_marks(field)
    cells = list(as_list(bare.cells))
    for row, cell in enumerate(cells):
        both = readings(cell) if isinstance(cell, str) else (None, None)
        if both != (None, None):
            value = both[mark == "comma"]
            if value is None:
                raise field.fault(row, f"That is no number with --decimal {mark}.")
            marked = codes is not None and codes[row] != BLANK
            status = "F" if codes is not None and codes[row] == FAILED else "S"
            cells[row] = f"{value:.17e} ({status})" if marked else value
    return field._replace(cells=cells)


def _read(fields: dict[Role, Field], source: Source, decimal: str | None) -> Sample:
    """The rows as life data. The whole of each column settles its decimal mark and its codes."""
    if decimal:
        numbers = {
            part: _with_decimal(f, decimal) for part, f in fields.items() if part != "status"
        }
        fields = fields | numbers
    try:
        return read_fields(fields, [])
    except InputError as error:
        doubt, found, _ = str(error).partition(", and no other cell settles it.")
        if not found:
            raise
        if source.comma_separated and "," not in doubt.rpartition("found ")[2]:
            sample = _read(fields, source, "point")
            remark = "Points were read as decimal points. For thousands, add --decimal comma."
            return sample._replace(notes=[*sample.notes, remark])
        raise InputError(f"{doubt}. Add --decimal point or --decimal comma.") from None


def _label(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return _NO_GROUP if cell is None else str(cell).upper() if isinstance(cell, bool) else cell


def _number_groups(by: Field) -> tuple[list[str], np.ndarray]:
    """The groups' names in the order they appear, and each row's index among them."""
    labels = list(map(_label, as_list(by.cells)))
    index = {name: i for i, name in enumerate(dict.fromkeys(labels))}
    if (count := len(index.keys() - {_NO_GROUP})) > MAX_GROUPS:
        raise InputError(
            f'"{title(by)}" has {count:,} different values, and --by takes {MAX_GROUPS:,} at the '
            "most. Is it the right column?"
        )
    return list(index), np.fromiter(map(index.__getitem__, labels), int, len(labels))


def _cleared(field: Field, rows: np.ndarray) -> Field:
    cells = np.array(as_list(field.cells), object)
    cells[rows] = None
    return field._replace(cells=cells.tolist())


def _row_numbers(sample: Sample) -> np.ndarray:
    return sample.lead.start + sample.positions + 1


def _passed_over(source: Source, sample: Sample, unread: np.ndarray | None = None) -> list[str]:
    """A remark on the rows that hold something, but no unit to count."""
    if sample.kept is None:
        return []
    left = np.ones(len(sample.lead.cells), bool) if unread is None else ~unread
    left[sample.kept] = False
    start = sample.lead.start
    fields = [*source.fields.values(), *source.unused, *([source.by] if source.by else [])]
    rows = [
        start + index + 1
        for index in np.flatnonzero(left).tolist()
        if any(cell_at(field.cells, start + index - field.start) is not None for field in fields)
    ]
    shown = ", ".join(map(str, rows[:10])) + (f" and {len(rows) - 10:,} more" if rows[10:] else "")
    return [f"Rows left out for having no time, or a quantity of zero: {shown}."] if rows else []


def read_groups(source: Source, decimal: str | None) -> tuple[list[Group], list[str]]:
    """The groups, or one with no name; and remarks on how they were read."""
    if source.by is None:
        sample = _read(source.fields, source, decimal)
        return [Group("", sample.data, _row_numbers(sample))], [
            *sample.notes,
            *_passed_over(source, sample),
        ]

    names, group_of = _number_groups(source.by)
    fields = source.fields
    problems: dict[int, InputError] = {}
    while True:
        try:
            sample = _read(fields, source, decimal)
            break
        except InputError as error:
            if error.row is None or len(problems) * len(group_of) > _PATIENCE:
                raise next(iter(problems.values()), error) from None
            bad = int(group_of[error.row - source.by.start])
            problems[bad] = error
            fields = {part: _cleared(field, group_of == bad) for part, field in fields.items()}

    kept, rows = group_of[sample.positions], _row_numbers(sample)
    groups = []
    for index, name in enumerate(names):
        mine = kept == index
        if mine.any():
            groups.append(Group(name, sample.data.take(mine), rows[mine]))
        elif index in problems or name != _NO_GROUP:
            problem = problems.get(index, "No row of this group has a time.")
            groups.append(Group(name, None, rows[mine], str(problem)))
    spellings = Counter(group.name.casefold() for group in groups)
    alike = [group.name for group in groups if spellings[group.name.casefold()] > 1]
    remark = f'Names that differ only in case, as "{"".join(alike[:1])}" does, are separate groups.'
    skipped = _passed_over(source, sample, np.isin(group_of, list(problems)))
    return groups, [*sample.notes, *skipped, *([remark] if alike else [])]
