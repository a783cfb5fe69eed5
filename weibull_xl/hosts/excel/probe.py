"""A real call made the way the add-in makes it: DLL, new Python, COM. `doctor` runs this.

It is a program of its own so that a crash or a hang in any of them cannot take `doctor` along.
"""

import ctypes
import json
import sys
from pathlib import Path

from weibull_xl.functions import FUNCTIONS, resolve
from weibull_xl.hosts.excel.launch import DLL_NAMES

FUNCTION = "WEIBULL_FIT"
_START, _END = 1, -1


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_uint64), ("pointer", ctypes.c_void_p), ("rest", ctypes.c_void_p))


def _example_value(stamp: str, command: str, dll_folder: str) -> object:
    if sys.platform != "win32":
        raise OSError("The probe runs only on Windows.")
    import pythoncom

    dll = ctypes.WinDLL(str(Path(dll_folder, DLL_NAMES[8 * ctypes.sizeof(ctypes.c_void_p)])))
    outcome = _Variant()
    if dll.XLPyDLLActivateAuto(ctypes.byref(outcome), command.encode("mbcs"), _START):
        raise OSError(ctypes.wstring_at(outcome.pointer or 0))
    example = FUNCTIONS[FUNCTION].example
    details = (FUNCTION, tuple(map(resolve, example.arguments)))
    try:
        server = pythoncom.ObjectFromAddress(outcome.pointer, pythoncom.IID_IDispatch)
        rows = server.Invoke(
            server.GetIDsOfNames("CallUDF"),
            0,
            pythoncom.DISPATCH_METHOD,
            True,
            "weibull_xl.hosts.excel.server",
            "serve",
            (stamp, "calculate", details),
        )
    finally:
        dll.XLPyDLLActivateAuto(ctypes.byref(outcome), command.encode("mbcs"), _END)
    return rows[example.at[0]][example.at[1]]


if __name__ == "__main__":
    try:
        print(json.dumps({"value": _example_value(*sys.argv[1:])}))
    except Exception as error:
        print(json.dumps({"trouble": str(error).partition("\n")[0]}))
