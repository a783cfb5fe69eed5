"""The worker crashes, hangs, is moved and is replaced, and no wrong number comes of it."""

import math
import os
import shutil
import signal
import sys
import threading
import time
from pathlib import Path

import pytest

import weibull_xl
from tests.office import Calc
from weibull_xl.hosts.calc.edition import edition, worker_command
from weibull_xl.hosts.calc.extension import link
from weibull_xl.hosts.calc.extension.link import Link, LinkError, SetupError

REQUEST = ("call", "MEDIAN_RANK", [1.0, 10.0, None])
REPLY = ([[pytest.approx(0.7 / 10.4)]], "", "")


def script(text):
    return [sys.executable, "-c", text]


def bytes_read(pid):
    return int(Path(f"/proc/{pid}/io").read_text().split()[1])


def test_killing_the_worker_in_the_middle_of_a_recalculation_loses_nothing(calc, book):
    ages = range(1, 1001)
    book.set("A1", ages)
    book.set("C1", 500)
    book.formula("B1:B1000", "=RELIABILITY(A1,1,$C$1)")
    book.calculate()
    (first,) = calc.workers()
    book.uno("document.enableAutomaticCalculation(False)")
    book.set("C1", 2000)

    def kill_once_it_is_busy(idle):
        while bytes_read(first) < idle + 1000:
            time.sleep(0.001)
        os.kill(first, signal.SIGKILL)

    killer = threading.Thread(target=kill_once_it_is_busy, args=[bytes_read(first)], daemon=True)
    killer.start()
    book.calculate()
    (second,) = calc.workers()
    assert second != first
    expected = [math.exp(-age / 2000) for age in ages]
    assert [value for (value,) in book.values("B1:B1000")] == pytest.approx(expected, rel=1e-12)


def test_a_hung_worker_times_out_in_a_cell_and_the_next_calculation_works(libreoffice):
    with Calc(environment={"WEIBULL_XL_TIMEOUT": "1.5"}) as calc:
        book = calc.new()
        book.array("A1:B1", "=MEDIAN_RANK(1,10)")
        book.calculate()
        (hung,) = calc.workers()
        os.kill(hung, signal.SIGSTOP)
        book.calculate()
        assert book.value("A1") == "#VALUE!"
        assert "stopped after 1.5 seconds" in book.value("B1")
        book.calculate()
        assert book.value("A1") == pytest.approx(0.7 / 10.4)
        assert hung not in calc.workers()


def test_a_worker_that_never_reads_a_large_request_times_out(monkeypatch):
    monkeypatch.setenv("WEIBULL_XL_TIMEOUT", "0.2")
    deaf = script(
        "import pickle, sys, time; sys.stdout.buffer.write(pickle.dumps('e')); "
        "sys.stdout.flush(); time.sleep(60)"
    )
    with pytest.raises(LinkError, match="stopped after"):
        Link(deaf, "e").ask("call", "x" * 5_000_000)


def test_a_call_that_always_kills_the_worker_ends_in_a_message():
    frail = script(
        "import pickle, sys; sys.stdout.buffer.write(pickle.dumps('e')); "
        "pickle.load(sys.stdin.buffer)"
    )
    with pytest.raises(LinkError, match="stopped each time"):
        Link(frail, "e").ask(*REQUEST)


def test_a_python_that_hangs_at_the_start_is_not_waited_for_by_every_cell(monkeypatch, tmp_path):
    monkeypatch.setattr(link, "START_SECONDS", 0.7)
    monkeypatch.setattr(link, "REST_SECONDS", 60)
    starts = tmp_path / "starts"
    line = Link(["sh", "-c", 'echo started >> "$0"; exec sleep 60', str(starts)], "e")
    for _ in range(3):
        with pytest.raises(SetupError, match="did not start in time"):
            line.ask(*REQUEST)
    assert starts.read_text() == "started\n"


def test_a_python_without_the_package_says_what_to_run():
    without_packages = [sys.executable, "-S", *worker_command()[1:]]
    with pytest.raises(SetupError, match=r'cannot load weibull_xl.*"weibull-xl install"'):
        Link(without_packages, edition()).ask(*REQUEST)


def test_an_upgrade_under_a_running_worker_says_what_to_run(tmp_path):
    copy = shutil.copytree(Path(weibull_xl.__file__).parent, tmp_path / "weibull_xl")
    start = f"import sys; sys.path.insert(0, {str(tmp_path)!r}); "
    line = Link(script(start + "from weibull_xl.hosts.calc.worker import main; main()"), edition())
    assert line.ask(*REQUEST) == REPLY
    (copy / "version.py").write_text('__version__ = "99.0"\n')
    with pytest.raises(SetupError, match=r'has changed.*"weibull-xl install"'):
        line.ask(*REQUEST)


def test_libreoffices_own_python_settings_do_not_reach_the_worker(monkeypatch, tmp_path):
    (tmp_path / "numpy.py").write_text("raise SystemExit")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setenv("PYTHONHOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    line = Link(worker_command(), edition())
    assert line.ask(*REQUEST) == REPLY
    line.close()
