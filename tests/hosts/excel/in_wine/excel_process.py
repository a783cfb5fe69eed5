"""Runs under Wine, and does what Excel's process does for VBA: Declare calls and COM calls.

The VARIANTs are laid out by hand, so that their types are exactly those VBA sends and sees.
In JSON, a VT_I4 is an int, a VT_R8 a float, an array {"shape", "base", "items"} in column order,
and any other type {"vt", "value"}.
"""

import ctypes
import os
import struct
from ctypes import byref, c_int32, c_uint, c_void_p, c_wchar_p

EMPTY, I2, I4, R8, CY, DATE, BSTR, DISPATCH, ERROR, BOOL, VARIANT = (
    0,
    2,
    3,
    5,
    6,
    7,
    8,
    9,
    10,
    11,
    12,
)
ARRAY, SIZE = 0x2000, 24
LAYOUTS = {EMPTY: "q", I2: "h", I4: "i", R8: "d", CY: "q", DATE: "d", ERROR: "i", BOOL: "h"}

kernel, automation = ctypes.windll.kernel32, ctypes.windll.oleaut32
kernel.LoadLibraryW.restype = kernel.GetModuleHandleW.restype = c_void_p
automation.SysAllocString.restype = automation.SafeArrayCreate.restype = c_void_p


class Call(ctypes.Structure):
    _fields_ = (("values", c_void_p), ("names", c_void_p), ("count", c_uint), ("named", c_uint))


class Failure(ctypes.Structure):
    _fields_ = (
        ("code", c_uint),
        ("source", c_wchar_p),
        ("description", c_wchar_p),
        ("unused", c_void_p * 4),
        ("scode", c_int32),
    )


def variant(kind, value):
    return struct.pack(f"<H6x{LAYOUTS.get(kind, 'Q')}", kind, value).ljust(SIZE, b"\0")


def elements(array):
    address = c_void_p()
    automation.SafeArrayAccessData(c_void_p(array), byref(address))
    automation.SafeArrayUnaccessData(c_void_p(array))
    return address.value


def pack(value):
    if isinstance(value, dict) and "shape" in value:
        limits = [n for length in value["shape"] for n in (length, value["base"])]
        array = automation.SafeArrayCreate(VARIANT, len(limits) // 2, (c_int32 * 4)(*limits))
        content = b"".join(map(pack, value["items"]))
        ctypes.memmove(elements(array), content, len(content))
        return variant(ARRAY | VARIANT, array)
    if isinstance(value, dict):
        return variant(value["vt"], value["value"])
    if isinstance(value, str):
        return variant(BSTR, automation.SysAllocString(value))
    if isinstance(value, bool):
        return variant(BOOL, -value)
    return variant({float: R8, int: I4}.get(type(value), EMPTY), value or 0)


def unpack(content, offset=0):
    (kind,) = struct.unpack_from("<H", content, offset)
    (value,) = struct.unpack_from(f"<{LAYOUTS.get(kind, 'Q')}", content, offset + 8)
    if kind == ARRAY | VARIANT:
        shape, count, low, high = [], 1, c_int32(), c_int32()
        for dimension in range(1, automation.SafeArrayGetDim(c_void_p(value)) + 1):
            automation.SafeArrayGetLBound(c_void_p(value), dimension, byref(low))
            automation.SafeArrayGetUBound(c_void_p(value), dimension, byref(high))
            shape.append(high.value - low.value + 1)
            count *= shape[-1]
        inner = ctypes.string_at(elements(value), count * SIZE)
        items = [unpack(inner, i * SIZE) for i in range(count)]
        return {"shape": shape, "base": low.value, "items": items}
    if kind == BSTR:
        return ctypes.wstring_at(value) if value else ""
    plain = {EMPTY: None, I4: value, R8: value, BOOL: bool(value)}
    return plain.get(kind, {"vt": kind, "value": value})


def variable(name):
    return os.environ.get(name, "")


def load_library(path):
    return bool(kernel.LoadLibraryW(path))


def activate(library, command, mode):
    """A Declare finds its library by bare name, and passes a String in the ANSI code page."""
    handle = kernel.GetModuleHandleW(library)
    assert handle, f"{library} is not loaded"
    outcome = ctypes.create_string_buffer(SIZE)
    function = ctypes.WinDLL(library, handle=handle).XLPyDLLActivateAuto
    return function(outcome, command.encode("mbcs", "replace"), mode), unpack(outcome.raw)


def invoke(pointer, name, arguments):
    """IDispatch::GetIDsOfNames, then Invoke."""

    def method(slot, *types):
        table = ctypes.cast(c_void_p.from_address(pointer), ctypes.POINTER(c_void_p))
        return ctypes.WINFUNCTYPE(c_int32, c_void_p, *types)(table[slot])

    null_id, member = ctypes.create_string_buffer(16), c_int32()
    find = method(5, c_void_p, c_void_p, c_uint, c_uint, c_void_p)
    status = find(pointer, null_id, (c_wchar_p * 1)(name), 1, 0, byref(member))
    packed = ctypes.create_string_buffer(b"".join(map(pack, reversed(arguments))))
    call = Call(ctypes.addressof(packed), None, len(arguments), 0)
    result, failure, bad_argument = ctypes.create_string_buffer(SIZE), Failure(), c_uint()
    run = method(6, c_int32, c_void_p, c_uint, ctypes.c_ushort, *[c_void_p] * 4)
    method_or_property = 3
    status = status or run(
        *(pointer, member, null_id, 0, method_or_property),
        *(byref(call), result, byref(failure), byref(bad_argument)),
    )
    if status:
        return {"raised": [failure.scode or status, failure.description, failure.source]}
    return {"result": unpack(result.raw)}


ctypes.oledll.ole32.CoInitialize(None)
