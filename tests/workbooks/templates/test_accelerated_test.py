"""accelerated_test.xlsx in real Calc."""

import numpy as np
import pytest

from tests.workbooks.checks import drawn
from tests.workbooks.templates.boards import Board, row, same, sample
from tests.workbooks.templates.filling import SHIPPED
from weibull_xl import call
from weibull_xl.workbooks.templates.live import ROOM


@pytest.fixture(scope="module")
def book(session_calc):
    book = session_calc.open(SHIPPED / "accelerated_test.xlsx")
    yield book
    book.close()


def check(board, times, stresses, status, relations, use):
    """Both sheets equal the functions, given a row of `stresses` for each time."""
    board.paste(times, *zip(*stresses, strict=True), status, [])
    fit = call("ALT_FIT", times, stresses, status, None, ",".join(relations))
    for label, fraction in (("B10", 0.1), ("Median", 0.5)):
        life = call("ALT_LIFE", fit, [use], fraction)[1]
        assert board.beside(label, 3) == same(life[j] for j in (0, 2, 3))
    for label in ("Intercept", "Shape"):
        assert board.beside(label, 3) == row(fit, label, (1, 5, 6))

    levels = [list(level) for level in sorted(set(map(tuple, stresses)))][:9]
    factors = call("ACCEL_FACTOR", fit, [use], levels)
    by_level = Board(board.book, f"{board.name}, by level")
    listed = by_level.under("Weight (kg)", 9, len(use) + 4)
    assert [[*cells[:-3], cells[-1]] for cells in listed if any(cells)] == [
        same([*level, stresses.count(level), *factor])
        for level, factor in zip(levels, factors, strict=True)
    ]
    assert board.book.errors(board.name) == board.book.errors(by_level.name) == {}
    return by_level


def test_one_stress(book):
    board = Board(book, "One stress")
    assert board.beside("Median") == [pytest.approx(20505.08)]
    assert board.beside("Weight (kg) + 0.25", 2) == [
        pytest.approx(4.52, abs=5e-3),
        " times shorter",
    ]

    board.enter("Relation", "arrhenius")
    board.enter("Level in use", 40)
    for size, scale, step, levels in ((ROOM, 1e6, None, 11), (8, 1e3, None, 2), (45, 1e3, 100, 3)):
        times, status = sample(size, scale, step)
        heats = [[150 - 10 * (i % levels)] for i in range(size)]
        times = [t * 2 ** (15 - heat / 10) for t, (heat,) in zip(times, heats, strict=True)]
        by_level = check(board, times, heats, status, ["arrhenius"], [40])
        assert ("Only the first 9 levels" in book.value(by_level.at("A5"))) == (levels > 9)
    plot = next(c for c in book.charts(by_level.name) if c.title == "Probability plot by level")
    counts = [len(drawn(series)) for series in plot.series if len(series.x) == 80]
    own = [call("PLOT_POINTS", times[i::3], status[i::3])[1:] for i in (2, 1, 0)]
    assert counts == [*map(len, own), *[0] * 6]
    assert len(board.points("Life against stress", "Failures")) == status.count("F")

    book.set(board.at("C9"), "hot")
    board.refuses("Weight (kg), row 2: enter a number", "Median")
    board.paste([10, 20, 30, 40], [80] * 4, [])
    board.refuses("level", "Median")
    board.paste(*[range(1, ROOM + 2)] * 2)
    board.refuses("past the", "Median")
    board.paste([], [])
    by_level.refuses("Enter or paste each unit's time")
    assert by_level.under("Weight (kg)", 1, 5) == [[""] * 5]


def test_two_stresses(book):
    board = Board(book, "Two stresses")
    assert board.beside("Log-likelihood") == [pytest.approx(-449.2424)]
    assert board.beside("Weight (kg) + 0.5") == [pytest.approx(2.28, abs=5e-3)]
    assert board.beside("Mandrel (mm) + 5", 2) == [pytest.approx(2, abs=5e-3), " times longer"]

    board.enter("Relation", "linear", "power")
    board.enter("Level in use", -10, 2)
    times, status = sample(520, 1e6)
    random = np.random.default_rng(1)
    stresses = np.c_[random.choice([0, 20, 40], 520), random.choice([5, 10], 520)].tolist()
    times = [t * 0.95**a / b for t, (a, b) in zip(times, stresses, strict=True)]
    check(board, times, stresses, status, ["linear", "power"], [-10, 2])

    board.enter("Level in use", -10, None)
    board.refuses("Enter the level in use", "Median")
    board.enter("Level in use", -10, 0)
    board.refuses("The power relation needs a stress above zero", "Median")
