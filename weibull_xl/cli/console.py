"""Plain text for the terminal. Users' text is printed as it is, never read as markup."""

import math
import re
import shutil
import sys
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Protocol

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def one_line(text: str) -> str:
    """Text with no line break or terminal control character in it."""
    return _CONTROL.sub(" ", text)


def error(message: str) -> None:
    """Report a failure, in one line."""
    print(f"Error: {one_line(message)}", file=sys.stderr)


def say(text: str, first: str = "", rest: str = "") -> None:
    """Print a paragraph. It is wrapped for a terminal, and left on one line for a script."""
    text = one_line(text)
    if not sys.stdout.isatty():
        print(first + text)
        return
    wrapper = textwrap.TextWrapper(
        min(shutil.get_terminal_size().columns - 1, 100),
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )
    print(wrapper.fill(text))


def figure(value: float | str) -> str:
    """A number to five significant digits, with an exponent only where it is huge or tiny."""
    if isinstance(value, str):
        return one_line(value)
    if value == int(value) and abs(value) < 1e15:
        return f"{value:.0f}"
    if not 1e-4 <= abs(value) < 1e15:
        return f"{value:.4e}"
    return f"{value:.{max(0, 4 - math.floor(math.log10(abs(value))))}f}"


def print_columns(rows: Sequence[Sequence[float | str]]) -> None:
    """A table whose first column is labels and whose others are figures."""
    shown = [[figure(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*shown, strict=True)]
    for label, *values in shown:
        figures = (text.rjust(width + 3) for text, width in zip(values, widths[1:], strict=True))
        print(f"  {label.ljust(widths[0])}{''.join(figures)}".rstrip())


def print_fit(table: Sequence[Sequence[float | str]]) -> None:
    """A fit's figures in columns, then its rows of text."""
    header, *rows = table
    figures = [row for row in rows if any(not isinstance(value, str) for value in row)]
    used = [j for j in range(len(header)) if any(row[j] != "" for row in figures)]
    print_columns([[row[j] for j in used] for row in [header, *figures]])
    print()
    for label, text, *_ in rows:
        if isinstance(text, str) and text:
            say(text, f"  {label}:".ljust(17), " " * 17)


class Progress(Protocol):
    """Shows that `done` of the `total` parts of a step are finished."""

    def __call__(self, step: str, done: int = 0, total: int | None = None) -> None: ...


@contextmanager
def progress() -> Iterator[Progress]:
    """A bar on standard error that leaves no trace, and is drawn only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda step, done=0, total=None: None
        return
    from rich import progress as bars
    from rich.console import Console

    columns = (bars.TextColumn("{task.description}"), bars.BarColumn(), bars.TaskProgressColumn())
    with bars.Progress(*columns, console=Console(stderr=True), transient=True) as bar:

        def show(step: str, done: int = 0, total: int | None = None) -> None:
            if not bar.tasks or bar.tasks[0].description != step:
                for task in bar.task_ids:
                    bar.remove_task(task)
                bar.add_task(step, total=total)
            bar.update(bar.task_ids[0], completed=done)

        yield show
