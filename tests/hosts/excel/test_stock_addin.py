"""The route through the stock xlwings add-in's "UDF Modules", with xlwings' own Windows code."""

import re

import pytest
import pyvbaanalysis
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray

import weibull_xl
from tests.hosts.excel.comparing import assert_same
from tests.hosts.excel.model import as_rows, plain
from weibull_xl.functions import FUNCTIONS, resolve

pytestmark = pytest.mark.wine


def call_udf(excel, name, *arguments):
    """The line of a stock wrapper: XLPy.CallUDF(module, name, Array(...))."""

    def given(argument):
        if not isinstance(argument, list):
            return MISSING if argument is None else argument
        cells = [
            EMPTY if c is None else c for column in zip(*argument, strict=True) for c in column
        ]
        return VBAArray([(1, len(argument)), (1, len(argument[0]))], items=cells)

    left_out = [MISSING] * (len(FUNCTIONS[name].arguments) - len(arguments))
    items = [*map(given, arguments), *left_out]
    server = excel.app.interpreter.run("PythonServer", module="WxPython")
    array = VBAArray([(0, len(items) - 1)], items=items)
    result = server.CallUDF("weibull_xl.hosts.excel.udfs", name, array)
    return [list(map(plain, row)) for row in as_rows(result)]


def test_import_functions_finds_each_function_with_its_help(terminal):
    code, helps = terminal.ask("stock_wrappers")
    assert sorted(re.findall(r"(?m)^Function (\w+)", code)) == sorted(FUNCTIONS)
    findings = pyvbaanalysis.analyze_module(code)
    assert [f.message for f in findings if f.severity.value == "error"] == []
    for name, function in FUNCTIONS.items():
        wanted = [function.summary, *(argument.help for argument in function.arguments)]
        assert [text.removeprefix("Optional. ") for text in helps[name]] == wanted


def test_every_example_equals_the_call_from_python(excel):
    for name, function in FUNCTIONS.items():
        arguments = [resolve(given) for given in function.example.arguments]
        assert_same(call_udf(excel, name, *arguments), weibull_xl.call(name, *arguments))


def test_a_failure_is_its_message_and_no_traceback(excel):
    rows = [[1.0], [2.0], ["oops"]]
    with pytest.raises(weibull_xl.InputError) as raised:
        weibull_xl.call("WEIBULL_FIT", rows)
    assert call_udf(excel, "WEIBULL_FIT", rows) == [[f"#VALUE! {raised.value}"]]


def test_a_range_of_currency_cells_is_not_rounded(terminal):
    shown = terminal.ask("stock_call_on_range", "MEDIAN_RANK", [[1.00004]], 1, 2.0)
    assert shown == [[pytest.approx(0.70004 / 2.4, rel=1e-12)]]


def test_separate_ranges_are_refused(terminal):
    ((message,),) = terminal.ask("stock_call_on_range", "WEIBULL_FIT", [[1.0], [2.0]], 2)
    assert "several separate ranges" in message
