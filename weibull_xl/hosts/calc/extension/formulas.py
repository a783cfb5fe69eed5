"""Reading a formula's text as Calc's API gives it: in English, with ; between arguments."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

# How the API spells our functions.
PREFIX = "ORG.WEIBULLXL.FUNCTIONS."
_QUOTED = r""""(?:[^"]|"")*"|'(?:[^']|'')*'"""
_TOKEN = re.compile(rf"{_QUOTED}|(?P<name>[\w.]*)\(|[){{}};]")
OPERAND = r"(?:'(?:[^']|'')*'|[$\w.:])+"
_OPERANDS = re.compile(rf'"(?:[^"]|"")*"|({OPERAND})(\(?)')


class Call(NamedTuple):
    """One of our functions in a formula, with the text of each argument."""

    name: str
    arguments: list[str]
    # Whether the call is the whole formula, so that its result is what the cells show.
    whole: bool


def body(formula: str) -> str:
    """A formula without its = sign, or the braces of an array formula."""
    return formula[2:-1] if formula.startswith("{=") else formula.removeprefix("=")


def calls(formula: str) -> Iterator[Call]:
    """The calls to our functions, inner ones first."""
    text = body(formula).strip()
    # For each bracket that is open: the token that opened it, and where each argument starts.
    brackets: list[tuple[re.Match[str], list[int]]] = []
    for token in _TOKEN.finditer(text):
        if token["name"] is not None or token.group() == "{":
            brackets.append((token, [token.end()]))
        elif token.group() == ";" and brackets:
            brackets[-1][1].append(token.end())
        elif token.group() in (")", "}") and brackets:
            opening, starts = brackets.pop()
            # A name that Calc does not know is kept in small letters.
            if (opening["name"] or "").startswith(PREFIX):
                arguments = [text[a : b - 1].strip() for a, b in pairwise([*starts, token.end()])]
                whole = (opening.start(), token.end()) == (0, len(text))
                yield Call(opening["name"].removeprefix(PREFIX), arguments, whole)


def operands(formula: str) -> list[str]:
    """The references, names and numbers in a formula."""
    return [text for text, bracket in _OPERANDS.findall(formula) if text and not bracket]


def outside_quotes(formula: str, pattern: str, change: Callable[[re.Match[str]], str]) -> str:
    """Replace each match of `pattern` that does not start inside text or a sheet's name."""
    either = re.compile(f"(?P<found>{pattern})|{_QUOTED}", re.IGNORECASE)
    return either.sub(lambda m: m.group() if m["found"] is None else change(m), formula)
