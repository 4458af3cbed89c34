"""Detrending moving-average cross-correlation analysis: equation 8 of Kristoufek (2017).

With X and Y the profiles, the running sums of the centred series, and a window of k points,

    F^2(k) = the mean over t of (X_t - its moving average) (Y_t - its moving average).      (8)

As in the paper, the window is centred on t and only the T - k + 1 full windows count. Our
reading: k = 3, 5, ..., since the k = 1 that the paper also lists leaves no deviation.

`plain_moments` computes this, and `_scaling/exponents.py` goes on to rho and H_rho.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from plcoherency._core.pair import checked_pair
from plcoherency._core.settings import one_or_more_scales
from plcoherency._core.types import Floats, Integers, NanPolicy
from plcoherency._scaling.exponents import summed_products
from plcoherency._scaling.fit import BatchMoments, ScalingFit, fit_scaling
from plcoherency._scaling.intervals import Windows
from plcoherency._scaling.moving_windows import centred_moments
from plcoherency.errors import SettingError

# Where in its window t lies, as a share of the way from the first point to the last.
POSITION = {"forward": 0.0, "centred": 0.5, "centered": 0.5, "backward": 1.0}


def plain_moments(x: Floats, y: Floats, sizes: Integers, position: float) -> Floats:
    """F^2(k) of x with y, of x with itself and of y with itself, for each size k."""
    profiles, moments = (x.cumsum(axis=-1), y.cumsum(axis=-1)), []
    for size in sizes:
        dx, dy = (_deviations(profile, size, int(position * (size - 1))) for profile in profiles)
        moments.append(summed_products(dx, dy) / dx.shape[-1])
    return np.stack(moments, axis=-1)


def _deviations(profile: Floats, size: int, point: int) -> Floats:
    """X_t less its moving average in each full window, where t is `point` steps into it."""
    at_t = profile[..., point : profile.shape[-1] - size + point + 1]
    first = at_t[..., :1] - profile[..., :size].mean(axis=-1, keepdims=True)
    # As the window moves on, one point enters the average and one leaves. Adding up the changes
    # in the deviation keeps digits that the far larger average would lose.
    change = np.diff(at_t) - (profile[..., size:] - profile[..., :-size]) / size
    return np.concatenate([first, change], axis=-1).cumsum(axis=-1)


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
        Points per window, odd if it is centred. The default is 3, 5, ..., 21. One scale gives
        `rho`, and NaN exponents.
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
    MisfitWarning
        If a series has no fast content, as after upsampling.
    LevelsWarning, OutlierWarning, RepeatedValuesWarning, SeasonalWarning, ShortSeriesWarning
        If a series looks unfit for the method.

    References
    ----------
    Arianos and Carbone (2009), as set out in Kristoufek (2017), equations 8 and 9.

    Examples
    --------
    >>> x, y = plc.mixed_arfima(5000, rng=1)
    >>> round(plc.dmca(x, x).h_rho, 9) == 0
    True
    """
    if not isinstance(window, str) or window not in POSITION:
        raise SettingError(f"window must be 'centred', 'backward' or 'forward', not {window!r}")
    pair = checked_pair(x, y, nan_policy)
    centred = POSITION[window] == 0.5
    sizes = one_or_more_scales(
        range(3, 22, 2) if scales is None else scales, 3 if centred else 2, pair.length - 1
    )
    if centred and (even := sizes[sizes % 2 == 0]).size:
        raise SettingError(f"scale {even[0]} is even, but a centred window needs an odd one")
    moments = centred_moments if centred else BatchMoments(plain_moments, position=POSITION[window])
    fit = fit_scaling("dmca", pair, sizes, moments, reliable_from=500, white_noise_spread=0.5)
    return replace(fit, _windows=Windows(overlap=True, ignore_mean=centred))
