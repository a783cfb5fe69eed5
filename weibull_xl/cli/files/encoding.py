"""From a text file's bytes to its text."""

import codecs
import locale
import re
import sys

from weibull_xl.errors import InputError

# UTF-32 comes first, since one of its marks begins with one of UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = "The file is not a table. Save the data as .csv, .tsv, .txt, .xlsx, .xls or .ods."


def _evident(data: bytes) -> str | None:
    """The wide encoding that a mark, or the zero bytes among the digits, gives away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:4096]
    if start.count(0) * 4 > len(start):
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def _as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(
            f'--encoding "{encoding}" is not known. Examples: utf-8, cp1252, cp1251, shift_jis.'
        ) from None
    except UnicodeError:
        raise InputError(
            f"The file is damaged, or its text is not {encoding}. Save it again as CSV UTF-8."
        ) from None


def _guess(data: bytes) -> tuple[str, str]:
    """Digits and separators are the same in every code page, so a wrong guess spoils only names."""
    local = locale.getencoding() if sys.platform == "win32" else "cp1252"
    for encoding in ("utf-8", local, "cp1252"):
        try:
            return data.decode(encoding), encoding
        except UnicodeDecodeError:
            continue
    return data.decode("latin-1"), "latin-1"


def decode(data: bytes, encoding: str | None = None) -> tuple[str, tuple[str, ...]]:
    """The text, and a remark if its code page had to be guessed."""
    remarks: tuple[str, ...] = ()
    if encoding := _evident(data) or encoding:
        text = _as(data, encoding)
    else:
        text, guessed = _guess(data)
        if guessed != "utf-8":
            remarks = (
                f"The text is not UTF-8, and was read as {guessed}. If names look wrong, "
                "give its code page with --encoding.",
            )
    # A logger may pad its file with zeros, and DOS ends one with Ctrl+Z.
    text = text.removeprefix("\ufeff").rstrip("\0\x1a")
    start = text[:1000].lstrip().lower()
    binary = len(re.findall(r"[\x00-\x08\x0e-\x1a]", start)) > 2 + len(start) // 50
    if binary or start.startswith(("%pdf", "<?xml", "<!doctype", "<html", "<table")):
        raise InputError(_NOT_TEXT)
    return text.replace("\0", "\ufffd"), remarks
