"""Reading a formula's text as Calc's API gives it: in English, with ; between arguments."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

# How the API spells our functions.
PREFIX = "ORG.WEIBULLXL.FUNCTIONS."
_QUOTED = r""""(?:[^"]|"")*"|'(?:[^']|'')*'"""
_TOKEN = re.compile(rf"{_QUOTED}|(?P<name>[\w.]*)\(|[){{}};]")


class Call(NamedTuple):
    """One of our functions in a formula, with the text of each argument."""

    name: str
    arguments: list[str]


def calls(formula: str) -> Iterator[Call]:
    """The calls to our functions, inner ones first."""
    # For each bracket that is open: the name before it, and where each argument starts.
    brackets: list[tuple[str, list[int]]] = []
    for token in _TOKEN.finditer(formula):
        text = token.group()
        if token["name"] is not None or text == "{":
            brackets.append(((token["name"] or "").upper(), [token.end()]))
        elif text in (";", ")", "}") and brackets:
            name, starts = brackets[-1]
            starts.append(token.end())
            if text != ";" and brackets.pop() and name.startswith(PREFIX):
                spans = zip(starts, starts[1:], strict=False)  # noqa: RUF007
                yield Call(name[len(PREFIX) :], [formula[a : b - 1].strip() for a, b in spans])


def outside_quotes(formula: str, pattern: str, change: Callable[[re.Match[str]], str]) -> str:
    """Replace each match of `pattern` that does not start inside text or a sheet's name."""
    either = re.compile(f"(?P<found>{pattern})|{_QUOTED}", re.IGNORECASE)
    return either.sub(lambda m: m.group() if m["found"] is None else change(m), formula)
