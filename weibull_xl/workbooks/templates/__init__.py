"""The template workbooks. Each is a module here, named by its key, with a `write(path)`.

The modules are imported only when one is written, so that listing them costs nothing.
"""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path


@dataclass(frozen=True)
class Template:
    key: str
    title: str

    @property
    def filename(self) -> str:
        return f"{self.key}.xlsx"


TEMPLATES = (
    Template("life_test", "Life test"),
    Template("suspended_data", "Life test with suspensions"),
    Template("design_comparison", "Compare two designs"),
    Template("warranty_forecast", "Warranty forecast"),
    Template("life_goal", "Life goal and test plan"),
    Template("distribution_id", "Choose a distribution"),
    Template("accelerated_test", "Accelerated test"),
    Template("burn_in_and_systems", "Burn-in, systems and replacement"),
    Template("rank_tables", "Rank tables and Weibull paper"),
    Template("self_check", "Self-check of the add-in"),
)


def write(key: str, path: Path) -> None:
    """Write one template, filled with its worked example."""
    if key not in {template.key for template in TEMPLATES}:
        raise KeyError(key)
    import_module(f"{__name__}.{key}").write(path)
