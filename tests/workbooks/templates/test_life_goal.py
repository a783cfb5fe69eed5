"""life_goal.xlsx in real Calc."""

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


@pytest.fixture(scope="module")
def book(session_calc):
    book = session_calc.open(SHIPPED / "life_goal.xlsx")
    yield book
    book.close()


def test_the_goal_follows_the_data(book):
    board = Board(book, "Life goal")
    assert board.beside("Reliability at the goal") == [pytest.approx(0.90811, abs=1e-5)]
    assert board.answer.startswith("The goal is not shown to be met.")

    board.enter("Reliability required", 0.95)
    for (times, status), (margin, verdict) in zip(
        SAMPLES, [(0.99, "Met"), (2, "Missed"), (1.01, "Not shown")], strict=True
    ):
        fit = (times, status, None, "weibull", "RRY", 0.9, None, 1)
        b5 = call("LIFE_PERCENTILES", 0.05, *fit)[1]
        goal = margin * b5[3]
        board.paste(times, status)
        board.enter("Goal life", goal)
        assert board.beside("Verdict") == [verdict]
        assert board.beside("B5 life", 2) == same([b5[1], b5[3]])
        survival = call("LIFE_SURVIVAL", goal, *fit)
        assert board.beside("Reliability at the goal", 2) == row(survival, goal, (1, 3))
        test = call("GOAL_TEST", goal, times, status, None, 0.05)
        assert board.beside("The same by Johnson's formula") == row(test, "Confidence")
    ((x, y),) = board.points("Weibull plot and the goal", "The goal")
    assert 0 < x < 1 and 0 < y < 1

    board.enter("Confidence required", 90)
    board.refuses("Enter a confidence", "Verdict")
    board.enter("Confidence required", 0.9)
    board.paste([500] * 8, ["S"] * 8)
    board.refuses("The Test plan sheet", "Verdict")
    refuses_bad_life_data(board, "Verdict", "Shape, β")


def test_without_the_add_in_every_sheet_says_so(bare_calc):
    book = bare_calc.open(SHIPPED / "life_goal.xlsx")
    book.calculate()
    for name in book.sheets()[:-1]:
        Board(book, name).refuses("weibull_xl add-in")


def test_johnsons_confidence(book):
    board, result = Board(book, "Goal confidence"), "Confidence = odds ÷ (1 + odds)"
    assert board.beside(result) == [pytest.approx(0.842428, abs=1e-6)]
    board.enter("Percent failed", 0.6)
    board.enter("Life on test", 2.5e6)
    board.enter("Goal life", *board.beside("With 95% confidence"))
    assert board.beside(result) == [pytest.approx(0.95)]
    assert "true B60 life" in board.answer
    board.enter("Weibull shape", None)
    board.refuses("Enter the Weibull shape", result)


def test_the_test_plan(book):
    board, units = Board(book, "Test plan"), "Units needed, at your test time"
    assert board.beside(units) == [6]
    assert board.beside("1 × the goal life", 2) == [1000, 22]
    board.enter("Test time for each unit", 1000)
    assert board.beside("Life shown, if they pass at your time") == [pytest.approx(676.443)]

    board.enter("Failures allowed", 2)
    board.enter("Goal life", 700)
    assert board.beside(units) == call("TEST_SAMPLE_SIZE", 0.9, 0.9, 1000 / 700, 2, 2)[0]
    exact = call("TEST_DURATION", 0.9, 0.9, 700, 10, 2, 2)[0][0]
    assert exact <= board.beside("Test time needed, with your units")[0] < exact * 1.001
    assert "no more than 2 failing" in board.answer
    board.enter("Units available", 2)
    board.refuses("more units available than failures allowed", units)
