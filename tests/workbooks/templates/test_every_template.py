"""What holds for every template: the shipped file is the one the code builds, and it is true."""

import math
import re
import subprocess
import sys
from html import unescape
from importlib import import_module
from zipfile import ZipFile

import pytest

from tests.workbooks.checks import differences
from tests.workbooks.templates.filling import SHIPPED
from weibull_xl.workbooks import templates
from weibull_xl.workbooks.book import WORKINGS
from weibull_xl.workbooks.formulas.refs import Ref

KEYS = [template.key for template in templates.TEMPLATES]
REBUILD = 'Run "weibull-xl templates workbook_templates --overwrite".'
NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)")


def parts(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def first_difference(ours, theirs):
    """Where two XML parts differ by more than another processor's last digits, or None."""
    if ours == theirs:
        return None
    ours, theirs = NUMBER.split(ours), NUMBER.split(theirs)
    for i, (a, b) in enumerate(zip(ours, theirs, strict=False)):
        if a != b and not (i % 2 and math.isclose(float(a), float(b), rel_tol=1e-9, abs_tol=1e-12)):
            return tuple("".join(pieces[max(0, i - 6) : i + 4])[-300:] for pieces in (ours, theirs))
    return None if len(ours) == len(theirs) else ("One is longer", "than the other")


@pytest.fixture(scope="module", params=KEYS)
def fresh(request, tmp_path_factory):
    book = import_module(f"{templates.__name__}.{request.param}").build()
    path = tmp_path_factory.mktemp("fresh") / f"{request.param}.xlsx"
    book.save(path)
    return book, path


def test_the_shipped_file_equals_a_fresh_build(fresh):
    _, path = fresh
    built, shipped = parts(path), parts(SHIPPED / path.name)
    assert list(built) == list(shipped), REBUILD
    found = {name: first_difference(built[name], shipped[name]) for name in built}
    assert {name: where for name, where in found.items() if where} == {}, REBUILD


def test_recalculating_in_calc_gives_the_cached_values(fresh, calc):
    book, path = fresh
    found = differences(book, calc.open(path))
    if path.stem == "self_check":
        # It must read PASS only after a live calculation, so it is saved without one.
        assert "PASS" in [live for *_, live in found]
    else:
        assert found == []


def test_a_preview_shows_numbers_and_no_errors(fresh):
    book, _ = fresh
    for sheet in book.sheets:
        cells = [cell for row in book.values(Ref(sheet.name, 0, 0, 700, 80)) for cell in row]
        assert not [cell for cell in cells if isinstance(cell, str) and cell.startswith("#")]
    assert any(isinstance(cell, float) for cell in cells)


def test_formulas_are_within_excels_limits(fresh):
    sheets = "".join(text for name, text in parts(fresh[1]).items() if "worksheets/sheet" in name)
    formulas = [unescape(found) for found in re.findall(r"<f(?: [^>]*)?>([^<]+)</f>", sheets)]
    assert max(map(len, formulas)) <= 8192
    texts = {text for formula in formulas for text in re.findall(r'"((?:[^"]|"")*)"', formula)}
    assert [text for text in texts if len(text) > 255] == []


def test_each_sheet_prints_one_page_wide(fresh):
    book, path = fresh
    found = parts(path)
    for number, sheet in enumerate(book.sheets, 1):
        assert sheet.name != WORKINGS
        xml = found[f"xl/worksheets/sheet{number}.xml"]
        assert 'fitToPage="1"' in xml
        assert "fitToWidth" not in xml  # The default is one page.


def test_the_folder_holds_the_templates_and_no_others():
    names = {template.filename for template in templates.TEMPLATES}
    assert {path.name for path in SHIPPED.glob("*.xlsx")} == names


@pytest.mark.parametrize(
    ("other", "same"),
    [
        ("<v>1.545419000001</v><f>A1</f>", True),
        ("<v>1.54542</v><f>A1</f>", False),
        ("<v>-1.545419</v><f>A1</f>", False),
        ("<v>1.545419</v><f>A2</f>", False),
        ("<v>1.545419</v><f>B1</f>", False),
        ("<v>1.545419</v><f>A1</f>2", False),
    ],
)
def test_only_last_digits_are_forgiven(other, same):
    assert (first_difference("<v>1.545419</v><f>A1</f>", other) is None) == same


def test_listing_the_templates_loads_no_libraries():
    code = f"import sys, {templates.__name__}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"xlsxwriter", "scipy"}.intersection(loaded)


def test_a_module_that_is_not_a_template_is_not_written(tmp_path):
    with pytest.raises(KeyError):
        templates.write("front", tmp_path / "front.xlsx")
