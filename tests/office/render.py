"""Draw each sheet of a workbook as real Calc shows it, into PNG files."""

import argparse
from pathlib import Path

from tests.office import Calc
from tests.office.client import DOTS_PER_INCH


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", help="several get a folder each")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--recalculate", action="store_true", help="not the cached values")
    parser.add_argument("--bare", action="store_true", help="without the add-in")
    parser.add_argument("--view", choices=("screen", "whole", "print"), default="screen")
    parser.add_argument("--dpi", type=int, default=DOTS_PER_INCH)
    options = parser.parse_args()
    with Calc(addin=not options.bare) as calc:
        for path in options.files:
            book = calc.open(path)
            if options.recalculate:
                book.calculate()
            folder = options.folder / path.stem if len(options.files) > 1 else options.folder
            print(*book.render(folder, options.view, options.dpi), sep="\n")
            book.close()


if __name__ == "__main__":
    main()
