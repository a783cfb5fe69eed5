"""Sheets and native charts: the templates, the reports and the buttons' sheets."""
