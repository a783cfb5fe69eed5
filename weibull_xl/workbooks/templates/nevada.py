"""The Nevada sheet: coming returns and their cost, from shipments and returns by month."""

from typing import NamedTuple

from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.book import Book
from weibull_xl.workbooks.charts.axes import Axis
from weibull_xl.workbooks.charts.xy import XY, Series
from weibull_xl.workbooks.formulas.refs import Ref, quoted
from weibull_xl.workbooks.phrases import percent, unpadded, words
from weibull_xl.workbooks.sheet import F, Sheet
from weibull_xl.workbooks.templates import live
from weibull_xl.workbooks.templates.front import (
    HINT,
    PAGE_ROWS,
    TOP,
    headline,
    print_one_page,
    unprinted,
)
from weibull_xl.workbooks.templates.hand_warranty import AMOUNT, amount, at_a_cost
from weibull_xl.workbooks.templates.live import Check, first_of

MONTHS = 60

_FORECAST_WIDTHS = (7, 10, 12, 9.5, 9.5, 11, 12)
_LEFT, _PRINTED_MONTHS = len(_FORECAST_WIDTHS) + 1, 10
_WIDTH = _LEFT + 2 + _PRINTED_MONTHS
_TRIANGLE_TOP = TOP + 18
# The columns of WARRANTY_RETURNS that are shown, in its own order, and that of its notes.
_SHOWN = (
    "Months ahead",
    "Expected returns",
    "Running total",
    "Lower",
    "Upper",
    "Cost",
    "Running cost",
)
_NOTES = 11
# A month may be a name, a number or a date.
_MONTH = look.Rule({}, look.INPUT.but(num_format="[<3000]0;[<80000]mmm yy;0", bold=True))

_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug")
_SHIPPED = (1200, 1350, 1100, 1500, 1450, 1600, 1300, 1550)
_RETURNS = (
    (3, 5, 4, 7, 5, 6, 8, 6),
    (4, 5, 7, 5, 8, 6, 9),
    (2, 5, 4, 6, 5, 7),
    (5, 6, 8, 6, 9),
    (4, 7, 6, 8),
    (5, 6, 9),
    (3, 6),
    (5,),
)
_PROMPT = "Enter or paste the units shipped in each month, and their returns, in the yellow cells."
_ABSENT = (
    "The add-in is not loaded, and this sheet needs it. The forecast from units grouped by age, on "
    "the first sheet and By hand, works without it."
)
_HOW = (
    "A row for each month of shipment, oldest first, and a column for each month of return. Enter "
    "0 for a month with no returns. The example is made up."
)


class _Settings(NamedTuple):
    ahead: Ref
    warranty: Ref
    future: Ref
    cost: Ref
    confidence: Ref

    def checks(self) -> list[Check]:
        """What each must be."""
        ahead, warranty, future, cost, confidence = self
        return [
            live.number_check(
                ahead,
                f"AND({ahead}>=1,{ahead}<={MONTHS},{ahead}=INT({ahead}))",
                f"Enter the months to forecast, from 1 to {MONTHS}.",
            ),
            live.number_check(
                warranty, f"{warranty}>0", "Enter a warranty above zero, or none.", True
            ),
            live.number_check(
                future, f"{future}>=0", "Enter future shipments of zero or more.", True
            ),
            live.cost_check(cost),
            live.confidence_check(confidence),
        ]


def _settings(sheet: Sheet) -> _Settings:
    months = look.Rule(
        {"validate": "integer", "criteria": "between", "minimum": 1, "maximum": MONTHS}
        | {"error_message": f"Enter a whole number from 1 to {MONTHS}."}
    )
    rows = (
        ("Months to forecast", 12, months, f"Up to {MONTHS}"),
        ("Warranty (months)", 12, look.POSITIVE, "Blank if it never ends"),
        ("Future shipments", 0, look.NOT_NEGATIVE, "Units in each coming month"),
        ("Cost of a return", 50, look.NOT_NEGATIVE, "In your currency; may be blank"),
        ("Confidence", 0.9, live.CONFIDENCE, "For the bounds on the running total"),
    )
    first = sheet.headers(Ref(sheet.name, TOP, 0), ["Settings", *[None] * (_LEFT - 2)])
    cells = []
    for i, (label, value, rule, hint) in enumerate(rows, 1):
        cells.append(sheet.input(first.row(i).sized(1, 3), label, value, rule))
        sheet.put(first.row(i).column(3, _LEFT - 4), hint, HINT)
    return _Settings(*cells)


def _triangle(sheet: Sheet) -> tuple[Ref, Ref]:
    """The input cells. Returns the shipments and the returns, without their labels."""
    corner = Ref(sheet.name, _TRIANGLE_TOP, _LEFT)
    sheet.put(corner.cell(-2), "Shipments and returns", look.SECTION)
    sheet.put(corner.cell(-1), _HOW, look.NOTE.but(text_wrap=False))
    sheet.inputs(corner, "Month", _NAMES, MONTHS, _MONTH)
    shipped = sheet.inputs(corner.cell(0, 1), "Shipped", _SHIPPED, MONTHS, look.WHOLE)
    sheet.data(corner.cell(0, 2), [[*_NAMES, *[None] * (MONTHS - len(_NAMES))]], _MONTH.style)
    grid: list[list[int | None]] = [[None] * MONTHS for _ in range(MONTHS)]
    for month, counts in enumerate(_RETURNS):
        grid[month][month : month + len(counts)] = counts
    returns = sheet.data(corner.cell(1, 2), grid, look.WHOLE.style)
    sheet.setting("data_validation", *returns.corners, look.WHOLE.validation)
    first = returns.cell()
    too_early = f"ROW()-ROW({first})>COLUMN()-COLUMN({first})"
    sheet.flag(returns, f'AND({too_early},{returns.each}="")', bg_color="#F5F6F7")
    return shipped, returns


