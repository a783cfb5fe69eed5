"""distribution_id.xlsx in real Calc."""

import numpy as np
import pytest

from tests.workbooks.templates.boards import (
    SAMPLES,
    Board,
    refuses_bad_life_data,
    row,
    same,
)
from tests.workbooks.templates.filling import SHIPPED
from weibull_xl import call
from weibull_xl.workbooks.templates.live import ROOM


@pytest.fixture(scope="module")
def book(session_calc):
    book = session_calc.open(SHIPPED / "distribution_id.xlsx")
    yield book
    book.close()


def test_the_ranking_and_its_plots_follow_the_data(book):
    board = Board(book, "Ranking")
    assert board.beside("Weibull", 4)[1::2] == pytest.approx([0.771, 376.505], abs=5e-4)
    for times, status in SAMPLES:
        board.paste(times, status)
        ranking = call("DIST_ID", times, status)[1:]
        assert board.answer.startswith(f"{ranking[0][0]} fits best")
        assert book.values("Statistics!A8:L21") == [same(cells[:12]) for cells in ranking]
        shown = board.under("Best first", len(ranking), 6)
        assert shown == [same(cells[j] for j in (0, 1, 5, 4, 8, 9)) for cells in ranking]
    points = Board(book, "Plots").points("Fifth", f"{ranking[4][0]}: ")
    assert points and all(0 <= place <= 1 for point in points for place in point)
    board.paste([5, 5, 5], [])
    assert board.answer.endswith("No other could be ranked: see the Statistics sheet.")
    board.paste([5, -5, 7])
    Board(book, "Statistics").refuses("row 2")
    refuses_bad_life_data(board)
    assert board.under("Best first", 1, 6) == [[""] * 6]
    assert book.errors("Statistics") == book.errors("Plots") == {}


def test_the_percentiles_follow_the_data_and_the_distribution(book):
    board = Board(book, "Percentiles")
    assert board.beside("Shape", 4) == pytest.approx([1.62135, 0.53355, 0.85068, 3.09021], rel=1e-5)
    assert board.beside(0.9, 4) == pytest.approx([320001, 96517.1, 177180, 577945], rel=1e-5)
    assert "too narrow" in book.value("Percentiles!A5")

    book.set("Percentiles!F21", 0.25)
    board.enter("Bounds", None)
    for (times, status), kind in zip(SAMPLES, ("weibull", "lognormal", "normal"), strict=True):
        board.enter("Distribution", kind)
        board.paste(times, status, [2] * len(times))
        given = (times, status, [2] * len(times), kind, "MLE", 0.95)
        for fraction in (0.01, 0.25):
            expected = call("LIFE_PERCENTILES", fraction, *given)
            assert board.beside(fraction, 4) == row(expected, fraction, range(1, 5))
        assert board.beside("Scale", 4) == row(call("LIFE_FIT", *given), "Scale", range(1, 5))
        assert board.beside("IQR", 4) == row(call("LIFE_SUMMARY", *given), "IQR", range(1, 5))
    board.paste([], [], [])
    refuses_bad_life_data(board, "Mean", 0.01)


def test_the_stepped_test_takes_any_number_of_steps(book):
    board = Board(book, "Stepped test")
    assert board.beside("Shape") + board.beside("Scale") == pytest.approx([4.769739, 1022.654])

    for size, levels, longest in (
        (ROOM, [1e4, 2e4, 3e4, 5e4, 7e4, 9e4], 34),
        (7, [3, 4], 11),
        (9, [3, 4], 4),
    ):
        lasted = np.random.default_rng(size).integers(1, longest + 1, size).tolist()
        survived = [[min(5, n - 5 * j) if n >= 5 * j else None for n in lasted] for j in range(6)]
        survived = survived[: len(levels)]
        steps = [[level, 5] for level in levels] + [[None, None]] * (6 - len(levels))
        book.set(board.at("L13"), steps)
        board.paste(*survived, *[[]] * (6 - len(levels)))
        intervals = call("STEP_INTERVALS", levels, list(map(list, zip(*survived, strict=True))), 5)
        assert board.under("Survived", 7, 2) == [same(cells[:2]) for cells in intervals[1:8]]
        fit = call("LIFE_FIT", intervals, confidence=0.9)
        assert board.beside("B10", 3) == row(fit, "B10", (1, 3, 4))

    book.set(board.at("D8"), 3)
    board.refuses("Enter a level and its cycles for each step", "B10")
    board.paste([2, 6], [], [])
    board.refuses("row 2", "B10")
    board.paste([1] * (ROOM + 1))
    board.refuses("past the", "B10")
    board.paste([])
    board.refuses("enter the cycles that each unit survived", "B10")
