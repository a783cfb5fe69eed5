"""How a worksheet function is declared. Both hosts and the reference page are built from this."""

from collections.abc import Callable
from typing import NamedTuple

from weibull_xl.cells.tables import Rows
from weibull_xl.functions.examples import Example

Body = Callable[..., Rows]


class Argument(NamedTuple):
    """One argument, with its help for the Function Wizard."""

    name: str
    help: str
    optional: bool = False


class Function(NamedTuple):
    """A worksheet function. `body` takes one `Cells` for each argument and returns rows."""

    name: str
    family: str
    summary: str
    arguments: tuple[Argument, ...]
    # A table has room for a message beside its error; an elementwise result does not.
    returns_table: bool
    example: Example
    body: Body

    @property
    def signature(self) -> str:
        """The function as the help shows it, with optional arguments in brackets."""
        names = (f"[{a.name}]" if a.optional else a.name for a in self.arguments)
        return f"{self.name}({', '.join(names)})"


def optional(name: str, help: str) -> Argument:
    """An argument that may be left out or blank."""
    return Argument(name, help, optional=True)


class Family:
    """The functions of one module, in the order they are declared."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.functions: list[Function] = []

    def declare(
        self, *arguments: Argument, example: Example, returns_table: bool = True
    ) -> Callable[[Body], Body]:
        """Declare a function. Its name in capitals and its docstring are what the user sees."""

        def register(body: Body) -> Body:
            summary = " ".join((body.__doc__ or "").split())
            name = body.__name__.upper()
            self.functions.append(
                Function(name, self.title, summary, arguments, returns_table, example, body)
            )
            return body

        return register
