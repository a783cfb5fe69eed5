"""How often bounds and tests are right, by seeded simulation.

    python -m benchmarks.simulations [bounds] [compare] [returns] [notes] [--trials N]

It prints Markdown tables, and exits with 1 if a stated target is missed.
"""

import argparse
import math
import sys
from itertools import product

import numpy as np

from benchmarks.measure import print_header, print_row, value
from weibull_xl import InputError, call
from weibull_xl.core import LifeData, Quantity, b_lives, estimate, fit, reliabilities

SHAPE = 2.0
B10 = (-math.log(0.9)) ** (1 / SHAPE)
KINDS = ("conditional", "likelihood", "fisher")


def first(r, n):
    def draw(rng):
        times = np.sort(rng.weibull(SHAPE, n))
        return np.minimum(times, times[r - 1]), np.arange(n) < r

    return draw


def stopped(n, ends):
    def draw(rng):
        times, end = rng.weibull(SHAPE, n), ends(rng, n)
        return np.minimum(times, end), times < end

    return draw


def at_fraction(fraction):
    return lambda rng, n: (-math.log1p(-fraction)) ** (1 / SHAPE)


def at_random(longest):
    return lambda rng, n: rng.uniform(0, longest, n)


# The name, how to draw one, and whether the 90% ± 1.5 target applies.
SAMPLES = [
    ("6 of 6", first(6, 6), True),
    ("10 of 10", first(10, 10), True),
    ("30 of 30", first(30, 30), True),
    ("First 6 of 20", first(6, 20), True),
    ("First 10 of 100", first(10, 100), True),
    ("20, stopped at 40% failed", stopped(20, at_fraction(0.4)), False),
    ("100, stopped at 10% failed", stopped(100, at_fraction(0.1)), False),
    ("15, censored at random", stopped(15, at_random(2)), False),
    ("50, censored at random", stopped(50, at_random(1.2)), False),
]


def bounds(trials):
    """One-sided 90% bounds, lower / upper. Samples with under two failures are drawn again."""
    quantities, truth = (
        [b_lives(0.1), Quantity("shape"), reliabilities(0.5)],
        [B10, SHAPE, math.exp(-0.25)],
    )
    print_header("Sample", "Bounds", "B10", "Shape", "Reliability at 78%")
    met = True
    for seed, (name, draw, has_target) in enumerate(SAMPLES):
        rng, held = np.random.default_rng(seed), np.zeros((len(KINDS), 2, 3))
        for _ in range(trials):
            times, failed = draw(rng)
            while failed.sum() < 2:
                times, failed = draw(rng)
            fitted = fit(LifeData.from_times(times, failed))
            for tally, kind in zip(held, KINDS, strict=True):
                found = estimate(fitted, quantities, 0.9, kind, sides=1)
                tally += [found.lower <= truth, found.upper >= truth]
        held *= 100 / trials
        for rates, kind in zip(held, KINDS, strict=True):
            print_row(
                name if kind == KINDS[0] else "", kind, *(f"{a:.1f} / {b:.1f}" for a, b in rates.T)
            )
        met &= not has_target or bool((np.abs(held[0] - 90) <= 1.5).all())
    return met


def compare(trials):
    """How often two samples of one design are called different."""
    print_header("Failures", "Life compared", "COMPARE_LIFE at 5%", "MLR_TEST at 95%", "at 90%")
    # For a B-life the rate is the same whatever the shape.
    lives = [(f"Mean, shape {shape}", shape, None) for shape in (1, 2, 4)]
    lives += [(name, 1, name) for name in ("B1", "B10", "B50", "B90")]
    met = True
    for seed, (sizes, (name, shape, fraction)) in enumerate(product(((6, 6), (6, 12)), lives)):
        rng, calls = np.random.default_rng(100 + seed), np.zeros(3)
        for _ in range(trials):
            samples = [rng.weibull(shape, size) for size in sizes]
            calls[0] += value(call("COMPARE_LIFE", *samples, fraction=fraction), "P") < 0.05
            if not fraction:
                ratio = call("MLR_TEST", *samples)
                calls[1:] += [value(ratio, f"Verdict at {c}%") == "Significant" for c in (95, 90)]
        rates = [f"{100 * count / trials:.1f}" if count else "" for count in calls]
        print_row(f"{sizes[0]} against {sizes[1]}", name, *rates)
        met &= bool(abs(100 * calls[0] / trials - 5) <= 1.5)
    return met


def returns(trials, months=12, ahead=6):
    """How often 90% bounds hold the next six months' returns, after a year of even shipments."""
    print_header("Returns so far", "Shape", "Prediction bounds", "Poisson only")
    met, watched = True, months - np.arange(months)
    for seed, (seen, shape) in enumerate((n, s) for n in (30, 100, 1000) for s in (0.8, 1.5, 3)):
        rng, held, shipped = np.random.default_rng(200 + seed), np.zeros(2), 2000
        scale = (shipped * (watched**shape).sum() / seen) ** (1 / shape)
        chances = np.diff(-np.expm1(-((np.arange(months + ahead + 1) / scale) ** shape)))
        for _ in range(trials):
            by_age = rng.multinomial(shipped, [*chances, 1 - chances.sum()], months)
            chart = [[None] * i + by_age[i, :n].tolist() for i, n in enumerate(watched)]
            coming = sum(by_age[i, n : n + ahead].sum() for i, n in enumerate(watched))
            data = call("NEVADA_DATA", [shipped] * months, chart)
            last = call("WARRANTY_RETURNS", data, periods=ahead)[-1]
            held += [last[3] <= coming <= last[4], last[9] <= coming <= last[10]]
        held *= 100 / trials
        print_row(f"about {seen}", shape, *(f"{rate:.1f}" for rate in held))
        met &= bool(abs(held[0] - 90) <= 4)
    return met


def notes(trials):
    """How often the bent-plot warning fires on clean Weibull data."""
    print_header("Sample", "Called bent")
    met = True
    for seed, (name, draw, _) in enumerate(SAMPLES):
        rng, bent = np.random.default_rng(300 + seed), 0
        for _ in range(trials):
            try:
                bent += "bends" in value(call("LIFE_FIT", *draw(rng)), "Notes")
            except InputError:
                continue
        print_row(name, f"{100 * bent / trials:.1f}")
        met &= bent <= trials / 10
    return met


STUDIES = {
    "bounds": (bounds, 10_000),
    "compare": (compare, 4000),
    "returns": (returns, 1000),
    "notes": (notes, 4000),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", help=f"any of {', '.join(STUDIES)}; all by default")
    parser.add_argument("--trials", type=int)
    options = parser.parse_args()
    missed = []
    for key in options.studies or STUDIES:
        study, usual = STUDIES[key]
        print(f"\n{study.__doc__} {options.trials or usual:,} trials for each row, in percent.")
        if not study(options.trials or usual):
            missed.append(key)
    sys.exit(f"Target missed: {', '.join(missed)}" if missed else 0)
