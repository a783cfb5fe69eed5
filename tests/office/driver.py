"""Runs in LibreOffice's Python: starts Calc, and does what `client.py` asks of it."""

import contextlib
import pickle
import sys
import traceback
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue

sys.path.append(str(Path(__file__).parents[2] / "weibull_xl/hosts/calc"))

from extension import errors
from extension.excel_syntax import ExcelSyntax
from remote import headless

CONTENTS = 1 | 2 | 4 | 16  # CellFlags: numbers, dates, text and formulas
ERROR_RESULT = 4
IN_VALUES = 1


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def positions(blocks):
    return [
        (row, column)
        for block in (blocks.RangeAddresses if blocks else ())
        for row in range(block.StartRow, block.EndRow + 1)
        for column in range(block.StartColumn, block.EndColumn + 1)
    ]


def errors_in(cells):
    """Errors by (row, column). One search finds the thousands of #N/A that pad charts' data."""
    failed = positions(cells.queryFormulaCells(ERROR_RESULT))
    search = cells.createSearchDescriptor()
    search.SearchString, search.SearchType, search.SearchWords = "#N/A", IN_VALUES, True
    padding = set(positions(cells.findAll(search))) if len(failed) > 20 else ()
    cell = cells.Spreadsheet.getCellByPosition
    return {
        (row, column): "#N/A"
        if (row, column) in padding
        else errors.name_of(cell(column, row).getError())
        for row, column in failed
    }


def points(sequence):
    """A chart's data. Calc marks a missing point with NaN or the smallest double."""
    data = sequence.getData() if sequence else ()
    return [None if v in ("", sys.float_info.min) or v != v else v for v in data]


def title_of(titled):
    title = titled.getTitleObject()
    return "".join(part.String for part in title.Text) if title else ""


def describe(series):
    labelled = {one.Values.Role: one for one in series.DataSequences if one.Values}
    x, y = labelled.get("values-x"), labelled.get("values-y")
    name = " ".join(map(str, y.Label.getData())) if y and y.Label else ""
    ranges = [one.Values.SourceRangeRepresentation for one in (x, y) if one]
    return name, points(x and x.Values), points(y and y.Values), ranges


