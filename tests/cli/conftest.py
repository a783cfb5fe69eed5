import io
import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest

from weibull_xl.cli.main import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert (self.status, self.err) == (0, "")
        return json.loads(self.out)

    @property
    def fit(self):
        """Shape and scale of the only fit."""
        (fit,) = self.json["fits"]
        return fit["shape"]["estimate"], fit["scale"]["estimate"]

    @property
    def remarks(self):
        return " ".join(self.json["remarks"])

    @property
    def refusal(self):
        """The message of a run that failed as it should: one line, and a non-zero status."""
        assert self.status != 0, self.out
        assert self.err.startswith("Error: ")
        assert self.err.count("\n") == 1, self.err
        assert "fault in weibull_xl" not in self.err
        return self.err


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """A private home with no desktop, and an empty current folder."""
    for config in (Path.home() / ".config/pip/pip.conf", Path.home() / ".pip/pip.conf"):
        if config.exists() and "PIP_CONFIG_FILE" not in os.environ:
            monkeypatch.setenv("PIP_CONFIG_FILE", str(config))
    home, work = tmp_path / "Zoë's home", tmp_path / "work"
    home.mkdir()
    work.mkdir()
    for name in ("HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(home))
    for name in ("DATA_HOME", "CONFIG_HOME", "CACHE_HOME", "STATE_HOME"):
        monkeypatch.delenv(f"XDG_{name}", raising=False)
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.chdir(work)
    return home


@pytest.fixture
def run(capsys, monkeypatch):
    """Run the command in this process."""

    def run(*arguments, stdin=b""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        status = main([str(argument) for argument in arguments])
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture
def report(run):
    """Report on a file with these contents, and write no workbook."""

    def report(contents, *flags, name="data.csv"):
        if contents is not None:
            Path(name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return run("report", name, "--no-workbook", "--json", *flags)

    return report
