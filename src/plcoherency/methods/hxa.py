"""Height cross-correlation analysis."""

from collections.abc import Iterable
from functools import partial

import numpy as np
from numpy import uint64
from numpy.typing import ArrayLike

from plcoherency._core.compile import compiled, vectorised
from plcoherency._core.pair import checked_pair
from plcoherency._core.settings import checked_flag, checked_integer, checked_scales
from plcoherency._core.types import Floats, Integers, NanPolicy
from plcoherency._scaling.fit import ScalingFit, fit_scaling
from plcoherency.errors import SettingError

# Every lag is taken over this many points while they are in the cache.
BLOCK = 16_384


def hxa(
    x: ArrayLike,
    y: ArrayLike,
    scales: Iterable[int] | None = None,
    *,
    overlap: bool = False,
    jackknife_from: int | None = 5,
    detrend: bool = False,
    nan_policy: NanPolicy = "raise",
) -> ScalingFit:
    """Estimate power-law coherency by HXA; ``hxa(x, x)`` is height-height correlation analysis.

    The covariance at lag tau is the mean product of the profiles' increments over tau steps.

    Parameters
    ----------
    x, y
        The series, not their profiles. Time is the last axis; other axes are a batch.
    scales
        The lags. The default is 1, 2, ..., 20.
    overlap
        Use the increments from every point, not just from points 1, 1 + tau, 1 + 2 tau, ...
    jackknife_from
        Each exponent is the mean of the fits from the first lag to each lag from this
        one up. None gives one plain fit.
    detrend
        Remove a least-squares line from each subsampled profile before differencing it.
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
    Kristoufek (2011), as set out in Kristoufek (2017), sections 3 and 4.

    Examples
    --------
    >>> xs, ys = plc.mixed_arfima(10_000, replications=8, rng=1)
    >>> plc.hxa(xs, ys).h_rho.shape
    (8,)
    """
    overlap, detrend = checked_flag("overlap", overlap), checked_flag("detrend", detrend)
    pair = checked_pair(x, y, nan_policy)
    # One increment, or two less a line, would always give a correlation of 1 or -1.
    longest = pair.length - 2 if overlap and not detrend else (pair.length - 1) // (2 + detrend)
    lags = checked_scales(range(1, 21) if scales is None else scales, 1, longest)
    if (
        jackknife_from is not None
        and checked_integer("jackknife_from", jackknife_from, 1) > lags[-1]
    ):
        raise SettingError(
            f"jackknife_from={jackknife_from} is above the largest scale, {lags[-1]}; "
            "lower it, add scales, or pass None for one plain fit"
        )
    return fit_scaling(
        "hxa",
        pair,
        lags,
        partial(_detrended_moments if detrend else _increment_moments, overlap=overlap),
        nested_from=jackknife_from,
        reliable_from=5000,
        white_noise_spread=0.8,
    )


@vectorised
def _detrended_moments(x: Floats, y: Floats, lags: Integers, overlap: bool) -> Floats:
    moments, profile_x, profile_y = np.empty((3, len(lags))), np.cumsum(x), np.cumsum(y)
    for k, lag in enumerate(lags):
        xy = xx = yy = count = 0.0
        for first in range(lag if overlap else 1):
            px, py = profile_x[first::lag], profile_y[first::lag]
            points, slope_x, slope_y = float(len(px)), 0.0, 0.0
            for i in range(len(px)):
                weight = (12 * i - 6 * (points - 1)) / (points**3 - points)
                slope_x, slope_y = slope_x + weight * px[i], slope_y + weight * py[i]
            for i in range(1, len(px)):
                dx, dy = px[i] - px[i - 1] - slope_x, py[i] - py[i - 1] - slope_y
                xy, xx, yy = xy + dx * dy, xx + dx * dx, yy + dy * dy
            count += points - 1
        moments[0, k], moments[1, k], moments[2, k] = xy / count, xx / count, yy / count
    return moments


def _increment_moments(x: Floats, y: Floats, lags: Integers, overlap: bool) -> Floats:
    # Allocated here, since NumPy asks the system for huge pages and numba does not.
    profiles = np.empty((2, len(x)))
    steps = np.ones_like(lags) if overlap else lags
    counts = (len(x) - 1 - lags) // steps + 1
    return np.asarray(_summed_products(x, y, lags, steps, counts, profiles) / counts)


@compiled
def _summed_products(
    x: Floats, y: Floats, lags: Integers, steps: Integers, counts: Integers, profiles: Floats
) -> Floats:
    # One global profile is exact enough: with nothing detrended, it is at most T increments high.
    px = py = 0.0
    for t in range(1, len(x) + 1):
        profiles[0, t - 1], profiles[1, t - 1] = px, py
        if t < len(x):
            px, py = px + x[t], py + y[t]
    sums = np.zeros((3, len(lags)))
    for start in range(0, len(x), BLOCK):
        for k in range(len(lags)):
            first, stop = -(-start // steps[k]), min(-(-(start + BLOCK) // steps[k]), counts[k])
            xy, xx, yy = _products(profiles, lags[k], steps[k], first, stop)
            sums[0, k], sums[1, k], sums[2, k] = sums[0, k] + xy, sums[1, k] + xx, sums[2, k] + yy
    return sums


@vectorised
def _products(
    profiles: Floats, lag: int, step: int, first: int, stop: int
) -> tuple[float, float, float]:
    xy = xx = yy = 0.0
    for index in range(first, stop):
        a = uint64(index * step)
        b = a + uint64(lag)
        dx, dy = profiles[0, b] - profiles[0, a], profiles[1, b] - profiles[1, a]
        xy, xx, yy = xy + dx * dy, xx + dx * dx, yy + dy * dy
    return xy, xx, yy