class Book:
    def __init__(self, context, document):
        self.context, self.document = context, document
        self._syntax = None

    def cells(self, address):
        sheets = self.document.Sheets
        if self.document.NamedRanges.hasByName(address):
            return self.document.NamedRanges.getByName(address).ReferredCells
        name, _, cells = address.rpartition("!")
        if name.startswith("'"):
            name = name[1:-1].replace("''", "'")
        sheet = sheets.getByName(name) if name else sheets.getByIndex(0)
        if cells:
            return sheet.getCellRangeByName(cells)
        cursor = sheet.createCursor()
        cursor.gotoEndOfUsedArea(False)
        end = cursor.RangeAddress
        return sheet.getCellRangeByPosition(0, 0, end.EndColumn, end.EndRow)

    def set_rows(self, address, rows):
        first = self.cells(address)
        left, top = first.RangeAddress.StartColumn, first.RangeAddress.StartRow
        block = first.Spreadsheet.getCellRangeByPosition(
            left, top, left + len(rows[0]) - 1, top + len(rows) - 1
        )
        block.setDataArray(
            [[c if isinstance(c, str) else "" if c is None else float(c) for c in r] for r in rows]
        )
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                if isinstance(cell, bool):
                    block.getCellByPosition(j, i).setFormula(f"={str(cell).upper()}()")

    def clear(self, address):
        self.cells(address).clearContents(CONTENTS)

    def formula(self, address, formula, array=False):
        self._syntax = self._syntax or ExcelSyntax(self.document)
        self._syntax.enter(self.cells(address), formula, array)

    def array(self, address, formula):
        self.formula(address, formula, array=True)

    def calculate(self):
        self.document.calculateAll()

    def values(self, address):
        cells = self.cells(address)
        rows = [list(row) for row in cells.getDataArray()]
        if any(None in row for row in rows):
            start = cells.RangeAddress
            for (row, column), name in errors_in(cells).items():
                rows[row - start.StartRow][column - start.StartColumn] = name
        return rows

    def text(self, address):
        return self.cells(address).getCellByPosition(0, 0).String

    def formulas(self, address):
        return [list(row) for row in self.cells(address).getFormulaArray()]

    def error_cells(self, sheet):
        return errors_in(self.document.Sheets.getByName(sheet))

    def sheets(self):
        return list(self.document.Sheets.ElementNames)

    def add_sheet(self, name):
        self.document.Sheets.insertNewByName(name, self.document.Sheets.Count)

    def active_sheet(self):
        return self.document.CurrentController.ActiveSheet.Name

    def read_charts(self, sheet):
        found = []
        for chart in self.document.Sheets.getByName(sheet).Charts:
            model = chart.EmbeddedObject
            series = [
                describe(one)
                for system in model.FirstDiagram.CoordinateSystems
                for kind in system.ChartTypes
                for one in kind.DataSeries
            ]
            found.append((chart.Name, title_of(model), series))
        return found

    def select(self, address):
        self.document.CurrentController.select(self.cells(address))

    def dispatch(self, url, arguments=None):
        helper = self.context.ServiceManager.createInstance("com.sun.star.frame.DispatchHelper")
        frame = self.document.CurrentController.Frame
        # A click runs on the main thread. On any other, the add-in can hold Python's lock and
        # wait for LibreOffice's, while a recalculation holds that one and waits for Python's.
        options = properties(OnMainThread=True, **arguments or {})
        event = helper.executeDispatch(frame, url, "", 0, options)
        return event.Result if event and isinstance(event.Result, str) else None

    def type(self, address, text):
        self.select(address)
        self.dispatch(".uno:EnterString", {"StringName": text})
        self.settle()

    def settle(self):
        self.context.ServiceManager.createInstance("com.sun.star.awt.Toolkit").processEventsToIdle()

    def has_bar(self):
        self.settle()
        return self.document.CurrentController.hasInfobar("org.weibullxl.bar")

    def press(self, key, arguments=None):
        return self.dispatch(f"org.weibullxl:{key}", arguments)

    def menu_items(self, path):
        provider = self.context.getByName(
            "/singletons/com.sun.star.configuration.theDefaultProvider"
        )
        items = provider.createInstanceWithArguments(
            "com.sun.star.configuration.ConfigurationAccess",
            properties(nodepath=f"/org.openoffice.Office.Addons/AddonUI/{path}"),
        )
        return [(item.URL, item.Title) for item in map(items.getByName, sorted(items.ElementNames))]

    def store(self, url, filter_name, options=None):
        data = uno.Any("[]com.sun.star.beans.PropertyValue", properties(**options or {}))
        self.document.storeToURL(url, properties(FilterName=filter_name, FilterData=data))

    def uno(self, expression):
        names = {"document": self.document, "context": self.context, "cells": self.cells}
        return eval(expression, {"uno": uno, **names})

    def close(self):
        self.document.close(True)


class Desktop:
    def __init__(self, context):
        self.context = context
        self.desktop = context.getByName("/singletons/com.sun.star.frame.theDesktop")
        self.open = {}

    def keep(self, document):
        self.open.setdefault(document.RuntimeUID, Book(self.context, document))
        return document.RuntimeUID

    def load(self, url):
        return self.keep(self.desktop.loadComponentFromURL(url, "_blank", 0, ()))

    def books(self):
        return [self.keep(one) for one in self.desktop.Components if hasattr(one, "Sheets")]


def main(soffice):
    with headless(soffice) as context:
        desktop = Desktop(context)
        while sys.stdin.buffer.peek(1):
            key, method, arguments = pickle.load(sys.stdin.buffer)
            try:
                target = desktop if key is None else desktop.open[key]
                reply = pickle.dumps((False, getattr(target, method)(*arguments)), 4)
            except Exception as error:  # format_exc cannot cope with UNO's exceptions.
                where = "".join(traceback.format_tb(sys.exc_info()[2]))
                reply = pickle.dumps((True, f"{where}{type(error).__name__}: {error}"), 4)
            sys.stdout.buffer.write(reply)
            sys.stdout.buffer.flush()
        with contextlib.suppress(Exception):
            for key in desktop.books():
                desktop.open[key].close()


if __name__ == "__main__":
    main(sys.argv[1:])
