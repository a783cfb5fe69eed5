"""A template's first sheet: the answer on top, then the data, a panel of results, and a chart."""

from collections.abc import Sequence

from weibull_xl import cases
from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.book import Book
from weibull_xl.workbooks.charts.axes import Axis
from weibull_xl.workbooks.formulas.refs import Ref, quoted
from weibull_xl.workbooks.phrases import Term
from weibull_xl.workbooks.sheet import Chart, Content, F, Sheet
from weibull_xl.workbooks.templates.live import ROOM, AddIn, Check, failure, first_of

# Counted from zero: the row of the first headers, and the rows that fit on a printed page.
TOP, PAGE_ROWS = 6, 40
PASTE = "Clear the yellow columns and paste your own data as values, in any order."
ALERT = {"bg_color": "#FDEBD9"}

_CHART, _CHART_ROWS = (11,) * 7, 21
HINT = look.PLAIN.but(font_color=look.MUTED, font_size=9, indent=1)
_ROW_NUMBER = look.LABEL.but(font_color=look.MUTED, font_size=9, align="center")
_FRONT_ONLY = "The add-in is not loaded. These figures are the hand method's, which has no bounds."

# A row of the panel: its label, the style of its values, and their formulas.
Row = tuple[Content, look.Style, Sequence[Term]]


def headline(sheet: Sheet, width: int, sentence: str, remark: str, answered: Ref) -> None:
    """The answer and a line beneath it. The box changes colour while `answered` is blank."""
    for row, pixels in ((3, 4), (4, 48), (5, 22), (6, 6)):
        sheet.height(row, pixels)
    box = sheet.put(Ref(sheet.name, 3, 0, 1, width), F(sentence), look.SENTENCE)
    sheet.flag(box, f'{answered}=""', **ALERT)
    line = sheet.put(Ref(sheet.name, 4, 0, 1, width), F(remark), look.SUBTITLE.but(indent=1))
    sheet.flag(line, f'LEFT({line},7)="DIFFERS"', bold=True, font_color="#B34700", **ALERT)


def print_one_page(sheet: Sheet, width: int, height: int = PAGE_ROWS) -> None:
    """Leave the spare rows off the printout."""
    sheet.print_area(Ref(sheet.name, 0, 0, height, width))
    sheet.setting("fit_to_pages", 1, 1)


def unprinted(*beyond: Ref) -> str:
    """A formula for a remark while these cells, which lie outside the print area, are in use."""
    used = "+".join(f"COUNT({cells})" for cells in beyond)
    remark = " The figures use all the data. To print all of it, enlarge the print area."
    return f'IF({used}>0,{quoted(remark)},"")'


def credit(case: str) -> str:
    """Where a worked example comes from."""
    return f"Example data: {cases.CREDITS[case]}."


def typed(cell: Term) -> str:
    """A number as text, as it was typed but with separators if it is whole."""
    return f'IF({cell}=INT({cell}),FIXED({cell},0),{cell}&"")'


def with_unit(word: str, unit: Ref) -> F:
    """A heading such as "Time (hours)"."""
    return F(f'{quoted(word)}&IF({unit}="",""," ("&{unit}&")")')


class Panelled:
    """A sheet whose data columns fill from the left, and whose panel fills from the top."""

    def __init__(
        self,
        book: Book,
        name: str,
        data: Sequence[float],
        panel: Sequence[float],
        chart: Sequence[float],
    ) -> None:
        left = [4.5, *data, 2] if data else []
        self.sheet = book.sheet(name, [*left, *panel, 2, *chart])
        self.work = self.sheet.work
        self._left, self._panel = len(left), len(panel)
        self._width = self._left + self._panel + 1 + len(chart)
        self._row = TOP
        self.columns: list[Ref] = []
        if data:
            first = self.sheet.put(self._at(TOP, 0), "Row", look.HEADER.but(align="center"))
            self.sheet.data(first.cell(1), [[row + 1] for row in range(ROOM)], _ROW_NUMBER)

    def _at(self, row: int, column: int, height: int = 1, width: int = 1) -> Ref:
        return Ref(self.sheet.name, row, column, height, width)

    def _next(self, height: int = 1) -> Ref:
        self._row += height
        return self._at(self._row - height, self._left, height, self._panel)

    def inputs(self, header: Content, values: Sequence[object], rule: look.Rule) -> Ref:
        """The next column of data."""
        place = self._at(TOP, 1 + len(self.columns))
        self.columns.append(self.sheet.inputs(place, header, values, ROOM, rule))
        return self.columns[-1]

    def heading(self, *headers: Content) -> None:
        """The header row of the panel's next part."""
        self._row += self._row > TOP
        self.sheet.headers(self._next(), [*headers, *[None] * (self._panel - len(headers))])


