"""Draws the pictures in docs/images from the templates, recalculated in a real Calc."""

import shutil
import tempfile
from pathlib import Path

from tests.office import Calc

ROOT = Path(__file__).parent.parent
# Each picture's template, and its sheet counted from zero.
PICTURES = {
    "life_test": ("life_test", 0),
    "designs": ("design_comparison", 0),
    "warranty": ("warranty_forecast", 0),
    "returns": ("warranty_forecast", 2),
    "distribution": ("distribution_id", 0),
    "goal": ("life_goal", 0),
    "accelerated": ("accelerated_test", 0),
    "replacement": ("burn_in_and_systems", 4),
}

if __name__ == "__main__":
    images = ROOT / "docs" / "images"
    images.mkdir(exist_ok=True)
    with Calc() as calc, tempfile.TemporaryDirectory() as folder:
        for name, (template, sheet) in PICTURES.items():
            book = calc.open(ROOT / "workbook_templates" / f"{template}.xlsx")
            book.calculate()
            shutil.move(book.render(folder, "top")[sheet], images / f"{name}.png")
            book.close()
