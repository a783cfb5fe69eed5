"""Weibull and life-data analysis for Excel and LibreOffice Calc.

``call`` runs any worksheet function from Python. ``weibull_xl.core`` is the typed statistics
beneath it.
"""

from weibull_xl.errors import InputError, NoAnswerError
from weibull_xl.functions import call
from weibull_xl.version import __version__

__all__ = ["InputError", "NoAnswerError", "__version__", "call"]
