"""From moments to exponents: equations 12 and 13 of Kristoufek (2017).

At each scale s, a method gives three moments: a covariance and two variances. Then

    rho(s) = cov_xy / sqrt(var_x var_y),                                    (12)
    |cov_xy| ~ s^(2 H_xy),  var_x ~ s^(2 H_x),  var_y ~ s^(2 H_y),          (7, 9, 11)
    rho(s)^2 ~ s^(4 H_rho),  with H_rho = H_xy - (H_x + H_y) / 2.           (13)

Our reading: each exponent is an ordinary least-squares slope on log s, and nothing is clipped.
A slope is linear in the logarithms, so that H_rho equals a quarter of the slope of log rho^2.
"""

from collections.abc import Callable, Sequence

import numpy as np

from plcoherency._core.fit import has_slope
from plcoherency._core.types import Floats, Integers

# (x, y, scales) -> the covariance, the variance of x and that of y, each per scale.
Moments = Callable[[Floats, Floats, Integers], Floats | Sequence[Floats]]


def summed_products(a: Floats, b: Floats) -> Floats:
    """The sums of ab, aa and bb over time, the last axis: the order in which moments are kept."""
    return np.array([np.vecdot(a, b), np.vecdot(a, a), np.vecdot(b, b)])


def correlation(moments: Floats) -> Floats:
    cov_xy, var_x, var_y = moments
    return np.asarray(cov_xy / np.sqrt(var_x * var_y))


def hurst_exponents(moments: Floats, weights: Floats) -> Floats:
    """H_xy, H_x and H_y, given the `slope_weights` of the scales on the last axis."""
    # A product and a sum, not a matrix product, whose rounding would vary with the batch size.
    return np.asarray((np.log(np.abs(moments)) * weights).sum(axis=-1) / 2)


def slope_weights(scales: Integers, nested_from: int | None = None) -> Floats:
    """Weights w for which ``w @ log(curve)`` is the OLS slope on ``log(scales)``.

    With `nested_from`, it is the mean slope over the fits that end at each scale from there up:
    the paper's jackknife for HXA. One scale has no slope, so its weight is NaN.
    """
    if not has_slope(scales):
        return np.full(1, np.nan)
    log_scales = np.log(scales)
    first_count = len(scales) if nested_from is None else np.searchsorted(scales, nested_from) + 1
    counts = range(max(int(first_count), 2), len(scales) + 1)  # a fit needs two scales
    weights = np.zeros(len(scales))
    for count in counts:
        centred = log_scales[:count] - log_scales[:count].sum() / count
        weights[:count] += centred / (centred * centred).sum()
    return weights / len(counts)


def scale_weights(scales: Integers) -> Floats:
    """What each scale counts for in `dcca(weighted=True)`. This is ours, and not the paper's.

    It is the scale's share of the log s axis, so that crowded scales count no more than sparse
    ones, times 1 / s, as its number of boxes is. Nothing in it was tuned.
    """
    return np.asarray(np.gradient(np.log(scales)) / scales)


def heaviest_scales(scales: Integers) -> slice:
    """The smallest scales, up to 90% of the weight (by judgement): 10 to 70 of the default ones."""
    running = scale_weights(scales).cumsum()
    return slice(max(int(np.searchsorted(running, 0.9 * running[-1])) + 1, 2))


def weighted_slope_weights(scales: Integers) -> Floats:
    """As `slope_weights`, for the weighted least-squares slope with `scale_weights`."""
    log_scales, weights = np.log(scales), scale_weights(scales)
    centred = log_scales - np.average(log_scales, weights=weights)
    return np.asarray(weights * centred / (weights * centred * centred).sum())
