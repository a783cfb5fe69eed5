"""The manual's formulas and Python run, and its links lead somewhere."""

import re
from pathlib import Path

import pytest

from tests.tables import DIES, SENSORS, TELEVISIONS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
WRITTEN = [page for page in PAGES if page.name != "functions.md"]


def text(page):
    return page.read_text("utf-8")


def test_every_formula_calculates_in_calc(book):
    formulas = [f for page in WRITTEN for f in re.findall(r"(?m)^=.*$", text(page))]
    formulas += re.findall(r"`(=[A-Z_]+\(A2:A12.*?)`", text(ROOT / "docs" / "methods.md"))
    assert len(formulas) > 15
    heat = [150, 100, 100, 125, 150, 150, 100, 125, 100, 125, 125]
    columns = [*DIES, SENSORS[1][:11], ["F"] * 11, heat, *TELEVISIONS]
    for letter, cells in zip("ABCDEFGH", columns, strict=True):
        book.set(f"{letter}2", cells)
    book.set("J2", [[900, 3, 5, 8], [1000, None, 2, 6], [1100, None, None, 4]])
    for row, formula in enumerate(formulas, 20):
        book.array(f"A{row}:A{row}", formula)
    book.calculate()
    results = book.values(f"A20:A{19 + len(formulas)}")
    failed = [
        f
        for f, (r,) in zip(formulas, results, strict=True)
        if str(r)[:1] in ("", "#") or str(r).startswith("Err:")
    ]
    assert failed == []


def test_the_python_example_runs():
    (code,) = re.findall(r"(?s)```python\n(.*?)```", text(ROOT / "docs" / "architecture.md"))
    names = {}
    exec(code, names)
    assert 0 < names["b10"].lower < names["b10"].value < names["b10"].upper


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_exist(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", text(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []
