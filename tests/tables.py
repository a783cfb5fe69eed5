"""Reading result tables in tests, and comparing with figures as they are printed."""

import pytest

from weibull_xl import cases

DIES = [cases.column("press_dies", header) for header in ("hours", "status")]
GRINDER = cases.column("grinder_wheels", "cycles")
VALVES = cases.column("heart_valves", "cycles")
SENSORS = [cases.column("sensors", "hours", ("design", design)) for design in "AB"]
WIRE = [cases.column("wire_scrape", header) for header in ("cycles", "weight_kg")]
WIRE_AT_1_KG = cases.column("wire_scrape", "cycles", ("weight_kg", 1.0))
TELEVISIONS = [cases.column("tv_warranty", h) for h in ("months_in_service", "units", "failures")]
CABLE = cases.load("cable_flex")


def printed(text):
    """Equal to every number in the text, to the digits given."""

    def one(figure):
        digits = len(figure.partition(".")[2])
        return pytest.approx(float(figure), abs=0.5000001 * 10.0**-digits, rel=0)

    figures = [one(figure) for figure in text.split()]
    return figures[0] if len(figures) == 1 else figures


def row(table, label):
    """The values in the first row with this label."""
    return next(cells[1:] for cells in table if cells[0] == label)


def value(table, label):
    return row(table, label)[0]


def values(table, *labels):
    return [value(table, label) for label in labels]


def column(table, header):
    return [cells[table[0].index(header)] for cells in table[1:]]


def flat(table):
    return [cell for cells in table for cell in cells]


def same_table(table, rel=1e-9):
    """Equal to a table, with numbers to a relative tolerance."""
    return [
        [cell if isinstance(cell, str) else pytest.approx(cell, rel=rel, abs=0) for cell in cells]
        for cells in table
    ]
