"""Apply `exponents.py` to any scale-based method's moments, with checks, and hold the result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from plcoherency._core.batches import batch_size
from plcoherency._core.fit import Fit, has_slope
from plcoherency._core.pair import ROUNDING, Pair
from plcoherency._core.settings import checked_number
from plcoherency._core.types import Floats, Integers, PerPair, Seed
from plcoherency._diagnostics.checks import check_fit
from plcoherency._diagnostics.correlation import check_sign, check_significance
from plcoherency._diagnostics.raising import is_silenced
from plcoherency._scaling.exponents import (
    Moments,
    correlation,
    heaviest_scales,
    hurst_exponents,
    scale_weights,
    slope_weights,
)
from plcoherency._scaling.intervals import Windows, jackknife_interval
from plcoherency.errors import DataError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The level, surrogates and seed of a bare `significance_band()`.
_DEFAULT_BAND = (0.95, 199, 0)


class BatchMoments(partial[Floats]):
    """Moments, with their options, that also take a row per pair and give each the same numbers."""


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class ScalingFit(Fit):
    """A `Fit` with the curves behind it; scales run along their last axis.

    Attributes
    ----------
    scales
        The scales, ascending.
    cov_xy, var_x, var_y
        The covariance and variances at each scale, in the units of the input.
    rho
        ``cov_xy / sqrt(var_x * var_y)``, with its sign.
    """

    scales: Integers
    rho: Floats
    cov_xy: Floats
    var_x: Floats
    var_y: Floats
    _pair: Pair
    _moments: Moments
    _bands: dict[tuple[float, int, int], Floats] = field(default_factory=dict)
    _windows: Windows | None = None
    _weighted: bool = False

    def rho_interval(self, level: float = 0.95) -> tuple[Floats, Floats]:
        """The lower and upper limits for ``rho``, at each scale separately.

        They are for the correlation over the sample's own period. They come from a jackknife over
        stretches of time, on the artanh scale, and allow for long memory, heavy tails and
        volatility. Where each series has a lasting volatility of its own, the long-run correlation
        often lies outside them.

        Returns
        -------
        lower, upper : numpy.ndarray
            Shaped like ``rho``. They are NaN where no interval would hold its level: at scales
            above T/20; for `hxa` and methods of your own; and, if a series has strong memory,
            for `dcca` with ``order=0`` and `dmca` with a window that is not centred.

        Examples
        --------
        >>> fit = plc.dmca(*plc.mixed_arfima(5000, rng=1))
        >>> lower, upper = fit.rho_interval()
        >>> bool(((lower < fit.rho) & (fit.rho < upper)).all())
        True
        """
        level = checked_number("level", level, 0, 1)
        return jackknife_interval(
            self._pair, self.scales, self.rho, self._moments, self._windows, level
        )

    def significance_band(
        self, level: float = 0.95, surrogates: int = 199, rng: Seed = 0
    ) -> Floats:
        """Per scale, the size that ``rho`` stays below if the series are independent.

        The band comes from surrogates with each series' own periodogram and random
        phases, so it allows for their memory. It holds at each scale, not at all jointly.

        Returns
        -------
        numpy.ndarray
            Shaped like ``rho``.

        Warns
        -----
        WeakCorrelationWarning
            If ``rho`` is inside the band at most scales.
        """
        from plcoherency._scaling.surrogates import surrogate_bands  # a study needs none of it

        draw = partial(surrogate_bands, self._pair, [(self._moments, self.scales)])
        if isinstance(rng, int):  # the same every time, so worth keeping for `plot`
            if (key := (level, surrogates, rng)) not in self._bands:
                self._bands[key] = draw(*key)[0]
            band = self._bands[key].copy()
        else:
            band = draw(level, surrogates, rng)[0]
        if has_slope(self.scales) and not is_silenced():
            check_significance(self.method, self.rho, band, self._judged())
        return band

    def _judged(self) -> slice:
        return heaviest_scales(self.scales) if self._weighted else slice(None)

    def _draw(self, left: Axes, right: Axes, names: tuple[str, str], band: bool) -> None:
        from plcoherency._core.plots import draw_correlation, draw_power_laws

        curves = np.array([self.var_x, self.var_y, np.abs(self.cov_xy)]) ** 0.5
        slopes = [self.h_x, self.h_y, self.h_xy]
        weights = scale_weights(self.scales) if self._weighted else None
        draw_power_laws(left, self.scales, curves, slopes, self._legend(names), weights=weights)
        left.set(xlabel="scale $s$", ylabel="fluctuation $F(s)$")
        limit = self.significance_band() if band else None
        interval = self.rho_interval()
        draw_correlation(right, self.scales, self.rho, limit, self.h_rho, interval, weights=weights)

    def _basis(self) -> list[str]:
        first, last = self.scales[[0, -1]]
        if not has_slope(self.scales):
            return [*super()._basis(), f"scale {first:,} alone"]
        kind = "weighted scales" if self._weighted else "scales"
        return [*super()._basis(), f"{len(self.scales):,} {kind} from {first:,} to {last:,}"]

    def _estimates(self) -> dict[str, PerPair]:
        return super()._estimates() if has_slope(self.scales) else {"rho": self.rho[..., 0]}

    def __repr__(self) -> str:
        why = "\n  The exponents are NaN: they are slopes, which need at least two scales."
        return super().__repr__() + ("" if has_slope(self.scales) else why)


def share_surrogates(fits: Sequence[ScalingFit]) -> None:
    """Fill the default band of these fits, with one pass of draws for all those on one pair."""
    from plcoherency._scaling.surrogates import surrogate_bands

    waiting = [fit for fit in fits if _DEFAULT_BAND not in fit._bands]
    while waiting:
        pair = waiting[0]._pair
        group = [
            fit
            for fit in waiting
            if fit._pair.batch_shape == pair.batch_shape
            and np.array_equal(fit._pair.x.values, pair.x.values)
            and np.array_equal(fit._pair.y.values, pair.y.values)
        ]
        bands = surrogate_bands(pair, [(fit._moments, fit.scales) for fit in group], *_DEFAULT_BAND)
        for fit, band in zip(group, bands, strict=True):
            fit._bands[_DEFAULT_BAND] = band
        waiting = [fit for fit in waiting if fit not in group]


def fit_scaling(
    method: str,
    pair: Pair,
    scales: Integers,
    moments: Moments,
    *,
    nested_from: int | None = None,
    reliable_from: int = 0,
    white_noise_spread: float = 0.0,
) -> ScalingFit:
    """Fit power laws to the per-scale moments of each pair.

    Parameters
    ----------
    moments
        ``moments(x, y, scales)`` returns the covariance, the variance of x and that of y
        per scale, for one pair of centred series.
    nested_from
        Average the fits that end at each scale from this one up, in place of one fit.
    reliable_from
        Warn about series shorter than this.
    white_noise_spread
        c such that rho(s) of independent white noises has an SD of about c sqrt(s / T).
        Warn if rho is within two such SDs of zero at most scales.

    Returns
    -------
    ScalingFit

    Warns
    -----
    CoherencyWarning
        As `dcca` does.

    Examples
    --------
    A method that takes batches, with the plot, the band and the warnings of `dcca`:

    >>> import numpy as np
    >>> import plcoherency as plc
    >>> def block_sums(x, y, scales=(1, 2, 4, 8)):
    ...     def moments(x, y, sizes):
    ...         rows = []
    ...         for size in sizes:
    ...             a, b = (v[: len(v) // size * size].reshape(-1, size).sum(1) for v in (x, y))
    ...             rows.append([np.mean(a * b), np.mean(a * a), np.mean(b * b)])
    ...         return np.transpose(rows)
    ...
    ...     pair = plc.checked_pair(x, y)
    ...     sizes = plc.checked_scales(scales, smallest=1, largest=pair.length // 2)
    ...     return plc.fit_scaling("block_sums", pair, sizes, moments)
    >>> block_sums(*plc.mixed_arfima(500, replications=3, rng=1)).rho.shape
    (3, 4)
    """
    weights = slope_weights(scales, nested_from)
    return fit_slopes(method, pair, scales, moments, weights, reliable_from, white_noise_spread)


def fit_slopes(
    method: str,
    pair: Pair,
    scales: Integers,
    moments: Moments,
    weights: Floats,
    reliable_from: int,
    white_noise_spread: float,
    windows: Windows | None = None,
    weighted: bool = False,
) -> ScalingFit:
    """`fit_scaling`, given the weights that turn a curve's logarithms into its slope."""
    curves = _curves(pair, scales, moments)
    _require_logarithms(pair, scales, curves)
    with np.errstate(divide="ignore"):  # at a single scale, the covariance may be zero
        h_xy, h_x, h_y = hurst_exponents(curves, weights)
    cov_xy, var_x, var_y = curves
    unit_x, unit_y = pair.x.unit[:, None], pair.y.unit[:, None]
    fit = ScalingFit(
        method=method,
        n=pair.length,
        h_x=pair.shaped(h_x),
        h_y=pair.shaped(h_y),
        h_xy=pair.shaped(h_xy),
        scales=scales,
        rho=pair.shaped(correlation(curves).clip(-1, 1)),
        cov_xy=pair.shaped(cov_xy * unit_x * unit_y),
        var_x=pair.shaped(var_x * unit_x * unit_x),
        var_y=pair.shaped(var_y * unit_y * unit_y),
        _pair=pair,
        _moments=moments,
        _windows=windows,
        _weighted=weighted,
    )
    # The warnings of a short series and of a weak correlation are about H_rho.
    check_fit(fit, pair, reliable_from if has_slope(scales) else 0)
    if has_slope(scales) and not is_silenced():
        band = 2 * white_noise_spread * np.sqrt(scales / pair.length)
        check_sign(method, fit.rho, band, fit._judged())
    return fit


def _curves(pair: Pair, scales: Integers, moments: Moments) -> Floats:
    """The three moments, by pair and by scale."""
    curves = np.empty((3, len(pair.x.values), len(scales)))
    at_once = batch_size(pair.length) if isinstance(moments, BatchMoments) else 1
    for first in range(0, len(pair.x.values), at_once):
        rows = slice(first, first + at_once) if at_once > 1 else first
        curves[:, rows] = moments(pair.x.values[rows], pair.y.values[rows], scales)
    return curves


def _require_logarithms(pair: Pair, scales: Integers, curves: Floats) -> None:
    rounding = ROUNDING**2 * scales
    no_residual = "leaves no residual (it is a pure trend, step or cycle)"
    for failed, series, problem in (
        (~np.isfinite(curves).all(axis=0), None, "the moments are not finite"),
        (curves[1] <= rounding, "x", no_residual),
        (curves[2] <= rounding, "y", no_residual),
        ((curves[0] == 0) & has_slope(scales), None, "the covariance is exactly zero"),
    ):
        if failed.any():
            row, column = np.argwhere(failed)[0]
            raise DataError(
                f"{problem} at scale {scales[column]}{pair.where(row)}, so there is no logarithm "
                "to fit",
                "check the series or choose other scales",
                series=series,
            )
