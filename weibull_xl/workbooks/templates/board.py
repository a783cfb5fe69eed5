"""A sheet that rests on the add-in alone: the answer on top, then data, a panel, and charts."""

from collections.abc import Sequence
from dataclasses import replace

from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.book import Book
from weibull_xl.workbooks.formulas.refs import Ref, quoted
from weibull_xl.workbooks.phrases import Term, blank_if_error, percent
from weibull_xl.workbooks.sheet import Chart, Content, F, Sheet
from weibull_xl.workbooks.templates.front import (
    HINT,
    PAGE_ROWS,
    PASTE,
    TOP,
    Panelled,
    headline,
    print_one_page,
    unprinted,
)
from weibull_xl.workbooks.templates.live import (
    CONFIDENCE,
    ROOM,
    Check,
    confidence_check,
    data_checks,
    failure,
    first_of,
    number_check,
)

# A label, a style for all the formulas or one for each, and the formulas.
Row = tuple[Content, look.Style | Sequence[look.Style], Sequence[Term | None]]

# The columns under the charts.
_CHART = 7
_HINT_PIXELS = 6
_NO_ANSWER = "There is no answer. Check the yellow cells, and that the weibull_xl add-in is loaded."


def _setting_check(cell: Ref, name: str, rule: look.Rule) -> list[Check]:
    """What a cell's validation asks for, as a check: pasting and clearing get round validation."""
    if rule is CONFIDENCE:
        return [confidence_check(cell)]
    kinds = (
        (look.FRACTION, f"AND({cell}>0,{cell}<1)", "a percentage between 0% and 100%"),
        (look.POSITIVE, f"{cell}>0", "a number above zero"),
        (look.NOT_NEGATIVE, f"{cell}>=0", "zero or more"),
        (look.WHOLE, f"AND({cell}>=0,{cell}=INT({cell}))", "a whole number"),
        (look.ANY_NUMBER, "TRUE", "a number"),
    )
    return [
        number_check(cell, test, f"Enter the {name}: {wanted}.")
        for kind, test, wanted in kinds
        if rule.validation == kind.validation
    ]


def fitted(style: look.Style) -> look.Style:
    """A style whose lettering shrinks to fit, so that a long number never shows as ###."""
    return style.but(shrink=True)


def surviving(value: Term) -> str:
    """A reliability in words, which is never rounded up to certainty."""
    return f'IF(AND({value}>0.9999,{value}<1),"over "&{percent("0.9999")},{percent(value, 2)})'


def spaced(unit: Ref) -> str:
    """The user's unit, to follow a number."""
    return f'IF({unit}="",""," "&{unit})'


