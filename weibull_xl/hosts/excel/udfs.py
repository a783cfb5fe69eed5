"""Every worksheet function as an xlwings UDF, for the stock xlwings add-in.

Put ``weibull_xl.hosts.excel.udfs`` under "UDF Modules" on its ribbon and press Import Functions.
"""

from collections.abc import Callable, Sequence
from inspect import Parameter, Signature
from typing import Any

import xlwings as xw

from weibull_xl.cells.tables import Table
from weibull_xl.functions import FUNCTIONS
from weibull_xl.functions.declare import Function
from weibull_xl.hosts.answer import answer
from weibull_xl.hosts.excel.values import arguments_in, cells_out
from weibull_xl.hosts.excel.vba_code import CATEGORY, argument_help, parameter_name


class _Unread(xw.conversion.Accessor):
    """Leaves a range as a range. Even "raw" reads Range.Value, which rounds currency cells."""

    @classmethod
    def reader(cls, options: object) -> Any:
        def keep_range(context: Any) -> None:
            if context.range is not None:
                context.value = context.range

        return xw.conversion.Pipeline([keep_range])


def _calculate(name: str, given: Sequence[Any]) -> Table:
    """A failure is text: pywin32 cannot send an error value, and the stock VBA makes none."""
    values = list(given)
    for i, value in enumerate(given):
        if isinstance(value, xw.Range):
            if value.api.Areas.Count > 1:
                return [[f"#VALUE! Argument {i + 1} is several separate ranges. Give one block."]]
            values[i] = value.api.Value2
    reply = answer(name, arguments_in(values))
    return [[f"{reply.error} {reply.message}"]] if reply.error else cells_out(reply.rows)


def _udf(function: Function) -> Callable[..., Any]:
    def udf(*given):  # type: ignore[no-untyped-def]  # xlwings would take hints for converters.
        return _calculate(function.name, given)

    names = [parameter_name(argument) for argument in function.arguments]
    udf.__name__, udf.__doc__ = function.name, function.summary
    udf.__signature__ = Signature(  # type: ignore[attr-defined]
        [Parameter(name, Parameter.POSITIONAL_OR_KEYWORD, default=None) for name in names]
    )
    for name, argument in zip(names, function.arguments, strict=True):
        xw.arg(name, _Unread, doc=argument_help(argument))(udf)
    return xw.func(category=CATEGORY)(xw.ret("raw")(udf))


globals().update({name: _udf(function) for name, function in FUNCTIONS.items()})
