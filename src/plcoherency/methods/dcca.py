"""Detrended cross-correlation analysis."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from numpy.typing import ArrayLike

from plcoherency._core.pair import checked_pair
from plcoherency._core.settings import checked_flag, checked_integer, checked_scales
from plcoherency._core.types import NanPolicy
from plcoherency._scaling.boxes import box_moments
from plcoherency._scaling.fit import ScalingFit, fit_scaling
from plcoherency._scaling.intervals import Windows
from plcoherency.errors import SettingError


def dcca(
    x: ArrayLike,
    y: ArrayLike,
    scales: Iterable[int] | None = None,
    *,
    overlap: bool = False,
    order: int = 1,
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
        Points per box. The default is 10, 20, ..., T/5.
    overlap
        Use all T - s + 1 boxes, not just the T // s disjoint ones from the start.
    order
        The degree of the polynomial. Up to 3 a box costs O(1), and above that O(s).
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
    Podobnik and Stanley (2008), as set out in Kristoufek (2017), section 3.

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
    fit = fit_scaling(
        "dcca",
        pair,
        checked_scales(scales, smallest=order + 2, largest=pair.length),
        partial(box_moments, overlap=overlap, order=order),
        reliable_from=5000,
        white_noise_spread=0.3,
    )
    return replace(fit, _windows=Windows(overlap, ignore_mean=order > 0))
