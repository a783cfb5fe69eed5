"""Cells from .xlsx, .ods and .xls workbooks.

calamine reads an error cell, and a formula that was never calculated, as a blank. That would drop
a row or change its status in silence, so such cells are turned into text before it sees them.
"""

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from itertools import chain
from typing import Any, NamedTuple

import python_calamine as calamine

from weibull_xl.cli.files.sheet import MAX_UNPACKED_BYTES, Sheet, check_extent
from weibull_xl.errors import InputError

ZIP_MARK = b"PK\x03\x04"
XLS_MARK = b"\xd0\xcf\x11\xe0"

_XLSX_ERROR = re.compile(rb"""\bt=["']e["'](?=[^<>]*>)""")
_XLSX_UNCALCULATED = re.compile(
    rb'<c r="(\w+)"(?: s="\d+")?(?: t="n")?><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_XLSX_FILLED_COLUMN = re.compile(rb'<c r="([A-Z]{2,3})\d+"[^>/]*>')
_XLSX_ROW = re.compile(rb'<c r="[A-Z]+(\d+)"')
_ODS_ERROR = re.compile(rb'(?: office:string-value="")? calcext:value-type="error"')


class Workbook(NamedTuple):
    """The names of a workbook's sheets, and the way to read one."""

    visible: list[str]
    hidden: list[str]
    read: Callable[[str], Sheet]


def _check_xlsx_extent(xml: bytes) -> None:
    """One stray cell far out makes calamine set aside memory for every cell up to it."""
    last_value = max(xml.rfind(b"</v>"), xml.rfind(b"</is>"), 0)
    row = _XLSX_ROW.match(xml, max(xml.rfind(b"<c ", 0, last_value), 0))
    columns = (
        sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
        for letters in set(_XLSX_FILLED_COLUMN.findall(xml))
    )
    check_extent(int(row[1]) if row else 0, max(columns, default=1))


def _with_errors_as_text(name: str, xml: bytes) -> bytes:
    if name == "content.xml":
        return _ODS_ERROR.sub(b"", xml)
    if b"</f>" in xml:
        xml = _XLSX_UNCALCULATED.sub(rb'<c r="\1" t="str"><v>uncalculated formula</v></c>', xml)
    return _XLSX_ERROR.sub(b't="str"', xml) if b'"e"' in xml or b"'e'" in xml else xml


def _prepared(data: bytes) -> io.BytesIO:
    """The workbook, checked against the limits, with its error cells made readable."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        if size > MAX_UNPACKED_BYTES:
            raise InputError(
                f"The workbook unpacks to {size / 1e6:,.0f} MB, and the limit is "
                f"{MAX_UNPACKED_BYTES / 1e6:,.0f} MB. Save the one sheet as CSV."
            )
        names = archive.namelist()
        if "xl/workbook.bin" in names:
            raise InputError("An .xlsb workbook cannot be read. Save it as .xlsx.")
        changed = {}
        for name in names:
            if name == "content.xml" or re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                xml = archive.read(name)
                _check_xlsx_extent(xml)
                if (mended := _with_errors_as_text(name, xml)) != xml:
                    changed[name] = mended
        if not changed:
            return io.BytesIO(data)
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as unpacked:
            for name in names:
                unpacked.writestr(name, changed.get(name) or archive.read(name))
    copy.seek(0)
    return copy


def _plain(value: object) -> object:
    """A duration in hours. A date or a time of day is text, so that it cannot pass for a life."""
    if isinstance(value, timedelta):
        return value / timedelta(hours=1)
    return str(value).removesuffix(" 00:00:00") if isinstance(value, date | time) else value


def _sheet(name: str, rows: list[list[Any]], merged: Iterable[tuple[int, int, int]]) -> Sheet:
    """The cells as the user sees them. `merged` gives first row, last row and column."""
    kinds = set(map(type, chain.from_iterable(rows)))
    if kinds & {date, datetime, time, timedelta}:
        rows = [list(map(_plain, row)) for row in rows]
    # A label merged over several rows, such as a design or a status, belongs to each of them.
    for top, bottom, column in merged:
        if top < len(rows) and column < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                row[column] = rows[top][column]
    remark = "Durations such as 36:30 were read as hours."
    return Sheet(name, rows, (remark,) if timedelta in kinds else ())


@contextmanager
def _as_messages() -> Iterator[None]:
    """The parsers meet damage with whatever exception comes first."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        if re.search("password|encrypt", str(error), re.IGNORECASE):
            raise InputError("The workbook has a password. Save a copy without one.") from error
        raise InputError(
            f"The file is damaged, or is not a workbook ({error!s:.80}). Open it in your "
            "spreadsheet program and save it as .xlsx."
        ) from error


def open_zipped(data: bytes) -> Workbook:
    """An .xlsx or .ods."""
    with _as_messages():
        book = calamine.CalamineWorkbook.from_filelike(_prepared(data))

    def read(name: str) -> Sheet:
        with _as_messages():
            sheet = book.get_sheet_by_name(name)
        last_row, last_column = sheet.end or (0, 0)
        check_extent(last_row + 1, last_column + 1)
        rows = sheet.to_python(skip_empty_area=False)
        merged = sheet.merged_cell_ranges or []
        return _sheet(name, rows, ((top, bottom, left) for (top, left), (bottom, _) in merged))

    sheets = [s for s in book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
    visible = [s.name for s in sheets if s.visible == calamine.SheetVisibleEnum.Visible]
    return Workbook(visible, [s.name for s in sheets if s.name not in visible], read)


def open_xls(data: bytes) -> Workbook:
    """An Excel 97-2003 workbook."""
    import xlrd

    # An .xlsx with a password is wrapped in the same kind of container as an .xls.
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("The workbook has a password. Save a copy without one.")
    with _as_messages():
        # calamine refuses a container whose sectors form a loop. xlrd would follow it for ever.
        calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE:
            pattern = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            if re.search(r"\[[hms]+\]", pattern, re.IGNORECASE):
                return timedelta(days=cell.value)
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return cell.value

    def read(name: str) -> Sheet:
        sheet = book.sheet_by_name(name)
        with _as_messages():
            rows = [list(map(value, row)) for row in sheet.get_rows()]
        return _sheet(
            name, rows, ((top, end - 1, left) for top, end, left, _ in sheet.merged_cells)
        )

    visible = [sheet.name for sheet in book.sheets() if not sheet.visibility]
    return Workbook(visible, [name for name in book.sheet_names() if name not in visible], read)
