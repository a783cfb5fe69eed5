"""Formulas, from the installed add-in's VBA through xlwings' DLL and COM server under Wine."""

import numpy as np
import pytest
from pyopenvba.interpreter._values import VBAArray, VBACurrency, VBADate

import weibull_xl
from tests.hosts.excel.comparing import assert_same, formula_text
from tests.hosts.excel.model import Excel
from weibull_xl.functions import FUNCTIONS, resolve
from weibull_xl.workbooks import templates

pytestmark = pytest.mark.wine

TIMES = [[16.0], [34.0], [53.0], [75.0], [93.0], [120.0]]
STATUS = [["F"], ["S"], ["F"], ["F"], ["S"], ["F"]]


def message_of(name, *arguments):
    with pytest.raises(weibull_xl.InputError) as raised:
        weibull_xl.call(name, *arguments)
    return [[raised.value.cell_error, str(raised.value)]]


@pytest.fixture(scope="class")
def shared_excel(wine, terminal, excel_process):
    assert isinstance(terminal.ask("run", "install"), str)
    path = wine.local(terminal.ask("startup_folder")) / "weibull_xl.xlam"
    with pytest.MonkeyPatch.context() as patch:
        yield Excel(patch, path, excel_process, wine.local)


class TestEveryFunction:
    @pytest.mark.parametrize("name", FUNCTIONS)
    def test_its_example_in_cells_equals_the_call_from_python(self, shared_excel, name):
        excel = shared_excel
        excel.book = excel.app.add_workbook()
        arguments = [resolve(given) for given in FUNCTIONS[name].example.arguments]
        written, column = [], 1
        for argument in arguments:
            if isinstance(argument, list):
                corner = excel.range("A1").vba_get("Cells", [1, column]).vba_get("Address")
                written.append(excel.put(corner, argument).vba_get("Address"))
                column += len(argument[0])
            else:
                written.append(formula_text(argument))
        shown = excel.enter("CA1", f"={name}({','.join(written)})")
        assert_same(shown, weibull_xl.call(name, *arguments))
        assert not excel.messages

    def test_they_all_had_one_isolated_python(self, shared_excel):
        shared_excel.call("MEDIAN_RANK", 1.0, 10.0)
        assert set(shared_excel.windows.starts) == {
            '"C:\\Zoë Test\\env\\pythonw.exe" -I -m weibull_xl.hosts.excel.start $(CLSID)'
        }


def test_a_result_follows_its_input_and_feeds_another_function(excel):
    excel.put("A1", TIMES)
    excel.enter("D1", "=WEIBULL_FIT(A1:A6)")
    excel.put("A6", [[400.0]])
    fit = weibull_xl.call("WEIBULL_FIT", [*TIMES[:5], [400.0]])
    b10 = weibull_xl.call("B_LIFE", 0.1, fit)
    assert_same(excel.enter("H1", "=B_LIFE(10%,D1#)"), b10)
    assert_same(excel.enter("H2", "=B_LIFE(10%,WEIBULL_FIT(A1:A6))"), b10)


def test_a_failure_is_a_real_error_with_its_message_beside_it(excel):
    rows = [[16.0], ["oops"], [53.0]]
    excel.put("A1", rows)
    assert excel.enter("D1", "=WEIBULL_FIT(A1:A3)") == message_of("WEIBULL_FIT", rows)
    rows = [[16.0], ["β ≥ 李"]]
    excel.put("B1", rows)
    assert excel.enter("D2", "=WEIBULL_FIT(B1:B2)") == message_of("WEIBULL_FIT", rows)
    assert excel.enter("G1", "=ISERROR(D1)") == [[True]]
    assert excel.enter("G2", '=IFERROR(MEDIAN_RANK("x",9),"caught")') == [["caught"]]
    assert excel.enter("D3", "=WEIBULL_FIT()") == message_of("WEIBULL_FIT")
    no_answer = message_of("WEIBULL_FIT", [1.0, 2.0], ["S", "S"])
    assert no_answer[0][0] == "#NUM!"
    assert excel.enter("D5", '=WEIBULL_FIT({1;2},{"S";"S"})') == no_answer


def test_text_that_looks_like_an_error_stays_text(excel):
    text = "#NUM! Error 2036 =1+1 β≥1 李"
    excel.put("A1", [["Quantity", "Estimate"], ["Notes", text]])
    assert excel.enter("D1", '=FIT_VALUE(A1:B2,"Notes")') == [[text]]


@pytest.mark.parametrize("cell", ["#N/A", "#DIV/0!", "#SPILL!"])
def test_an_error_in_a_range_is_named(excel, cell):
    rows = [[16.0], [34.0], [cell], [75.0]]
    excel.put("A1", rows)
    shown = excel.enter("D1", "=WEIBULL_FIT(A1:A4)")
    assert shown == message_of("WEIBULL_FIT", rows)
    assert cell in shown[0][1]


