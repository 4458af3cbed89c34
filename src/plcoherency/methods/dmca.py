"""Detrending moving-average cross-correlation analysis."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np
from numpy import uint64
from numpy.typing import ArrayLike

from plcoherency._core.compile import compiled, vectorised
from plcoherency._core.pair import checked_pair
from plcoherency._core.settings import checked_scales
from plcoherency._core.types import Floats, Integers, NanPolicy
from plcoherency._scaling.fit import ScalingFit, fit_scaling
from plcoherency._scaling.intervals import Windows
from plcoherency.errors import SettingError

# Where in its window the detrended point lies, in half windows from the start.
POSITION = {"forward": 0, "centred": 1, "centered": 1, "backward": 2}
# Profiles restart in blocks a few windows long, so that they stay near the size of the residuals.
BAND_RATIO, BLOCK_WINDOWS = 8, 8


def dmca(
    x: ArrayLike,
    y: ArrayLike,
    scales: Iterable[int] | None = None,
    *,
    window: Literal["centred", "centered", "backward", "forward"] = "centred",
    nan_policy: NanPolicy = "raise",
) -> ScalingFit:
    """Estimate power-law coherency by DMCA; ``dmca(x, x)`` is DMA.

    The covariance at scale k is the mean product of the profiles' deviations from their
    moving averages of k points, over the T - k + 1 full windows.

    Parameters
    ----------
    x, y
        The series, not their profiles. Time is the last axis; other axes are a batch.
    scales
        Points per window, odd if it is centred. The default is 3, 5, ..., 21.
    window
        Whether the window lies around the point, ends at it or starts at it.
    nan_policy
        "omit" drops the times at which either series is missing.

    Returns
    -------
    ScalingFit
        The exponents, and the curves behind them.

    Warns
    -----
    WeakCorrelationWarning
        If the correlation changes sign or cannot be told from zero.
    LevelsWarning, OutlierWarning, RepeatedValuesWarning, SeasonalWarning, ShortSeriesWarning
        If a series looks unfit for the method.

    References
    ----------
    Arianos and Carbone (2009), as set out in Kristoufek (2017), section 3.

    Examples
    --------
    >>> x, y = plc.mixed_arfima(5000, rng=1)
    >>> round(plc.dmca(x, x).h_rho, 9) == 0
    True
    """
    if not isinstance(window, str) or window not in POSITION:
        raise SettingError(f"window must be 'centred', 'backward' or 'forward', not {window!r}")
    pair = checked_pair(x, y, nan_policy)
    centred = POSITION[window] == 1
    sizes = checked_scales(
        range(3, 22, 2) if scales is None else scales, 3 if centred else 2, pair.length - 1
    )
    if centred and (even := sizes[sizes % 2 == 0]).size:
        raise SettingError(f"scale {even[0]} is even, but a centred window needs an odd one")
    moments = partial(_window_moments, position=POSITION[window])
    fit = fit_scaling("dmca", pair, sizes, moments, reliable_from=500, white_noise_spread=0.5)
    return replace(fit, _windows=Windows(overlap=True, ignore_mean=centred))


@compiled
def _window_moments(x: Floats, y: Floats, scales: Integers, position: int) -> Floats:
    moments = np.zeros((3, len(scales)))
    low = 0
    while low < len(scales):
        high = low
        while high < len(scales) and scales[high] <= BAND_RATIO * scales[low]:
            high += 1
        stride = BLOCK_WINDOWS * scales[high - 1]
        table = np.zeros((4, min(stride + scales[high - 1], len(x)) + 1))
        for start in range(0, len(x), stride):
            stop = min(start + stride + scales[high - 1], len(x))
            mean_x, mean_y = _mean(x[start:stop]), _mean(y[start:stop])
            _fill_table(x[start:stop], y[start:stop], mean_x, mean_y, table)
            for k in range(low, high):
                size = scales[k]
                windows = max(min(stride, stop - start - size + 1), 0)
                products = _products(
                    table, size, (size - 1) * position // 2, windows, mean_x, mean_y
                )
                for row in range(3):
                    moments[row, k] += products[row] / (len(x) - size + 1)
        low = high
    return moments


@vectorised
def _mean(values: Floats) -> float:
    total = 0.0
    for t in range(len(values)):
        total += values[t]
    return total / len(values)


@compiled
def _fill_table(x: Floats, y: Floats, mean_x: float, mean_y: float, table: Floats) -> None:
    """Rows 0 and 1 get the block's own profiles, and rows 2 and 3 their running sums."""
    px = py = sum_x = sum_y = 0.0
    for t in range(len(x)):
        px, py = px + (x[t] - mean_x), py + (y[t] - mean_y)
        sum_x, sum_y = sum_x + px, sum_y + py
        table[0, t], table[1, t], table[2, t + 1], table[3, t + 1] = px, py, sum_x, sum_y


@vectorised
def _products(
    table: Floats, size: int, point: int, windows: int, mean_x: float, mean_y: float
) -> tuple[float, float, float]:
    # An off-centre window does not remove the block's slope, so that is put back.
    lead = point - (size - 1) / 2
    share, slope_x, slope_y = 1 / size, lead * mean_x, lead * mean_y
    xy = xx = yy = 0.0
    for a in range(uint64(windows)):
        t, b = a + uint64(point), a + uint64(size)
        rx = table[0, t] - (table[2, b] - table[2, a]) * share + slope_x
        ry = table[1, t] - (table[3, b] - table[3, a]) * share + slope_y
        xy, xx, yy = xy + rx * ry, xx + rx * rx, yy + ry * ry
    return xy, xx, yy
