"""Two designs on one plot, from a column for each or from a table that names each row's design."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weibull_xl.cells.categories import categories
from weibull_xl.cells.grid import Field
from weibull_xl.cells.headers import role, words
from weibull_xl.errors import InputError
from weibull_xl.workbooks import phrases
from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.buttons.page import METHODS, Page, looked_up
from weibull_xl.workbooks.buttons.picked import Column
from weibull_xl.workbooks.charts.fitted import arguments, live_fit
from weibull_xl.workbooks.charts.probability import ProbabilityPlot
from weibull_xl.workbooks.formulas.refs import Ref
from weibull_xl.workbooks.phrases import blank_if_error, percent, rounded
from weibull_xl.workbooks.sheet import Content, F

_GROUP_WORDS = frozenset(
    "design group supplier vendor version variant type model material lot batch".split()  # noqa: SIM905
)


class _Designs(NamedTuple):
    """For each design its name, and its times and status or its whole table."""

    names: Sequence[Ref]
    data: Sequence[Sequence[Ref | None]]
    taken: str
    axis_title: str = "Time"
    # A formula that says how many rows are in neither design.
    left_out: str = '""'


def _groups(column: Column) -> bool:
    """Whether a column sorts the rows into a few groups."""
    filled = [cell for cell in column.values if cell is not None]
    return 2 <= len(set(filled)) <= len(filled) / (3 if column.is_numbers else 2)


def _design_column(columns: Sequence[Column]) -> Column | None:
    """The column that names each row's design, if the selection is laid out that way."""
    free = [c for c in columns if not c.is_status and role(c.header) != "qty"]
    numbers = [c for c in free if c.is_numbers and not c.is_label]
    named = [c for c in free if _GROUP_WORDS.issuperset(words(c.header)[:1] or "-") and _groups(c)]
    named = [c for c in named if not c.is_numbers or len(words(c.header)) == 1]
    times = [c for c in numbers if role(c.header)]
    found = named or [c for c in free if not c.is_numbers and _groups(c) and len(numbers) == 1]
    if not found and len(times) == 1:
        found = [c for c in free if c not in times and _groups(c)]
    if len(found) > 1:
        raise InputError(
            f"Both {found[0].title} and {found[1].title} could name the designs. Head only the "
            "right one Design."
        )
    return found[0] if found else None


def _side_by_side(page: Page, columns: Sequence[Column]) -> _Designs:
    def is_part(column: Column) -> bool:
        return column.is_status or role(column.header) == "qty"

    used = [c for c in columns if is_part(c) or (c.is_numbers and not c.is_label)]
    starts = [i for i, column in enumerate(used) if not is_part(column)]
    if len(starts) != 2:
        count = {0: "no column", 1: "one column"}.get(len(starts), f"{len(starts)} columns")
        raise InputError(f"The selection has {count} of times, and none that names two designs.")
    # A design's status and quantity stand on the same side of its times in both.
    cut = starts[1] - starts[0]
    blocks = (used[:cut], used[cut:])
    if len(blocks[1]) > 1 and len(blocks[0]) == 1 and not starts[0]:
        raise InputError(
            f"{blocks[1][1].title} could belong to one design or to both. Give each its own."
        )
    names, data, taken = [], [], []
    for letter, block, start in zip("AB", blocks, starts, strict=True):
        life = page.picked.life(block)
        headers = [used[i].header for i in starts]
        name = used[start].header[:40] if headers[0] != headers[1] else f"Design {letter}"
        names.append(page.setting(f"Name of design {letter}", name or letter, look.ANYTHING))
        page.picked.refuse_errors(life.table if "qty" in life.columns else life.lead.cells)
        data.append([life.table] if "qty" in life.columns else life.data[:2])
        taken.append(f"design {letter} has {life.taken}")
    return _Designs(names, data, "; ".join(taken))


