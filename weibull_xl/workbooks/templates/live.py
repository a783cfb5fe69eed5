"""The add-in's results in a template that must also make sense where there is no add-in.

Add-in functions are called only on the Workings sheet. The other sheets read those cells through
`AddIn`, which turns an error into a blank and says in words what went wrong.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.formulas.refs import Ref, quoted
from weibull_xl.workbooks.phrases import Term, blank_if_error, past_the_room, problem
from weibull_xl.workbooks.sheet import F, Workings

ROOM = 600
NO_ROOM = "Remove the rest, or use the add-in's functions on a sheet of your own."

_ENTER_CONFIDENCE = "Enter a confidence from 50% to 99.9999%, such as 90%."
CONFIDENCE = look.Rule(
    look.FRACTION.validation
    | {"minimum": 0.5, "maximum": 0.999999, "error_message": _ENTER_CONFIDENCE},
    look.FRACTION.style,
)


class Check(NamedTuple):
    """A test, and what to say while it is TRUE. Both are formula text."""

    test: str
    message: str


def first_of(checks: Iterable[Check], otherwise: str = '""') -> str:
    """A formula for the message of the first test that is TRUE."""
    for test, message in reversed(list(checks)):
        otherwise = f"IF({test},{message},{otherwise})"
    return otherwise


def data_checks(columns: Sequence[Ref], prompt: str) -> list[Check]:
    """What stops every calculation: rows past the room, an error cell, or no data."""
    room = f"The data run past the {columns[0].height} yellow rows, so nothing is calculated. "
    errors = "+".join(f"SUMPRODUCT(--ISERROR({column}))" for column in columns)
    return [
        Check(
            past_the_room(*columns),
            quoted(room + NO_ROOM),
        ),
        Check(f"{errors}>0", quoted("A yellow cell holds an error value. Correct or clear it.")),
        Check(f"COUNTA({columns[0]})=0", quoted(prompt)),
    ]


def number_check(cell: Ref, wanted: str, message: str, optional: bool = False) -> Check:
    """A setting must be a number for which the formula `wanted` holds.

    The cell's own validation is not enough, since pasting and clearing get round it.
    """
    otherwise = f"NOT(ISBLANK({cell}))" if optional else "TRUE"
    return Check(f"IF(ISNUMBER({cell}),NOT({wanted}),{otherwise})", quoted(message))


def confidence_check(cell: Ref) -> Check:
    """The confidence must be one that the add-in takes."""
    return number_check(cell, f"AND({cell}>=0.5,{cell}<=0.999999)", _ENTER_CONFIDENCE)


def cost_check(cell: Ref) -> Check:
    """A cost may be blank."""
    return number_check(cell, f"{cell}>=0", "Enter a cost of zero or more, or none.", True)


def picked(table: Ref, row: int, column: int) -> str:
    """A formula for a table's value by its place. In Calc, a failed table has its message there."""
    return f"IF(ISERROR({table.cell()}),NA(),{table.cell(row, column)})"


def failure(table: Ref) -> Check:
    """An add-in table must not have failed."""
    return Check(f"ISERROR({table.cell()})", problem(table))


class AddIn:
    """Reads the add-in's tables, unless one of the `checks` on the inputs has something to say.

    `main` is the table on which the rest depend: when it fails with no message beside the error,
    there is no add-in.
    """

    def __init__(self, work: Workings, checks: Sequence[Check], main: Ref) -> None:
        self.work, self.main = work, main
        self.stop = work.value("Why nothing is calculated", F(first_of(checks)))
        self.stopped = Check(f'{self.stop}<>""', str(self.stop))
        silent = f'AND(ISERROR({main.cell()}),IFERROR({main.cell(0, 1)}&"","")="")'
        self.absent = work.value("The add-in is absent", F(silent))

    def value(self, term: Term, by_hand: Term = '""') -> str:
        """A formula for a value of the add-in's, or for the hand method's where there is none."""
        chosen = f"IF({self.absent},{by_hand},{blank_if_error(term)})"
        return f'IF({self.stop}="",{chosen},"")'

    def bounded(self, terms: Sequence[Term], by_hand: Term = '""') -> list[str]:
        """The same for an estimate and its bounds."""
        return [self.value(terms[0], by_hand), *map(self.value, terms[1:])]

    def column(self, label: str, cells: Ref, by_hand: Ref | None = None) -> Ref:
        """The same for a column of a chart."""
        formula = self.value(cells.each, by_hand.each if by_hand else '""')
        return self.work.sheet.fill(self.work.space(label, cells.height), formula, look.WORKING)
