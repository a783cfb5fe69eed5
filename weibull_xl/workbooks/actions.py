"""The one list behind Excel's Weibull tab and Calc's Weibull menu and toolbar."""

from typing import Literal, NamedTuple


class Action(NamedTuple):
    """A button. Those of kind "chart" are built by `workbooks.buttons.chart_sheet`."""

    key: str
    kind: Literal["chart", "template", "explain", "repair", "help"]
    label: str
    tip: str


ACTIONS = (
    Action(
        "probability",
        "chart",
        "Probability plot",
        "Weibull paper with the fitted line and its bounds. Select the times, with status and "
        "quantity beside them if you have them.",
    ),
    Action(
        "overview",
        "chart",
        "Overview",
        "Density, reliability and hazard rate of the fit. Select the times, with status and "
        "quantity beside them if you have them.",
    ),
    Action(
        "compare",
        "chart",
        "Compare designs",
        "Two designs on one plot, and whether they differ. Select a column of times for each, or "
        "a table with a Design column.",
    ),
    Action(
        "distribution_id",
        "chart",
        "Distribution ID",
        "Ranks the distributions and plots the data on each one's paper. Select the times, with "
        "status and quantity beside them if you have them.",
    ),
    Action(
        "warranty",
        "chart",
        "Warranty forecast",
        "Failures to expect by each age. Select three columns: age, units and failures.",
    ),
    Action(
        "life_stress",
        "chart",
        "Life against stress",
        "How life falls as stress rises. Select the times and the stress, with status beside "
        "them if you have it.",
    ),
    Action("template", "template", "New from template", "Opens a fresh copy of a template."),
    Action(
        "explain", "explain", "Explain error", "Says why the selected cell's formula has failed."
    ),
    Action(
        "repair",
        "repair",
        "Repair formulas",
        "Reconnects this workbook's Weibull formulas to the add-in. Touches no other cell.",
    ),
    Action("help", "help", "Help", "Opens the guide to the Weibull functions."),
)
