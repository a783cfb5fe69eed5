"""Telling an empty cell from a zero.

Calc sends 0 for a reference to one empty cell. So when a 0 arrives, we look through the workbook
for the formulas that could have made the call, and see what they have in that place.
"""

import time
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import unohelper
from com.sun.star.util import XModifyListener

from .formulas import PREFIX, Call, calls
from .settings import ARGUMENTS
from .sheets import formula_cells
from .sites import Reader, Source

# Calls this close together are one recalculation, and share one look through the workbook.
_PAUSE_SECONDS = 0.1

# For the positions that sites know, and the marks that they have there: the sites' sources.
_Index = dict[tuple[int, ...], dict[tuple[object, ...], set[tuple[Source, ...]]]]


class _Survey(unohelper.Base, XModifyListener):
    """The calls in one workbook, good until it changes or the recalculation ends."""

    def __init__(self, document: Any) -> None:
        self.document = document
        self.changed = False
        self._calls: dict[str, list[tuple[Reader, Call]]] = defaultdict(list)
        self._indexes: dict[str, _Index] = {}
        for sheet in document.Sheets:
            reader = Reader(document, sheet)
            for formula in {text for _, _, text in formula_cells(sheet) if PREFIX in text}:
                for call in calls(formula):
                    self._calls[call.name].append((reader, call))
        document.addModifyListener(self)

    def sources(self, name: str, marks: Sequence[object]) -> list[tuple[Source, ...]]:
        """The sources of the arguments, at each site that fits the call."""
        if name not in self._indexes:
            index: _Index = defaultdict(lambda: defaultdict(set))
            for reader, call in self._calls[name]:
                site = reader.site(call, len(marks))
                index[site.known][tuple(site.marks[i] for i in site.known)].add(site.sources)
            self._indexes[name] = index
        return [
            sources
            for known, sites in self._indexes[name].items()
            for sources in sites.get(tuple(marks[i] for i in known), ())
        ]

    def modified(self, _: Any) -> None:
        self.changed = True

    def disposing(self, _: Any) -> None:
        self.changed = True
        self.document = None
        self._calls.clear()


class Blanks:
    """Decides which zeros stand for empty cells."""

    def __init__(self) -> None:
        self._survey: _Survey | None = None
        self._idle_since = 0.0

    def call_begins(self) -> None:
        """After a pause the user may have typed a formula that we have not been told of yet."""
        if self._survey and time.monotonic() - self._idle_since > _PAUSE_SECONDS:
            self._survey.changed = True

    def call_ends(self) -> None:
        """Start timing the pause before the next call."""
        self._idle_since = time.monotonic()

    def _sources(self, document: Any, name: str, marks: Sequence[object]) -> list[Any]:
        if getattr(document, "Sheets", None) is None:  # A macro can call us with no workbook.
            return []
        old = self._survey
        if old is not None and not old.changed and old.document == document:
            return old.sources(name, marks)
        if old is not None and old.document is not None:
            old.document.removeModifyListener(old)
        self._survey = _Survey(document)
        return self._survey.sources(name, marks)

    def find(self, document: Any, name: str, marks: Sequence[object]) -> tuple[set[int], set[int]]:
        """The positions of the zeros that are empty cells, and of those that could be either."""
        zeros = [i for i, given in enumerate(marks) if given == 0]
        sites = self._sources(document, name, marks) if zeros else []
        empty, either = set(), set()
        for i in zeros:
            found = {sources[i] for sources in sites}
            if not ARGUMENTS[name][i].optional:
                # In doubt it stays 0, as it does for Calc's own functions.
                if found == {Source.EMPTY_CELL}:
                    empty.add(i)
            elif not found & {Source.KNOWN, Source.CALCULATED}:
                empty.add(i)
            elif Source.EMPTY_CELL in found:
                either.add(i)
        return empty, either