class Board(Panelled):
    """A sheet with a panel, whose charts fill from the top too.

    While one of the `checks` on the inputs has something to say, it stands in place of the answer
    and the results are blank.
    """

    def __init__(
        self,
        book: Book,
        name: str,
        title: str,
        question: str,
        data: Sequence[float] = (),
        panel: Sequence[float] = (33, 13, 13, 13),
        chart: float = 78,
    ) -> None:
        super().__init__(book, name, data, panel, [chart / _CHART - 0.6] * _CHART)
        self.sheet.title(title, f"{question} {PASTE if data else 'Change the yellow cells.'}")
        self._chart_row = TOP
        self.checks: list[Check] = []
        # The message of a check; that or a failed table's; and the answer while there is neither.
        self._stop, self._problem, self._answer = (
            self.work.space(f"{name}: {label}", 1) for label in ("check", "problem", "answer")
        )

    def needs_data(self, lead: Ref, prompt: str) -> None:
        """Check the data columns before anything else. With nothing in `lead`, show `prompt`."""
        self.checks[:0] = data_checks([lead, *(c for c in self.columns if c != lead)], prompt)

    def entries(
        self, label: Content, values: Sequence[Content], rule: look.Rule, hint: str = ""
    ) -> Ref:
        """A row of inputs, which the caller checks. The hint goes beside it if there is room."""
        row = self._next()
        self.sheet.put(row.cell(), label, look.LABEL)
        spare = row.column(1 + len(values), self._panel - 1 - len(values))
        pixels = sum(self.sheet.column_pixels(spare.left + j) for j in range(spare.width))
        if hint and _HINT_PIXELS * len(hint) < pixels:
            self.sheet.put(spare, hint, HINT)
            hint = ""
        for j, value in enumerate(values, 1):
            self.sheet.entry(row.cell(0, j), value, replace(rule, style=fitted(rule.style)), hint)
        return row.column(1, len(values))

    def setting(self, label: str, value: Content, rule: look.Rule, hint: str = "") -> Ref:
        """The next input of the panel. One that takes a number is checked."""
        if self._row == TOP:
            self.heading("Settings")
        cell = self.entries(label, [value], rule, hint)
        name = label if label.startswith("Weibull") else label[0].lower() + label[1:]
        self.checks += _setting_check(cell, name, rule)
        return cell

    def unit(self, example: str) -> Ref:
        """The input for the unit of time."""
        return self.setting("Unit of time", example, look.ANYTHING, "Hours, km, cycles…")

    def guarded(self, cells: Ref) -> Ref:
        """A copy of inputs that is blank while a check fails, so that nothing wrong is drawn."""
        formula = f'IF({self._stop}="",IF({cells}="","",{cells}),"")'
        return self.work.array(f"{self.sheet.name}: checked", formula, cells.height, cells.width)

    def shown(self, term: Term) -> str:
        """A formula for a result: blank in place of an error, or while there is a problem."""
        return f'IF({self._problem}="",{blank_if_error(term)},"")'

    def _short_of_certainty(self, cells: Ref) -> None:
        """Keep a percentage near 100% from being rounded up to it."""
        first = cells.cell().address
        for least, form in ((0.999999, '">99.9999%"'), (0.999, "0.0000%")):
            self.sheet.flag(cells, f"AND(N({first})>{least},N({first})<1)", num_format=form)

    def rows(self, rows: Sequence[Row]) -> Ref:
        """Rows of results in the panel."""
        body = self._next(len(rows))
        for i, (label, style, terms) in enumerate(rows):
            styles = [style] * len(terms) if isinstance(style, look.Style) else style
            cells = [None if term is None else F(self.shown(term)) for term in terms]
            spare = self._panel - 1 - len(cells)
            self.sheet.rows(
                body.row(i),
                [[label, *cells, *[None] * spare]],
                [fitted(style) for style in (look.LABEL, *styles, *[look.LABEL] * spare)],
            )
            if style in (look.PERCENT, look.FINE_PERCENT):
                self._short_of_certainty(body.row(i).column(1, len(cells)))
        return body

    def table(self, headers: Sequence[Content], rows: Sequence[Row]) -> Ref:
        """The next table of the panel. Returns its rows."""
        self.heading(*headers)
        return self.rows(rows)

    def questions(self, values: Sequence[float | None], rule: look.Rule) -> Ref:
        """Rows of the panel that begin with an input. `answers` fills in the rest."""
        cells = self._next(len(values)).column(0)
        for i, value in enumerate(values):
            self.sheet.entry(cells.cell(i), value, rule)
        return cells

    def answers(self, questions: Ref, columns: Sequence[Ref]) -> None:
        """Results beside `questions`, row for row."""
        for j, column in enumerate(columns, 1):
            self.sheet.fill(questions.column(j), self.shown(column.each), fitted(look.NUMBER))

    def chart(self, chart: Chart, rows: int = 21) -> None:
        """The next chart, to the right of the panel."""
        self.sheet.place(self._at(self._chart_row, self._width - _CHART, rows, _CHART), chart)
        self._chart_row += rows

    def finish(
        self,
        sentence: str,
        needed: Sequence[Ref],
        small_print: str,
        notes: Sequence[Term] = (),
        remark: str = '""',
    ) -> None:
        """The answer, or the message of the first `needed` table that has failed.

        The `notes` and the small print go under the chart, or under the panel if that is shorter.
        """
        work = self.work
        work.sheet.put(self._stop, F(first_of(self.checks)), look.WORKING)
        problems = [Check(f'{self._stop}<>""', str(self._stop)), *map(failure, needed)]
        wrong = work.sheet.put(self._problem, F(first_of(problems)), look.WORKING)
        answer = work.sheet.put(
            self._answer, F(f'IF({wrong}="",IFERROR({sentence},""),"")'), look.WORKING
        )

        if self._chart_row > max(self._row + 11, TOP + 21):
            below = self._at(self._row + 1, self._left, 6, self._panel)
        elif self._row > self._chart_row + 1:
            below = self._at(self._chart_row + 1, self._width - _CHART, 4, _CHART)
        else:
            below = self._at(self._chart_row + 1, self._left, 2, self._width - self._left)
        if notes:
            joined = '&" "&'.join(f'IFERROR({note},"")' for note in notes)
            said = work.value(f"{self.sheet.name}: notes", F(f"TRIM({joined})"))
            text = f'IF(OR({said}="",{answer}=""),"","Notes: "&{said})'
            self.sheet.put(below, F(text), look.PARAGRAPH)
            below = below.row(below.height, below.height)
        self.sheet.put(below, small_print, look.CREDIT)

        height = max(self._row, self._chart_row, below.top + below.height)
        remark = f'IF({answer}="","",IFERROR({remark},""))'
        if self.columns:
            height = max(height, PAGE_ROWS)
            rest = (column.row(height - column.top, ROOM - height) for column in self.columns)
            remark = f"TRIM({remark}&{unprinted(*rest)})"
        shown = f'IF({wrong}<>"",{wrong},IF({answer}="",{quoted(_NO_ANSWER)},{answer}))'
        headline(self.sheet, self._width, shown, remark, answer)
        print_one_page(self.sheet, self._width, height)

    def echo(self, sheet: Sheet, width: int, remark: str = '""') -> None:
        """Repeat the answer on top of a sheet that shows more of the same analysis."""
        headline(sheet, width, str(self._at(3, 0)), remark, self._answer)