def _by_name(page: Page, columns: Sequence[Column], design: Column) -> _Designs:
    life, work = page.picked.life([c for c in columns if c is not design]), page.work
    first = life.lead.body
    labels = page.picked.beside(design, first)
    field = Field(f"Column {design.title}", labels.values, start=first.top - page.picked.ref.top)
    levels, codes = categories(field, life.sample.positions)
    unnamed = np.zeros(first.height, bool)
    unnamed[life.sample.positions[codes < 0]] = True
    field.refuse(unnamed, "Name this row's design.")
    if len(levels) < 2:
        raise InputError(f"Column {design.title} names only one design.")
    can_list = len(",".join(levels)) < 250 and not any(set(name) & set(',"=') for name in levels)
    rule = look.one_of(levels) if can_list else look.ANYTHING

    def plain(text: Ref) -> str:
        return f'LOWER(TRIM(SUBSTITUTE({text},"\u00a0"," ")))'

    page.check_room(first)
    rows = work.array("Design of each row", plain(labels.body), first.height)
    names, data = [], []
    for letter, level in zip("AB", levels, strict=False):
        names.append(page.setting(f"Design {letter}", level, rule))
        key = work.value(f"Design {letter}", F(plain(names[-1])))
        table = work.space(f"Design {letter}", first.height + 1, len(life.columns))
        for j, (part, column) in enumerate(life.columns.items()):
            header = column.header if part == "status" and column.header else part.title()
            work.sheet.put(table.cell(0, j), header, look.WORKING)
            kept = f'IF(({rows}={key})*({column.body}<>""),{column.body},"")'
            work.sheet.array(table.body.column(j), kept, look.WORKING)
        data.append([table])
    filled = work.value("Rows in all", F(f'SUMPRODUCT(--({first}<>""))'))
    counts = "-".join(f'SUMPRODUCT(--({table.body.column(0)}<>""))' for (table,) in data)
    others = work.value("Rows in neither design", F(f"{filled}-{counts}"))
    left_out = f'IF({others}>0," Rows of other designs left out: "&{others}&".","")'
    taken = f"designs in {design.title}, {life.taken}"
    return _Designs(names, data, taken, life.axis_title, left_out)


def compare(page: Page) -> None:
    """Both fits on one paper, and COMPARE_LIFE's verdict."""
    columns, work = page.picked.columns(), page.work
    design = _design_column(columns)
    found = _by_name(page, columns, design) if design else _side_by_side(page, columns)
    method = page.setting("Method of the lines", "MLE", METHODS, "The test itself always uses MLE.")
    fraction = page.setting("Compare at", None, look.FRACTION, "10% for B10. Blank for the mean.")
    confidence = page.confidence()
    axis = page.time_axis(found.axis_title)

    (times_a, status_a), (times_b, status_b) = ((*data, None)[:2] for data in found.data)
    call = arguments(times_a, times_b, status_a, status_b, fraction, confidence)
    test = work.array("Comparison", f"COMPARE_LIFE({call})", 16, 2)
    fits = [
        live_fit(work, data, None, method, confidence, name=name, points=150)
        for data, name in zip(found.data, found.names, strict=True)
    ]
    counts = ("Failures", "Suspensions")
    rows: list[list[Content]] = [
        [label, *(F(blank_if_error(fit.table.lookup(label))) for fit in fits)]
        for label in ("Shape", "Scale", "B10", "Mean", *counts)
    ]
    page.table(["Weibull fit", "Design A", "Design B"], rows, counts=len(counts))
    labels = ("Ratio", "Lower", "Upper", "P", "Equal shape P")
    page.table(["Life of B over A", "Estimate"], [looked_up(test, label) for label in labels])
    page.notes(test.lookup("Notes"))
    caption = "Dashed: confidence bounds. Triangles: suspensions"
    groups = [fit.group for fit in fits]
    page.place("F7:M34", ProbabilityPlot("Two designs", groups, x=axis, caption=caption))

    a, b = found.names
    lower, upper = test.lookup("Lower"), test.lookup("Upper")
    life = f'IF({fraction}="","mean life","B"&ROUND(100*{fraction},6)&" life")'
    verdict = (
        f'IF({lower}>1,{b}&" has the longer ",IF({upper}<1,{a}&" has the longer ",'
        '"No difference is shown in "))'
    )
    answer = phrases.words(
        "{verdict}{life} at {level} confidence. {b} lasts {ratio} times as long as {a} "
        "(between {low} and {high}).{left_out}",
        verdict=verdict,
        life=life,
        level=percent(confidence),
        a=a,
        b=b,
        ratio=rounded(test.lookup("Ratio"), 3),
        low=rounded(lower, 3),
        high=rounded(upper, 3),
        left_out=found.left_out,
    )
    page.finish(found.taken, answer, test, *(fit.table for fit in fits))
