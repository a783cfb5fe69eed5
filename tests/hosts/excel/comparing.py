"""Holding what Excel is given against what `weibull_xl.call` returns."""

import pytest

from weibull_xl.hosts.excel.values import MORE


def formula_text(value):
    """A scalar as it is typed in a formula."""
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return "" if value is None else str(value).upper()


def assert_same(shown, expected):
    """Wine runs older numpy and scipy on another C library, so the last digits may differ."""
    assert [len(row) for row in shown] == [len(row) for row in expected], shown[0]
    for shown_row, row in zip(shown, expected, strict=True):
        for cell, wanted in zip(shown_row, row, strict=True):
            if not isinstance(wanted, str):
                assert cell == pytest.approx(wanted, rel=1e-7, abs=1e-12 * (abs(wanted) < 1e-12))
            elif len(wanted) > 255 and cell != wanted:
                assert cell.endswith(MORE) and wanted.startswith(cell.removesuffix(MORE))
            else:
                assert cell == wanted
