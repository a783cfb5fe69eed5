"""A sheet of the hand method: native formulas only, with each result beside the add-in's."""

from collections.abc import Sequence

from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.book import Book
from weibull_xl.workbooks.formulas.refs import Ref, quoted
from weibull_xl.workbooks.phrases import Term
from weibull_xl.workbooks.sheet import Chart, Content, F
from weibull_xl.workbooks.templates.front import (
    ALERT,
    PAGE_ROWS,
    TOP,
    headline,
    print_one_page,
    unprinted,
)
from weibull_xl.workbooks.templates.live import ROOM, AddIn, Check, first_of

_NATIVE_ONLY = (
    "From the data on the first sheet. Only the spreadsheet's own functions are used, so this "
    "sheet needs no add-in."
)

# The columns of the steps: what, how, by hand, by the add-in, and whether they agree.
_STEP_WIDTHS = (23, 34, 11, 11, 7)
_CHART_ROWS = 19
_HOW = look.LABEL.but(font_color=look.MUTED, font_size=9)
_TOLERANCE = "1E-6"
_ABSENT = "The add-in is not loaded, so there is nothing to compare. This sheet works without it."


class Hand:
    """A table on the left, with a row for each row of data. On the right, a chart over the steps.

    With no table, the steps stand on the left and the chart beside them.
    """

    def __init__(
        self,
        book: Book,
        name: str,
        title: Content,
        add_in: AddIn,
        table: Sequence[float] = (),
        chart: bool = True,
    ) -> None:
        widths = [*table, 2, *_STEP_WIDTHS] if table else [*_STEP_WIDTHS, 2, *[11] * 7]
        self.sheet = book.sheet(name, widths)
        self.sheet.title(title, _NATIVE_ONLY)
        self.work, self.add_in = self.sheet.work, add_in
        self._width, self._table = len(widths), len(table)
        left = len(table) + 1 if table else 0
        self._chart = Ref(name, TOP, left, _CHART_ROWS, len(_STEP_WIDTHS))
        if not table:
            self._chart = Ref(name, TOP, len(widths) - 7, _CHART_ROWS + 2, 7)
        self._steps = Ref(name, TOP + (_CHART_ROWS + 1 if table and chart else 0), left, 0, 5)
        self._columns: list[Ref] = []
        self._header = TOP
        self.fault: Term = add_in.stop

    def refuse(self, checks: Sequence[Check]) -> None:
        """Say what the hand method cannot work with. While one of these holds, it shows nothing."""
        formula = first_of([self.add_in.stopped, *checks])
        self.fault = self.work.value(f"{self.sheet.name}: what stops it", F(formula))

    def explain(self, lines: Sequence[str]) -> None:
        """The numbered steps that the table carries out, above it."""
        for number, line in enumerate(lines):
            place = Ref(self.sheet.name, TOP + number, 0, 1, self._table)
            self.sheet.put(place, f"{number + 1}.  {line}")
        self._header = TOP + len(lines)

    def next_column(self) -> Ref:
        """Where the table's next column will stand, for a formula that refers to itself."""
        return Ref(self.sheet.name, self._header + 2, len(self._columns), ROOM)

    def column(self, header: Content, formula: str, style: look.Style = look.NUMBER) -> Ref:
        """The table's next column, from the formula of its first row."""
        cells = self.next_column()
        self.sheet.put(cells.cell(-2).sized(2), header, look.HEADER)
        self._columns.append(self.sheet.fill(cells, formula, style))
        return cells

    def counter(self, header: str, numbers: Ref) -> Ref:
        """The table's first column: 1, 2, 3... for as many rows as there are numbers."""
        count = f'IF({self.fault}="",COUNT({numbers}),0)'
        rows = self.work.value(f"{self.sheet.name}: rows", F(count))
        place = f"ROW()-ROW({self.next_column().cell(-1)})"
        return self.column(header, f'IF({place}<={rows},{place},"")', look.COUNT)

    def _next(self) -> Ref:
        self._steps = self._steps.sized(self._steps.height + 1, self._steps.width)
        return self._steps.row(self._steps.height - 1)

    def section(self, title: Content) -> None:
        """A header over the next steps."""
        if self._steps.height:
            self._next()
        self.sheet.headers(self._next(), [title, "How", "By hand", "Add-in", "Same?"], left=2)

    def step(
        self,
        label: Content,
        how: str,
        formula: Term,
        theirs: Term | None = None,
        style: look.Style = look.NUMBER,
    ) -> Ref:
        """One result, blank until it can be worked out, and the add-in's if it has one."""
        row = self._next()
        ours, other = row.cell(0, 2), row.cell(0, 3)
        cells = [label, how, F(f'IF({self.fault}="",IFERROR({formula},""),"")'), None, None]
        if theirs:
            close = f"ABS({ours}-{other})<={_TOLERANCE}*ABS({other})"
            same = f'IF(IF(ISNUMBER({ours}),{close},{ours}={other}&""),"Yes","No")'
            cells[3:] = F(self.add_in.value(theirs)), F(f'IF(OR({ours}="",{other}=""),"",{same})')
        self.sheet.rows(row, [cells], [look.LABEL, _HOW, style, style, look.VALUE])
        return ours

    def chart(self, chart: Chart) -> None:
        """The hand method's own plot."""
        self.sheet.place(self._chart, chart)

    def finish(self, sentence: str, answered: Ref, small_print: str) -> tuple[Ref, Ref]:
        """The answer and the credit. Returns the cells of the answer and of the agreement."""
        marks = self._steps.column(4)
        self.sheet.flag(marks, f'{marks.each}="No"', bold=True, **ALERT)
        differing, agreeing = (f"COUNTIF({marks},{quoted(word)})" for word in ("No", "Yes"))
        where = f"the sheet {self.sheet.name}"
        checks = [
            Check(self.add_in.stopped.test, '""'),
            Check(str(self.add_in.absent), quoted(_ABSENT)),
            Check(
                f"{differing}>0",
                quoted(f"DIFFERS: the hand method and the add-in do not agree. See {where}."),
            ),
            Check(
                f'{answered}=""',
                quoted(f"Not checked by hand: {where} says why."),
            ),
            Check(f"ISERROR({self.add_in.main.cell()})", quoted("The add-in refuses these data.")),
        ]
        agreed = f'"The hand method and the add-in agree on all "&{agreeing}&" figures compared."'
        agreement = self.work.value(f"{self.sheet.name}: agreement", F(first_of(checks, agreed)))

        credit = self._steps.row(self._steps.height + 1, 2)
        if not self._table:
            credit = self._chart.row(self._chart.height + 1, 3)
        self.sheet.put(credit, small_print, look.CREDIT)
        height = max(self._steps.top + self._steps.height + 3, PAGE_ROWS)
        remark = f'IF({answered}="","",{agreement})'
        if self._columns:
            first = self._columns[0]
            remark += "&" + unprinted(first.cell(height - first.top))
        unknown = quoted("These data give no answer by the hand method.")
        answer = first_of(
            [Check(f'{self.fault}<>""', str(self.fault)), Check(f'{answered}=""', unknown)],
            f"IFERROR({sentence},{unknown})",
        )
        headline(self.sheet, self._width, answer, remark, answered)
        print_one_page(self.sheet, self._width, height)
        return self.sheet.ref("A4"), agreement
