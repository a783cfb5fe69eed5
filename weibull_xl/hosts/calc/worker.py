"""The process that calculates for Calc: a pickled request in, a pickled reply out.

`extension.link` starts it and is the only other end of its pipes.
"""

import os
import pickle
import sys
from collections.abc import Callable
from typing import Any

from weibull_xl import version
from weibull_xl.hosts.answer import answer
from weibull_xl.hosts.calc.edition import edition
from weibull_xl.hosts.calc.extension import errors
from weibull_xl.hosts.calc.extension.link import PROTOCOL


def _with_named_errors(given: Any) -> Any:
    """An argument from Calc, in the form that `weibull_xl.call` takes."""
    if not isinstance(given, tuple) or all(cell == cell for row in given for cell in row):
        return given
    return [[cell if cell == cell else errors.from_nan(cell) for cell in row] for row in given]


def _call(name: str, arguments: list[Any]) -> tuple[Any, ...]:
    return tuple(answer(name, [_with_named_errors(given) for given in arguments]))


_REQUESTS: dict[str, Callable[..., object]] = {"edition": edition, "call": _call}


def _installed_at() -> int | None:
    try:
        return os.stat(version.__file__).st_mtime_ns
    except OSError:
        return None


def main() -> None:
    """Answer requests until the input closes, or the package is replaced on disk."""
    # Whatever a library prints must not pass for a reply.
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    installed_at = _installed_at()
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        kind, *details = pickle.load(sys.stdin.buffer)
        if _installed_at() != installed_at:
            return  # The link starts the new code, and finds out whether it still fits.
        replies.write(pickle.dumps(_REQUESTS[kind](*details), PROTOCOL))
        replies.flush()


if __name__ == "__main__":
    main()
