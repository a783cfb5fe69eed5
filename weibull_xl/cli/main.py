"""The weibull-xl command: its subcommands, flags and help.

Each subcommand imports its own module when it runs, so that --help starts fast and `doctor`
starts even when a library is broken.
"""

import io
import sys
from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from weibull_xl.cli import console
from weibull_xl.errors import InputError
from weibull_xl.hosts.base import HostError
from weibull_xl.version import __version__

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


class Program(StrEnum):
    """A spreadsheet program, as the user names it."""

    EXCEL = "excel"
    CALC = "calc"


OneProgram = Annotated[
    Program | None,
    Argument(case_sensitive=False, help="Only this program. Without it, every one found."),
]
Overwrite = Annotated[bool, Option("--overwrite", help="Replace a file of the same name.")]


@app.callback(invoke_without_command=True)
def start(
    context: typer.Context,
    version: Annotated[bool, Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """Weibull and life-data analysis for Excel and LibreOffice Calc.

    \b
    New here?                    weibull-xl quickstart
    Have a file of life data?    weibull-xl report mydata.csv
    Formulas not working?        weibull-xl doctor
    More about one command?      weibull-xl report --help
    """
    if version:
        print(f"weibull-xl {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        print(context.get_help())


@app.command()
def quickstart(
    no_open: Annotated[bool, Option("--no-open", help="Do not open the workbook.")] = False,
) -> None:
    """Install the add-in and open an example workbook.

    The workbook is written in the current folder, as life_test.xlsx or the next free name.
    """
    from weibull_xl.cli import examples

    examples.quickstart(open_it=not no_open)


@app.command()
def templates(
    folder: Annotated[Path, Argument(help="The folder to fill. It is made if need be.")],
    overwrite: Overwrite = False,
) -> None:
    """Write the template workbooks into a folder."""
    from weibull_xl.cli import examples

    examples.write_templates(folder, overwrite)


@app.command()
def doctor() -> int:
    """Check that everything works, and say how to fix what does not."""
    from weibull_xl.cli.doctor import examine

    return examine()


@app.command()
def install(program: OneProgram = None) -> int:
    """Add the Weibull functions to Excel and LibreOffice Calc.

    It installs for you alone, needs no administrator rights, and is safe to repeat.
    """
    from weibull_xl.cli import addins

    return addins.install(program)


@app.command()
def uninstall(program: OneProgram = None) -> int:
    """Take the Weibull functions out again.

    Your workbooks are left as they are.
    """
    from weibull_xl.cli import addins

    return addins.uninstall(program)


@app.command()
def build(
    program: Annotated[Program, Argument(case_sensitive=False, help="The program it is for.")],
    output: Annotated[
        Path | None,
        Option("--output", "-o", metavar="FILE", help="An .xlam for Excel, an .oxt for Calc."),
    ] = None,
    overwrite: Overwrite = False,
) -> None:
    """Write an add-in file without installing it."""
    from weibull_xl.cli import addins

    addins.build(program, output, overwrite)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status. A failure is one line, never a traceback."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A name may not fit the console's code page.
            stream.reconfigure(errors="replace")
    try:
        return app(arguments, prog_name="weibull-xl", standalone_mode=False) or 0
    except typer.TyperException as error:
        reason = " ".join(error.format_message().split())
        stop = "" if reason.endswith((".", "?")) else "."
        console.error(f"{reason}{stop} Add --help to see the choices.")
        return error.exit_code
    except (InputError, HostError) as error:
        console.error(str(error))
    except OSError as error:
        console.error(f"{error.filename}: {error.strerror}." if error.filename else str(error))
    except MemoryError:
        console.error("The computer ran out of memory. Try fewer rows or columns.")
    except ImportError as error:
        console.error(f'Part of the installation is missing ({error}). Run "weibull-xl doctor".')
    return 1
