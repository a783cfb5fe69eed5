"""The sheets that the chart buttons make from a selection."""

from pathlib import Path

from weibull_xl.errors import InputError
from weibull_xl.workbooks.actions import ACTIONS
from weibull_xl.workbooks.buttons import designs, distributions, one_sample, stress, warranty
from weibull_xl.workbooks.buttons.page import Page
from weibull_xl.workbooks.selection import ChartSheet, Selection

_BUILDERS = {
    "probability": one_sample.probability,
    "overview": one_sample.overview,
    "compare": designs.compare,
    "distribution_id": distributions.distribution_id,
    "warranty": warranty.warranty,
    "life_stress": stress.life_stress,
}


def chart_sheet(key: str, selection: Selection, folder: Path) -> ChartSheet:
    """Write a button's sheet into `folder`. Raises InputError, saying what to select."""
    action = next((action for action in ACTIONS if action.key == key and key in _BUILDERS), None)
    if action is None:
        raise InputError(f"There is no chart called {key}.")
    try:
        page = Page(action.label, selection)
        _BUILDERS[key](page)
        page.check()
    except InputError as error:
        message = str(error)
        row = getattr(error, "row", None)
        if row is not None:
            # The functions count rows from the top of the range, and the user from the sheet's.
            message = message.replace(f", row {row + 1}:", f", row {selection.row + row + 1}:", 1)
        raise type(error)(f"{message}\n\n{action.tip[action.tip.index('Select') :]}") from None
    path = Path(folder) / f"{key}.xlsx"
    return ChartSheet(path, page.sheet.name, page.book.save_detached(path))
