"""Adding the extension to a LibreOffice profile, finding it there, and removing it."""

import os
import sys
import tempfile
from pathlib import Path

from weibull_xl.hosts.base import HostError
from weibull_xl.hosts.calc import oxt
from weibull_xl.hosts.calc.office import Office, run

_FILE_NAME = "weibull_xl.oxt"
PACKAGES = "user/uno_packages"


def installed(office: Office) -> Path | None:
    """The folder into which LibreOffice has unpacked the extension, if it has."""
    unpacked = office.profile / PACKAGES / "cache/uno_packages"
    for description in unpacked.glob("*/*/description.xml"):
        # A removed extension's files stay until the next start, marked by a file beside them.
        mark = f"{description.parents[1].name.removesuffix('_')}removed"
        ours = f'"{oxt.IDENTIFIER}"'.encode() in description.read_bytes()
        if ours and not (unpacked / mark).exists():
            return description.parent
    return None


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
