"""The value of one formula, given the cells it refers to."""

from collections.abc import Callable
from itertools import repeat

from weibull_xl.errors import InputError
from weibull_xl.functions import FUNCTIONS, call
from weibull_xl.workbooks.formulas.native import NATIVE
from weibull_xl.workbooks.formulas.parse import Call, FormulaError, Node, Reference, walk
from weibull_xl.workbooks.formulas.refs import Ref
from weibull_xl.workbooks.formulas.values import NA, Array, Error, Value, as_array, guarded, number

# These look at where their argument is, not at what it holds.
PLACES = ("ROW", "COLUMN", "ROWS", "COLUMNS")


def check_names(tree: Node) -> None:
    """Refuse a function that we could not work out."""
    for node in walk(tree):
        if isinstance(node, Call) and not any(node.name in s for s in (NATIVE, FUNCTIONS, PLACES)):
            raise FormulaError(f"{node.name} is not the add-in's, nor in formulas/native.py.")


def calls_add_in(tree: Node) -> bool:
    """Whether a formula needs the add-in."""
    return any(isinstance(node, Call) and node.name in FUNCTIONS for node in walk(tree))


def _is_block(node: Node) -> bool:
    return isinstance(node, Array) or (isinstance(node, Reference) and node.first != node.last)


def needs_array_entry(tree: Node) -> bool:
    """Whether a formula works through a range a cell at a time, as with Ctrl+Shift+Enter."""
    return any(
        _is_block(argument) and (node.name not in NATIVE or i not in NATIVE[node.name].ranges)
        for node in walk(tree)
        if isinstance(node, Call) and node.name not in (*FUNCTIONS, "ROWS", "COLUMNS")
        for i, argument in enumerate(node.arguments)
    )


def precedents(node: Node) -> list[Reference]:
    """The references whose values a formula needs."""
    if isinstance(node, Call) and node.name not in PLACES:
        return [found for argument in node.arguments for found in precedents(argument)]
    return [node] if isinstance(node, Reference) else []


def _add_in(name: str, values: list[Value]) -> Value:
    """An add-in function's result as both hosts show it, errors included."""
    arguments = [
        None
        if value is None
        else [[c.code if type(c) is Error else c for c in row] for row in as_array(value).rows()]
        for value in values
    ]
    try:
        return Array.of_rows(call(name, *arguments))
    except InputError as error:
        failed = Error(error.cell_error)
        return Array([failed, str(error)], 1, 2) if FUNCTIONS[name].returns_table else failed


def _check_no_padding(node: Call, values: list[Value]) -> None:
    """Calc refuses to call an add-in on a range that holds an error, such as #N/A padding."""
    for argument, value in zip(node.arguments, values, strict=True):
        cells = as_array(value).cells
        if isinstance(argument, Reference) and type(cells[0]) is not Error and NA in cells:
            raise FormulaError(f"{node.name} is given a range with #N/A: use phrases.unpadded.")


def _native(name: str, values: list[Value]) -> Value:
    body, ranges = NATIVE[name]
    values = [as_array(value) if i in ranges else value for i, value in enumerate(values)]
    spread = {i: v for i, v in enumerate(values) if isinstance(v, Array) and i not in ranges}
    if not spread:
        return guarded(body, *values)
    height = max(array.height for array in spread.values())
    width = max(array.width for array in spread.values())
    streams = [
        spread[i].stretched(height, width) if i in spread else repeat(value)
        for i, value in enumerate(values)
    ]
    return Array(list(map(guarded, repeat(body), *streams)), height, width)  # type: ignore[arg-type]


def _place(name: str, cells: Ref) -> Value:
    first, count = (cells.top, cells.height) if "ROW" in name else (cells.left, cells.width)
    if name.endswith("S"):
        return float(count)
    shape = (count, 1) if name == "ROW" else (1, count)
    return Array([first + i + 1.0 for i in range(count)], *shape)


def evaluate(tree: Node, fetch: Callable[[Ref], Array], at: Ref, down: int, across: int) -> Value:
    """The value of a formula in the cells `at`, to which it was filled `down` and `across`."""

    def value_of(node: Node) -> Value:
        if isinstance(node, Reference):
            result: Value = fetch(node.moved(down, across))
        elif not isinstance(node, Call):
            return node
        elif node.name in PLACES:
            cells = [a.moved(down, across) for a in node.arguments if isinstance(a, Reference)]
            result = _place(node.name, cells[0] if cells else at)
        elif node.name in FUNCTIONS:
            values = [value_of(argument) for argument in node.arguments]
            _check_no_padding(node, values)
            result = _add_in(node.name, values)
        elif node.name == "IF":
            result = branch(*node.arguments)
        else:
            result = _native(node.name, [value_of(argument) for argument in node.arguments])
        return result.cells[0] if isinstance(result, Array) and len(result.cells) == 1 else result

    def branch(condition: Node, then: Node, otherwise: Node = False) -> Value:
        test = value_of(condition)
        if isinstance(test, Array):
            return _native("IF", [test, value_of(then), value_of(otherwise)])
        truth = guarded(number, test)
        return truth if isinstance(truth, Error) else value_of(then if truth else otherwise)

    return value_of(tree)
