"""Columns of names, such as failure modes and the levels of a factor."""

import numpy as np

from weibull_xl.cells.grid import Cell, Field, as_list, is_error


def category(cell: Cell) -> str:
    """A cell as the name of a category."""
    if isinstance(cell, bool):
        return "1" if cell else "0"
    return f"{cell:.15g}" if isinstance(cell, float) else cell or ""


def categories(field: Field, rows: np.ndarray) -> tuple[tuple[str, ...], np.ndarray]:
    """The distinct names in some rows, sorted, in any letter case; and each row's position in them.

    A blank row has the position -1.
    """
    cells = as_list(field.cells)
    given = [cells[row] for row in rows.tolist()]
    names: dict[str, tuple[bool, float, str]] = {}
    for cell in sorted(set(given) - {None}, key=category):
        if is_error(cell):
            raise field.fault(cells.index(cell), "")
        order = cell if isinstance(cell, float) else 0.0
        names.setdefault(category(cell).casefold(), (isinstance(cell, str), order, category(cell)))
    ordered = sorted(names, key=lambda name: (*names[name][:2], name))
    position = {name: i for i, name in enumerate(ordered)}
    code = {cell: position.get(category(cell).casefold(), -1) for cell in set(given)}
    return tuple(names[name][2] for name in ordered), np.array([code[cell] for cell in given], int)
