"""The smoothed squared spectral coherency."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from plcoherency._core.pair import Pair, checked_pair
from plcoherency._core.settings import checked_integer
from plcoherency._core.types import Floats, Integers, NanPolicy
from plcoherency._spectral.periodogram import (
    band_edges,
    band_means,
    frequencies,
    frequency_count,
    periodogram,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import FigureBase

BANDS = 30


@dataclass(frozen=True, eq=False)
class SquaredCoherency:
    """K^2 by band; bands run along the last axis of `values`.

    Attributes
    ----------
    frequencies
        Each band's mean frequency, in radians per step.
    values
        K^2. For independent series its mean is about ``1 / counts``.
    counts
        The Fourier frequencies in each band.
    """

    frequencies: Floats
    values: Floats
    counts: Integers

    def plot(self, figure: FigureBase | None = None) -> FigureBase:
        """Draw K^2 of one pair on log axes, with the level that independence would stay below."""
        from plcoherency._core.plots import ROW_SIZE, canvas

        figure = canvas(figure, (5.0, ROW_SIZE[1]), is_batch=self.values.ndim > 1)
        self._draw(figure.subplots())
        return figure

    def _draw(self, axes: Axes, model: tuple[Floats, Floats] | None = None) -> None:
        from plcoherency._core.plots import draw_coherency

        draw_coherency(axes, self.frequencies, self.values, self.counts, model)


def squared_coherency(
    x: ArrayLike, y: ArrayLike, *, smoothing: int | None = None, nan_policy: NanPolicy = "raise"
) -> SquaredCoherency:
    """Estimate ``K^2 = |f_xy|^2 / (f_x f_y)``, which behaves as ``omega^(-4 H_rho)`` near 0.

    The periodograms are averaged in bands that widen with the frequency.

    Parameters
    ----------
    x, y
        The series. Time is the last axis; other axes are a batch.
    smoothing
        The fewest Fourier frequencies in a band. The default is sqrt(T) / 2.
    nan_policy
        "omit" drops the times at which either series is missing.

    Returns
    -------
    SquaredCoherency
        K^2 by band of frequencies.

    References
    ----------
    Kristoufek (2017), equations 1 and 2.

    Examples
    --------
    >>> x, _ = plc.mixed_arfima(1000, rng=1)
    >>> bool(plc.squared_coherency(x, 3 * x).values.min() > 0.999)
    True
    """
    return coherency_of(checked_pair(x, y, nan_policy), smoothing)


def coherency_of(pair: Pair, smoothing: int | None = None, delay: int = 0) -> SquaredCoherency:
    count = frequency_count(pair.length, shortest=16)
    smoothing = int(pair.length**0.5 / 2) if smoothing is None else smoothing
    edges = band_edges(count, BANDS, checked_integer("smoothing", smoothing, 2, count))
    omega = frequencies(pair.length, count)
    values = np.empty((len(pair.x.values), len(edges) - 1))
    for row in range(len(values)):
        own_x, own_y, cross = periodogram(pair, row, count)
        cross = band_means(cross * np.exp(-1j * delay * omega), edges)
        values[row] = np.abs(cross) ** 2 / (band_means(own_x, edges) * band_means(own_y, edges))
    return SquaredCoherency(
        band_means(omega, edges), pair.shaped(values.clip(0, 1)), np.diff(edges)
    )
