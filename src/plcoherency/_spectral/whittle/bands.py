"""Reduce a pair's periodogram to the table of bands that the likelihood reads."""

import numpy as np

from plcoherency._core.types import Complexes, Floats
from plcoherency._spectral.periodogram import band_edges, band_means, frequencies, frequency_count
from plcoherency._spectral.whittle.likelihood import COUNT, CROSS_REAL, LOG_LAMBDA, OWN_X, OWN_Y

BANDS = 60
SHORTEST = 64
MAX_DELAY = 50
# In standard errors of the whitened cross-correlation; chance passes it at 101 lags in 0.6%.
DELAY_THRESHOLD = 4.0


class Banding:
    def __init__(self, length: int) -> None:
        count = frequency_count(length, SHORTEST)
        self.length, self.edges = length, band_edges(count, BANDS)
        self.omega = frequencies(length, count)
        log_lambda = np.log(2 * np.sin(self.omega / 2))
        self.grid = np.vstack(
            [np.diff(self.edges), band_means(np.stack([log_lambda, self.omega]), self.edges)]
        )

    def table(self, own_x: Floats, own_y: Floats, cross: Complexes) -> tuple[Floats, Floats]:
        """The bands, rescaled to about 1 at lambda = 1, and the two powers divided out."""
        means = (band_means(part, self.edges) for part in (own_x, own_y, cross.real, cross.imag))
        bands = np.vstack([self.grid, *means])
        weights = np.where(bands[LOG_LAMBDA] > -1, bands[COUNT], 0)
        power = bands[[OWN_X, OWN_Y]] @ weights / weights.sum()
        bands[[OWN_X, OWN_Y]] /= power[:, None]
        bands[CROSS_REAL:] /= np.sqrt(power.prod())
        return bands, power

    def delay(self, cross: Complexes) -> int:
        """The steps by which y trails x, if the cross-periodogram's phase clearly shows any."""
        phases = np.concatenate([[0], cross.conj() * (1 / (np.abs(cross) + 1e-300))])
        spread = np.sqrt(2 * len(cross)) / self.length
        reach = min(MAX_DELAY, self.length // 10)
        lags = np.arange(-reach, reach + 1)
        strength = np.abs(np.fft.irfft(phases, self.length)[lags]) / spread
        # Unequal memory also leaks into lags 1 and -1, so the peak must clearly beat lag 0.
        clear = strength.max() > max(DELAY_THRESHOLD, strength[reach] + 2)
        return int(lags[strength.argmax()]) if clear else 0
