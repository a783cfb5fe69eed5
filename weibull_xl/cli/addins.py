"""Putting the add-ins in place and taking them away, for each spreadsheet program found."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import cast

from weibull_xl.cli import console
from weibull_xl.cli.output import whole_file
from weibull_xl.errors import InputError
from weibull_xl.hosts.base import Host, HostError

SUFFIXES = {"excel": ".xlam", "calc": ".oxt"}
NONE_FOUND = (
    "No spreadsheet program was found. The formulas need Excel for Windows, or LibreOffice 25.2 "
    'or later. Install one, then run "weibull-xl install".'
)


def host(program: str) -> Host:
    """The host for "excel" or "calc"."""
    return cast(Host, import_module(f"weibull_xl.hosts.{program}.host"))


def chosen(program: str | None = None) -> list[Host]:
    """The program that the user named, or else all that are on this machine."""
    if program:
        return [host(program)]
    return [each for each in map(host, SUFFIXES) if each.found()]


def for_each(
    hosts: list[Host], step: Callable[[Host], str], complain: Callable[[str], None] = console.error
) -> int:
    """Take a step in each program, and count the failures. One does not stop the next."""
    failures = 0
    for each in hosts:
        try:
            console.say(f"{each.NAME}: {step(each)}")
        except (HostError, OSError) as error:
            complain(f"{each.NAME}: {error}")
            failures += 1
    return failures


def install(program: str | None) -> int:
    """Install the add-ins, and return the exit status."""
    hosts = chosen(program)
    if not hosts:
        raise HostError(NONE_FOUND)
    return min(for_each(hosts, lambda each: each.install()), 1)


def uninstall(program: str | None) -> int:
    """Remove the add-ins, and return the exit status."""
    hosts = chosen(program)
    if not hosts:
        console.say("No spreadsheet program was found, so there is nothing to remove.")
    return min(for_each(hosts, lambda each: each.uninstall()), 1)


def build(program: str, path: Path | None, overwrite: bool) -> None:
    """Write one add-in file."""
    suffix = SUFFIXES[program]
    path = path or Path(f"weibull_xl{suffix}")
    if path.suffix.lower() != suffix:
        raise InputError(f"{host(program).NAME} loads an add-in only if its name ends in {suffix}.")
    with whole_file(path, overwrite) as draft:
        host(program).build(draft)
    console.say(f"Wrote {path}")
