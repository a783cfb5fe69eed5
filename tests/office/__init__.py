"""A real, headless LibreOffice Calc with a private profile, for any test or benchmark.

Fixtures, there in every test folder. A test that uses one is marked `calc`, and is skipped if
LibreOffice 25.2 is missing. Each Calc starts once in a session, and a test's books close with it.

    calc        a Calc with the add-in, built from the working tree
    bare_calc   a Calc without it
    book        a new, empty workbook in `calc`

Fixtures of a wider scope take `session_calc` or `session_bare_calc`, and close their own books.
Outside pytest, use `with Calc() as calc:` or `Calc(addin=False)`.

    book = calc.open(path)             # or calc.new(). The file itself is never changed.
    book.set("A2", [16, 34, None])     # a value, a column, or rows; text stays text; None clears
    book.clear("Data!A2:C500")
    book.formula("C1", "=B_LIFE(0.1,1.5,'My data'!A2)")    # as Excel writes it; a range is filled
    book.array("E1:F13", "=WEIBULL_FIT(A2:A12)")
    book.type("E1", "=B_LIFE(0.1,2,9)")  # as at the keyboard: a table spreads by itself
    book.calculate()                   # everything afresh: an opened file may show cached values
    book.value("C1")                   # a float, text, "" for a blank, or "#N/A", "Err:504"...
    book.values("E1:F13")              # rows. "Data!" is that whole sheet, from A1
    book.text("C1")                    # as the cell shows it
    book.formulas("E1:F13")            # rows, in Calc's own syntax
    book.errors("Data")                # {"B7": "#N/A"}
    book.sheets()                      # names;  book.add_sheet(name);  book.active_sheet()
    book.charts("Plot")                # [Chart(name, title, [Series(name, x, y, ranges)])]
    book.select("A1:B12")
    book.press("probability")          # dispatch a button of ACTIONS; returns its message, or ""
    book.has_bar()                     # whether the add-in shows a message above the sheet
    book.save(path)                    # .xlsx or .ods
    book.render(folder)                # a PNG of each sheet
    book.uno("document.Sheets.Count")  # anything else: an expression, run in LibreOffice's Python

An address is "A1", "A1:B2", "Sheet!A1", "'A sheet'!A1" or a defined name; with no sheet it is on
the first. A boolean reads back as 1.0 or 0.0, and a missing chart point as None.

    python -m tests.office.render FILE.xlsx OUTDIR [--recalculate] [--bare] [--view whole|print]
"""

from tests.office.client import Book, Calc, CalcError, Chart, Series, available

__all__ = ["Book", "Calc", "CalcError", "Chart", "Series", "available"]