def test_blanks_booleans_dates_and_currency_are_read_as_they_are(excel):
    times = [[0.00001234], [None], [0.00002345], [0.00004321], [0.00005678]]
    status = [[True], [None], [False], [True], [True]]
    excel.put("A1", times).vba_set("NumberFormat", "$0.00")
    excel.put("B1", status)
    expected = weibull_xl.call("WEIBULL_FIT", times, status)
    assert_same(excel.enter("D1", "=WEIBULL_FIT(A1:A5,B1:B5,C1,C2,C3)"), expected)
    excel.put("K1", TIMES).vba_set("NumberFormat", "yyyy-mm-dd")
    assert_same(excel.enter("M1", "=WEIBULL_FIT(K1:K6)"), weibull_xl.call("WEIBULL_FIT", TIMES))
    # A user's own macro can pass these types, and whole numbers too.
    typed = VBAArray([(1, 3)], items=[VBADate(45000.5), VBACurrency("46000.25"), 47000])
    expected = weibull_xl.call("WEIBULL_FIT", [45000.5, 46000.25, 47000.0])
    assert_same(excel.call("WEIBULL_FIT", typed), expected)


def test_a_row_of_constants_stays_a_row(excel):
    expected = weibull_xl.call("MEDIAN_RANK", [[1.0, 2.0, 3.0]], 9.0)
    assert_same(excel.enter("A1", "=MEDIAN_RANK({1,2,3},9)"), expected)


def test_separate_ranges_are_refused_not_half_read(excel):
    excel.put("A1", TIMES)
    ((code, message),) = excel.enter("D1", "=WEIBULL_FIT((A1:A3,A5:A6))")
    assert (code, message[:39]) == ("#VALUE!", "Argument 1 is several separate ranges. ")


def test_whole_columns_are_trimmed_alike(excel):
    # The last rows are failures that are not marked, and another column goes further down.
    status = [["S"], [None], ["S"], [None], [None], [None]]
    excel.book.add_sheet("Other")
    excel.put("A1", TIMES)
    excel.put("Z40", [["note"]])
    excel.put("B1", status[:3], sheet=2)
    expected = weibull_xl.call("ADJ_RANK", TIMES, status)
    assert_same(excel.enter("D1", "=ADJ_RANK(A:A,Other!B:B)"), expected)
    _, _, details = excel.windows.calls[-1][0].items
    assert [cells.size for cells in details.items[1].items[:2]] == [40, 40]
    expected = weibull_xl.call("ADJ_RANK", TIMES[1:], status[1:])
    assert_same(excel.enter("F1", "=ADJ_RANK(A2:A1048576,Other!B2:B1048576)"), expected)


def test_whole_columns_that_start_on_different_rows_stay_unequal(excel):
    excel.put("A1", TIMES)
    excel.put("B1", STATUS)
    assert excel.enter("D1", "=WEIBULL_FIT(A:A,B2:B1048576)")[0][0] == "#VALUE!"


def test_a_full_column_of_1048576_rows_is_fitted(excel):
    times = (1000 * np.random.default_rng(1).weibull(1.5, 1_048_576)).tolist()
    column = VBAArray([(1, len(times)), (1, 1)], items=times)
    assert_same(excel.call("WEIBULL_FIT", column), weibull_xl.call("WEIBULL_FIT", times))


def test_a_result_may_pass_65536_rows(excel):
    ranks = np.arange(1.0, 70_001.0).tolist()
    shown = excel.call("MEDIAN_RANK", VBAArray([(1, len(ranks)), (1, 1)], items=ranks), 70_000.0)
    np.testing.assert_allclose(np.ravel(shown), (np.array(ranks) - 0.3) / 70_000.4, rtol=1e-12)


def test_an_oversized_array_formula_is_still_a_model(excel):
    excel.put("A1", TIMES)
    excel.range("D1:G20").vba_set("FormulaArray", "=WEIBULL_FIT(A1:A6)")
    assert excel.values("G20") == [["#N/A"]]
    expected = weibull_xl.call("B_LIFE", 0.1, weibull_xl.call("WEIBULL_FIT", TIMES))
    assert_same(excel.enter("J1", "=B_LIFE(10%,D1:G20)"), expected)


def test_an_unbound_table_spills_after_its_repair(excel):
    excel.put("A1", TIMES)
    excel.connected = False
    assert excel.enter("D1", "=WEIBULL_FIT(A1:A6)") == [["#NAME?"]]
    excel.connected = True
    excel.event("WxExcel_WorkbookOpen", excel.book)
    excel.values("D1")
    shown = excel.values(excel.range("D1").vba_get("SpillingToRange"))
    assert_same(shown, weibull_xl.call("WEIBULL_FIT", TIMES))


def test_the_self_check_workbook_passes_once_it_is_opened(excel, tmp_path):
    templates.write("self_check", tmp_path / "self_check.xlsx")
    excel.book = excel.app.open_workbook(tmp_path / "self_check.xlsx")
    assert ["PASS"] not in excel.values("A1:A5")
    excel.event("WxExcel_WorkbookOpen", excel.book)
    excel.book.vba_get("Calculate")
    assert ["PASS"] in excel.values("A1:A5")
