"""From a data file to its cells. What the cells mean is for `weibull_xl.cells` to say."""

import sys
from pathlib import Path

from weibull_xl.cli.files.delimited import SEPARATORS, read_text
from weibull_xl.cli.files.encoding import decode
from weibull_xl.cli.files.sheet import MAX_FILE_BYTES
from weibull_xl.cli.files.spreadsheets import XLS_MARK, ZIP_MARK, Workbook, open_xls, open_zipped
from weibull_xl.errors import InputError


def _contents(path: Path | None) -> bytes:
    if path is None:
        data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    elif path.is_dir():
        raise InputError("That is a folder. Give the name of a data file.")
    elif not path.exists():
        raise InputError("There is no such file. A name with spaces needs quotation marks.")
    else:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    if len(data) > MAX_FILE_BYTES:
        raise InputError(
            f"The file is over the limit of {MAX_FILE_BYTES / 1e6:,.0f} MB. "
            "Delete the columns that the fit does not need."
        )
    return data


def open_file(path: Path | None, encoding: str | None, separator: str | None) -> Workbook:
    """A file, or standard input. Its contents say what kind it is, since names often lie.

    A text file is a workbook of one sheet, whose name is "".
    """
    data = _contents(path)
    if data.startswith(ZIP_MARK):
        return open_zipped(data)
    if data.startswith(XLS_MARK):
        return open_xls(data)
    text, remarks = decode(data, encoding)
    mark = SEPARATORS[separator] if separator else None
    return Workbook([""], [], lambda name: read_text(text, mark, remarks))