def _data_checks(shipped: Ref, returns: Ref) -> list[Check]:
    below = shipped.sized(2000, MONTHS + 1).row(MONTHS, 2000 - MONTHS)
    beside = returns.column(MONTHS, MONTHS)
    room = f"The data run past the {MONTHS} yellow months, so nothing is calculated. {live.NO_ROOM}"
    _, *others = live.data_checks([shipped, returns], _PROMPT)
    return [
        Check(f"COUNTA({below},{beside})>0", quoted(room)),
        *others,
        Check(f"COUNTA({returns})=0", quoted(_PROMPT)),
    ]


def _chart(table: Ref, confidence: Ref) -> XY:
    month, each, total, lower, upper = map(table.column, range(5))
    bounds = words("{level} prediction bounds", level=percent(confidence))
    return XY(
        "Returns to come",
        Axis("Months ahead", low=0),
        Axis("Returns", low=0),
        [
            Series("points", month, each, "In that month", group=1),
            Series("line", month, total, "Running total"),
            Series("bound", month, lower, F(f'IF(COUNT({lower})>0,{bounds},"No bounds")')),
            Series("bound", month, upper),
        ],
    )


def add_sheet(book: Book) -> None:
    """Add the sheet, with a made-up example."""
    sheet = book.sheet("Nevada", [*_FORECAST_WIDTHS, 2, 8, 9, *[7.5] * MONTHS])
    sheet.title(
        "Returns by month, from a Nevada chart",
        "This sheet has its own data. Clear the yellow table, and paste your shipments and returns "
        "as values.",
    )
    work, given = sheet.work, _settings(sheet)
    shipped, returns = _triangle(sheet)
    ages = work.array("NEVADA_DATA", f"NEVADA_DATA({shipped},{returns})", 2 * MONTHS + 1, 3)
    call = f"WARRANTY_RETURNS({unpadded(ages)},,,{','.join(map(str, given))})"
    found = work.array("WARRANTY_RETURNS", call, MONTHS + 1, _NOTES + 1)
    add_in = live.AddIn(work, [*_data_checks(shipped, returns), *given.checks()], ages)

    said = Ref(sheet.name, TOP + len(given) + 1, 0, 5, _LEFT - 1)
    # A failed table repeats its message in every row, so nothing is read from one.
    working = f"NOT(ISERROR({found.cell()}))"
    notes = f'IF({working},"Notes: "&{found.cell(1, _NOTES)},"")'
    sheet.put(said, F(add_in.value(notes)), look.NOTE.but(valign="vcenter"))
    for j, header in enumerate(_SHOWN):
        sheet.put(said.cell(said.height, j).sized(2), header, look.HEADER)
    table = sheet.fill(
        said.cell(said.height + 2).sized(MONTHS, len(_SHOWN)),
        f'IF({working},{add_in.value(found.body.each)},"")',
        [look.COUNT, AMOUNT, AMOUNT, look.COUNT, look.COUNT, AMOUNT, AMOUNT],
    )
    sheet.place(Ref(sheet.name, TOP, _LEFT, 15, _WIDTH - _LEFT), _chart(table, given.confidence))

    total, lower, upper, _, cost = (
        work.value(f"Nevada: {header}", F(f'IFERROR(INDEX({table.column(j)},{given.ahead}),"")'))
        for j, header in enumerate(_SHOWN[2:], 2)
    )
    sentence = words(
        "From {back} returns among {sent} units so far, expect {total} more in the next "
        "{months}{cost}. With {level} confidence there will be between {lower} and {upper}.",
        back=f"FIXED(SUM({returns}),0)",
        sent=f"FIXED(SUM({shipped}),0)",
        total=amount(total),
        months=f'IF({given.ahead}=1,"month",{given.ahead}&" months")',
        cost=at_a_cost(cost),
        level=percent(given.confidence),
        lower=f"FIXED({lower},0)",
        upper=f"FIXED({upper},0)",
    )
    absent = Check(str(add_in.absent), quoted(_ABSENT))
    answer = first_of([add_in.stopped, absent, live.failure(ages), live.failure(found)], sentence)
    beyond = unprinted(
        table.cell(PAGE_ROWS - table.top),
        shipped.row(PAGE_ROWS - shipped.top, MONTHS - PAGE_ROWS + shipped.top),
        returns.column(_PRINTED_MONTHS, MONTHS - _PRINTED_MONTHS),
    )
    headline(sheet, _WIDTH, answer, f"TRIM({beyond})", table.cell())
    print_one_page(sheet, _WIDTH)
