"""Repair formulas: bind calls to our functions that Calc could not, and touch nothing else."""

import re
from functools import partial
from typing import Any

from .formulas import PREFIX, body, outside_quotes
from .settings import ARGUMENTS
from .sheets import array_around, formula_cells, one_step, paused, referred

# Excel puts the add-in before the name: as a link's number, as a file, or as "unknown".
_FILE = r"weibull_xl[^'!\\/]*\.xlam"
_OWNER = rf"\[(?P<link>\d+)\]!|'(?:[^']|'')*?{_FILE}'!|{_FILE}!|_xludf\."
_NAME = "|".join(ARGUMENTS)
_CALL = rf"(?<![\w.!])(?:{_OWNER})?(?:{re.escape(PREFIX)})?(?P<name>{_NAME})(?=\()"
_ANY_NAME = re.compile(_NAME, re.IGNORECASE)
# How a file holds Excel's E2#, the whole result of the formula in E2, and its @.
_SPILL = r"_xlfn\.anchorarray\((?P<anchor>(?:'(?:[^']|'')*'|[^()'])+)\)"
_SINGLE = r"_xlfn\.single(?=\()"


def _bound(document: Any, match: re.Match[str]) -> str:
    number = int(match["link"] or 0)
    for file in document.ExternalDocLinks.ElementNames[number - 1 : number] if number else ():
        # For a link that the workbook does not describe, Calc gives the number as the file.
        if not file.isdigit() and not re.search(_FILE, file, re.IGNORECASE):
            return match.group()  # Another add-in's function of the same name.
    return PREFIX + match["name"].upper()


def _spilled_range(document: Any, sheet: Any, match: re.Match[str]) -> str:
    anchor = referred(document, sheet, match["anchor"])
    return match.group() if anchor is None else array_around(anchor).AbsoluteName


def repaired(document: Any, sheet: Any, formula: str) -> str:
    """The formula as it should be. One that calls none of our functions comes back unchanged."""
    if not _ANY_NAME.search(formula):
        return formula
    bound = outside_quotes(formula, _CALL, partial(_bound, document))
    if PREFIX not in bound:
        return formula
    bound = outside_quotes(bound, _SPILL, partial(_spilled_range, document, sheet))
    return outside_quotes(bound, _SINGLE, lambda _: "")


def _repair_names(document: Any, sheet: Any, names: Any) -> int:
    count = 0
    for name in names:
        content = repaired(document, sheet, name.Content)
        if content != name.Content:
            name.Content = content
            count += 1
    return count


def _repair_cells(document: Any, sheet: Any) -> tuple[int, int]:
    """How many formulas were repaired, and how many are locked."""
    mended, locked = 0, set()
    for column, row, formula in list(formula_cells(sheet)):
        better = repaired(document, sheet, formula)
        if better == formula:
            continue
        cell = sheet.getCellByPosition(column, row)
        if cell.Formula != formula:  # Part of an array that has just been repaired.
            continue
        if sheet.isProtected() and cell.CellProtection.IsLocked:
            locked.add(array_around(cell).AbsoluteName)
            continue
        if formula.startswith("{"):
            array_around(cell).setArrayFormula(f"={body(better)}")
        else:
            cell.setFormula(better)
        mended += cell.Formula != formula
    return mended, len(locked)


def _formulas(count: int) -> str:
    return "1 formula" if count == 1 else f"{count:,} formulas"


def repair(document: Any) -> str:
    """Repair the workbook, and say what was done."""
    count, notes = 0, []
    with one_step(document, "Repair formulas"), paused(document):
        for sheet in document.Sheets:
            mended, locked = _repair_cells(document, sheet)
            count += mended
            if locked:
                notes.append(
                    f"The sheet {sheet.Name} is protected, and has {_formulas(locked)} to repair. "
                    "Unprotect it, and press Repair formulas again."
                )
        # Names come last: changing one makes Calc read every unbound formula again, and worse.
        count += _repair_names(document, document.Sheets[0], document.NamedRanges)
        count += sum(_repair_names(document, sheet, sheet.NamedRanges) for sheet in document.Sheets)
    if count:
        notes.insert(0, f"Repaired {_formulas(count)}.")
    return " ".join(notes) or "No formula needed repair."
