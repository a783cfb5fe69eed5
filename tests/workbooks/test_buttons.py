"""What each button makes of a selection, read from the file that it writes."""

import re
import zipfile

import numpy as np
import pytest
from python_calamine import CalamineWorkbook
from xlsxwriter.utility import xl_cell_to_rowcol

from weibull_xl import InputError, call, cases
from weibull_xl.functions import FUNCTIONS
from weibull_xl.workbooks.actions import ACTIONS
from weibull_xl.workbooks.buttons import chart_sheet
from weibull_xl.workbooks.selection import Selection

DIES, SENSORS = cases.load("press_dies"), cases.load("sensors")
TELEVISIONS, WIRE = cases.load("tv_warranty"), cases.load("wire_scrape")
CABLES = cases.load("cable_flex_two_stresses")
A, B = (cases.column("sensors", "hours", ("design", design)) for design in "AB")
SIDE_BY_SIDE = [[A[i] if i < len(A) else None, B[i]] for i in range(len(B))]
EXAMPLES = {
    "probability": cases.load("cable_flex"),
    "overview": DIES,
    "compare": SENSORS,
    "distribution_id": cases.load("heart_valves"),
    "warranty": TELEVISIONS,
    "life_stress": CABLES,
}


@pytest.fixture
def press(tmp_path):
    """The sheet's panel by its labels, with its line on the data and its sentence."""

    def press(key, rows, row=0, column=0):
        made = chart_sheet(key, Selection("Data", row, column, rows, ["Data"]), tmp_path)
        cells = CalamineWorkbook.from_path(made.path).get_sheet_by_index(0).to_python()
        panel = {line[0]: line[1:4] for line in reversed(cells[6:60])}
        return panel | {"taken": cells[1][0], "answer": cells[3][0]}

    return press


def r1c1(address):
    row, column = xl_cell_to_rowcol(address[0])
    return f"R{row + 1}C{column + 1}"


def reordered(rows, *order):
    return [[row[j] for j in order] for row in rows]


def test_every_chart_action_has_an_example_here():
    assert set(EXAMPLES) == {action.key for action in ACTIONS if action.kind == "chart"}


@pytest.mark.parametrize("key", EXAMPLES)
def test_the_file_stands_alone_and_its_links_fit_excel(key, tmp_path):
    name = "Bob's rig 2 (hot) & 'cold' runs"
    taken = [name, *(action.label.upper() for action in ACTIONS)]
    made = chart_sheet(key, Selection(name, 1_000_000, 16_000, EXAMPLES[key], taken), tmp_path)
    assert made.name.endswith(" 2")
    assert CalamineWorkbook.from_path(made.path).sheet_names == [made.name]
    with zipfile.ZipFile(made.path) as file:
        sheet = file.read("xl/worksheets/sheet1.xml").decode()
    formulas = " ".join(re.findall(r"<f[ >].*?</f>", sheet))
    assert "!" not in formulas and not set(re.findall(r"\w+(?=\()", formulas)) & set(FUNCTIONS)
    assert any("'Bob''s rig 2 (hot) & ''cold'' runs'!" in link.formula for link in made.links)
    # Excel counts an array formula's 255 characters in R1C1 form.
    in_r1c1 = [re.sub(r"\$[A-Z]+\$\d+", r1c1, link.formula) for link in made.links]
    assert max(map(len, in_r1c1)) <= 255


@pytest.mark.parametrize(
    ("rows", "taken"),
    [
        (DIES, 'times in C ("hours"), status in D ("status")'),
        (DIES[1:], "times in C, status in D"),
        (reordered(DIES[1:], 1, 0), "times in D, status in C"),
        ([["Die trial", None], [None, None], *DIES], 'times in C ("hours")'),
        (
            [["Serial", "Suspended", "Ratio", "Life (h)"]]
            + [[i, float(s == "S"), "#DIV/0!", t] for i, (t, s) in enumerate(DIES[1:])],
            'times in F ("Life (h)"), status in D ("Suspended"). Not used: C ("Serial"), E',
        ),
        ([[f"{t:g}+" if s == "S" else f" {t:g} "] for t, s in DIES[1:]], "times in C"),
        ([list(line) for line in zip(*DIES, strict=True)], "Linked to C5:N6"),
    ],
    ids=["plain", "no header", "swapped", "title", "extra columns", "marked text", "in rows"],
)
def test_the_press_dies_give_one_fit_however_they_are_kept(press, rows, taken):
    sheet = press("probability", rows, 4, 2)
    assert taken in sheet["taken"]
    assert sheet["Shape"] == pytest.approx([1.545419, 0.7999, 3.021], rel=2e-4)
    assert "is 1,730. With 90% confidence it is between 581.2 and 3,796." in sheet["answer"]


def test_intervals_are_fitted_by_likelihood(press):
    sheet = press("probability", reordered(cases.load("stepped_drop"), 3, 4))
    assert (sheet["Method"][0], sheet["Shape"][0]) == ("MLE", pytest.approx(4.769739))


def test_a_large_sample_is_thinned_for_drawing_only(press):
    times = np.random.default_rng(2).weibull(2, 5000)
    sheet = press("probability", [[time] for time in times.tolist()])
    assert sheet["Failures"][0] == 5000
    assert sheet["Shape"][0] == pytest.approx(call("WEIBULL_FIT", times)[1][1])


