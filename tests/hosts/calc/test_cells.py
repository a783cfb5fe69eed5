"""Cells reach the functions from Calc as they do from Python."""

import math

import pytest

from weibull_xl import InputError, call
from weibull_xl.hosts.calc.extension.trimming import trim

TIMES = [1500, 1750, 2250, 4000, 4300, 5000, 7000]
STATUS = ["S", "F", "F", "F", "F", "S", "F"]
SHEET_ROWS = 1_048_576


def message(name, *arguments):
    with pytest.raises(InputError) as refusal:
        call(name, *arguments)
    return str(refusal.value)


def shape_of(*arguments):
    return call("FIT_VALUE", call("WEIBULL_FIT", *arguments), "Shape")[0][0]


@pytest.fixture
def book(book):
    book.set("A1", list(zip(TIMES, STATUS, strict=True)))
    return book


def test_an_empty_optional_cell_is_left_out_and_a_zero_in_it_is_zero(book):
    book.array("F1:G2", "=WEIBULL_FIT(A1:A7,B1:B7,D1,D2,D3)")
    fit = [row[:2] for row in call("WEIBULL_FIT", TIMES, STATUS)[:2]]
    assert book.values("F1:G2") == fit
    book.set("D3", 0)
    assert book.value("G1") == message("WEIBULL_FIT", TIMES, STATUS, None, None, 0)
    book.clear("D3")
    assert book.values("F1:G2") == fit


@pytest.mark.parametrize("empty", ["D1", "$D$1", "'It''s (2); x'!A1", "spare", "INDEX(D1:D5,2)"])
def test_an_empty_optional_cell_is_found_however_it_is_named(book, empty):
    book.add_sheet("It's (2); x")
    book.uno(
        "document.NamedRanges.addNewByName('spare', '$Sheet1.$D$9', cells('A1').CellAddress, 0)"
    )
    book.formula("F1", f'=FIT_VALUE(WEIBULL_FIT(A1:A7,B1:B7,,,{empty}),"Shape")')
    assert book.value("F1") == shape_of(TIMES, STATUS)


@pytest.mark.parametrize("zero", ["0", "1-1", "D1"])
def test_a_zero_is_not_taken_for_an_empty_cell(book, zero):
    book.formula("D1", "=A1*0")
    book.formula("F1", f"=WEIBULL_FIT(A1:A7,B1:B7,,,{zero})")
    book.formula("F2", f"=RELIABILITY({zero},2,100)")
    assert book.values("F1:F2") == [["#VALUE!"], [1]]


def test_an_empty_age_gives_a_blank_beside_a_zero_age_in_another_formula(book):
    book.set("D1", [50, None, 100])
    book.formula("E1:E3", "=RELIABILITY(D1,2,100)")
    book.formula("E4", "=RELIABILITY(0,3,100)")
    expected = [math.exp(-0.25), "", math.exp(-1), 1]
    assert [value for (value,) in book.values("E1:E4")] == pytest.approx(expected)


def test_twin_formulas_with_an_empty_cell_and_a_zero_never_guess(book):
    book.set("D2", 0)
    book.formula("E1:E2", "=B_LIFE(0.1,2,100,D1)")
    book.array("F1:G1", "=WEIBULL_FIT(A1:A7,B1:B7,,,D1)")
    book.array("F2:G2", "=WEIBULL_FIT(A1:A7,B1:B7,,,D2)")
    book.calculate()
    # A threshold of 0 is the same as none, and a confidence of 0 is not.
    assert book.values("E1:E2") == call("B_LIFE", 0.1, 2, 100) * 2
    assert book.value("F1") == "#VALUE!"
    assert book.value("G1").startswith("confidence is an empty cell in one WEIBULL_FIT formula")
    book.array("F1:G1", "=WEIBULL_FIT(A1:A7,B1:B7,,,D1:D1)")
    assert book.values("F1:G1") == [call("WEIBULL_FIT", TIMES, STATUS)[0][:2]]


def test_true_is_a_failure_and_false_a_suspension(book):
    book.set("B1", [status == "F" for status in STATUS])
    book.formula("F1", '=FIT_VALUE(WEIBULL_FIT(A1:A7,B1:B7),"Shape")')
    book.array("F2", '=FIT_VALUE(WEIBULL_FIT(A1:A7,B1:B7=TRUE()),"Shape")')
    assert book.values("F1:F2") == [[shape_of(TIMES, STATUS)]] * 2


@pytest.mark.parametrize(("formula", "error"), [("=1/0", "#DIV/0!"), ("=NA()", "#N/A")])
def test_an_error_in_a_calculated_array_is_handed_on_and_never_skipped(book, formula, error):
    book.formula("A3", formula)
    book.array("F1", "=WEIBULL_FIT(A1:A7*1,B1:B7)")
    assert book.value("F1") == error
    book.select("F1")
    assert book.press("explain").startswith(f"A3 shows {error}")


def test_an_error_in_a_range_is_an_error_and_explain_error_names_its_row(book):
    book.formula("A3", "=1/0")
    book.formula("F1", "=WEIBULL_FIT(A2:A7,B2:B7)")
    assert book.value("F1") == "Err:504"  # Calc's own refusal: it does not call the function.
    book.select("F1")
    assert book.press("explain").startswith("times, row 2, holds the error #DIV/0!, in A3.")


def test_whole_columns_of_unequal_length_stay_aligned(book):
    book.set("B1", ["S", None, None, None, None, "S", None])
    book.formula("F1", '=FIT_VALUE(WEIBULL_FIT(A:A,B:B),"Shape")')
    assert book.value("F1") == shape_of(TIMES, STATUS)


def test_a_bounded_range_keeps_its_trailing_blanks(book):
    book.array("F1:F9", "=ADJ_RANK(A1:A9,B1:B9)")
    assert book.values("F1:F9") == [*call("ADJ_RANK", TIMES, STATUS), [""], [""]]


def column(cells, height=SHEET_ROWS):
    return tuple((cell,) for cell in cells) + (("",),) * (height - len(cells))


@pytest.mark.parametrize("used", [1, 64, 65, 4097, SHEET_ROWS])
def test_trimming_ends_at_the_last_row_that_any_column_uses(used):
    longest = [""] * (used - 1) + [0.0]
    short, long, bounded, scalar = trim([column(["a"]), column(longest), column([1.0], 5), 2.0])
    assert (short, long) == (column(["a"], used), column(longest, used))
    assert (bounded, scalar) == (column([1.0], 5), 2.0)


def test_columns_that_start_on_different_rows_still_differ_in_length_after_trimming():
    first, second = trim([column([1.0] * 5), column([1.0] * 4, SHEET_ROWS - 1)])
    assert (len(first), len(second)) == (5, 4)


def test_empty_whole_columns_and_whole_rows_are_trimmed_too():
    assert trim([column([])]) == [(("",),)]
    times, status = (1.0, 2.0, 3.0), ("S", "", "")
    rest = ("",) * 16_381
    assert trim([(times + rest,), (status + rest,)]) == [(times,), (status,)]
