"""The line to the worker: the long-lived Python in which weibull_xl is installed."""

import contextlib
import math
import os
import pickle
import subprocess
import threading
import time
from collections.abc import Sequence
from typing import Any

# Every Python on either side of the line reads this pickle protocol.
PROTOCOL = 4
REINSTALL = 'Close LibreOffice and run "weibull-xl install".'
START_SECONDS = 30.0
CALL_SECONDS = 120.0
# A recalculation of a thousand cells must not wait for a thousand failed starts.
REST_SECONDS = 3.0
ATTEMPTS = 3
_WATCH_SECONDS = 0.25
# LibreOffice points these at its own Python and libraries.
_NOT_INHERITED = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")


class LinkError(Exception):
    """The worker refused a request, or gave no answer. The message is for the user."""


class SetupError(LinkError):
    """No call can succeed until the user mends the installation."""


class _Stopped(Exception):
    """The worker ended before it had answered."""


def _call_seconds() -> float:
    try:
        seconds = float(os.environ.get("WEIBULL_XL_TIMEOUT", ""))
    except ValueError:
        return CALL_SECONDS
    return seconds if seconds > 0 else CALL_SECONDS


class Link:
    """Starts the worker on first use, again after a crash, and ends it when it hangs."""

    def __init__(self, command: Sequence[str], edition: str) -> None:
        self._command = list(command)
        self._edition = edition
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._deadline = math.inf
        self._trouble = ""
        self._rest_until = 0.0

    def ask(self, *request: object) -> Any:
        """Send a request of plain Python values and return the reply. Raises LinkError."""
        seconds = _call_seconds()
        with self._lock:
            for _ in range(ATTEMPTS):
                try:
                    if self._process is None:
                        self._start()
                    reply = self._exchange(request, seconds)
                    break
                except _Stopped:
                    continue
                except TimeoutError:
                    raise LinkError(
                        f"The calculation was stopped after {seconds:g} seconds. Press "
                        "Ctrl+Shift+F9 to try again, or give it fewer rows."
                    ) from None
            else:
                raise LinkError(
                    "Python stopped each time it tried this calculation. It may be short of "
                    'memory. If not, run "weibull-xl doctor".'
                )
        if isinstance(reply, dict):
            raise LinkError(reply["refused"])
        return reply

    def close(self) -> None:
        """End the worker. It also ends by itself when LibreOffice does, as its input closes."""
        process, self._process = self._process, None
        if process is not None:
            process.kill()
            with contextlib.suppress(OSError), process:
                pass

    def _start(self) -> None:
        if time.monotonic() >= self._rest_until:
            self._trouble = self._launch()
            if self._trouble:
                self.close()
                self._rest_until = time.monotonic() + REST_SECONDS
        if self._trouble:
            raise SetupError(self._trouble)

    def _launch(self) -> str:
        """Start the worker, and say what is wrong with it, if anything."""
        python = self._command[0]
        for _ in range(ATTEMPTS):
            try:
                self._process = subprocess.Popen(
                    self._command,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    cwd=os.path.abspath(os.sep),
                    env={k: v for k, v in os.environ.items() if k not in _NOT_INHERITED},
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
                threading.Thread(target=self._watch, args=[self._process], daemon=True).start()
                edition = self._exchange(("edition",), START_SECONDS)
            except _Stopped:
                continue
            except TimeoutError:
                return f'{python} did not start in time. Run "weibull-xl doctor".'
            except OSError:
                return f"The Python that runs weibull_xl is no longer at {python}. {REINSTALL}"
            if edition != self._edition:
                return f"weibull_xl has changed since it was added to Calc. {REINSTALL}"
            return ""
        return f"{python} cannot load weibull_xl, which may have been moved. {REINSTALL}"

    def _exchange(self, request: object, seconds: float) -> Any:
        process = self._process
        assert process and process.stdin and process.stdout
        deadline = self._deadline = time.monotonic() + seconds
        try:
            process.stdin.write(pickle.dumps(request, PROTOCOL))
            process.stdin.flush()
            return pickle.load(process.stdout)
        except Exception:  # A reply that is cut short can fail to unpickle in any way.
            self.close()
            raise (TimeoutError if time.monotonic() > deadline else _Stopped) from None
        finally:
            self._deadline = math.inf

    def _watch(self, process: "subprocess.Popen[bytes]") -> None:
        """Kill a worker that is late. That frees a blocked write or read, on every system."""
        while self._process is process:
            if time.monotonic() > self._deadline:
                process.kill()
            time.sleep(_WATCH_SECONDS)
