"""The averaged periodogram estimator."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from plcoherency._core.fit import Fit
from plcoherency._core.pair import Pair, checked_pair
from plcoherency._core.settings import checked_integer
from plcoherency._core.types import NanPolicy
from plcoherency._diagnostics import causes
from plcoherency._diagnostics.checks import check_fit
from plcoherency._diagnostics.raising import warn
from plcoherency._spectral.coherency import coherency_of
from plcoherency._spectral.periodogram import frequencies, frequency_count, periodogram

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Q = 0.5


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class ApeFit(Fit):
    """A `Fit` from the lowest `bandwidth` Fourier frequencies."""

    bandwidth: int
    _pair: Pair

    def _basis(self) -> list[str]:
        return [*super()._basis(), f"the lowest {self.bandwidth:,} frequencies"]

    def _draw(self, left: Axes, right: Axes, names: tuple[str, str], band: bool) -> None:
        from plcoherency._core.plots import draw_power_laws

        unit_x, unit_y = self._pair.x.unit[0], self._pair.y.unit[0]
        sums = np.abs(np.cumsum(periodogram(self._pair, 0, self.bandwidth), axis=1)) / self.n
        sums *= np.array([[unit_x**2], [unit_y**2], [unit_x * unit_y]])
        slopes = [2 - 2 * h for h in (self.h_x, self.h_y, self.h_xy)]
        omega = frequencies(self.n, self.bandwidth)
        draw_power_laws(left, omega, sums, slopes, self._legend(names), anchor=slice(-1, None))
        left.set(xlabel=r"frequency $\omega$", ylabel=r"summed periodogram $|F(\omega)|$")
        coherency_of(self._pair)._draw(right)


def ape(
    x: ArrayLike, y: ArrayLike, *, bandwidth: int | None = None, nan_policy: NanPolicy = "raise"
) -> ApeFit:
    """Estimate power-law coherency from sums of the periodogram at low frequencies.

    With F(j) the sum of the (cross-)periodogram over the first j Fourier frequencies, each
    exponent is ``1 - log(|F(q m)| / |F(m)|) / (2 log q)``, with q = 1/2.

    Parameters
    ----------
    x, y
        The series. Time is the last axis; other axes are a batch.
    bandwidth
        The number of frequencies m. The default is T^0.7, rounded down to an even number.
    nan_policy
        "omit" drops the times at which either series is missing.

    Returns
    -------
    ApeFit
        The exponents and the bandwidth.

    Warns
    -----
    WeakCorrelationWarning
        If the summed cross-periodogram cannot be told from zero.
    MisfitWarning
        If a series has no fast content, as after upsampling.
    LevelsWarning, OutlierWarning, RepeatedValuesWarning, SeasonalWarning, ShortSeriesWarning
        If a series looks unfit for the method.

    References
    ----------
    Robinson (1994) for one series; Sela and Hurvich (2012) for two.

    Examples
    --------
    >>> plc.ape(*plc.mixed_arfima(5000, rng=1)).bandwidth
    388
    """
    pair = checked_pair(x, y, nan_policy)
    available = frequency_count(pair.length, shortest=32)
    if bandwidth is None:
        bandwidth = 2 * int(pair.length**0.7 / 2)
    bandwidth = checked_integer("bandwidth", bandwidth, 2, available)
    exponents = np.empty((3, len(pair.x.values)))
    weak = np.empty(len(pair.x.values), dtype=bool)
    for row in range(len(pair.x.values)):
        ordinates = np.array(periodogram(pair, row, bandwidth))
        lower = ordinates[:, : int(Q * bandwidth)]
        ratio = np.abs(lower.sum(axis=1)) / np.abs(ordinates.sum(axis=1))
        exponents[:, row] = 1 - np.log(ratio) / (2 * np.log(Q))
        # Under independence the phases are random, and this ratio is about exponential.
        weak[row] = np.abs(lower[2].sum()) ** 2 < -np.log(0.05) * (np.abs(lower[2]) ** 2).sum()
    h_x, h_y, h_xy = map(pair.shaped, exponents)
    fit = ApeFit(
        method="ape", n=pair.length, h_x=h_x, h_y=h_y, h_xy=h_xy, bandwidth=bandwidth, _pair=pair
    )
    check_fit(fit, pair, reliable_from=20_000)
    problem = "the summed cross-periodogram cannot be told from zero, so H_rho is noise"
    remedy = "try a larger bandwidth or longer series"
    warn(causes.WEAK.warning(problem, remedy, method="ape"), pair.shaped(weak))
    return fit
