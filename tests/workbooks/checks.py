"""Comparisons of a built workbook with what Calc makes of it."""

import math

from weibull_xl.workbooks.formulas.refs import Ref


def _same(ours, theirs):
    if isinstance(ours, str) and ours.startswith("#"):
        # The hosts name some errors differently: #NUM! can be Err:502.
        return isinstance(theirs, str) and theirs.startswith(("#", "Err:"))
    if isinstance(ours, float | bool) and isinstance(theirs, float):
        return math.isclose(ours, theirs, rel_tol=1e-8, abs_tol=1e-12)
    return ("" if ours is None else ours) == theirs


def differences(built, opened):
    """Recalculate in Calc, and list the cells where it disagrees with the `Book` that was built."""
    opened.calculate()
    found = []
    for name in opened.sheets():
        theirs = opened.values(f"{name}!")
        ours = built.values(Ref(name, 0, 0, len(theirs), len(theirs[0])))
        found += [
            (name, Ref(name, i, j).address, a, b)
            for i, rows in enumerate(zip(ours, theirs, strict=True))
            for j, (a, b) in enumerate(zip(*rows, strict=True))
            if not _same(a, b)
        ]
    return found


def drawn(series):
    """The points of a series that Calc draws."""
    pairs = zip(series.x, series.y, strict=True)
    return [(x, y) for x, y in pairs if isinstance(x, float) and isinstance(y, float)]


def ticks(chart):
    """The labels across and up a chart whose axes are drawn from cells, each with its place."""
    labels = [(s.name, *drawn(s)[0]) for s in chart.series if len(s.y) == 1 and drawn(s)]
    labels = [label for label in labels if label[0].strip() and "\n" not in label[0]]
    up = {name: y for name, x, y in labels if x == 0 and name.endswith("%")}
    return {name: x for name, x, y in labels if y == 0 and name not in up}, up
