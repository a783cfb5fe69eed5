"""Typing a formula, Explain error and Repair formulas, in a real Calc."""

import zipfile

import pytest
import xlsxwriter

from weibull_xl import InputError, call
from weibull_xl.hosts.calc.extension.formulas import PREFIX, Call, calls

TIMES = [16, 34, 53, 75, 93, 120]
FIT = call("WEIBULL_FIT", TIMES)
FIT_CELLS = f"C1:D{len(FIT)}"
B10 = call("B_LIFE", 0.1, FIT)[0][0]


def message(name, *arguments):
    with pytest.raises(InputError) as refusal:
        call(name, *arguments)
    return str(refusal.value)


@pytest.fixture
def book(book):
    book.set("A1", TIMES)
    return book


def explained(book, cell):
    book.select(cell)
    return book.press("explain")


def test_calls_are_found_among_text_arrays_and_odd_sheet_names():
    inner = f'{PREFIX}WEIBULL_FIT($\'a;(b\'.A1:A6;{{1;2|3;4}};;"x;)""")'
    formula = f"{{={PREFIX}B_LIFE(MAX(1;2); {inner})}}"
    assert list(calls(formula)) == [
        Call("WEIBULL_FIT", ["$'a;(b'.A1:A6", "{1;2|3;4}", "", '"x;)"""'], whole=False),
        Call("B_LIFE", ["MAX(1;2)", inner], whole=True),
    ]
    assert not list(calls(f'="{PREFIX}B_LIFE(1)"'))


def test_a_typed_table_spreads_and_one_undo_takes_it_back(book):
    book.type("C1", "=WEIBULL_FIT(A1:A6)")
    assert book.values(FIT_CELLS) == FIT
    assert not book.has_bar()
    book.dispatch(".uno:Undo")
    assert book.values("Sheet1!") == [[time] for time in TIMES]


@pytest.mark.parametrize("in_the_way", ["mine", "two\nlines", 0, '=""'])
def test_a_typed_table_overwrites_nothing(book, in_the_way):
    book.type("D5", str(in_the_way))
    before = book.formulas("D5")
    book.type("C1", "=WEIBULL_FIT(A1:A6)")
    assert book.formulas("D5") == before
    assert book.values("C1:C2") == [[FIT[0][0]], [""]]
    assert book.has_bar()


def test_a_typed_table_spreads_once_its_data_are_mended_and_its_way_is_clear(book):
    book.set("A2", "soon")
    book.set("D5", "mine")
    book.type("C1", "=WEIBULL_FIT(A1:A6)")
    book.type("A2", str(TIMES[1]))
    assert book.has_bar()
    book.select("D5")
    book.dispatch(".uno:ClearContents")
    assert not book.has_bar()
    assert book.values(FIT_CELLS) == FIT


def test_a_typed_table_does_not_cover_its_own_inputs(book):
    book.type("C1", "=WEIBULL_FIT(A1:A6,,,D3)")
    assert book.values("C1:C2") == [[FIT[0][0]], [""]]
    assert book.has_bar()


def test_a_typed_failure_shows_a_bar_until_it_is_mended(book):
    book.type("C1", "=B_LIFE(10,2,100)")
    assert book.has_bar()
    book.type("C1", "=B_LIFE(0.1,2,100)")
    assert not book.has_bar()
    assert not book.formulas("C1")[0][0].startswith("{")


@pytest.mark.parametrize(
    ("formula", "remedy"),
    [
        ('=IF(C5="Mean",1,0)', "EXACT"),
        ('=IF("Mean"=$C$5,1,0)', "EXACT"),
        (f'=FIT_VALUE({FIT_CELLS},"Distribution")="Weibull"', "EXACT"),
        (f'=MATCH("Mean",C1:C{len(FIT)},0)', "FIT_VALUE"),
        (f'=COUNTIF({FIT_CELLS},"Mean")', "FIT_VALUE"),
    ],
)
def test_a_test_of_our_text_that_calc_gets_wrong_is_pointed_out(book, formula, remedy):
    book.array(FIT_CELLS, "=WEIBULL_FIT(A1:A6)")
    book.type("F1", formula)
    assert book.has_bar()
    assert remedy in explained(book, "F1")


def test_the_sound_ways_to_test_our_text_work_and_get_no_warning(book):
    book.array(FIT_CELLS, "=WEIBULL_FIT(A1:A6)")
    book.set("B1", "x")
    for formula in ['=EXACT(C5,"Mean")', '=C5&""="Mean"', '=IF(B1="x",B_LIFE(0.1,2,3)>0,0)']:
        book.type("F1", formula)
        assert (book.value("F1"), book.has_bar()) == (1, False)


def test_explain_error_gives_each_cell_its_own_message(book):
    book.set("B1", [10, -1, 0.1])
    book.formula("C1:C3", "=B_LIFE(B1,2,100)")
    book.formula("D1", "=C2*2")
    book.uno("document.Sheets[0].protect('')")
    assert explained(book, "C1") == message("B_LIFE", 10, 2, 100)
    assert explained(book, "C2") == message("B_LIFE", -1, 2, 100)
    assert explained(book, "D1") == "The error comes from C2. " + message("B_LIFE", -1, 2, 100)
    assert explained(book, "C3").startswith("C3 has no error.")


