"""Scatter charts: points and lines against two axes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.charts import drawing
from weibull_xl.workbooks.charts.axes import Axis, Scale
from weibull_xl.workbooks.charts.drawing import Kind, Options
from weibull_xl.workbooks.charts.paper import PercentAxis
from weibull_xl.workbooks.formulas.model import Model
from weibull_xl.workbooks.formulas.refs import Ref
from weibull_xl.workbooks.formulas.values import text
from weibull_xl.workbooks.sheet import Content, Drawing, F, Workings

# Thousands separators for large numbers, and no zeros lost from small ones.
ANY_SIZE = "[>=1000]#,##0;[<=-1000]-#,##0;General"


class Series(NamedTuple):
    """Points from two columns. A row without two numbers is left out.

    A series with a `name` is in the legend; a "label" shows it at its point instead, and a "key" in
    the top left corner. With no `y`, the points run along the foot of the chart. `group` picks the
    colour, and a series with `fitted` false may run off the chart.
    """

    kind: Kind
    x: Ref
    y: Ref | None
    name: Content = None
    group: int = 0
    fitted: bool = True


class _Trace(NamedTuple):
    """A series as the file holds it."""

    x: Ref
    y: Ref
    options: Options
    name: Ref | None = None
    listed: bool = False


def _rules(places: Ref, zeros: Ref, upright: bool, transparency: int) -> _Trace:
    """Grid lines, as error bars that cross the chart from points on its edge."""
    bars = {"type": "fixed", "value": 1, "direction": "plus", "end_style": 0}
    # The hosts stack series in opposite orders, so the grid must do no harm on top of the data.
    line = {"line": {"color": look.MUTED, "width": 0.5, "transparency": transparency}}
    options = drawing.NOTHING | {"y_error_bars" if upright else "x_error_bars": bars | line}
    edge = zeros.sized(places.height)
    return _Trace(places, edge, options) if upright else _Trace(edge, places, options)


def _frame(work: Workings, x: Scale, y: Scale) -> list[_Trace]:
    """The grid, and a series of one point for each tick's label."""
    rows = max(r.height for scale in (x, y) for r in (scale.positions, scale.minor) if r)
    zeros = work.rows("Chart edge", [[0.0]] * rows)
    traces = [_rules(s.minor, zeros, s is x, 86) for s in (x, y) if s.minor]
    traces += [_rules(s.positions, zeros, s is x, 76) for s in (x, y)]
    for scale, side in ((x, "below"), (y, "left")):
        options = drawing.named_label(side, drawing.font())
        for i in range(scale.positions.height):
            point = (scale.positions.cell(i), zeros.cell())
            first, second = point if scale is x else point[::-1]
            traces.append(_Trace(first, second, options, scale.labels.cell(i)))
    return traces


def _is_live(content: Content) -> bool:
    return isinstance(content, F | Ref)


