"""What ties an installed extension to the package that built it."""

import sys
import zlib

from weibull_xl.functions import FUNCTIONS
from weibull_xl.version import __version__


def edition() -> str:
    """Changes with the version, and with any function's arguments."""
    signatures = "".join(function.signature for function in FUNCTIONS.values())
    return f"{__version__}+{zlib.crc32(signatures.encode()):08x}"


def worker_command() -> list[str]:
    """Starts the worker in this Python, deaf to PYTHONPATH and to the current folder."""
    return [sys.executable, "-E", "-P", "-m", "weibull_xl.hosts.calc.worker"]
