"""The four templates that carry a hand method, filled in with other data in real Calc."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.workbooks.checks import drawn
from tests.workbooks.templates.filling import AGREE, ROOM, Form, lives, table
from weibull_xl import InputError, call, cases

GRINDER = cases.column("grinder_wheels", "cycles")
TELEVISIONS = [
    cases.column("tv_warranty", name) for name in ("months_in_service", "units", "failures")
]
SAMPLES = {
    "shorter": ([30.0, 10.0, 22.5], [None] * 3),
    "a thousand times larger": ([1000 * time for time in GRINDER], [None] * 10),
    "tied, with suspensions": lives(40, 0.05, 1, suspended=0.4, step=0.01),
    "filling the room": lives(ROOM, 3e6, 2, suspended=0.3),
    "only suspensions marked": (
        [5.0, 9.0, 0.0, 14.0, 3.0, 20.0],
        [None, "s", "S", None, None, "S "],
    ),
    "only failures marked": ([5.0, 9.0, 14.0, 3.0, 14.0], ["Failed", None, None, 1, "f"]),
}
FIT_ROWS = {"Shape, β": "Shape", "Scale, θ": "Scale", "B10 life": "B10", "Mean life": "Mean"}
# For each template: small data that it takes, and the label of a result.
SMALL = {
    "life_test": (([4, 9, 15], []), "B10 life"),
    "suspended_data": (([4, 9, 15], ["F", "S", "F"]), "B10 life"),
    "design_comparison": (([4, 9, 15], [], [6, 30], []), "B10 life"),
    "warranty_forecast": (([1, 2], [90, 70], [3, 5]), "Expected failures"),
}


def periods(count, step, seed):
    """Unsorted warranty periods, some with no failures."""
    random = np.random.default_rng(seed)
    units = random.integers(200, 900, count)
    ages = step * random.permutation(np.arange(1.0, count + 1))
    return ages.tolist(), units.tolist(), random.poisson(3, count).tolist()


def forms_in(calc):
    opened = {}
    yield lambda key: opened.get(key) or opened.setdefault(key, Form(calc, key))
    for form in opened.values():
        form.book.close()


@pytest.fixture(scope="module")
def forms(session_calc):
    yield from forms_in(session_calc)


@pytest.fixture(scope="module")
def bare_forms(session_bare_calc):
    yield from forms_in(session_bare_calc)


def message(name, *arguments):
    with pytest.raises(InputError) as raised:
        call(name, *arguments)
    return str(raised.value)


@pytest.mark.parametrize(
    ("key", "label", "published"),
    [
        ("life_test", "B10 life", 8658.25),
        ("life_test", "R90C90 life", 5562.57),
        ("suspended_data", "Scale, θ", 7422.11),
        ("design_comparison", "Mean life ratio", 1.37133),
        ("warranty_forecast", "Expected failures", 742.988),
    ],
)
def test_the_worked_examples_by_hand_with_no_add_in(bare_forms, key, label, published):
    form = bare_forms(key)
    example = {
        "life_test": [GRINDER, []],
        "suspended_data": [cases.column("press_dies", name) for name in ("hours", "status")],
        "design_comparison": [
            column for d in "AB" for column in (cases.column("sensors", "hours", ("design", d)), [])
        ],
        "warranty_forecast": TELEVISIONS,
    }
    form.paste(*example[key])
    assert form.by_hand(label) == approx(published, rel=5e-6)


@pytest.mark.parametrize("case", SAMPLES)
def test_life_test_follows_other_data(forms, case):
    form, (times, status) = forms("life_test"), SAMPLES[case]
    form.paste(times, status)
    fit = table("WEIBULL_FIT", times, status, None, "RRY", 0.9)
    for label, name in FIT_ROWS.items():
        assert form.beside(label, 3) == approx([fit[name][j] for j in (0, 2, 3)], rel=1e-9)
    assert form.beside("With the shape as known") == approx(call("RC_LIFE", times, status)[0])
    assert form.remark().startswith(AGREE)
    assert ("print" in form.remark()) == (len(times) > 33)
    assert form.answer().startswith(f"Based on {fit['Failures'][0]:.0f} failures")

    ranks = call("RANK_TABLE", times, status, None, None, 0.9)[1:]
    by_hand = form.book.values(f"'By hand'!A14:J{14 + len(times)}")
    for ours, theirs in zip(by_hand, ranks, strict=False):
        assert ours == approx([theirs[j] for j in (0, 1, 2, 3, 4, 5, 8, 9, 6, 7)])
    assert set(by_hand[-1]) == {""}


def test_life_test_follows_its_settings(forms):
    form = forms("life_test")
    form.paste(GRINDER, [])
    assert form.beside("With the shape uncertain") == approx([2956], abs=0.5)
    usual = {"Confidence": 0.9, "Reliability to show": 0.9, "Age of interest": 10_000}
    try:
        for label, value in zip(usual, (0.95, 0.99, 2500), strict=True):
            form.set(label, value)
        at_age = call("LIFE_SURVIVAL", 2500, GRINDER, None, None, None, "RRY", 0.95)[1]
        assert form.beside("Reliability at 2,500", 3) == approx([at_age[j] for j in (1, 3, 4)])
        shown = call("RC_LIFE", GRINDER, None, None, 0.99, 0.95)[0][0]
        assert form.by_hand("R99C95 life") == approx(shown)
        form.set("Age of interest", None)
        assert form.beside("Reliability at an age", 3) == [""] * 3
        assert form.remark().startswith(AGREE)
        form.set("Confidence", 90)
        assert form.answer().startswith("Enter a confidence")
        assert form.errors() == {}
    finally:
        for label, value in usual.items():
            form.set(label, value)


@pytest.mark.parametrize("sheet", ["Life test", "By hand"])
def test_the_plots_follow(forms, sheet):
    form, times = forms("life_test"), [8e9, 1e9, 4e9, 2e9]
    form.paste(times, [])
    x, y = np.transpose(drawn(form.series("Failures", sheet)))
    heights = [math.log(-math.log(1 - (i - 0.3) / 4.4)) for i in range(1, 5)]
    assert min(*x, *y) > 0 and max(*x, *y) < 1
    assert np.diff(x) == approx([x[1] - x[0]] * 3)
    assert np.diff(y) / np.ptp(y) == approx(np.diff(heights) / np.ptp(heights))

    form.paste(*lives(ROOM, 50, 3))
    thinned = form.series("Failures", sheet)
    assert thinned.name == f"Failures ({len(set(drawn(thinned)))} drawn)"
    assert len(drawn(thinned)) > 100


@pytest.mark.parametrize("case", list(SAMPLES)[:4])
def test_suspended_data_follows_other_data(forms, case):
    form, (times, status) = forms("suspended_data"), SAMPLES[case]
    form.paste(times, status)
    line, mle = (table("WEIBULL_FIT", times, status, None, way, 0.9) for way in ("RRY", "MLE"))
    for label, name in FIT_ROWS.items():
        assert form.beside(label, 4) == approx([line[name][0], mle[name][0], *mle[name][2:]])
    assert form.beside("Suspensions") == line["Suspensions"][:1]
    assert form.remark().startswith(AGREE)


@pytest.mark.parametrize(
    ("a", "b", "verdict"),
    [
        (SAMPLES["shorter"], ([12.0, 31.0], [None] * 2), "No difference"),
        (SAMPLES["filling the room"], lives(520, 2e6, 4), "Sensor A has the longer"),
        (SAMPLES["tied, with suspensions"], lives(9, 0.4, 5, step=0.1), "Sensor B has the longer"),
    ],
)
def test_design_comparison_follows_other_data(forms, a, b, verdict):
    form = forms("design_comparison")
    form.paste(*a, *b)
    test, found = (table(name, a[0], b[0], a[1], b[1]) for name in ("MLR_TEST", "COMPARE_LIFE"))
    for label, name in FIT_ROWS.items():
        assert form.beside(label, 2) == approx(test[name])
    for level in ("90%", "95%", "99%"):
        significant = "Yes" if test[f"Verdict at {level}"][0] == "Significant" else "No"
        critical = f"Critical ratio at {level}"
        assert form.beside(critical, 2) == approx([test[critical][0], significant])
    for label, name in (
        ("Mean life of B / A", "Ratio"),
        ("Lower bound", "Lower"),
        ("P for equal mean lives", "P"),
    ):
        assert form.beside(label) == approx(found[name])
    assert form.answer().startswith(verdict)
    assert ("not significant" in form.answer("By hand")) == (verdict == "No difference")
    assert all(form.remark(sheet).startswith(AGREE) for sheet in (None, *form.hand_sheets))


@pytest.mark.parametrize(
    "data",
    [
        ([2, 1], [500, 800], [9, 4]),
        ([3, ">4", 1, 4, 2], [900, 700, 1e6, 800, 0], [12, None, 30, 11, None]),
        ([1000, 2000, 3000, None], [3e6, 2e6, 1e6, 5e5], [30e3, 20e3, 14e3, 0]),
        periods(ROOM, 0.02, 6),
    ],
    ids=["shorter", "unsorted", "a thousand times larger", "filling the room"],
)
def test_warranty_forecast_follows_other_data(forms, data):
    form = forms("warranty_forecast")
    form.paste(*data)
    line = table("WARRANTY_FORECAST", *data, 12, "RRY", 50)
    mle = table("WARRANTY_FORECAST", *data, 12, "MLE", 50, 0.9)
    for name in ("Expected failures", "Fraction failed", "Still to come", "Cost to come"):
        assert form.beside(name, 4) == approx([*line[name], *mle[name]])
    assert form.remark().startswith(AGREE)
    ranks = [row for row in call("WARRANTY_RANKS", *data)[1:] if isinstance(row[0], float)]
    too_high = ranks[-1][7] != "" and ranks[-1][7] > 0.4
    assert [("Do not rely" in form.answer(sheet)) for sheet in (None, "By hand")] == [too_high] * 2
    by_hand = form.book.values(f"'By hand'!B14:I{13 + len(ranks)}")
    for ours, theirs in zip(by_hand, ranks, strict=True):
        assert ours == approx(theirs)
    if max(row[0] for row in ranks) <= 12:
        ends = [drawn(form.series(name))[-1][1] for name in ("Regression", "MLE")]
        assert ends[0] / ends[1] == approx(line["Fraction failed"][0] / mle["Fraction failed"][0])


@pytest.mark.parametrize("key", SMALL)
def test_no_data_or_too_much_gives_words_and_no_figures(forms, key):
    form, (columns, label) = forms(key), SMALL[key]
    for data, words in (
        ([[] for _ in columns], "Enter or paste"),
        ([*columns[:-1], [*columns[-1], *[None] * (ROOM - len(columns[-1])), 1]], "run past"),
    ):
        form.paste(*data)
        assert all(words in form.answer(sheet) for sheet in (None, *form.hand_sheets))
        assert form.beside(label) == [""]
        assert form.remark().strip() == ""
        assert form.errors() == {}


BAD = [
    ("life_test", ([4, "oops", 15], [None] * 3), "Row 2"),
    ("life_test", ([4, -9, 15], [None] * 3), "Row 2"),
    ("life_test", ([4, 9, 15], ["F", "F", "*"]), "Row 3"),
    ("life_test", ([4, 9, 15], ["F", None, "S"]), "Row 2"),
    ("life_test", ([4, 9, None], ["F", "F", "S"]), "Row 3"),
    ("life_test", ([7, 7, 7], [None] * 3), "A line needs"),
    ("suspended_data", ([4, 9, 15], ["S"] * 3), "A line needs"),
    ("design_comparison", ([4, 9], [None] * 2, [6, 0], [None] * 2), "Design B, row 2"),
    ("warranty_forecast", ([1, 2, 2], [90, 70, 50], [3, 5, 1]), "Row 3"),
    ("warranty_forecast", ([1, 2, 3], [90, 4, 50], [3, 5, 1]), "Row 2"),
    ("warranty_forecast", ([1, None, 3], [90, 70, 50], [3, None, 1]), "Row 2"),
    ("warranty_forecast", ([1, 2, ">2"], [90, 70, 50], [3, 5, 1]), "Row 3"),
    ("warranty_forecast", ([1, 2, ">1"], [90, 70, 50], [3, 5, None]), "Row 3"),
    ("warranty_forecast", ([1, 2], [90, 70], [3, 0]), "A line needs"),
]


@pytest.mark.parametrize(("key", "data", "by_hand"), BAD)
def test_bad_data_show_the_add_ins_message_and_stop_the_hand_method(forms, key, data, by_hand):
    form = forms(key)
    form.paste(*data)
    if key == "design_comparison":
        expected = message("MLR_TEST", *data[::2], *data[1::2])
    elif key == "warranty_forecast":
        expected = message("WARRANTY_FORECAST", *data, 12)
    else:
        expected = message("WEIBULL_FIT", *data)
    assert form.answer() == expected
    assert form.answer("By hand").startswith(by_hand)
    assert form.beside(SMALL[key][1]) == [""]
    assert form.errors() == {}


def test_an_error_cell_is_not_taken_for_a_missing_add_in(forms):
    form = forms("life_test")
    form.paste([4, 9, 15], [])
    form.book.formula("B11", "=1/0")
    assert "holds an error value" in form.answer()
    assert form.errors() == {"Life test": {"B11": "#DIV/0!"}}


def test_what_only_the_add_in_can_read_is_not_called_checked(forms):
    form, times = forms("life_test"), [4, "9+", 15, 21]
    form.paste(times, [])
    assert form.beside("B10 life") == approx(table("WEIBULL_FIT", times)["B10"])
    assert form.remark().startswith("Not checked by hand")


def test_a_step_that_was_typed_over_is_noticed(calc):
    form = Form(calc, "life_test")
    form.book.set("'By hand'!F14", 0.07)
    assert form.remark().startswith("DIFFERS")
    assert form.beside("Shape, β", 4, "By hand")[3] == "No"


@pytest.mark.parametrize("key", SMALL)
def test_with_no_add_in_the_hand_method_answers(bare_forms, key):
    form, (times, status) = bare_forms(key), SAMPLES["tied, with suspensions"]
    label, name = SMALL[key][1], "Failures"
    expected = table("WEIBULL_FIT", times, status)["B10"]
    if key == "warranty_forecast":
        data, name = periods(30, 0.25, 7), "Seen"
        expected = table("WARRANTY_FORECAST", *data, 12)[label]
        points = np.count_nonzero(data[2])
    else:
        data, points = (times, status), status.count("F")
        if key == "design_comparison":
            data, name = (*data, *SAMPLES["shorter"]), "Sensor A"
    form.paste(*data)
    assert form.beside(label) == approx(expected)
    assert form.answer().startswith("By hand")
    assert all("add-in is not loaded" in form.remark(s) for s in (None, *form.hand_sheets))
    assert len(drawn(form.series(name))) == points
    assert len(drawn(form.series(name.replace("Seen", "Periods"), "By hand"))) == points
    assert form.errors() == {}


def fill_nevada(form, shipped, returns):
    form.book.clear("Nevada!J26:BT90")
    if shipped:
        form.book.set("Nevada!J26", [[n, *row] for n, row in zip(shipped, returns, strict=True)])


@pytest.mark.parametrize(("months", "size"), [(3, 400), (60, 1e6)])
def test_the_nevada_sheet_follows_other_data(forms, months, size):
    form, random = forms("warranty_forecast"), np.random.default_rng(months)
    shipped = (size * random.integers(1, 4, months)).tolist()
    returns = [
        [None] * i + random.poisson(0.005 * n, months - i).tolist() for i, n in enumerate(shipped)
    ]
    fill_nevada(form, shipped, returns)
    form.set("Months to forecast", months, "Nevada", across=2)
    form.set("Future shipments", 250, "Nevada", across=2)
    ages = call("NEVADA_DATA", shipped, returns)
    expected = [row[:7] for row in call("WARRANTY_RETURNS", ages, None, None, months, 12, 250, 50)]
    shown = form.book.values(f"Nevada!A20:G{20 + months}")
    assert np.array(shown[:-1]) == approx(np.array(expected[1:]))
    assert set(shown[-1]) == {""}
    assert f"expect {expected[-1][2]:,.0f} more in the next {months} months" in form.answer(
        "Nevada"
    )
    assert drawn(form.series("Running total", "Nevada"))[-1] == approx((months, expected[-1][2]))


def test_the_nevada_sheet_says_what_is_wrong(forms, bare_forms):
    form, bad = forms("warranty_forecast"), ([5, 100], [[3, 4], [None, 1]])
    for data, words in (
        (([], []), "Enter or paste"),
        (bad, message("NEVADA_DATA", *bad)),
        (([900], [[1] * 61]), "run past"),
        (([900] * 61, [[1]] * 61), "run past"),
    ):
        fill_nevada(form, *data)
        assert words in form.answer("Nevada")
        assert set(form.book.values("Nevada!A20:G20")[0]) == {""}
        assert form.book.errors("Nevada") == {}

    bare = bare_forms("warranty_forecast")
    fill_nevada(bare, [100, 100], bad[1])
    assert bare.answer("Nevada").startswith("The add-in is not loaded")
    assert bare.book.errors("Nevada") == {}
