"""Life data from cells: the `times, [status], [qty]` that most functions begin with."""

from typing import NamedTuple

import numpy as np

from weibull_xl.cells.aligned import aligned, check_lengths
from weibull_xl.cells.columns import Layout, find_columns
from weibull_xl.cells.grid import Cells, Field, is_blank, line
from weibull_xl.cells.headers import Role, role, words
from weibull_xl.cells.numbers import check_ages, read_counts, read_numbers
from weibull_xl.cells.status import BLANK, FAILED, SUSPENDED, read_status, take_marks
from weibull_xl.core.data import LifeData
from weibull_xl.errors import InputError

_NO_TIME = "This row has no time. Enter one, or clear the row."
# Date serial numbers from 1982 to 2064.
_DATES = (30_000, 60_000)


class Sample(NamedTuple):
    """Life data, where in the input each of its rows stood, and how anything odd was read."""

    data: LifeData
    # None where the data's rows are the input's rows, all of them.
    kept: np.ndarray | None
    notes: list[str]
    fields: dict[Role, Field]

    @property
    def lead(self) -> Field:
        """The column of times, or of the intervals' starts."""
        return self.fields.get("time") or self.fields["from"]

    @property
    def positions(self) -> np.ndarray:
        """For each row of `data`, its index in the fields, which begin below the header."""
        return np.arange(len(self.data.count)) if self.kept is None else self.kept

    def beside_input(self, values: np.ndarray) -> np.ndarray:
        """A value for each row of `data`, set out row for row with the input; NaN elsewhere."""
        column = np.full(self.lead.start + len(self.lead.cells), np.nan)
        column[self.lead.start + self.positions] = values
        return column


def _failures(
    status: Field | None, marks: np.ndarray | None, present: np.ndarray, notes: list[str]
) -> np.ndarray:
    if status is None:
        if marks is None:
            return present
        # With only the failures marked, the bare times are suspensions.
        return marks != SUSPENDED if (marks == SUSPENDED).any() else marks == FAILED
    codes, blank, note = read_status(status)
    notes += [note] if note else []
    given = codes != BLANK
    status.refuse(given & ~present, _NO_TIME)
    if marks is not None:
        marked = marks != BLANK
        status.refuse(marked & given & (marks != codes), "The mark on its time says the opposite.")
        codes, given = np.where(marked, marks, codes), given | marked
    if blank == BLANK:
        status.refuse(present & ~given, "Other rows are marked both ways, so mark this one F or S.")
    return codes != SUSPENDED if blank == FAILED else codes == FAILED


def _times(fields: dict[Role, Field], notes: list[str]) -> tuple[np.ndarray, np.ndarray]:
    field, marks = take_marks(fields["time"])
    times = read_numbers(field, "Enter a time as a number, or clear the row.")
    check_ages(field, times)
    failed = _failures(fields.get("status"), marks, ~np.isnan(times), notes)
    field.refuse(
        failed & (times == 0),
        "A failure at time zero fits no life distribution. Give its true time, or report it apart.",
    )
    return times, np.where(failed, times, np.inf)


def _ends(field: Field) -> np.ndarray:
    cells = field.cells
    if isinstance(cells, list) and "*" in cells:
        field = field._replace(cells=[None if cell == "*" else cell for cell in cells])
    values = read_numbers(field, "Enter a time as a number, or leave it blank.")
    check_ages(field, values)
    return values


