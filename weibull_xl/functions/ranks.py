"""Ranks and plotting positions."""

from weibull_xl.cells.grid import Cells
from weibull_xl.cells.tables import Rows
from weibull_xl.errors import InputError
from weibull_xl.functions.declare import Argument, Family, optional
from weibull_xl.functions.examples import Example

family = Family("Ranks")


@family.declare(
    Argument("rank", "The rank, from 1 to n. An adjusted rank may be fractional."),
    Argument("n", "The number of units, failed or not."),
    optional("ranks", '"benard" (default) or "exact".'),
    example=Example((1, 10), 0.0673077, meaning="Benard's median rank, 1st of 10"),
    returns_table=False,
)
def median_rank(rank: Cells, n: Cells, ranks: Cells) -> Rows:
    """The fraction of the population estimated to have failed at a given rank."""
    size = n.rows()[0][0]
    rows = rank.rows()
    if not isinstance(size, float) or not all(isinstance(c, float) for r in rows for c in r):
        raise InputError("rank and n must be numbers.")
    return [[(c - 0.3) / (size + 0.4) for c in row] for row in rows]  # type: ignore[operator]
