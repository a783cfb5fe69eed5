"""A template's sheet in Calc, worked as a user works it: by its labels."""

import numpy as np
import pytest

from tests.workbooks.checks import drawn
from weibull_xl.workbooks.formulas.refs import Ref
from weibull_xl.workbooks.templates.live import ROOM


class Board:
    def __init__(self, book, name):
        self.book, self.name = book, name

    def at(self, address):
        return f"'{self.name}'!{address}"

    def _find(self, label):
        rows = self.book.values(self.at("A7:Z45"))
        i, j = next((i, row.index(label)) for i, row in enumerate(rows) if label in row)
        return rows, i, j

    def beside(self, label, count=1):
        """The values to the right of a label."""
        rows, i, j = self._find(label)
        return rows[i][j + 1 : j + 1 + count]

    def under(self, header, height, width):
        rows, i, j = self._find(header)
        return [row[j : j + width] for row in rows[i + 1 : i + 1 + height]]

    def enter(self, label, *values):
        _, i, j = self._find(label)
        self.book.set(self.at(Ref("", 6 + i, j + 1).address), [list(values)])

    def paste(self, *columns):
        """Put these columns in place of the data. A short column is blank below its end."""
        height = max(ROOM + 1, *map(len, columns))
        padded = [[*column, *[None] * (height - len(column))] for column in columns]
        self.book.set(self.at("B8"), list(zip(*padded, strict=True)))

    @property
    def answer(self):
        return self.book.value(self.at("A4"))

    def points(self, title, name):
        """What a chart draws of the series whose name starts so."""
        chart = next(chart for chart in self.book.charts(self.name) if chart.title == title)
        return drawn(next(series for series in chart.series if series.name.startswith(name)))

    def refuses(self, message, *results):
        """The answer has this message, those results are blank, and no other cell complains."""
        (answer, *_), *panel = self.book.values(self.at("A4:Z45"))
        assert message in answer
        assert not any(answer in str(cell) for cells in panel for cell in cells)
        assert [self.beside(label) for label in results] == [[""]] * len(results)
        assert self.book.errors(self.name) == {}


def same(values):
    return [pytest.approx(v, rel=1e-9) if isinstance(v, float) else v for v in values]


def row(table, label, columns=(1,)):
    found = next(cells for cells in table if cells[0] == label)
    return same(found[j] for j in columns)


def sample(size, scale=1000.0, step=None):
    """Unsorted times and their status. With `step`, they are rounded into ties."""
    random = np.random.default_rng(size)
    times = scale * random.weibull(2.2, size)
    times = np.ceil(times / step) * step if step else times
    return times.tolist(), ["S" if i % 5 == 4 else "F" for i in range(size)]


# Shorter than the examples; filling the room and a thousand times larger; heavily tied.
SAMPLES = [sample(6), sample(ROOM, 7e8), sample(40, step=250.0)]


def refuses_bad_life_data(board, *results):
    board.paste([120, 340, "4o0", 560], [])
    board.refuses('row 3: found "4o0"', *results)
    board.paste(range(1, ROOM + 2))
    board.refuses(f"past the {ROOM} yellow rows", *results)
    board.paste([])
    board.refuses("Enter or paste the times", *results)
