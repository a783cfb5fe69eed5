"""Pieces of formula that put live numbers into words.

They use FIXED, since the format codes of TEXT change with the user's language.
"""

from string import Formatter

from weibull_xl.workbooks.formulas.refs import Ref, quoted

Term = Ref | str

_NO_ADD_IN = "This needs the weibull_xl add-in. If it is installed, use Repair formulas."


def rounded(value: Term, digits: int = 4) -> str:
    """A number as text, to that many significant digits, or whole if it is larger."""
    return f"FIXED({value},MAX(0,{digits - 1}-IFERROR(INT(LOG10(ABS({value}))),{digits})))"


def percent(value: Term, decimals: int | None = None) -> str:
    """A fraction as text. Without `decimals` it reads as it was typed: 90%, 99.5%."""
    if decimals is None:
        return f'ROUND(100*({value}),6)&"%"'
    return f'FIXED(100*({value}),{decimals})&"%"'


def words(template: str, **terms: Term) -> str:
    """Text with live parts: words("B10 is {life}.", life=rounded(cell))."""
    parts = []
    for literal, name, _, _ in Formatter().parse(template):
        parts += [quoted(literal[i : i + 250]) for i in range(0, len(literal), 250)]
        if name:
            parts.append(str(terms[name]))
    return "&".join(parts)


def problem(result: Ref, silent: str = _NO_ADD_IN) -> str:
    """The message of an add-in table that has failed, or `silent` if it gave none; else ""."""
    missing = quoted(silent)
    message = f'IFERROR({result.cell(0, 1)}&"","")'
    return f'IF(ISERROR({result.cell()}),IF({message}="",{missing},{message}),"")'


def blank_if_error(value: Term) -> str:
    """A value, or "" in place of an error or an empty cell."""
    return f'IFERROR(IF({value}="","",{value}),"")'


def unpadded(result: Ref) -> str:
    """An add-in table as another add-in function's argument. Calc refuses a range with #N/A."""
    return f'IFERROR({result},"")'


def past_the_room(*inputs: Ref) -> str:
    """A test that is TRUE when something stands below these input columns."""
    below = ",".join(str(cells.row(cells.height, 2000)) for cells in inputs)
    return f"COUNTA({below})>0"