def _intervals(fields: dict[Role, Field], notes: list[str]) -> tuple[np.ndarray, np.ndarray]:
    start, end = fields["from"], fields["to"]
    lower, upper = _ends(start), _ends(end)
    end.refuse(upper < lower, "An interval cannot end before it starts.")
    end.refuse(upper == 0, "Nothing can have failed by time zero. For a suspension leave it blank.")
    present, failed = ~(np.isnan(lower) & np.isnan(upper)), ~np.isnan(upper)
    starts = lower[~np.isnan(lower)]
    like_dates = len(starts) and starts.min() > _DATES[0] and starts.max() < _DATES[1]
    if {"start", "begin"}.intersection(words(start.header)):
        if like_dates or "status" in fields:
            raise InputError(
                f"{start.name} may hold dates or meter readings. Give each unit's age instead: "
                "SERVICE_LIFE finds it from dates. If each unit failed between these two ages, "
                "head the columns From and To."
            )
        notes.append("Start and End were read as the ages between which each unit failed.")
    if "status" in fields:
        marked = _failures(fields["status"], None, present, notes)
        fields["status"].refuse(present & marked & ~failed, "A failure needs a time under To.")
        fields["status"].refuse(~marked & (upper > lower), "For a suspension leave To blank.")
        lower = np.where(~marked & np.isnan(lower), upper, lower)
        failed &= marked
    return np.where(present, np.fmax(lower, 0.0), np.nan), np.where(failed, upper, np.inf)


def read_fields(fields: dict[Role, Field], notes: list[str]) -> Sample:
    """Life data from columns whose roles are known, and whose headers are off."""
    lower, upper = (_times if "time" in fields else _intervals)(fields, notes)
    keep = ~np.isnan(lower)
    qty = fields.get("qty")
    if qty is None or is_blank(qty.cells):
        count = np.ones(len(lower))
    else:
        count = read_counts(qty)
        qty.refuse(~keep & (count > 0), _NO_TIME)
        qty.refuse(keep & np.isnan(count), "Other rows have a quantity, so give this one its own.")
        keep &= count > 0
    data = LifeData(lower, upper, count)
    if 0 < len(keep) == np.count_nonzero(keep):
        return Sample(data, None, notes, fields)
    sample = Sample(data.take(keep), np.flatnonzero(keep), notes, fields)
    if not keep.any():
        raise InputError(f"{sample.lead.name} holds no data. Enter the times.")
    return sample


def heading_notes(field: Field) -> list[str]:
    """Say so where text that names no kind of time was taken as a header."""
    if field.header and not role(field.header):
        return [f'"{field.header[:30]}" was read as a header, not as data.']
    return []


def _from_table(times: Cells, status: Cells, qty: Cells) -> Layout:
    layout = find_columns(times)
    lead = layout.fields.get("time") or layout.fields["from"]
    companions: tuple[tuple[Role, Cells], ...] = (("status", status), ("qty", qty))
    for part, cells in companions:
        if cells.blank:
            continue
        if part in layout.fields or cells.height * cells.width == 1:
            raise InputError(
                f"{times.name} is a whole table, so {cells.name} must be left blank. Keep its "
                "comma, so that the later arguments stay in their places."
            )
        field = line(cells)
        check_lengths([Field(times.name, times.columns[0]), field])
        above = [cell for cell in field.cells[: lead.start] if cell is not None]
        layout.fields[part] = field.below(lead.start, str(above[-1]) if above else "")
        check_lengths([lead, layout.fields[part]])
    return layout


def read_life(times: Cells, status: Cells, qty: Cells) -> Sample:
    """Life data from a column of times and its companions, or from a table with headers."""
    times.require()
    if times.height > 1 and sum(not is_blank(column) for column in times.columns) > 1:
        layout = _from_table(times, status, qty)
        return read_fields(layout.fields, layout.notes)
    time, (state, count) = aligned(times, status, qty)
    fields: dict[Role, Field] = {"time": time}
    if state:
        fields["status"] = state
    if count:
        fields["qty"] = count
    return read_fields(fields, heading_notes(time))


def exact_only(sample: Sample, function: str) -> LifeData:
    """The data of a function that cannot take intervals."""
    if sample.data.has_intervals:
        raise InputError(
            f"{function} needs exact failure times, and {sample.lead.name} holds intervals. "
            "LIFE_FIT and KAPLAN_MEIER take intervals."
        )
    return sample.data
