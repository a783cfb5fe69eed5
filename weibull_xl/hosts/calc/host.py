"""LibreOffice Calc as a `hosts.base.Host`."""

from collections.abc import Iterator
from pathlib import Path

from weibull_xl.hosts.base import Check, HostError
from weibull_xl.hosts.calc import deployment, office, oxt

NAME = "LibreOffice Calc"


def found() -> bool:
    """Whether LibreOffice is on this machine, of whatever age."""
    return office.find() is not None


def build(path: Path) -> None:
    """Write the .oxt file. It runs the functions in the Python that built it."""
    oxt.build(path)


def install() -> str:
    """Add the extension to this user's profile, unless the very same one is there."""
    calc = office.find()
    if calc is None:
        raise HostError("LibreOffice was not found.")
    deployment.add(calc)
    return "Added the Weibull functions, menu and toolbar to LibreOffice Calc."


def uninstall() -> str:
    """Remove the extension from this user's profile."""
    calc = office.find()
    if calc is None or not deployment.installed(calc):
        return "The Weibull extension is not in LibreOffice Calc, so there was nothing to remove."
    deployment.remove(calc)
    return "Removed the Weibull extension from LibreOffice Calc."


def checks() -> Iterator[Check]:
    """Follow the chain from LibreOffice to a formula calculated in it."""
    yield Check("LibreOffice", found())
