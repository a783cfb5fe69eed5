"""Weibull and life-data analysis for Excel and LibreOffice Calc.

``call`` runs any worksheet function from Python. ``weibull_xl.core`` is the typed statistics
beneath it.
"""

from typing import TYPE_CHECKING

from weibull_xl.errors import InputError, NoAnswerError
from weibull_xl.version import __version__

if TYPE_CHECKING:
    from weibull_xl.functions import call

__all__ = ["InputError", "NoAnswerError", "__version__", "call"]


def __getattr__(name: str) -> object:
    """Load numpy on first use, so that `weibull-xl doctor` still runs when numpy is broken."""
    if name != "call":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from weibull_xl.functions import call

    globals()["call"] = call
    return call
