"""What the benchmarks share: timing, memory, samples and Markdown tables."""

import os
import platform
import statistics
import time
import tracemalloc
from pathlib import Path

import numpy as np


def seconds(action, budget=1.0, least=3):
    """The median time of an action, after one run to warm up."""
    action()
    runs, began = [], time.perf_counter()
    while len(runs) < least or time.perf_counter() - began < budget:
        start = time.perf_counter()
        action()
        runs.append(time.perf_counter() - start)
    return statistics.median(runs)


def side_by_side(timers, rounds):
    """The median that each timer gives. They take turns, since a shared machine's speed drifts."""
    runs = [[timer() for timer in timers] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*runs, strict=True)]


def timer(action):
    """One short turn of an action, for `side_by_side`."""
    return lambda: seconds(action, budget=0.1, least=1)


def megabytes(action):
    """The most memory that an action holds at once, beyond its input."""
    tracemalloc.start()
    action()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def censored(size, seed=1):
    """Weibull times of shape 2, with 30% of the units suspended at random, and which failed."""
    rng = np.random.default_rng(seed)
    times, ends = 1000 * rng.weibull(2, (2, size)) * np.array([[1], [(7 / 3) ** 0.5]])
    return np.minimum(times, ends), times < ends


def value(table, label):
    return next(row[1] for row in table if row[0] == label)


def ms(duration):
    return f"{1000 * duration:,.0f} ms" if duration >= 0.1 else f"{1000 * duration:.3g} ms"


def print_row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*cells):
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")


def print_machine():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    processor = names[0] if names else platform.processor()
    versions = f"Python {platform.python_version()}, numpy {np.__version__}"
    print(f"{processor}, {os.cpu_count()} cores, {versions}")
