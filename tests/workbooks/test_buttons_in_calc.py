"""The buttons' sheets in real Calc: true cached values, true pictures, and live settings."""

import math

import pytest
from python_calamine import CalamineWorkbook

from tests.workbooks.checks import drawn, named, read_off, same, ticks
from weibull_xl import cases
from weibull_xl.workbooks.buttons import chart_sheet
from weibull_xl.workbooks.formulas.refs import Ref
from weibull_xl.workbooks.selection import Selection

DATA = "Bob's rig 2"
EXAMPLES = {
    "compare": "sensors",
    "distribution_id": "heart_valves",
    "warranty": "tv_warranty",
    "life_stress": "cable_flex_two_stresses",
}


def press(book, key, case):
    rows = cases.load(case)
    book.add_sheet(DATA)
    cells = Ref(DATA, 0, 0, len(rows), len(rows[0]))
    book.set(cells.each, rows)
    book.select(str(cells).replace("$", ""))
    assert book.press(key) == ""
    return book.active_sheet()


def change(book, sheet, label, value):
    row = [line[0] for line in book.values(f"'{sheet}'!A1:A20")].index(label)
    book.set(f"'{sheet}'!B{row + 1}", value)
    book.calculate()


@pytest.mark.parametrize("key", EXAMPLES)
def test_the_linked_sheet_calculates_to_its_cached_values(book, key, tmp_path):
    made = chart_sheet(key, Selection(DATA, 0, 0, cases.load(EXAMPLES[key]), []), tmp_path)
    cached = CalamineWorkbook.from_path(made.path).get_sheet_by_index(0).to_python()
    sheet = press(book, key, EXAMPLES[key])
    book.calculate()
    wrong = [
        (Ref(sheet, i, j).address, ours, theirs)
        for i, rows in enumerate(zip(cached, book.values(f"{sheet}!"), strict=False))
        for j, (ours, theirs) in enumerate(zip(*rows, strict=False))
        # The reader gives a blank for an error.
        if not (same(ours, theirs) or (ours == "" and same("#N/A", theirs)))
    ]
    assert wrong == [] and cached[3][0]


def test_the_probability_plot_follows_its_settings_and_explains_bad_data(book):
    sheet = press(book, "probability", "press_dies")
    (chart,) = book.charts(sheet)
    across, up = ticks(chart)
    x = read_off(across, math.log)

    def at_ten_percent(name):
        return next(px for px, py in drawn(named(chart, name)) if abs(py - up["10%"]) < 1e-5)

    assert at_ten_percent("Weibull: shape 1.545, scale 7,422") == pytest.approx(
        x(1730.33), abs=1e-4
    )
    assert at_ten_percent("Bounds: conditional, 90%") == pytest.approx(x(581.2), abs=1e-4)
    suspended = sorted(cases.column("press_dies", "hours", ("status", "S")))
    marks = [px for px, _ in drawn(named(chart, "Suspensions: 5"))]
    assert marks == pytest.approx([x(time) for time in suspended], abs=1e-4)

    change(book, sheet, "Method", "MLE")
    change(book, sheet, "Axis from, to", 100)
    (chart,) = book.charts(sheet)
    assert named(chart, "Weibull").name == "Weibull: shape 2.053, scale 7,242"
    assert ticks(chart)[0]["100"] == 0

    book.set("'Bob''s rig 2'!A3", "lost")
    book.calculate()
    assert 'found "lost"' in book.value(f"'{sheet}'!A4")
    assert not any(
        c.startswith(("#", "Err")) for r in book.values(f"'{sheet}'!A1:D40") for c in map(str, r)
    )
    assert drawn(named(book.charts(sheet)[0], "No fit")) == []


def test_the_stress_chart_shows_the_true_times_and_reaches_the_stress_in_use(book):
    sheet = press(book, "life_stress", "wire_scrape")
    change(book, sheet, "In use: weight_kg", 0.5)
    assert "the median life is 20,505" in book.value(f"'{sheet}'!A4")
    chart = next(chart for chart in book.charts(sheet) if chart.title == "Life against stress")
    across, up = ticks(chart)
    x, y = read_off(across, float), read_off(up, math.log)
    wanted = [place for t, kg in cases.load("wire_scrape")[1:] for place in (x(kg), y(t))]
    found = [place for point in drawn(named(chart, "Failures")) for place in point]
    assert found == pytest.approx(wanted, abs=1e-4)
    assert drawn(named(chart, "Median"))[0] == pytest.approx((x(0.5), y(20505.08)), abs=1e-4)
