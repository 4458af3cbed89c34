"""Does the fitted spectrum describe the periodogram, and the coherency bear out its decay?"""

from contextlib import suppress

import numpy as np
from numpy.typing import NDArray
from scipy.special import chdtrc

from plcoherency._core.pair import Pair
from plcoherency._spectral.wavelet.grid import grid_for
from plcoherency._spectral.wavelet.pair_fit import fit_pair
from plcoherency._spectral.whittle.likelihood import COUNT, PLAIN_SIZE, SHORT_RUN_SIZE
from plcoherency._spectral.whittle.search import Search
from plcoherency.errors import DataError

# The level of each of the two tests below.
LEVEL = 0.005
BANDS_PER_GROUP = 5
SMALLEST_GROUP = 20


def misfits(search: Search) -> bool:
    """True if the residuals are too large, or if further terms would clearly fit better."""
    if residual_p_value(search) < LEVEL:
        return True
    if search.short_run:
        # The shared variance cannot be negative, which halves the tail.
        return bool(chdtrc(1, search.shared_noise_gain()) / 2 < LEVEL)
    return bool(chdtrc(SHORT_RUN_SIZE - PLAIN_SIZE, search.short_run_gain()) < LEVEL)


def without_a_fall(pair: Pair, asked: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Which of the rows asked about get any wavelet verdict but "falls".

    A bend in each series' own spectrum can fit the model well and pass for a decay.
    """
    unsupported = asked.copy()
    for row in np.flatnonzero(asked):
        with suppress(DataError):  # if wavelet cannot run, it gives no support
            fit = fit_pair(pair, int(row), grid_for(pair.length))
            unsupported[row] = fit.judgement.verdict != "falls"
    return unsupported


def residual_p_value(search: Search) -> float:
    """Pearson's test on the whitened residuals, pooled until they are nearly normal."""
    count = search.bands[COUNT]
    starts = np.arange(0, len(count), BANDS_PER_GROUP)
    starts = starts[(starts == 0) | (np.cumsum(count)[starts] > SMALLEST_GROUP)]
    residuals = search.evaluate(search.free.theta)[1]
    pooled = np.add.reduceat(residuals * np.sqrt(count)[:, None], starts)
    statistic = (pooled**2 / np.add.reduceat(count, starts)[:, None]).sum()
    # Five parameters are always fitted freely; counting only those makes a warning rarer.
    return float(chdtrc(max(pooled.size - 5, 1), statistic))
