"""burn_in_and_systems.xlsx in real Calc."""

import pytest

from tests.workbooks.templates.boards import Board, row, same, sample
from tests.workbooks.templates.filling import SHIPPED
from weibull_xl import call
from weibull_xl.workbooks.templates.live import ROOM


@pytest.fixture(scope="module")
def book(session_calc):
    book = session_calc.open(SHIPPED / "burn_in_and_systems.xlsx")
    yield book
    book.close()


def test_burn_in(book):
    board, life = Board(book, "Burn-in"), "Life at the reliability required"
    assert board.beside(life, 2) == pytest.approx([18.7134, 101.2398], rel=1e-5)
    board.enter("Service life wanted", 101.2398)
    assert board.beside("Shortest burn-in") == [pytest.approx(10, rel=1e-5)]

    board.enter("Weibull shape", 2)
    board.enter("Weibull scale", 1.6e7)
    board.enter("Service life wanted", 1e7)
    assert board.beside(life, 2) == same(call("DESIGN_LIFE", 0.9, [[0, 10]], 2, 1.6e7)[0])
    assert board.beside("Shortest burn-in") == ["None will do"]
    assert "helps only when the shape is below 1" in board.answer
    board.enter("Weibull scale", None)
    board.refuses("Enter the Weibull scale", life, "Shortest burn-in")


@pytest.mark.parametrize(("name", "mean"), [("Series", 1663.467), ("Parallel", 1145.797)])
def test_a_system_follows_its_components(book, name, mean):
    board = Board(book, name)
    assert board.beside("Mean life") == [pytest.approx(mean)]
    needed = (2,) if name == "Parallel" else ()
    if needed:
        board.enter("Units that must work", *needed)
    for size, scale in ((1, 1e3), (ROOM if name == "Series" else 12, 1e6)):
        parts = ([1.2 + i % 3 for i in range(size)], sample(size, scale)[0], [3] * size, [5] * size)
        board.paste([], *parts)
        system = call(f"{name}_SYSTEM", *parts, *needed)
        assert board.beside("B10 life") == row(system, "B10")
        assert board.beside("Mean life") == row(system, "Mean")
        assert board.beside("Reliability at that age") == same(call("RELIABILITY", 500, system)[0])
    assert len(board.points("Reliability of the system", "The system")) == 100

    if needed:
        board.paste([], [2], [900], [], [])
        board.refuses("Enter the units that must work", "Mean life")
        board.enter("Units that must work", 1)
    board.paste([], [2], [900, 800], [], [])
    board.refuses("row 2", "Mean life")
    board.paste(["Pump", "Seal"], [2], [900])
    board.refuses("A component has no shape", "Mean life")
    board.paste([], *[[2] * (ROOM + 1)] * 2)
    board.refuses("past the", "Mean life")
    board.paste([], [], [])
    board.refuses("Enter each component's", "Mean life")


def test_three_parameters(book):
    board = Board(book, "Three parameters")
    labels = ("Mean life", "Median life", "Standard deviation", "Reliability")
    found = [board.beside(label)[0] for label in labels]
    assert found == pytest.approx([806.994, 811.707, 198.343, 0.933176], rel=5e-6)
    board.enter("Threshold", 499)
    assert board.beside("Mean life") == [pytest.approx(806.994 + 399)]
    assert "is over 99.99%" in board.answer
    board.enter("Threshold", "none")
    board.refuses("Enter the threshold", *labels)


def test_the_cost_curve_is_lowest_at_the_replacement_age(book):
    board, title = Board(book, "Replacement"), "Cost against replacement age"
    assert board.beside("Replace at") == [pytest.approx(493.047)]
    assert board.beside("Cost per unit of time") == [pytest.approx(0.00346204, rel=2e-6)]
    board.enter("Weibull scale", 1e6)
    assert board.answer.startswith("Replace each part at 493,047 hours.")
    (cheapest,) = board.points(title, "Cheapest")
    lowest = min(board.points(title, "Replace at"), key=lambda point: point[1])
    assert lowest[0] == pytest.approx(cheapest[0], rel=0.05)
    assert lowest[1] == pytest.approx(cheapest[1], rel=1e-3)

    board.enter("Weibull shape", 0.8)
    assert board.answer.startswith("Replacing early never pays")
    assert board.beside("Replace at") == ["Never"]
    assert board.points(title, "Cheapest") == []
    board.enter("Cost of a failure", None)
    board.refuses("Enter the cost of a failure", "Replace at")
