"""Install weibull_xl for this user, and open an example. Run it again to upgrade.

weibull_xl gets a Python environment of its own, so it needs no administrator rights and changes
nothing in the Python that runs this file.
"""

# Standard library only, and syntax that Python 3.6 reads, so that an old Python can explain itself.
import argparse
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parent
WINDOWS = os.name == "nt"
COMMAND = "weibull-xl.exe" if WINDOWS else "weibull-xl"
# Marks an environment as ours. No other folder is ever emptied or removed.
MARKER = "made-by-weibull-xl-install"
# Windows hides what the Microsoft Store's Python writes from other programs, Excel among them.
SUITABLE = "import sys; sys.exit(sys.version_info < (3, 11) or 'WindowsApps' in sys.base_prefix)"


class SetupError(Exception):
    """A step failed. The message says what to do."""


def works(*command, cwd=None):  # Python 2 stops here. Run this with Python 3.11 or later.
    """Run a command in silence, and say whether it succeeded."""
    quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    try:
        return subprocess.call([str(part) for part in command], cwd=cwd, **quiet) == 0
    except OSError:
        return False


def default_folder():
    if WINDOWS:
        data = os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local"
    else:
        data = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share"
    return Path(data) / "weibull_xl_env"


def link_path():
    """Where the command goes: the per-user folder that the system puts on PATH."""
    if WINDOWS:
        return default_folder().parent / "Microsoft" / "WindowsApps" / COMMAND
    return Path.home() / ".local" / "bin" / COMMAND


def program(folder, name):
    return folder / ("Scripts" if WINDOWS else "bin") / name


def python_in(folder):
    return program(folder, "python.exe" if WINDOWS else "python")


def find_python():
    """This Python if it will do, or else a newer one that is also installed."""
    newer = [["py", f"-3.{n}"] if WINDOWS else [f"python3.{n}"] for n in range(16, 10, -1)]
    for python in [[sys.executable], *newer]:
        if works(*python, "-c", SUITABLE):
            return python
    if "WindowsApps" in sys.base_prefix:
        trouble = "This Python is from the Microsoft Store, and Excel cannot see what it installs."
    else:
        trouble = "This is Python {}.{}, which is too old.".format(*sys.version_info)
    raise SetupError(f"{trouble} Install Python 3.11 or later from python.org, and run this again.")


def debian_pip(scratch):
    """Debian's own pip, fetched through apt without root. Its Python comes with none."""
    (scratch / "lists" / "partial").mkdir(parents=True)
    apt = ["apt-get", "-o", f"Dir::State::Lists={scratch}/lists", "-o", f"Dir::Cache={scratch}"]
    works(*apt, "update")
    works(*apt, "download", "python3-pip-whl", cwd=scratch)
    for package in scratch.glob("*.deb"):
        works("dpkg-deb", "--extract", package, scratch)
    return next(scratch.glob("usr/share/python-wheels/pip-*.whl"), None)


def add_pip(python):
    if works(python, "-I", "-m", "pip", "--version") or works(python, "-I", "-m", "ensurepip"):
        return
    with tempfile.TemporaryDirectory() as scratch:
        wheel = debian_pip(Path(scratch))
        if not wheel or not works(python, "-I", wheel / "pip", "install", "--no-index", wheel):
            raise SetupError(
                "This Python has no pip, and none could be fetched. On Debian or Ubuntu, run "
                '"sudo apt install python3-venv", and then this again.'
            )


def make_environment(folder, fresh):
    """Make the environment. One that exists is kept, unless its Python has gone."""
    if folder.exists() and any(folder.iterdir()) and not (folder / MARKER).exists():
        raise SetupError(f"{folder} holds other files. Give --dir a new or empty folder.")
    if fresh or not works(python_in(folder), "-c", SUITABLE):
        python = find_python()
        print(f"Making a private Python environment in {folder}", flush=True)
        folder.mkdir(parents=True, exist_ok=True)
        made = works(*python, "-m", "venv", "--clear", "--without-pip", folder)
        (folder / MARKER).touch()
        if not made:
            raise SetupError(f"Python could not make an environment in {folder}. Try --dir FOLDER.")
    add_pip(python_in(folder))


