"""Life data: exact, right-, left- and interval-censored rows in one shape."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from weibull_xl.errors import InputError


@dataclass(frozen=True, eq=False)
class LifeData:
    """Each row's units failed after `lower` and by `upper`.

    The two are equal for an exact failure. `upper` is infinite for a suspension, and `lower` is
    zero for a unit found failed at its first inspection. `count` is a weight, never expanded.
    The constructor trusts its arrays; `from_times` and `from_intervals` check theirs.
    """

    lower: np.ndarray
    upper: np.ndarray
    count: np.ndarray

    @classmethod
    def from_times(
        cls, times: ArrayLike, failed: ArrayLike = True, count: ArrayLike = 1.0
    ) -> "LifeData":
        """Exact failures and suspensions."""
        flags = np.asarray(failed)
        if flags.dtype.kind not in "biuf" or not np.isin(flags, (0, 1)).all():
            raise InputError("failed must hold only True and False.")
        return cls.from_intervals(times, np.where(flags, np.asarray(times, float), np.inf), count)

    @classmethod
    def from_intervals(
        cls, lower: ArrayLike, upper: ArrayLike, count: ArrayLike = 1.0
    ) -> "LifeData":
        """Rows of any kind."""
        arrays = np.broadcast_arrays(*(np.asarray(a, float) for a in (lower, upper, count)))
        low, high, units = (a.flatten() for a in arrays)
        if not (np.isfinite(low) & (low >= 0) & (high >= low) & (high > 0)).all():
            raise InputError("Times must be finite, in order and not negative; none fails at zero.")
        if not (np.isfinite(units) & (units >= 0) & (units == np.floor(units))).all():
            raise InputError("Counts must be whole numbers, zero or more.")
        return cls(low, high, units).take(units > 0)

    @cached_property
    def failed(self) -> np.ndarray:
        """Which rows are failures of any kind."""
        return self.upper < np.inf

    @cached_property
    def exact(self) -> np.ndarray:
        """Which rows are failures at a known time."""
        return self.upper == self.lower

    @cached_property
    def has_intervals(self) -> bool:
        """Whether any failure's time is known only between two ages."""
        return np.count_nonzero(self.exact) != np.count_nonzero(self.failed)

    @cached_property
    def units(self) -> float:
        """The number of units, failed or not."""
        return float(self.count.sum())

    @cached_property
    def failure_count(self) -> np.ndarray:
        """`count` for the failures, and zero for the suspensions."""
        return self.count * self.failed

    @cached_property
    def failures(self) -> float:
        """The number of units that failed."""
        return float(self.count.dot(self.failed))

    @property
    def suspensions(self) -> float:
        """The number of units that had not failed."""
        return self.units - self.failures

    @cached_property
    def first_failure(self) -> float:
        """The earliest age by which a unit is known to have failed."""
        return float(self.upper.min())

    @cached_property
    def last_survival(self) -> float:
        """The greatest age that a unit is known to have reached."""
        return float(self.lower.max())

    @cached_property
    def longest(self) -> float:
        """The greatest time in the data."""
        if not self.has_intervals:
            return self.last_survival
        return max(self.last_survival, float(self.upper[self.failed].max()))

    def take(self, rows: np.ndarray) -> "LifeData":
        """Some of the rows, by mask or by index."""
        return LifeData(self.lower[rows], self.upper[rows], self.count[rows])

    def order(self) -> np.ndarray:
        """Row indices by time, with failures before suspensions at a tie."""
        if self.has_intervals:
            return np.lexsort((self.upper, self.lower))
        return np.lexsort((~self.failed, self.lower))

    def merged(self) -> "LifeData":
        """The rows in order, with equal ones joined."""
        rows = self.take(self.order())
        differs = (rows.lower[1:] != rows.lower[:-1]) | (rows.upper[1:] != rows.upper[:-1])
        starts = np.flatnonzero(np.concatenate(([True], differs)))
        return LifeData(rows.lower[starts], rows.upper[starts], np.add.reduceat(rows.count, starts))

    def since(self, threshold: float) -> "LifeData":
        """The ages counted from a threshold, which lies below the first failure."""
        if not threshold:
            return self
        lower = np.maximum(self.lower - threshold, 0.0)
        lower[(self.lower == 0) & self.failed] = 0.0
        return LifeData(lower, self.upper - threshold, self.count)


def pooled(*samples: LifeData) -> LifeData:
    """Several samples as one."""
    return LifeData(
        np.concatenate([sample.lower for sample in samples]),
        np.concatenate([sample.upper for sample in samples]),
        np.concatenate([sample.count for sample in samples]),
    )