def test_explain_error_finds_the_inner_failure_and_one_on_another_sheet(book):
    book.set("A2", "soon")
    book.add_sheet("Other")
    book.formula("C1", "=B_LIFE(0.1,WEIBULL_FIT(A1:A6))")
    book.formula("Other!A1", "=Sheet1!C1+1")
    cause = message("WEIBULL_FIT", [16, "soon", *TIMES[2:]])
    assert explained(book, "C1") == cause
    assert explained(book, "Other!A1") == f"The error comes from C1 on the sheet Sheet1. {cause}"
    assert book.active_sheet() == "Other"


def test_explain_error_on_a_range_of_the_wrong_size(book):
    book.array("C1:D40", "=WEIBULL_FIT(A1:A6)")
    book.array("F1:G3", "=WEIBULL_FIT(A1:A6)")
    book.formula("I1", "=B_LIFE(0.1,C1:D40)")
    assert "this cell lies beyond it" in explained(book, "D40")
    assert f"is {len(FIT)} by 2 cells, and only 3 by 2 are shown" in explained(book, "G2")
    assert "refer to the filled cells only" in explained(book, "I1")


def test_explain_error_does_not_claim_other_errors(book):
    book.formula("C1", "=B_LIFE(0.1,2,100)/0")
    assert "#DIV/0!, which does not come from a Weibull function" in explained(book, "C1")


OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def link_to_addins(source, target, addins):
    """Copy a workbook, adding the links that Excel saves for the add-ins that it calls."""
    numbers = range(1, len(addins) + 1)
    references = "".join(f'<externalReference r:id="link{n}"/>' for n in numbers)
    relations = "".join(
        f'<Relationship Id="link{n}" Type="{OFFICE}/externalLink" Target="links/link{n}.xml"/>'
        for n in numbers
    )
    additions = {
        "xl/workbook.xml": ("</sheets>", f"<externalReferences>{references}</externalReferences>"),
        "xl/_rels/workbook.xml.rels": ('relationships">', relations),
    }
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            after, added = additions.get(name, ("", ""))
            new.writestr(name, old.read(name).decode().replace(after, after + added, 1))
        for n, addin in enumerate(addins, 1):
            new.writestr(
                f"xl/links/link{n}.xml",
                '<externalLink xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
                f'<externalBook xmlns:r="{OFFICE}" r:id="file"><sheetNames><sheetName val="S"/>'
                "</sheetNames></externalBook></externalLink>",
            )
            new.writestr(
                f"xl/links/_rels/link{n}.xml.rels",
                '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships'
                f'"><Relationship Id="file" Type="{OFFICE}/externalLinkPath" '
                f'Target="file:///C:/AddIns/{addin}" TargetMode="External"/></Relationships>',
            )


@pytest.fixture
def from_excel(calc, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "plain.xlsx") as workbook:
        sheet = workbook.add_worksheet("My data")
        sheet.write_column("A1", TIMES)
        sheet.write_dynamic_array_formula(FIT_CELLS, "=[2]!WEIBULL_FIT(A1:A6)")
        for row, formula in enumerate(
            [
                "=[2]!B_LIFE(0.1,_xlfn.ANCHORARRAY(C1))",
                "=_xlfn.SINGLE([2]!B_LIFE(0.1,[2]!WEIBULL_FIT('My data'!A1:A6)))",
                f"='C:\\Some one\\weibull_xl.xlam'!B_LIFE(0.1,{FIT_CELLS})",
                f"=_xludf.B_LIFE(0.1,{FIT_CELLS})",
                "=named",
                "=[1]!B_LIFE(0.1,2,3)",
                '="[2]!B_LIFE(1)"',
            ]
        ):
            sheet.write_formula(row, 5, formula)
        sheet.write_string("G1", "=[2]!B_LIFE(1)")
        workbook.define_name("named", "=[2]!B_LIFE(0.1,[2]!WEIBULL_FIT('My data'!$A$1:$A$6))")
    addins = ["another.xlam", "weibull_xl.xlam"]
    link_to_addins(tmp_path / "plain.xlsx", tmp_path / "linked.xlsx", addins)
    book = calc.open(tmp_path / "linked.xlsx")
    book.calculate()
    return book


def test_repair_binds_what_excel_saved_and_nothing_else(from_excel):
    assert "Repair formulas" in explained(from_excel, "C1")
    assert from_excel.press("repair") == "Repaired 6 formulas."
    assert from_excel.values(FIT_CELLS) == FIT
    assert from_excel.values("F1:F5") == [[B10]] * 5
    assert list(from_excel.errors("My data")) == ["F6"]  # The other add-in's B_LIFE.
    assert (from_excel.value("F7"), from_excel.value("G1")) == ("[2]!B_LIFE(1)", "=[2]!B_LIFE(1)")
    assert from_excel.press("repair") == "No formula needed repair."


def test_repair_binds_a_numbered_link_that_the_workbook_does_not_describe(calc, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "plain.xlsx") as workbook:
        workbook.add_worksheet().write_formula("A1", "=[1]!MEDIAN_RANK(1,10)")
    book = calc.open(tmp_path / "plain.xlsx")
    assert book.press("repair") == "Repaired 1 formula."
    assert book.value("A1") == pytest.approx(0.7 / 10.4)


def test_repair_says_which_sheet_is_protected(from_excel):
    from_excel.uno("document.Sheets[0].protect('')")
    assert "The sheet My data is protected, and has 5 formulas" in from_excel.press("repair")
    from_excel.uno("document.Sheets[0].unprotect('')")
    assert from_excel.press("repair") == "Repaired 5 formulas."
    assert from_excel.values("F1:F5") == [[B10]] * 5
