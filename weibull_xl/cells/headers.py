"""What a header means, and whether a text is a header at all."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

from weibull_xl.cells.grid import Cell, is_error
from weibull_xl.cells.numbers import is_number

Role = Literal["time", "status", "qty", "from", "to"]
# What yes, TRUE and 1 mean under a status header; "unclear" where programs disagree.
Sense = Literal["failed", "suspended", "unclear", "neutral"]


def _set(text: str) -> frozenset[str]:
    return frozenset(phrase.replace("_", " ") for phrase in text.split())


_UNITS = _set(
    "h hr hrs hour hours min mins minutes sec secs seconds day days week weeks month months year "
    "years cycle cycles kcycles mile miles mileage km kms kilometers kilometres odometer revs "
    "revolutions operations actuations starts landings shots strokes drops stunden zyklen heures "
    "horas ciclos"
)
_TIMES = _UNITS | _set(
    "time times life lives lifetime lifetimes age ages duration ttf runtime uptime distance usage "
    "zeit lebensdauer laufzeit temps duree tiempo tempo"
)
_NOT_LIFE = _set("date stamp timestamp clock repair down downtime per rate cost id serial")
_QTY = _set(
    "qty quantity quantities count counts freq frequency frequencies units pcs pieces n_units "
    "number_of_units no_of_units num_units unit_count number_in_state number_in_group "
    "number_of_items number_of_parts number_of_samples how_many anzahl menge quantite cantidad"
)
_FROM = _set(
    "from start lower left begin last_ok last_good last_inspected last_inspection last_seen_ok "
    "last_seen_working last_passed lower_bound lower_limit von"
)
_TO = _set(
    "to end upper right until first_failed first_bad found_failed first_seen_failed failed_by "
    "state_end upper_bound upper_limit bis"
)
_SENSES: dict[Sense, frozenset[str]] = {
    "failed": _set(
        "failed failure failures fail fails event events observed event_observed dead died death "
        "broken broke uncensored delta ausfall ausgefallen"
    ),
    "suspended": _set(
        "suspended suspension suspensions suspend susp censored right_censored survived survivor "
        "survivors surviving running still_running working still_working alive runout run_out "
        "passed pass ok unfailed not_failed no_failure zensiert"
    ),
    "unclear": _set("censor censoring cens censorship"),
    "neutral": _set(
        "status state result outcome condition f_s s_f f_or_s s_or_f f_c fs state_f_or_s pass_fail "
        "failed_suspended failure_suspension failed_or_suspended failure_or_suspension "
        "event_type zustand etat estado"
    ),
}
_FILLERS = _set("is was has did it unit test flag indicator code column y n yes no")
_NO_VALUE = _set("n_a na nan none null nil tbd tbc unknown missing error err inf infinity x xx xxx")


def words(text: str) -> list[str]:
    """A header's words in lower case, without accents or anything in brackets."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:200])
    text = unicodedata.normalize("NFKD", text.casefold())
    text = "".join(c for c in text if not unicodedata.combining(c))
    bare = re.sub(r"\([^)]*\)|\[[^\]]*\]", " ", text)
    return re.findall(r"[^\W_]+", bare) or re.findall(r"[^\W_]+", text)


def sense(header: str) -> Sense | None:
    """What a status header says a yes means, or None if it is no status header."""
    legend = re.search(r"\b([01])\s*[=:]\s*([a-z]+)", header.casefold())
    found = words(header)
    phrase = " ".join(w for w in found if w not in _FILLERS and not w.isdigit())
    for meaning, phrases in _SENSES.items():
        if legend and meaning in ("failed", "suspended") and legend[2] in phrases:
            return "failed" if (meaning == "failed") == (legend[1] == "1") else "suspended"
    for meaning, phrases in _SENSES.items():
        if phrase in phrases or " ".join(found) in phrases:
            return meaning
    if "status" in found:
        return "unclear" if any(w.startswith(("cens", "susp")) for w in found) else "neutral"
    return None


@lru_cache(maxsize=1024)
def _role(text: str) -> Role | None:
    found = words(text)
    if not found or found[0][0].isdigit() or _NOT_LIFE.intersection(found):
        return None
    core = " ".join(word for word in found if word not in _TIMES and word != "interval")
    if core in _FROM:
        return "from"
    if core in _TO:
        return "to"
    if sense(text):
        return "status"
    if " ".join(found) in _QTY or found == ["n"] or {"qty", "quantity"}.intersection(found):
        return "qty"
    return "time" if _TIMES.intersection(found) or found == ["t"] else None


def role(cell: Cell) -> Role | None:
    """The part that a column under this header plays in life data."""
    return _role(cell) if isinstance(cell, str) and not is_error(cell) else None


def is_unit(text: str) -> bool:
    """Whether a text only names a unit of time, or is in brackets and holds no number."""
    bracketed = text[0] in "([" and text[-1] in ")]" and not is_number(text[1:-1])
    return bracketed or text.casefold().rstrip(".") in _UNITS


def is_identifier(header: str) -> bool:
    """Whether a column under this header names its rows, and so is never a time or a count."""
    names = _set("id serial sn no nr sample specimen unit item part order row index lot batch date")
    return header == "#" or bool(names.intersection(words(header)))


def is_heading(cell: Cell) -> bool:
    """Whether a cell reads as a header or title, and not as a mistyped or missing number."""
    if not isinstance(cell, str) or is_error(cell) or is_number(cell):
        return False
    if role(cell):
        return True
    letters, digits = sum(map(str.isalpha, cell)), sum(map(str.isdigit, cell))
    if " ".join(words(cell)) in _NO_VALUE or not letters:
        return False
    if not digits:
        return True
    # "Design 2" and "2024 test results" are headings; "12O", "l20" and "120 hours" are not.
    if cell[0].isalpha() and not re.match(r"(?i)(about|approx|ca|over|under)\b", cell):
        return letters >= 3 or (cell[0] not in "lIoOSsZz" and digits == 1)
    return sum(word.isalpha() and word not in _UNITS for word in words(cell)) >= 2
