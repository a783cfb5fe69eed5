"""Entering formulas that are written as Excel has them: in English, in A1 form, with commas."""

from typing import Any

from .formulas import outside_quotes

# From com.sun.star.sheet: FormulaLanguage, AddressConvention and FormulaMapGroup.
_XL_ENGLISH = 4
_XL_A1 = 1
_ALL_EXCEPT_SPECIAL = 0x7FFFFFFF


class ExcelSyntax:
    """Calc's own parser, set up so that the user's language and separators make no difference."""

    def __init__(self, document: Any) -> None:
        mapper = document.createInstance("com.sun.star.sheet.FormulaOpCodeMapper")
        self._parser = document.createInstance("com.sun.star.sheet.FormulaParser")
        self._parser.CompileEnglish = True
        self._parser.FormulaConvention = _XL_A1
        self._parser.OpCodeMap = mapper.getAvailableMappings(_XL_ENGLISH, _ALL_EXCEPT_SPECIAL)

    def enter(self, cells: Any, formula: str, array: bool) -> None:
        """Enter one array formula over the range, or else fill it as from its first cell."""
        first = cells.getCellByPosition(0, 0)
        # A file marks Excel's newer functions with a prefix that no one types.
        typed = outside_quotes(formula.removeprefix("="), r"_xl(?:fn|ws)\.", lambda _: "")
        tokens = self._parser.parseFormula(typed, first.CellAddress)
        if array:
            cells.setArrayTokens(tokens)
            return
        for column in range(cells.Columns.Count):
            for row in range(cells.Rows.Count):
                cells.getCellByPosition(column, row).setTokens(tokens)
