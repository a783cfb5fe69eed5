"""The fixtures that the package's docstring describes."""

import pytest

from tests.office import Calc, available


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "libreoffice" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.calc)


@pytest.fixture(scope="session")
def libreoffice():
    if not available():
        pytest.skip("LibreOffice Calc 25.2 or later, with python3-uno, is not installed.")


@pytest.fixture(scope="session")
def session_calc(libreoffice):
    """`calc`, for fixtures of a wider scope. Books opened here stay open until closed."""
    with Calc() as calc:
        yield calc


@pytest.fixture(scope="session")
def session_bare_calc(libreoffice):
    """`bare_calc`, for fixtures of a wider scope."""
    with Calc(addin=False) as calc:
        yield calc


def _closing_new_books(calc):
    before = {book.key for book in calc.books()}
    yield calc
    for book in calc.books():
        if book.key not in before:
            book.close()


@pytest.fixture
def calc(session_calc):
    yield from _closing_new_books(session_calc)


@pytest.fixture
def bare_calc(session_bare_calc):
    yield from _closing_new_books(session_bare_calc)


@pytest.fixture
def book(calc):
    return calc.new()
