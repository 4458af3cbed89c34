"""The null distribution of the likelihood ratio for H_rho = 0, from a simulated table.

The null lies on a boundary and leaves parameters unidentified, so the ratio is not
chi-squared. Its distribution depends on the length and the coherency, and not on the variances.
"""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from plcoherency._core.types import Floats

TABLE = Path(__file__).with_suffix(".csv")
LENGTHS = (64, 512, 4096, 32_768, 262_144, 2_097_152, 16_777_216)
COHERENCIES = (0.0, 0.25, 0.5, 0.75, 0.9, 0.99)
TAILS = (0.7, 0.5, 0.3, 0.2, 0.1, 0.05, 0.025, 0.01, 0.005)


class NullDistribution:
    """Past the table, the tail is taken to fall like that of chi-squared with two degrees."""

    def __init__(self, length: int, coherency: float, short_run: bool) -> None:
        by_coherency = _blend(np.log(length), np.log(LENGTHS), _table()[int(short_run)])
        quantiles = _blend(coherency, COHERENCIES, by_coherency)
        self._ratios, self._surprises = np.array([0, *quantiles]), -np.log([1, *TAILS])

    def p_value(self, statistic: float) -> float:
        if statistic < 1e-3:
            return 1.0
        beyond = max(statistic - self._ratios[-1], 0) / 2
        return float(np.exp(-np.interp(statistic, self._ratios, self._surprises) - beyond))

    def critical_value(self, tail: float) -> float:
        beyond = max(-np.log(tail) - self._surprises[-1], 0) * 2
        return float(np.interp(-np.log(tail), self._surprises, self._ratios) + beyond)


def _blend(at: float, grid: ArrayLike, values: Floats) -> Floats:
    """Interpolate along the first axis, holding the end values beyond the grid."""
    position = float(np.interp(at, np.asarray(grid), np.arange(len(values))))
    below = min(int(position), len(values) - 2)
    return np.asarray(values[below] + (position - below) * (values[below + 1] - values[below]))


@cache
def _table() -> Floats:
    rows = np.loadtxt(TABLE, delimiter=",", skiprows=1)
    return rows[:, 3:].reshape(2, len(LENGTHS), len(COHERENCIES), len(TAILS))
