"""Workbooks as data files."""

import zipfile
from datetime import date, timedelta
from pathlib import Path

import pytest
import xlsxwriter
from pytest import approx

from weibull_xl import cases
from weibull_xl.cli.files import spreadsheets

DIES = cases.load("press_dies")
RIGHT = approx((1.545419, 7422.11), rel=1e-6)


def workbook(change=lambda book, sheet: None, **sheets):
    """data.xlsx, with each table starting at B3."""
    with xlsxwriter.Workbook("data.xlsx", {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in (sheets or {"Dies": DIES}).items():
            sheet = book.add_worksheet(name)
            for i, row in enumerate(rows):
                sheet.write_row(i + 2, 1, row)
        change(book, sheet)
    return Path("data.xlsx").read_bytes()


def test_the_contents_decide_and_not_the_name(report):
    assert report(workbook(), name="data.csv").fit == RIGHT
    text = "\n".join(f"{time}\t{status}" for time, status in DIES)
    assert report(text, name="export.xls").fit == RIGHT


def test_the_first_sheet_with_times_is_taken_unless_one_is_named(report):
    cover = [["Test report"], ["Number", 17]]
    data = workbook(Empty=[], Cover=cover, Dies=DIES, Wheels=cases.load("grinder_wheels"))
    result = report(data, name="data.xlsx")
    assert result.fit == RIGHT
    assert result.json["source"] == 'data.xlsx, sheet "Dies"'
    assert '"Wheels"' in result.remarks
    assert "from row 4 to row 14" in result.remarks
    for flags in (("--sheet", "wheels"), ("--sheet", "4"), ("--time", "cycles")):
        assert report(data, *flags).fit == approx((0.974990, 87060.72), rel=1e-6)
    assert '"Empty", "Cover", "Dies", "Wheels"' in report(data, "--sheet", "Cogs").refusal
    assert "is empty" in report(data, "--sheet", "Empty").refusal


def test_a_hidden_sheet_is_read_only_by_name(report):
    def hide_first(book, sheet):
        sheet.activate()
        book.worksheets()[0].hide()

    data = workbook(hide_first, Old=cases.load("grinder_wheels"), Dies=DIES)
    assert report(data).fit == RIGHT
    assert report(data, "--sheet", "Old").fit[0] == approx(0.974990, rel=1e-6)


@pytest.mark.parametrize(("cached", "words"), [("#N/A", "#N/A"), ("", "uncalculated formula")])
def test_a_cell_with_no_value_is_not_a_blank(report, cached, words):
    def spoil(book, sheet):
        sheet.write_formula("B6", "=A1", None, cached)

    message = report(workbook(spoil, Wheels=cases.load("grinder_wheels"))).refusal
    assert "row 6" in message
    assert words in message


def test_a_merged_status_belongs_to_each_row(report):
    def merge(book, sheet):
        sheet.merge_range("C4:C9", "F")
        sheet.merge_range("C10:C14", "S")

    assert report(workbook(merge)).fit == RIGHT


def test_durations_are_hours_and_dates_are_not_lives(report):
    def as_durations(book, sheet):
        for i, (hours, _) in enumerate(DIES[1:]):
            sheet.write(i + 3, 1, timedelta(hours=hours), book.add_format({"num_format": "[h]:mm"}))

    assert report(workbook(as_durations)).fit == RIGHT
    dates = [["Time"], *([date(2024, month, 1)] for month in range(1, 8))]
    assert 'row 4: found "2024-01-01"' in report(workbook(Dates=dates)).refusal


def test_limits_are_met_before_the_cells_are_loaded(report, monkeypatch):
    far = workbook(lambda book, sheet: sheet.write("XFD1048576", "x"))
    assert "stray cell" in report(far).refusal
    monkeypatch.setattr(spreadsheets, "MAX_UNPACKED_BYTES", 1000)
    assert "unpacks to" in report(workbook()).refusal


def test_a_damaged_or_foreign_file(report):
    assert "damaged" in report(workbook()[:2000]).refusal
    assert "damaged" in report(spreadsheets.XLS_MARK + bytes(600)).refusal
    with zipfile.ZipFile("other.zip", "w") as archive:
        archive.writestr("word/document.xml", "<document/>")
    assert "not a workbook" in report(None, name="other.zip").refusal


@pytest.mark.calc
def test_an_xls_whose_sectors_form_a_loop(report, book):
    book.set("A1", DIES)
    book.store(Path("a.xls").resolve().as_uri(), "MS Excel 97")
    data = bytearray(Path("a.xls").read_bytes())
    short_sector_table = 512 * (1 + int.from_bytes(data[60:64], "little"))
    data[short_sector_table + 4 : short_sector_table + 8] = bytes(4)
    assert "damaged" in report(bytes(data)).refusal


@pytest.mark.calc
@pytest.mark.parametrize("suffix", ["xlsx", "ods", "xls"])
def test_workbooks_that_calc_saves(report, book, suffix):
    path = Path(f"saved.{suffix}").resolve()
    kind = {"xlsx": "Calc MS Excel 2007 XML", "ods": "calc8", "xls": "MS Excel 97"}[suffix]
    book.set("B3", DIES)
    book.formula("B4", "=1000+320")
    book.store(path.as_uri(), kind)
    assert report(None, name=path).fit == RIGHT
    book.formula("C5", "=1/0")
    book.store(path.as_uri(), kind)
    assert "row 5: found the error #DIV/0!" in report(None, name=path).refusal
