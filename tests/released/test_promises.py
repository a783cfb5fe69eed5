"""Formulas, programs and saved workbooks of every release keep working."""

import json
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from tests.released import surface
from weibull_xl.functions import FUNCTIONS

RELEASED = json.loads(surface.RELEASED.read_text("utf-8"))
WORKBOOKS = sorted(surface.RELEASED.parent.glob("every_function_*.xlsx"))


def test_the_released_surface_stands():
    assert surface.breaks(RELEASED, surface.current()) == []


def test_only_an_addition_at_the_end_is_no_break():
    released = {"grown": ["a"], "moved": ["a", "b"], "cut": ["a", "b"], "gone": []}
    now = {"grown": ["a", "b"], "moved": ["b", "a"], "cut": ["a"], "new": []}
    assert surface.breaks(released, now) == ["moved", "cut", "gone"]


def test_every_released_function_is_in_a_saved_workbook():
    text = ""
    for path in WORKBOOKS:
        with zipfile.ZipFile(path) as file:
            text += file.read("xl/worksheets/sheet1.xml").decode()
    names = [name for name in FUNCTIONS if f"arguments of {name}" in RELEASED]
    assert names
    assert [name for name in names if f">{name}(" not in text] == []


@pytest.mark.parametrize("path", WORKBOOKS, ids=lambda path: path.stem)
def test_a_saved_workbook_recalculates_to_the_same_values(calc, path):
    saved = CalamineWorkbook.from_path(path).get_sheet_by_name("Results").to_python()
    book = calc.open(path)
    data = book.values("Data!")
    # With its data gone the sheet must fail, which shows that it is really being calculated.
    book.clear(f"Data!A1:Z{len(data)}")
    book.calculate()
    assert len(book.errors("Results")) > 30
    book.set("Data!A1", [[None if cell == "" else cell for cell in row] for row in data])
    book.calculate()
    for before, after in zip(saved, book.values("Results!"), strict=True):
        for old, new in zip(before, after, strict=True):
            if isinstance(old, float):
                assert new == pytest.approx(old, rel=1e-6, abs=1e-12), before
            elif not old.endswith("."):  # Notes may be reworded.
                assert new == old, before
