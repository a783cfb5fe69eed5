"""Cells from text whose values are parted by tabs, semicolons, bars, commas or spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from weibull_xl.cells.aligned import is_value
from weibull_xl.cells.grid import MAX_ROWS, clean
from weibull_xl.cells.headers import role
from weibull_xl.cli.files.sheet import Sheet, check_extent
from weibull_xl.errors import InputError

SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": ""}
_SAMPLE_LINES = 400
_DIGIT_COMMA = re.compile(r"\d,\d")
Row = list[str]


def _rows(text: str, separator: str) -> Iterator[Row]:
    lines = io.StringIO(text, newline=None)
    if separator == " ":
        # Where columns are lined up with runs of spaces, a single space is part of a name.
        names = (
            r'"[^"]*"|\S+(?: \S+)*' if re.search(r"\d {2,}\S", text[:20_000]) else r'"[^"]*"|\S+'
        )
        for line in lines:
            cells = re.findall(names, line)
            numbers = any(map(_is_value, line.split())) and '"' not in line
            yield line.split() if numbers else [cell.strip('"') for cell in cells]
    else:
        yield from csv.reader(lines, delimiter=separator or "\0", skipinitialspace=True)


def _is_value(text: str) -> bool:
    return is_value(clean(text))


def _is_data(row: Row) -> bool:
    return any(map(_is_value, row))


def _header(rows: list[Row]) -> Row:
    """The last row of words above the numbers: of those that name a column, if any does."""
    last = max((i for i, row in enumerate(rows) if _is_data(row)), default=len(rows))
    words = [row for row in rows[:last] if "".join(row).strip() and not _is_data(row)]
    named = [row for row in words if any(role(clean(cell)) for cell in row)]
    return max(reversed(named or words), key=len, default=[])


def _ask(reason: str) -> InputError:
    return InputError(
        f"{reason} Add --separator none if they are decimal commas or thousands separators, "
        "or --separator comma if they part columns."
    )


def _one_column(sample: list[Row]) -> bool:
    """Whether the commas of a file are all inside numbers, as in 12,5 or 1,320."""
    lines = [",".join(row) for row in sample if _is_data(row)]
    if not lines or not all(_is_value(line.rstrip(", ")) for line in lines):
        return False
    tails = {line.partition(",")[2] for line in lines if _DIGIT_COMMA.search(line)}
    header = [cell for cell in _header(sample) if cell.strip()]
    if not tails or (len(header) > 1 and role(header[1]) != "time"):
        return False
    if len(header) == 1 and tails != {"0", "1"}:
        return True
    raise _ask(f'The commas in rows such as "{max(lines, key=len)}" could be read two ways.')


def _find_separator(text: str) -> str:
    """The separator that lays bare a number in the most rows. A comma wins no tie."""
    start = "".join(islice(io.StringIO(text[:2_000_000].lstrip(), newline=None), _SAMPLE_LINES))
    samples = {mark: _parse(start, mark) for mark in SEPARATORS.values()}
    scores: dict[str, float] = {}
    for mark in "\t;|,":
        data = [row for row in samples[mark] if _is_data(row)]
        split = sum(len(row) > 1 for row in data)
        # A title with a semicolon in it is no evidence, so the data themselves must be split.
        if split and (mark == "," or 2 * split > len(data) or len(_header(samples[mark])) > 1):
            scores[mark] = len(data)
    for mark in ("", " "):
        scores[mark] = sum(map(_is_data, samples[mark]))
    # Spaces find a number in any title, so they count only where little else is found.
    scores[" "] /= 2
    best = max(scores, key=scores.__getitem__)
    if not scores[best]:
        return max("\t;|,", key=start.count)
    return "" if best == "," and _one_column(samples[","]) else best


def _parse(text: str, separator: str) -> list[Row]:
    rows: list[Row] = []
    try:
        rows.extend(islice(_rows(text, separator), MAX_ROWS + 1))
    except csv.Error:
        raise InputError(
            f"Row {len(rows) + 1} has a quotation mark that is never closed, or a cell too long "
            "for any sheet. Mend that row."
        ) from None
    return rows


def _check_quotes(rows: list[Row], separator: str) -> None:
    """A stray quotation mark swallows the rows below it, up to the next one."""
    for number, row in enumerate(rows, 1):
        for cell in row:
            if "\n" in cell and any(
                len(parts) >= len(row) and _is_data(parts)
                for parts in (line.split(separator or "\0") for line in cell.split("\n")[1:])
            ):
                raise InputError(
                    f"Row {number} has a quotation mark that takes in the rows below it. "
                    "Remove it, or close it."
                )


def _check_widths(rows: list[Row], separator: str) -> None:
    """A row with a value too many has had its values pushed into the wrong columns."""
    widths = Counter(map(len, rows))
    if len(widths.keys() - {0}) < 2 or separator not in ", ":
        return
    header = _header(rows[:_SAMPLE_LINES])
    top = rows.index(header) + 1 if header else 0
    width = len(header)
    if width < 2 and not (header and role(clean(header[0]))):  # No header, or only a title.
        width = max(widths.keys() - {0}, key=widths.__getitem__)
    body = [(number, row) for number, row in enumerate(rows[top:], top + 1) if any(row)]
    # Some programs end every row but the header with a separator.
    if all(len(row) == width + 1 and not row[-1].strip() for _, row in body):
        return
    for number, row in body:
        if separator == " ":
            wrong = len(row) != width and (width > 2 or len(row) > 2)
            advice = "Spaces cannot show which is missing or split. Use commas or tabs."
        else:
            joinable = len(row) > width and _DIGIT_COMMA.search(",".join(row))
            wrong = bool(joinable) or any(map(str.strip, row[width:]))
            advice = "A number or text with a comma in it needs quotation marks round it."
        if wrong:
            raise InputError(
                f"Row {number} has {len(row)} values, and the table has {width} columns: "
                f'"{separator.join(row)[:60]}". {advice}'
            )


def read_text(text: str, separator: str | None, remarks: tuple[str, ...]) -> Sheet:
    """A text file's cells, still as text. Row numbers are those that a spreadsheet would show."""
    text = text.rstrip("\r\n ")
    lines = text.count("\n") + text.count("\r") - text.count("\r\n") + 1
    if separator is None:
        separator = _find_separator(text)
    if '"' not in text:  # Then the size is known before the cells are made.
        check_extent(lines, text.count(separator) // lines if separator.strip(" ") else 1)
    rows = _parse(text, separator)
    check_extent(len(rows), max(map(len, rows), default=0))
    if len(rows) < lines:
        _check_quotes(rows, separator)
    if separator:
        _check_widths(rows, separator)
    return Sheet("", rows, remarks, comma_separated=separator == ",")
