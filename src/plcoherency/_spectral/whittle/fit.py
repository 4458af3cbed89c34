"""The result of the Whittle estimator."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import NormalDist
from typing import TYPE_CHECKING

import numpy as np

from plcoherency._core.fit import Fit, p_phrase
from plcoherency._core.pair import Pair
from plcoherency._core.settings import checked_number
from plcoherency._core.types import Floats, PerPair
from plcoherency._spectral.whittle.likelihood import OMEGA, OWN_X, OWN_Y
from plcoherency._spectral.whittle.null import NullDistribution
from plcoherency._spectral.whittle.search import Optimum, Search

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PRETEST_LEVEL = 0.05


@dataclass(frozen=True)
class PairFit:
    """One pair's search, and what was concluded from it."""

    search: Search
    power: Floats
    null: NullDistribution
    delay: int
    misfit: bool

    @property
    def p_value(self) -> float:
        return self.null.p_value(self.search.statistic)

    @property
    def chosen(self) -> Optimum:
        """Near H_rho = 0 the gaps are barely identified, so they count only if the test rejects."""
        return self.search.free if self.p_value <= PRETEST_LEVEL else self.search.null

    def interval(self, level: float) -> tuple[float, float]:
        cutoff = NormalDist().inv_cdf((1 + level) / 2) ** 2
        holds_zero = self.p_value > min(1 - level, PRETEST_LEVEL)
        # Short-run terms lie on their bounds, which inflates the likelihood ratio, as at the null.
        stretched = self.null.critical_value(1 - level) if self.search.short_run else 0.0
        upper = 0.0 if holds_zero else -self.search.gap_limit(max(cutoff, stretched), -1) / 2
        return -self.search.gap_limit(cutoff, 1) / 2 + 0.0, upper + 0.0


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class WhittleFit(Fit):
    """A `Fit` with a test and an interval.

    Attributes
    ----------
    p_value
        For H_rho = 0 against H_rho < 0. If it is above 0.05, `h_rho` is 0.
    converged
        Whether the search reached a maximum, with and without gaps.
    misfit
        Whether the data reject the model, as they do a true one in 1% to 3% of samples, or the
        fit reports a decay and the verdict of `wavelet` is not "falls".
    delay
        The steps by which y was found to trail x. Only `short_run` corrects for it.
    """

    p_value: PerPair
    converged: PerPair
    misfit: PerPair
    delay: PerPair
    _pair: Pair
    _rows: list[PairFit]
    _interval_of = "H_rho, assuming the paper's model,"

    def confidence_interval(self, level: float = 0.95) -> tuple[PerPair, PerPair]:
        """The lower and upper limits of the profile-likelihood interval for H_rho.

        It reaches up to 0 whenever the calibrated test does not reject 0.

        Returns
        -------
        lower, upper
            Floats for one pair, and arrays for a batch.
        """
        level = checked_number("level", level, 0, 1)
        lower, upper = np.reshape([row.interval(level) for row in self._rows], (-1, 2)).T
        return self._pair.shaped(lower), self._pair.shaped(upper)

    def _draw(self, left: Axes, right: Axes, names: tuple[str, str], band: bool) -> None:
        from plcoherency._core.plots import draw_spectra
        from plcoherency._spectral.coherency import coherency_of

        row = self._rows[0]
        bands, (own_x, own_y, cross) = row.search.bands, row.search.evaluate(row.chosen.theta)[0]
        units = (row.power * [self._pair.x.unit[0] ** 2, self._pair.y.unit[0] ** 2])[:, None]
        observed, fitted = bands[[OWN_X, OWN_Y]] * units, np.array([own_x, own_y]) * units
        draw_spectra(left, bands[OMEGA], observed, fitted, self._legend(names))
        delay = row.delay if row.search.short_run else 0
        model = bands[OMEGA], cross**2 / (own_x * own_y)
        coherency_of(self._pair, delay=delay)._draw(right, model)

    def __repr__(self) -> str:
        lines = [super().__repr__()]
        if np.ndim(self.p_value) == 0:
            lower, upper = self.confidence_interval()
            lines.append(f"  95% interval for H_rho: [{lower:.4f}, {upper:.4f}]")
            lines.append(f"  H_rho = 0 against H_rho < 0: {p_phrase(self.p_value)}")
        if stuck := np.size(self.converged) - np.count_nonzero(self.converged):
            lines.append(f"  not converged: {stuck:,} of {np.size(self.converged):,}")
        return "\n".join(lines)
