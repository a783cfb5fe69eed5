"""Cells in, tables out: all reading of what users type happens here."""