class Front(Panelled):
    """The first sheet of a template that falls back on its hand method without the add-in."""

    def __init__(
        self,
        book: Book,
        subtitle: str,
        data: Sequence[float],
        panel: Sequence[float] = (27, 11, 11, 11),
    ) -> None:
        super().__init__(book, book.title, data, panel, _CHART)
        self.sheet.title(book.title, f"{subtitle} {PASTE}")
        self.heading("Settings")

    def setting(self, label: Content, value: Content, rule: look.Rule, hint: str = "") -> Ref:
        """The next input of the panel, with a few words beside it."""
        row = self._next()
        self.sheet.put(row.column(2, self._panel - 2), hint, HINT)
        return self.sheet.input(row.sized(1, 2), label, value, rule)

    def table(self, headers: Sequence[Content], rows: Sequence[Row]) -> Ref:
        """The next table of the panel. Returns the rows."""
        self.heading(*headers)
        body = self._next(len(rows))
        for i, (label, style, formulas) in enumerate(rows):
            cells = [label, *(F(str(formula)) for formula in formulas)]
            cells += [None] * (self._panel - len(cells))
            self.sheet.rows(body.row(i), [cells], [look.LABEL, *[style] * (self._panel - 1)])
        return body

    def chart(self, chart: Chart) -> None:
        """The chart, to the right of the panel."""
        left = self._width - len(_CHART)
        self.sheet.place(Ref(self.sheet.name, TOP, left, _CHART_ROWS, len(_CHART)), chart)

    def finish(
        self,
        add_in: AddIn,
        sentence: str,
        answered: Ref,
        by_hand: tuple[Ref, Ref],
        notes: Sequence[str],
        small_print: str,
    ) -> None:
        """The answer, the notes and the credit.

        `by_hand` is the hand sheet's own sentence and its word on whether the add-in agrees.
        """
        hand_sentence, agreement = by_hand
        absent = Check(str(add_in.absent), str(hand_sentence))
        answer = first_of([add_in.stopped, absent, failure(add_in.main)], sentence)
        remark = first_of(
            [
                Check(add_in.stopped.test, '""'),
                Check(absent.test, quoted(_FRONT_ONLY)),
                Check(f'{answered}=""', '""'),
            ],
            str(agreement),
        )
        rest = (column.row(PAGE_ROWS - column.top, ROOM - PAGE_ROWS) for column in self.columns)
        headline(self.sheet, self._width, answer, f"{remark}&{unprinted(*rest)}", answered)

        # The notes go under the chart, and under the panel too unless that is the longer.
        row = TOP + _CHART_ROWS + 1
        left, height = (self._left, 3) if self._row < row else (self._width - len(_CHART), 6)
        below = Ref(self.sheet.name, row, left, height, self._width - left)
        joined = '&" "&'.join(f'IFERROR({note},"")' for note in notes)
        said = self.work.value("Notes", F(add_in.value(f"TRIM({joined})")))
        shown = f'IF(OR({said}="",ISERROR({add_in.main.cell()})),"","Notes: "&{said})'
        self.sheet.put(below, F(shown), look.PARAGRAPH)
        self.sheet.put(below.row(height, height - 1), small_print, look.CREDIT)
        print_one_page(self.sheet, self._width, PAGE_ROWS)


def time_axis(unit: Ref, word: str = "Time") -> Axis:
    """An axis in the user's unit."""
    return Axis(with_unit(word, unit))
