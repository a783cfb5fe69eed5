"""Every declared function, entered in the cells of a real Calc."""

import re
import zipfile

import pytest
from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from weibull_xl import InputError, call
from weibull_xl.functions import FUNCTIONS, resolve
from weibull_xl.functions.examples import TOLERANCE, Result

GRINDER = FUNCTIONS["WEIBULL_FIT"].example.arguments[0].rows()


class Inputs:
    """Lays a call's arguments out side by side on the sheet Inputs, and writes its formula."""

    def __init__(self, book):
        self.book, self.column = book, 0
        book.add_sheet("Inputs")

    def reference(self, cells):
        rows = cells if isinstance(cells, list) else [[cells]]
        left, self.column = self.column, self.column + len(rows[0])
        self.book.set(f"Inputs!{xl_rowcol_to_cell(0, left)}", rows)
        return f"Inputs!{xl_range(0, left, len(rows) - 1, self.column - 1)}"

    def formula(self, name, arguments):
        texts = [
            self.formula(*given) if isinstance(given, Result) else self.reference(resolve(given))
            for given in arguments
        ]
        return f"{name}({','.join(texts)})"


def enter(book, formula, like):
    cells = xl_range(0, 0, len(like) - 1, len(like[0]) - 1)
    book.array(cells, formula)
    return cells


def near(cell):
    if isinstance(cell, str):
        return [cell[:-1] + str((int(cell[-1]) + 1) % 10)] if cell[-1:].isdigit() else []
    return [] if cell is None else [cell * 1.01, cell + 1, cell * 10]


def changed(arguments):
    """The arguments with one number or date a little different, for each in turn."""
    for position, given in enumerate(arguments):
        rows = given if isinstance(given, list) else [[given]]
        for i, row in enumerate(rows):
            for j, other in ((j, other) for j, cell in enumerate(row) for other in near(cell)):
                edited = [list(line) for line in rows]
                edited[i][j] = other
                yield [*arguments[:position], edited, *arguments[position + 1 :]]


@pytest.fixture(scope="module")
def shared_book(session_calc):
    book = session_calc.new()
    yield book
    book.close()


@pytest.fixture
def inputs(shared_book):
    """One workbook serves all the functions, as a new one costs more than a test."""
    yield Inputs(shared_book)
    shared_book.clear("A:AZ")
    shared_book.uno("document.Sheets.removeByName('Inputs')")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_example_gives_its_known_value_and_what_python_gives(inputs, name):
    function = FUNCTIONS[name]
    example = function.example
    expected = call(name, *map(resolve, example.arguments))
    # Every argument that the example leaves out is given, as an empty cell.
    padding = [None] * (len(function.arguments) - len(example.arguments))
    cells = enter(inputs.book, inputs.formula(name, [*example.arguments, *padding]), expected)
    shown = inputs.book.values(cells)
    assert shown == expected
    row, column = example.at
    assert shown[row][column] == pytest.approx(example.expected, rel=TOLERANCE)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_result_follows_a_changed_input(inputs, name):
    arguments = [resolve(given) for given in FUNCTIONS[name].example.arguments]
    before = call(name, *arguments)
    cells = enter(inputs.book, inputs.formula(name, arguments), before)
    assert inputs.book.values(cells) == before
    for edited in changed(arguments):
        try:
            after = call(name, *edited)
        except InputError:
            continue
        if after != before and len(after) == len(before):
            inputs.column = 0
            inputs.formula(name, edited)
            assert inputs.book.values(cells) == after
            return
    pytest.fail("No small change to the example's numbers changes its result.")


def test_the_function_wizard_has_every_function_with_its_help(book):
    described = book.uno(
        "[{p.Name: [(a.Name, a.Description) for a in p.Value or ()]"
        "  if p.Name == 'Arguments' else p.Value for p in one}"
        " for one in context.ServiceManager.createInstance("
        "  'com.sun.star.sheet.FunctionDescriptions')]"
    )
    wizard = {entry["Name"]: entry for entry in described}
    assert len(wizard) == len(described), "One of our names is also one of Calc's."
    for name, function in FUNCTIONS.items():
        assert wizard[name]["Description"].startswith(function.summary)
        for (shown, text), argument in zip(
            wizard[name]["Arguments"], function.arguments, strict=True
        ):
            assert shown == (f"[{argument.name}]" if argument.optional else argument.name)
            assert text == ("" if argument.optional else "Required. ") + argument.help


def test_failures_are_real_error_values_with_the_message_beside_them(book):
    book.set("A1", [[10, "S"], ["ten", "S"], [30, "S"]])
    book.array("D1:E1", "=WEIBULL_FIT(A1:A3)")
    book.formula("D2", '=IFERROR(WEIBULL_FIT(A1:A3),"caught")')
    book.formula("D3", "=BURN_IN_TIME(0.999,1000,3,1000)")
    book.formula("D4", "=ISERROR(BURN_IN_TIME(0.999,1000,3,1000))")
    with pytest.raises(InputError) as refusal:
        call("WEIBULL_FIT", [10, "ten", 30])
    assert book.values("D1:E1") == [["#VALUE!", str(refusal.value)]]
    assert book.errors("Sheet1") == {"D1": "#VALUE!", "D3": "#NUM!"}
    assert (book.value("D2"), book.value("D4")) == ("caught", 1)


def test_a_macro_can_call_a_function_without_a_workbook(book):
    access = "context.ServiceManager.createInstance('com.sun.star.sheet.FunctionAccess')"
    assert book.uno(f"{access}.callFunction('RELIABILITY', (0.0, 2.0, 100.0))") == ((1,),)


def test_text_in_a_result_stays_text(book):
    book.set("A1", [["Name", "Value"], ["Sum", "=1+1"], ["Word", "Überholung 故障"]])
    book.formula("D1:D2", "=FIT_VALUE($A$1:$B$3,A2)")
    assert book.values("D1:D2") == [["=1+1"], ["Überholung 故障"]]


@pytest.mark.parametrize("suffix", [".xlsx", ".ods"])
def test_a_saved_workbook_calculates_again(calc, book, tmp_path, suffix):
    book.set("A1", GRINDER)
    book.array("C1", f"=B_LIFE(0.1,WEIBULL_FIT(A1:A{len(GRINDER)},,,,B1))")
    book.save(tmp_path / f"saved{suffix}")
    again = calc.open(tmp_path / f"saved{suffix}")
    assert again.values("C1") == call("B_LIFE", 0.1, call("WEIBULL_FIT", GRINDER))
    again.set("A1", 123456)
    fit = call("WEIBULL_FIT", [[123456], *GRINDER[1:]])
    assert again.values("C1") == call("B_LIFE", 0.1, fit)


def test_an_xlsx_file_keeps_the_bare_names(book, tmp_path):
    for row, name in enumerate(FUNCTIONS, 1):
        book.formula(f"A{row}", f"={name}(B1)")
    book.save(tmp_path / "saved.xlsx")
    with zipfile.ZipFile(tmp_path / "saved.xlsx") as saved:
        sheet = saved.read("xl/worksheets/sheet1.xml").decode()
    assert re.findall(r"<f[^>]*>([^<]*)</f>", sheet) == [f"{name}(B1)" for name in FUNCTIONS]
