"""Detrended cross-correlation analysis: equations 5 and 6 of Kristoufek (2017).

The profiles X and Y, the running sums of the centred series, are cut into boxes of s points,
and a line is fitted to each profile in each box. Then

    f^2(s, j) = sum over box j of (X - its line) (Y - its line) / (s - 1),      (5)
    F^2(s) = the mean of f^2(s, j) over the boxes.                              (6)

Our reading: the paper's simulations use the T // s disjoint boxes from the start, and its "step
of 10" lies between scales. Equation 6 is written for the T - s + 1 overlapping boxes and divides
by T - s; we divide by the number of boxes, which leaves rho and H_rho as they are.

`plain_moments` computes this, and `_scaling/exponents.py` goes on to rho and H_rho.
"""

from collections.abc import Iterable
from functools import partial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial.legendre import legvander
from numpy.typing import ArrayLike

from plcoherency._core.batches import batch_size
from plcoherency._core.fit import has_slope
from plcoherency._core.pair import checked_pair
from plcoherency._core.settings import checked_flag, checked_integer, one_or_more_scales
from plcoherency._core.types import Floats, Integers, NanPolicy
from plcoherency._scaling.boxes import box_moments
from plcoherency._scaling.exponents import slope_weights, summed_products, weighted_slope_weights
from plcoherency._scaling.fit import ScalingFit, fit_slopes
from plcoherency._scaling.intervals import Windows
from plcoherency.errors import SettingError


def plain_moments(x: Floats, y: Floats, scale: int, overlap: bool, order: int) -> Floats:
    """F^2(s) of x with y, of x with itself and of y with itself."""
    boxes = sliding_window_view(np.stack([x, y]), scale, axis=1)[:, :: 1 if overlap else scale]
    trends = np.linalg.qr(legvander(np.linspace(-1, 1, scale), order)).Q  # orthonormal columns
    count, at_once, sums = boxes.shape[1], batch_size(scale), np.zeros(3)
    for first in range(0, count, at_once):  # overlapping boxes would not all fit in memory
        profiles = _profiles(boxes[:, first : first + at_once], order)
        residual_x, residual_y = profiles - profiles @ trends @ trends.T
        sums += summed_products(residual_x.ravel(), residual_y.ravel())
    return np.asarray(sums / (scale - 1) / count)


def _profiles(boxes: Floats, order: int) -> Floats:
    """Each box's profile, less a level and a slope that its fit removes anyway, to save digits."""
    steps = boxes - (boxes[..., 1:].mean(axis=-1, keepdims=True) if order else 0)
    steps[..., 0] = 0
    return steps.cumsum(axis=-1)


def _moments(x: Floats, y: Floats, scales: Integers, overlap: bool, order: int) -> Floats:
    """The kernel's moments, and the plain ones at the scales that it declines."""
    moments = box_moments(x, y, scales, overlap, order)
    for index in np.flatnonzero(np.isnan(moments[0])):
        moments[:, index] = plain_moments(x, y, int(scales[index]), overlap, order)
    return moments


def dcca(
    x: ArrayLike,
    y: ArrayLike,
    scales: Iterable[int] | None = None,
    *,
    overlap: bool = False,
    order: int = 1,
    weighted: bool = False,
    nan_policy: NanPolicy = "raise",
) -> ScalingFit:
    """Estimate power-law coherency by DCCA.

    The profiles are cut into boxes of s points, and a polynomial is removed from each.
    The covariance at scale s is the mean over boxes of ``sum(res_x * res_y) / (s - 1)``.
    ``dcca(x, x)`` is DFA up to a factor: other tools divide by s.

    Parameters
    ----------
    x, y
        The series, not their profiles. Time is the last axis; other axes are a batch.
    scales
        Points per box. The default is 10, 20, ..., T/5. One scale gives `rho`, and NaN exponents.
    overlap
        Use all T - s + 1 boxes, not just the T // s disjoint ones from the start.
    order
        The degree of the polynomial. Up to 3 a box costs O(1), and above that O(s).
    weighted
        Weight each scale by its share of log s times its number of boxes, where the paper weights
        all alike. Most of the default scales have few boxes, so this removes most of the error on
        long series. The estimate then describes mainly the smaller scales, and the warning of a
        weak correlation looks only at those that hold 90% of the weight.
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
    CoherencyWarning
        One of its other kinds, if a series looks unfit for the method.

    References
    ----------
    Podobnik and Stanley (2008), as set out in Kristoufek (2017), equations 5 to 7.

    Examples
    --------
    >>> x, y = plc.mixed_arfima(5000, rng=1)
    >>> plc.dcca(x, y, scales=range(10, 101, 10)).rho.shape
    (10,)
    """
    overlap, order = checked_flag("overlap", overlap), checked_integer("order", order, 0)
    pair = checked_pair(x, y, nan_policy)
    if scales is None:
        scales = range(10, pair.length // 5 + 1, 10)
        if len(scales) < 2:
            raise SettingError(
                f"{pair.length} points are too short for two scales among the default "
                "10, 20, ..., T/5; give smaller scales or at least 100 points"
            )
    sizes = one_or_more_scales(scales, smallest=order + 2, largest=pair.length)
    weighted = checked_flag("weighted", weighted) and has_slope(sizes)
    return fit_slopes(
        "dcca",
        pair,
        sizes,
        partial(_moments, overlap=overlap, order=order),
        weighted_slope_weights(sizes) if weighted else slope_weights(sizes),
        reliable_from=1000 if weighted else 5000,
        white_noise_spread=0.3,
        windows=Windows(overlap, ignore_mean=order > 0),
        weighted=weighted,
    )
