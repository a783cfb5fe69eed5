"""Spotting a formula that Calc will get wrong because it tests the text of one of our results.

Calc compares texts by their place in the workbook's pool of strings, and leaves the text in an
add-in's array out of that pool. So E5="Significant" is FALSE whatever E5 shows, and look-ups miss.
"""

import re
from typing import Any

from .formulas import OPERAND, body, calls
from .sheets import inputs, referred

_COMPARED = re.compile(rf'({OPERAND})\s*(?:=|<>)\s*"[^"]|[^"]"\s*(?:=|<>)\s*({OPERAND})')
_PICKED_AND_COMPARED = re.compile(r'ORG\.[\w.]+\([^()]*\)\s*(?:=|<>)\s*"[^"]')
_LOOKED_UP = re.compile(r'(?:LOOKUP|MATCH)\(\s*"|(?:COUNT|SUM)IFS?\([^()]*;\s*"[A-Za-z]')


def _is_ours(cells: Any) -> bool:
    return cells is not None and any(c.whole for c in calls(cells.getCellByPosition(0, 0).Formula))


def warning(document: Any, cell: Any) -> str:
    """What to write instead, or "" if the cell's formula is sound as far as we can see."""
    formula = body(cell.Formula) if cell.Type.value == "FORMULA" else ""
    compared = (left or right for left, right in _COMPARED.findall(formula))
    if _PICKED_AND_COMPARED.search(formula) or any(
        _is_ours(referred(document, cell.Spreadsheet, text)) for text in compared
    ):
        return (
            "Calc's = and <> do not see the text that an add-in returns, so this test may be "
            'wrong. Write EXACT(E5,"text") in place of E5="text".'
        )
    if _LOOKED_UP.search(formula) and any(map(_is_ours, inputs(document, cell))):
        return (
            "Calc's look-ups and counts do not find the text that an add-in returns. Use "
            'FIT_VALUE(table,"label") to pick a value from a result.'
        )
    return ""
