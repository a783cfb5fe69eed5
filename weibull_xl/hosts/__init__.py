"""The spreadsheet programs. A host holds no statistics and no per-function code."""