@dataclass(frozen=True)
class XY:
    """A scatter chart. Its title is fixed text, since Calc does not keep a title linked.

    Live words go in a series' name, the `caption` under the chart, or the title of `x`.
    """

    title: str
    x: Axis
    y: Axis | PercentAxis
    series: Sequence[Series]
    caption: Content = None

    def _plain_axes(self) -> bool:
        """Whether the host's own axes can do the job."""
        linear = all(
            isinstance(a, Axis) and not (a.log or a.reach or _is_live(a.low) or _is_live(a.high))
            for a in (self.x, self.y)
        )
        return linear and not _is_live(self.x.title) and all(s.y for s in self.series)

    def _trace(self, work: Workings, series: Series, scales: Sequence[Scale]) -> _Trace:
        label = f"{self.title}: {series.kind}"
        x, y = series.x.each, series.y.each if series.y else ""
        across = scales[0].place(x) if scales else x
        up = (scales[1].place(y) if scales else y) if y else f"{0.03 + 0.03 * series.group:g}"
        if series.kind == "key":
            across, up = "0.04", f"{0.95 - 0.065 * series.group:g}"
        both = f"AND(ISNUMBER({x}),ISNUMBER({y}))" if y else f"ISNUMBER({x})"
        cells = work.space(label, series.x.height, 2)
        xs, ys = cells.column(0), cells.column(1)
        work.sheet.fill(xs, f"IF({both},IFERROR({across},NA()),NA())", look.WORKING)
        work.sheet.fill(ys, f"IF(ISNUMBER({xs.each}),IFERROR({up},NA()),NA())", look.WORKING)
        name = None if series.name is None else work.value(label, series.name)
        listed = name is not None and series.kind not in ("label", "key")
        return _Trace(xs, ys, drawing.dress(series.kind, series.group), name, listed)

    def _words(self, work: Workings, framed: bool) -> list[_Trace]:
        """The caption and a live axis title, each as the name of an unseen point."""
        traces = []
        if framed and _is_live(self.x.title):
            title = work.value("Axis title", self.x.title)
            lowered = work.value("Axis title, lowered", F(f'" "&CHAR(10)&{title}'))
            point = work.rows("Axis title", [[0.5, 0.0]])
            options = drawing.named_label("below", drawing.font(10, look.MUTED))
            traces.append(_Trace(point.cell(), point.cell(0, 1), options, lowered))
        if self.caption is not None:
            nowhere = work.value("Caption: no point", F("NA()"))
            name = work.value("Caption", self.caption)
            traces.append(_Trace(nowhere, nowhere, drawing.NOTHING, name, listed=True))
        return traces

    def _axis(self, axis: Axis | PercentAxis, framed: bool) -> Options:
        if framed or not isinstance(axis, Axis):
            hidden = {"label_position": "none", "major_tick_mark": "none", "crossing": "min"}
            return drawing.native_axis(axis.title, "General", False) | hidden | {"min": 0, "max": 1}
        percent = "0%" if axis.high == 1 else "0.0#%"
        number_format = axis.number_format or (percent if axis.percent else ANY_SIZE)
        return drawing.native_axis(axis.title, number_format) | {"min": axis.low, "max": axis.high}

    def prepare(self, work: Workings, width: int, height: int) -> Drawing:
        """Write the chart's helper cells, for a picture of that many pixels."""
        framed = not self._plain_axes()
        left, top, foot = 68 if framed else 80, 42 if self.title else 14, 46
        scales = []
        if framed:
            fitted = [series for series in self.series if series.fitted]
            xs, ys = [s.x for s in fitted], [s.y for s in fitted if s.y]
            scales = [
                self.x.lay_out(work, "Across", xs, width - left - 24),
                self.y.lay_out(work, "Up", ys, height - top - foot - 40),
            ]
        traces = [self._trace(work, series, scales) for series in self.series]
        traces += self._words(work, framed)
        if framed:
            traces += _frame(work, *scales)

        def draw(workbook: Any, model: Model) -> Any:
            chart = workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
            for trace in traces:
                chart.add_series(
                    trace.options
                    | drawing.source(model, "categories", trace.x)
                    | drawing.source(model, "values", trace.y)
                    | (drawing.source(model, "name", trace.name, False) if trace.name else {})
                )
            names = [model.values(t.name).cells[0] for t in traces if t.name and t.listed]
            lengths = [len(text(n)) + 3 if isinstance(n, str) else 12 for n in names]
            bottom = height - foot - drawing.legend_height(lengths, width)
            box = {"x": left / width, "width": (width - left - 24) / width}
            box |= {"y": top / height, "height": (bottom - top) / height}
            chart.set_plotarea({"layout": box, "border": {"color": look.RULE}})
            across, up = self._axis(self.x, framed), self._axis(self.y, framed)
            # Neither host leaves room for labels that are not the axis's own.
            across["name_layout"] = {
                "x": (left / 2 + width / 2 - 12 - 2.7 * len(across.get("name", ""))) / width,
                "y": (bottom + 23) / height,
            }
            middle = (top + bottom) / 2 - 2.7 * len(up.get("name", ""))
            up["name_layout"] = {"x": 6 / width, "y": max(1, middle) / height}
            chart.set_x_axis(across)
            chart.set_y_axis(up)
            unlisted = [i for i, trace in enumerate(traces) if not trace.listed]
            return drawing.finish(chart, self.title, (width, height), unlisted)

        return draw
