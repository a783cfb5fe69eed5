"""Filling in a shipped template, as its user does, and reading it by its labels."""

from pathlib import Path

import numpy as np

from weibull_xl import call
from weibull_xl.workbooks.formulas.refs import Ref

SHIPPED = Path(__file__).parents[3] / "workbook_templates"
ROOM = 600
AGREE = "The hand method and the add-in agree"


class Form:
    """An open template. Nothing is recalculated by force: the cells must follow by themselves."""

    def __init__(self, calc, key):
        self.book = calc.open(SHIPPED / f"{key}.xlsx")
        self.first, *others, _ = self.book.sheets()
        self.hand_sheets = [name for name in others if name != "Nevada"]

    def paste(self, *columns):
        """Replace the data, and anything past its room."""
        padded = [[*column, *[None] * (ROOM + 2 - len(column))] for column in columns]
        self.book.set("B8", [list(row) for row in zip(*padded, strict=True)])

    def _find(self, label, sheet):
        rows = self.book.values(f"'{sheet}'!A1:Z50")
        ((i, j),) = [
            (i, j) for i, row in enumerate(rows) for j, cell in enumerate(row) if cell == label
        ]
        return Ref(sheet, i, j), rows[i][j + 1 :]

    def beside(self, label, count=1, sheet=None):
        """The values to the right of a label."""
        return self._find(label, sheet or self.first)[1][:count]

    def by_hand(self, label, sheet="By hand"):
        """The result of one step."""
        return self.beside(label, 2, sheet)[1]

    def set(self, label, value, sheet=None, across=1):
        """Change a setting."""
        cell = self._find(label, sheet or self.first)[0].cell(0, across)
        self.book.set(f"'{cell.sheet}'!{cell.address}", [value])

    def answer(self, sheet=None):
        return self.book.value(f"'{sheet or self.first}'!A4")

    def remark(self, sheet=None):
        return self.book.value(f"'{sheet or self.first}'!A5")

    def errors(self):
        """The error cells of every sheet but the workings."""
        found = {name: self.book.errors(name) for name in self.book.sheets()[:-1]}
        return {name: cells for name, cells in found.items() if cells}

    def series(self, name, sheet=None):
        """The chart's series whose name starts so."""
        (chart,) = self.book.charts(sheet or self.first)
        return next(series for series in chart.series if series.name.startswith(name))


def table(name, *arguments):
    """A function's result, by its row labels."""
    return {row[0]: row[1:] for row in call(name, *arguments)}


def lives(count, scale, seed, suspended=0.0, step=None):
    """Unsorted times and their statuses. With a `step`, failures and suspensions tie."""
    random = np.random.default_rng(seed)
    times = scale * random.weibull(1.8, count)
    if step:
        times = np.ceil(times / step) * step
    status = np.where(random.random(count) < suspended, "S", "F")
    return times.tolist(), status.tolist() if suspended else [None] * count
