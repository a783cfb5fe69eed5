"""How the add-in starts Python: one fixed command line, and the folder of xlwings' DLLs."""

import os
import site
import sys
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from weibull_xl.hosts.base import HostError

# Saved workbooks link to the add-in by this name.
FILE_NAME = "weibull_xl.xlam"
XLWINGS_VERSION = "0.37.8"
DLL_NAMES = {bits: f"xlwings{bits}-{XLWINGS_VERSION}.dll" for bits in (32, 64)}
START_MODULE = "weibull_xl.hosts.excel.start"
# Where install.py puts its environment. The DLL fills in the $(...), and so does WxPython.bas.
LOCAL_DATA = "$(Environment:LOCALAPPDATA)"
_USUAL_ENVIRONMENT = rf"{LOCAL_DATA}\weibull_xl_env"


class Launch(NamedTuple):
    """What an add-in needs to know of its Python."""

    command: str
    dll_folder: str

    @classmethod
    def of(cls, python: str, dll_folder: str, isolation: str = "-I") -> "Launch":
        """The DLL puts the id that it will look for in place of $(CLSID)."""
        return cls(f'"{python}" {isolation} -m {START_MODULE} $(CLSID)', dll_folder)

    def for_this_user(self) -> "Launch":
        """With the user's own folder filled in."""
        folder = os.environ.get("LOCALAPPDATA", "")
        return Launch(*(text.replace(LOCAL_DATA, folder) for text in self))

    @property
    def python(self) -> PureWindowsPath:
        """The program that the command starts."""
        return PureWindowsPath(self.command[1:].partition('"')[0])


def _dll_can_start(python: str) -> bool:
    """The DLL starts Python through the ANSI functions of Windows, and expands any $(...)."""
    try:
        return "$(" not in python and python.encode("mbcs").decode("mbcs") == python
    except UnicodeError:
        return False


def _startable(python: Path) -> str:
    if _dll_can_start(str(python)):
        return str(python)
    import win32api

    try:
        short = win32api.GetShortPathName(str(python))
    except win32api.error:
        short = str(python)
    if _dll_can_start(short):
        return short
    raise HostError(
        f"Excel cannot start Python from {python.parent}, because of characters in that path. "
        r"Install weibull_xl in a folder with a plain name, such as C:\weibull_xl."
    )


def this_python() -> Launch:
    """The launch of the running Python. Raises HostError if Excel could not start it.

    Off Windows no Python will do, so it is the one that install.py makes for a Windows user.
    """
    if sys.platform != "win32":
        return Launch.of(rf"{_USUAL_ENVIRONMENT}\Scripts\pythonw.exe", _USUAL_ENVIRONMENT)
    python = Path(sys.executable)
    windowless = python.with_name("pythonw.exe")
    # pip puts the DLLs at the top of the environment, or of the user's own packages.
    user_base = Path(site.getuserbase())
    folders = [Path(sys.prefix), user_base]
    dll_folder = next((f for f in folders if (f / DLL_NAMES[64]).exists()), folders[0])
    # -I would hide the user's own packages. -E -P are the rest of it.
    needs_user_packages = site.ENABLE_USER_SITE and any(
        Path(site.getusersitepackages()).glob("weibull_xl*")
    )
    return Launch.of(
        _startable(windowless if windowless.exists() else python),
        str(dll_folder),
        "-E -P" if needs_user_packages else "-I",
    )