def test_a_header_that_looks_like_a_formula_stays_text(press):
    assert press("overview", [["=Sheet1!A1 hours", "status"], *DIES[1:]])["Axis title"][0] == (
        "=Sheet1!A1 hours"
    )


@pytest.mark.parametrize(
    "rows",
    [
        SENSORS,
        reordered(SENSORS[1:], 1, 0),
        [["Design", "Hours"], *([1.0 + (d == "B"), t] for d, t in SENSORS[1:])],
        [
            SENSORS[0],
            *([f"{d.lower()}\u00a0" if i % 2 else d, t] for i, (d, t) in enumerate(SENSORS[1:])),
        ],
        SIDE_BY_SIDE,
        [["No", "Lot A", "Lot B"], *([i + 1.0, *row] for i, row in enumerate(SIDE_BY_SIDE))],
        [
            ["Time", "Status", "Qty"] * 2,
            *([a, a and "F", a and 1, b, "F", 1] for a, b in SIDE_BY_SIDE),
        ],
    ],
    ids=["long", "no header", "numbered", "untidy names", "wide", "row numbers", "two tables"],
)
def test_the_sensors_give_one_comparison_however_they_are_kept(press, rows):
    sheet = press("compare", rows)
    assert sheet["Failures"][:2] == [6, 12]
    assert sheet["Ratio"][0] == pytest.approx(call("COMPARE_LIFE", A, B)[1][1])
    assert sheet["answer"].startswith("No difference is shown") and "left" not in sheet["answer"]


def test_a_third_design_is_not_left_out_in_silence(press):
    sheet = press("compare", [*SENSORS, ["C", 5], ["C", 7]])
    assert sheet["answer"].endswith("Rows of other designs left out: 2.")


def test_suspensions_stay_with_their_design(press):
    rows = [
        ["Design", "Hours", "Suspended"],
        *([d, t, "yes" if t > 900 else None] for d, t in SENSORS[1:]),
    ]
    assert press("compare", rows)["Suspensions"][:2] == [0, sum(t > 900 for t in B)]


@pytest.mark.parametrize(
    "rows",
    [
        TELEVISIONS,
        reordered(TELEVISIONS[1:], 2, 0, 1),
        [["Returns", "Cumulative", "Month", "Units in service"]]
        + [[failed, 1e4, age, units] for age, units, failed in TELEVISIONS[1:]],
    ],
    ids=["plain", "no header", "other names"],
)
def test_the_televisions_give_one_forecast_however_they_are_kept(press, rows):
    sheet = press("warranty", rows)
    assert sheet["Expected failures"][0] == pytest.approx(742.988, abs=1e-3)
    assert sheet["answer"].startswith("By age 12, expect 743 of 10,000 units")


@pytest.mark.parametrize(
    "rows", [WIRE, reordered(WIRE[1:], 1, 0), [["Wire scrape", None], *WIRE]], ids=range(3)
)
def test_the_wire_gives_one_stress_fit_however_it_is_kept(press, rows):
    sheet = press("life_stress", rows)
    assert [sheet["Intercept"][0], sheet["Shape"][0]] == pytest.approx([13.0887, 2.58992], rel=1e-5)


def test_two_stresses_may_stand_apart(press):
    sheet = press("life_stress", reordered(CABLES, 2, 0, 4, 1, 3))
    found = [sheet[name][0] for name in ("weight_kg", "mandrel_mm")]
    assert found == pytest.approx([-1.650959, 0.138616], abs=1e-6)


@pytest.mark.parametrize("key", EXAMPLES)
@pytest.mark.parametrize(
    "rows",
    [
        [[None]],
        [["Notes"]],
        [["a", "b"], ["c", "d"]],
        [[5.0]],
        [["Time", "Status"]],
        [["#N/A"]] * 3,
    ],
    ids=range(6),
)
def test_a_selection_with_no_data_is_told_what_to_select(press, key, rows):
    with pytest.raises(InputError, match=r"\n\nSelect "):
        press(key, rows)


@pytest.mark.parametrize(
    ("key", "rows", "message"),
    [
        ("probability", [*DIES[:3], ["12O0", "F"], *DIES[3:]], 'row 14: found "12O0"'),
        ("probability", [[1, 2], [3, 4], [5, 6]], "several columns"),
        ("probability", [["From", "To", "Note"], [1, 2, "#N/A"], [2, 4, "a"]], "C12 shows #N/A"),
        ("life_stress", [["Hours", "#N/A"], *WIRE[1:]], "B11 shows #N/A"),
        ("compare", DIES, "one column of times"),
        ("compare", [[1, 2, 3], [4, 5, 6], [7, 8, 9]], "3 columns of times"),
        ("compare", [*SENSORS, [None, 40]], "row 30: found a blank. Name this row's design"),
        ("compare", [[1, 2, "F"], [4, 5, "S"], [7, 8, "F"]], "Give each its own"),
        ("warranty", DIES, "Age, Units and Failures"),
        ("warranty", [TELEVISIONS[0], [1, 5, 9], [2, 5, 1]], "row 12: found 9"),
        ("life_stress", DIES, "no column of stresses"),
        ("life_stress", [[1, 2], [3, 4], [5, 6]], "cannot be told from the stress"),
        ("life_stress", [["Hours", "Volts"], [3, 4], [5, 4], [9, 4]], "Volts"),
    ],
)
def test_a_wrong_selection_names_its_cause_and_the_sheets_own_row(press, key, rows, message):
    with pytest.raises(InputError, match=message):
        press(key, rows, row=10)
