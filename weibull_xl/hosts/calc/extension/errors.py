"""Calc's error values. In a result they travel as a NaN whose payload is the error's code."""

import struct

NAMES = {
    503: "#NUM!",
    519: "#VALUE!",
    521: "#NULL!",
    524: "#REF!",
    525: "#NAME?",
    532: "#DIV/0!",
    0x7FFF: "#N/A",
}
CODES = {name: code for code, name in NAMES.items()}
_QUIET_NAN = 0x7FF8000000000000


def name_of(code: int) -> str:
    """An error code as a sheet in English shows it."""
    return NAMES.get(code, f"Err:{code}")


def to_nan(name: str) -> float:
    """The number that Calc shows as this error."""
    return struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | CODES[name]))[0]
