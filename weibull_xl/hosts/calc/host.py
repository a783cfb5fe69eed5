"""LibreOffice Calc as a `hosts.base.Host`."""

from collections.abc import Iterator
from pathlib import Path

from weibull_xl.hosts.base import Check, HostError
from weibull_xl.hosts.calc import deployment, doctor, office, oxt

NAME = "LibreOffice Calc"


def found() -> bool:
    """Whether LibreOffice is on this machine, even one that we cannot use."""
    return office.find() is not None or office.sandboxed()


def build(path: Path) -> None:
    """Write the .oxt file. It runs the functions in the Python that built it."""
    oxt.build(path)


def install() -> str:
    """Add the extension to this user's profile, unless the very same one works there."""
    calc = office.find()
    for check in doctor.prerequisites(calc):
        if not check.passed:
            raise HostError(f"{check.detail} {check.remedy}")
    assert calc is not None
    if doctor.extension(calc).passed and doctor.formula(calc).passed:
        return "The Weibull extension is already installed, and works."
    deployment.add(calc)
    return "Installed the Weibull functions, menu and toolbar."


def uninstall() -> str:
    """Remove the extension from this user's profile."""
    calc = office.find()
    if calc is None or not deployment.installed(calc):
        return "The Weibull extension is not installed, so there was nothing to remove."
    deployment.remove(calc)
    return "Removed the Weibull extension."


def checks() -> Iterator[Check]:
    """Follow the chain from LibreOffice to a formula calculated in it."""
    return doctor.checks(office.find())
