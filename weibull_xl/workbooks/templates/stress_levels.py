"""An accelerated test level by level: each one's acceleration factor, and all on one plot."""

from collections.abc import Sequence

from weibull_xl.workbooks import style as look
from weibull_xl.workbooks.charts.fitted import sample_points
from weibull_xl.workbooks.charts.probability import Group, Line
from weibull_xl.workbooks.charts.stress import StressFit
from weibull_xl.workbooks.formulas.refs import Ref
from weibull_xl.workbooks.phrases import unpadded
from weibull_xl.workbooks.sheet import F, Workings

MOST_LEVELS = 9
_FRACTIONS = (1e-4, 0.01, 0.05, 0.2, 0.5, 0.9, 0.99, 0.9999)
_NONE = "1E+300"


def tested_levels(work: Workings, stresses: Ref) -> Ref:
    """The combinations of one or two stresses that were tested, in order, and then blanks.

    There is a row more than `MOST_LEVELS`, which shows whether any was left out.
    """
    levels = work.space("Levels tested", MOST_LEVELS + 1, stresses.width)
    first, second = stresses.column(0), stresses.column(1)
    for i in range(levels.height):
        later, any_left = f"ISNUMBER({first})", "TRUE"
        if i:
            before = levels.cell(i - 1)
            tied = f"+({first}={before})*({second}>{before.cell(0, 1)})" * (stresses.width > 1)
            later, any_left = f"{later}*(({first}>{before}){tied})", f"ISNUMBER({before})"
        least = f"MIN(IF({later},{first},{_NONE}))"
        formula = f'IFERROR(IF({any_left},IF({least}={_NONE},"",{least}),""),"")'
        found = work.sheet.put(levels.cell(i), F(formula), look.WORKING)
        if stresses.width > 1:
            least = f"MIN(IF({later}*({first}={found}),{second},{_NONE}))"
            work.sheet.put(found.cell(0, 1), F(f'IF({found}="","",{least})'), look.WORKING)
    return levels


def rows_at(stresses: Ref, level: Ref) -> str:
    """A formula that is 1 for each row of the data at a level, and 0 for the others."""
    tests = (f"({stresses.column(j)}={level.cell(0, j)})" for j in range(stresses.width))
    return "*".join([f"ISNUMBER({stresses.column(0)})", *tests])


def model_line(fit: StressFit, level: Ref) -> Line:
    """The fitted model's line at one level."""
    fractions = fit.work.rows("Line: fractions", [[p] for p in _FRACTIONS])
    call = f"ALT_LIFE({unpadded(fit.table)},{level},{fractions})"
    lives = fit.work.array("Line: lives", call, fractions.height + 1, 7)
    return Line(fractions, lives.body.column(0))


def level_groups(fit: StressFit, times: Ref, qty: Ref, levels: Ref) -> list[Group]:
    """Each level's own points, with the model's line through them."""
    groups = []
    # The status as the fit read it: a level's own marks may leave its blanks open to two readings.
    status = f'IFERROR({fit.residuals.column(2)}&"","")'
    for i in range(MOST_LEVELS):
        level = levels.row(i)
        kept = fit.work.array(f"Level {i + 1}: rows", rows_at(fit.stresses, level), times.height)
        columns: Sequence[Ref | str] = (times, status, qty)
        data = [f'IF({kept}*({column}<>""),{column},"")' for column in columns]
        label = '&", "&'.join(str(level.cell(0, j)) for j in range(level.width))
        name = F(f'IF({level.cell()}=""," ",{label}&"")')
        sample = sample_points(fit.work, data, points=80, name=name)
        groups.append(sample._replace(line=model_line(fit, level)))
    return groups
