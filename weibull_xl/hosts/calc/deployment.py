"""Adding the extension to a LibreOffice profile, finding it there, and removing it."""

import os
import re
import sys
import tempfile
from pathlib import Path
from urllib.parse import unquote

from weibull_xl.hosts.base import HostError
from weibull_xl.hosts.calc import oxt
from weibull_xl.hosts.calc.office import Office, run

_FILE_NAME = "weibull_xl.oxt"
PACKAGES = "user/uno_packages"
# In LibreOffice's list of extensions, an identifier is followed by a folder's and a file's name.
# The folders alone would mislead: a removed extension's files stay until the next start.
_ENTRY = re.compile(b"\xff" + re.escape(oxt.IDENTIFIER.encode()) + b"\n(.*?)\xff(.*?)\xff")


def installed(office: Office) -> Path | None:
    """The folder into which LibreOffice has unpacked the extension, if it has."""
    cache = office.profile / PACKAGES / "cache"
    try:
        entry = _ENTRY.search((cache / "uno_packages.pmap").read_bytes())
    except FileNotFoundError:
        return None
    if entry is None:
        return None
    return cache / "uno_packages" / f"{entry[1].decode()}_" / unquote(entry[2].decode())


def is_current(folder: Path) -> bool:
    """Whether the unpacked extension is just what this package would build."""
    return all(
        (folder / name).is_file() and (folder / name).read_bytes() == content
        for name, content in oxt.contents().items()
    )


def _is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def _check_free(office: Office) -> None:
    if office.is_open():
        raise HostError(
            "LibreOffice is open. Close all its windows and run this again. "
            "If it is closed already, start it and close it once."
        )
    nearest = next(p for p in (office.profile, *office.profile.parents) if p.exists())
    if _is_root() and nearest.stat().st_uid != 0:
        # Files that root left there would stop their owner's LibreOffice from starting.
        raise HostError(f"{nearest} belongs to another user. Run this again without sudo.")


def _manage(office: Office, verb: str, subject: str) -> None:
    if _is_root():
        # For root, unopkg installs only for all users. The Extension Manager has no such rule.
        script = str(Path(__file__).with_name("remote.py"))
        command = [str(office.python()), "-I", script, verb, subject, *office.command("soffice")]
    else:
        command = office.command("unopkg", verb, subject)
    result = run(command)
    if result.returncode:
        raise HostError(f"LibreOffice could not {verb} the extension: {result.stdout}")


def remove(office: Office) -> None:
    """Take the extension out of the profile."""
    _check_free(office)
    _manage(office, "remove", oxt.IDENTIFIER)


def add(office: Office) -> None:
    """Put a fresh build into the profile, in place of any other."""
    _check_free(office)
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, _FILE_NAME)
        oxt.build(path)
        if installed(office):
            remove(office)
        _manage(office, "add", path.as_uri())