def install_package(folder):
    print("Installing weibull_xl and its libraries. This takes a minute or two.", flush=True)
    pip = [str(python_in(folder)), "-I", "-m", "pip", "--disable-pip-version-check"]
    if subprocess.call([*pip, "install", "--quiet", "--prefer-binary", "--upgrade", str(SOURCE)]):
        raise SetupError(
            "pip could not install weibull_xl; its reason is above. Close Excel and LibreOffice, "
            "check the internet connection (behind a proxy, set HTTPS_PROXY), and run this again."
        )


def is_ours(link, folder):
    if WINDOWS:  # pip's launcher holds the path of its Python.
        return link.is_file() and os.fsencode(python_in(folder)) in link.read_bytes()
    return link.is_symlink() and os.readlink(link) == str(program(folder, COMMAND))


def expose(folder):
    """Put the command on PATH if we can, and return what the user has to type.

    The environment itself stays off PATH: its Python would shadow the system's, and can crash
    LibreOffice.
    """
    command, link = program(folder, COMMAND), link_path()
    try:
        if is_ours(link, folder) or (link.is_symlink() and not link.exists()):
            link.unlink()
        if not link.exists():
            link.parent.mkdir(parents=True, exist_ok=True)
            (shutil.copyfile if WINDOWS else os.symlink)(command, link)
        found = shutil.which(COMMAND)
        if found and is_ours(Path(found), folder):
            return "weibull-xl"
    except OSError:
        pass  # The full path works all the same.
    return subprocess.list2cmdline([str(command)]) if WINDOWS else shlex.quote(str(command))


def install(folder, fresh):
    if not (SOURCE / "pyproject.toml").exists():
        raise SetupError("install.py needs the files that came with it. Unpack the whole download.")
    make_environment(folder, fresh)
    install_package(folder)
    command = expose(folder)
    print(flush=True)
    status = subprocess.call([str(python_in(folder)), "-I", "-m", "weibull_xl", "quickstart"])
    print(f"\nTo see what else weibull_xl can do, type:\n\n    {command} --help\n")
    if command != "weibull-xl":
        print("Wherever a message or the manual says weibull-xl, type that full path.")
    return status


def remove(folder):
    if not (folder / MARKER).exists():
        print(f"weibull_xl is not installed in {folder}.")
        return 0
    python = str(python_in(folder))
    if not works(python, "-I", "-c", "import weibull_xl.cli.main"):
        raise SetupError("The installation is damaged. Run this with --fresh first.")
    if subprocess.call([python, "-I", "-m", "weibull_xl", "uninstall"]):
        raise SetupError("An add-in is still installed, so its Python was left in place.")
    if is_ours(link_path(), folder):
        link_path().unlink()
    shutil.rmtree(folder)
    print(f"Removed {folder}. Your workbooks are untouched.")
    return 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--dir", default=default_folder(), metavar="FOLDER", help="where to put the environment"
    )
    parser.add_argument("--fresh", action="store_true", help="make the environment anew")
    parser.add_argument(
        "--remove", action="store_true", help="remove the add-ins, the command and the environment"
    )
    options = parser.parse_args()
    os.environ["PIP_USER"] = "0"  # A pip that is set to "user" refuses to fill an environment.
    try:
        folder = Path(os.path.abspath(os.path.expanduser(options.dir)))
        return remove(folder) if options.remove else install(folder, options.fresh)
    except (SetupError, OSError) as error:
        return f"Error: {error}"
    except KeyboardInterrupt:
        return "Stopped. It is safe to run this again."


if __name__ == "__main__":
    sys.exit(main())
