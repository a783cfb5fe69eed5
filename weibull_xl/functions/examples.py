"""Each function's worked example: arguments, and one value known from outside the code.

The reference page, self_check.xlsx and the tests of both hosts all run these.
"""

from typing import NamedTuple

from weibull_xl import cases


class CaseColumns(NamedTuple):
    """Columns of a worked example's data, without their headers."""

    case: str
    headers: tuple[str, ...]
    where: tuple[str, float | str] | None = None

    def rows(self) -> list[list[float | str | None]]:
        """The cells, row by row."""
        columns = [cases.column(self.case, header, self.where) for header in self.headers]
        return [list(row) for row in zip(*columns, strict=True)]


class Result(NamedTuple):
    """The result of another worksheet function, used as an argument."""

    function: str
    arguments: tuple["Given", ...]


# None is an argument left out, and a list is a small range, row by row.
Given = float | str | bool | None | list[list[float | str | None]] | CaseColumns | Result


class Example(NamedTuple):
    """A call, and the value expected at (row, column) of its result, counted from zero."""

    arguments: tuple[Given, ...]
    expected: float
    at: tuple[int, int] = (0, 0)
    # What the expected value is, in a few words.
    meaning: str = ""


# Expected values are given to five significant digits or more.
TOLERANCE = 5e-5

GRINDER = CaseColumns("grinder_wheels", ("cycles",))
DIES = (CaseColumns("press_dies", ("hours",)), CaseColumns("press_dies", ("status",)))
SENSORS = tuple(CaseColumns("sensors", ("hours",), ("design", design)) for design in "AB")
CABLE: list[list[float | str | None]] = cases.load("cable_flex")
TELEVISIONS = tuple(
    CaseColumns("tv_warranty", (header,)) for header in ("months_in_service", "units", "failures")
)
WIRE = (CaseColumns("wire_scrape", ("cycles",)), CaseColumns("wire_scrape", ("weight_kg",)))
WIRE_AT_1_KG = CaseColumns("wire_scrape", ("cycles",), ("weight_kg", 1.0))
