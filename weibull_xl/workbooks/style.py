"""The one look of every sheet and chart."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

FONT = "Calibri"
INK, MUTED, RULE, GRID, FAINT_GRID = "#222B33", "#66707A", "#9AA5AF", "#CDD3D9", "#ECEFF2"
ACCENT, TINT = "#1F4E79", "#EAF1F8"
# Okabe and Ito's colours stay apart for every kind of colour blindness. Markers differ too.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#333333", "#8C6D31")
MARKERS = ("circle", "square", "diamond")


@dataclass(frozen=True)
class Style:
    """XlsxWriter's format properties. With `any_size`, the decimals follow the number's size."""

    properties: tuple[tuple[str, Any], ...] = ()
    any_size: bool = False

    def but(self, **changes: Any) -> "Style":
        """The same with some properties changed, such as bold=True."""
        merged = dict(self.properties) | changes
        return Style(tuple(sorted(merged.items())), self.any_size and "num_format" not in changes)


# Four significant digits, or the whole number: the least size for each format, largest first.
SIZE_FORMATS = (
    (1e10, "0.000E+00"),
    (999.95, "#,##0"),
    (99.995, "0.0"),
    (9.9995, "0.00"),
    (0.99995, "0.000"),
    (0.099995, "0.0000"),
    (0.0099995, "0.00000"),
    (1e-300, "0.000E+00"),
)


def size_format(value: object) -> str:
    """The number format that suits this value."""
    size = abs(value) if isinstance(value, float) else 1.0
    return next((form for least, form in SIZE_FORMATS if size >= least), "0")


PLAIN = Style().but(font_name=FONT, font_size=10, font_color=INK, valign="vcenter")
TITLE = PLAIN.but(font_size=16, bold=True, font_color=ACCENT)
SUBTITLE = PLAIN.but(font_color=MUTED)
SECTION = PLAIN.but(font_size=11, bold=True, font_color=ACCENT, valign="bottom")
PARAGRAPH = PLAIN.but(text_wrap=True, valign="top")
SENTENCE = PLAIN.but(font_size=12, bg_color=TINT, text_wrap=True, align="left", indent=1)
NOTE = PARAGRAPH.but(font_size=9, font_color=MUTED)
CREDIT = NOTE.but(italic=True)
WARNING = PARAGRAPH.but(bold=True, font_color="#B34700")

HEADER = PLAIN.but(
    bold=True, font_color=ACCENT, bottom=1, bottom_color=ACCENT, align="right", text_wrap=True
).but(valign="bottom")
LEFT_HEADER = HEADER.but(align="left")
LABEL = PLAIN.but(bottom=1, bottom_color=FAINT_GRID, align="left")
# For a table's words, and for numbers that should show just as they were typed.
VALUE = LABEL.but(align="right")
NUMBER = Style(VALUE.properties, any_size=True)
COUNT = VALUE.but(num_format="#,##0")
PERCENT = VALUE.but(num_format="0.0%")
FINE_PERCENT = VALUE.but(num_format="0.00%")
DECIMALS = VALUE.but(num_format="0.0000")

INPUT = VALUE.but(bg_color="#FFF9E5", font_color="#0B3D91", border=1, border_color="#E3D9B5").but(
    bottom_color="#E3D9B5"
)
WORKING = PLAIN.but(font_size=9, font_color=MUTED)
WORKING_HEADER = WORKING.but(bold=True, text_wrap=True, valign="bottom", bottom=1)


@dataclass(frozen=True)
class Rule:
    """What an input cell accepts, as XlsxWriter's validation options, and how it looks."""

    validation: dict[str, Any]
    style: Style = INPUT


def _numbers(kind: str, message: str, style: Style = INPUT, **criteria: Any) -> Rule:
    return Rule({"validate": kind, "error_message": message, **criteria}, style)


def one_of(options: Sequence[str | float]) -> Rule:
    """A drop-down list."""
    message = f"Choose one of: {', '.join(map(str, options))}."
    return Rule({"validate": "list", "source": list(options), "error_message": message[:255]})


ANYTHING = Rule({})
ANY_NUMBER = _numbers("decimal", "Enter a number.", criteria=">", value=-1e300)
POSITIVE = _numbers("decimal", "Enter a number above zero.", criteria=">", value=0)
NOT_NEGATIVE = _numbers("decimal", "Enter zero or more.", criteria=">=", value=0)
WHOLE = _numbers("integer", "Enter a whole number, zero or more.", criteria=">=", value=0)
FRACTION = _numbers(
    "decimal",
    "Enter a percentage between 0% and 100%, such as 90%.",
    INPUT.but(num_format="0.0#%"),
    criteria="between",
    minimum=1e-9,
    maximum=1 - 1e-9,
)
# Not "Status": autocomplete would turn a typed S into that header.
STATUS_HEADER = "Result"
STATUS = Rule(one_of(["F", "S"]).validation | {"error_message": "F for failed, S for suspended."})
