"""Times with a failure mode beside each."""

import numpy as np

from weibull_xl.cells.aligned import check_lengths, is_value
from weibull_xl.cells.categories import categories, category
from weibull_xl.cells.grid import Cell, Cells, as_list, line
from weibull_xl.cells.life import Sample, read_life
from weibull_xl.cells.status import SUSPENDED, word_code


def _is_suspension(cell: Cell) -> bool:
    # "C" is more often the third of the modes A, B and C than "censored".
    name = category(cell).casefold()
    return name in ("", "0", "-", "none") or (name != "c" and word_code(cell) == SUSPENDED)


def read_modes(
    times: Cells, modes: Cells, qty: Cells
) -> tuple[Sample, tuple[str, ...], np.ndarray]:
    """The life data, the modes' names, and each row's position in them (-1 for a suspension)."""
    times.require()
    modes.require()
    ages, named = line(times), line(modes)
    check_lengths([ages, named])
    cells, given = as_list(named.cells), as_list(ages.cells)
    top = next((row for row, cell in enumerate(given) if is_value(cell)), 0)
    used = set(cells[top:])
    codes = {cell: "S" if _is_suspension(cell) else "F" for cell in used}
    status: list[Cell] = [
        # Above the data, a mode that the data also use stands beside a mistyped time.
        cell if cell not in used or (cell is None and (age is None or row < top)) else codes[cell]
        for row, (cell, age) in enumerate(zip(cells, given, strict=True))
    ]
    sample = read_life(times, Cells(modes.name, status), qty)
    failures = named._replace(cells=[c if codes.get(c) == "F" else None for c in cells])
    return sample, *categories(failures, sample.lead.start + sample.positions)
