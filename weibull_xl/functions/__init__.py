"""The worksheet functions: each reads its cells, calls the core and lays out a table."""

from weibull_xl.functions.registry import FUNCTIONS, call, resolve

__all__ = ["FUNCTIONS", "call", "resolve"]
