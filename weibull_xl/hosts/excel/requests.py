"""What the add-in's VBA can ask of Python.

Each answer is a list of rows. xlwings hands VBA one row as a flat array, and one cell as a scalar.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from weibull_xl import version
from weibull_xl.cells.tables import Table
from weibull_xl.errors import InputError, NoAnswerError
from weibull_xl.hosts.answer import answer
from weibull_xl.hosts.excel import vba_code
from weibull_xl.hosts.excel.values import arguments_in, cells_in, cells_out, long_texts
from weibull_xl.workbooks.selection import Selection

Reply = list[list[Any]]


def _installed_at() -> int | None:
    try:
        return Path(version.__file__).stat().st_mtime_ns
    except OSError:
        return None


STAMP = vba_code.stamp()
_STARTED_WITH = _installed_at()
_scratch_files: set[str] = set()


def package_has_changed() -> bool:
    """Whether an upgrade or a move has left this process running old code."""
    return _installed_at() != _STARTED_WITH


def _result(name: str, arguments: Sequence[object], whole: Sequence[object]) -> Table:
    """A failure is raised, and VBA makes the error value. No text in a result can pass for one."""
    reply = answer(name, arguments_in(arguments, whole))
    if reply.error:
        raise (NoAnswerError if reply.error == NoAnswerError.cell_error else InputError)(
            reply.message
        )
    return reply.rows


def _calculate(name: str, arguments: Sequence[object], whole: Sequence[object] = ()) -> Reply:
    return cells_out(_result(name, arguments, whole))


def _describe(name: str, arguments: Sequence[object], whole: Sequence[object]) -> Reply:
    """For Explain error: no failure, any text that was shortened, and the result's size."""
    rows = _result(name, arguments, whole)
    return [["", "\n\n".join(long_texts(rows)), len(rows), len(rows[0])]]


def _chart(
    key: str, sheet: str, row: int, column: int, values: object, sheet_names: Sequence[str]
) -> Reply:
    from weibull_xl.hosts import actions

    cells = cells_in(values if isinstance(values, tuple) else (values,))
    made = actions.chart(key, Selection(sheet, row - 1, column - 1, cells, sheet_names))
    _scratch_files.add(str(made.path))
    return [[str(made.path), made.name, False], *map(list, made.links)]


def _discard(path: str) -> Reply:
    """Delete a chart's workbook once it has been copied in."""
    if path in _scratch_files:
        _scratch_files.remove(path)
        with suppress(OSError):
            Path(path).unlink()
            Path(path).parent.rmdir()
    return [[""]]


def _template(key: str) -> Reply:
    from weibull_xl.hosts import actions

    return [[str(actions.new_from_template(key))]]


def _help(_key: str) -> Reply:
    from weibull_xl.hosts import actions

    return [[str(actions.help_page())]]


HANDLERS: dict[str, Callable[..., Reply]] = {
    "calculate": _calculate,
    "describe": _describe,
    "chart": _chart,
    "discard": _discard,
    "template": _template,
    "help": _help,
}
