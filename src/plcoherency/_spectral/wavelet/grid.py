"""The octaves of series of one length, and the bands within them."""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from plcoherency._simulation.circulant import fast_length
from plcoherency._spectral.periodogram import band_means, frequency_count

# A power of two with two octaves, the fewest that a test for a fall can compare.
SHORTEST = 64
# In the longest octave. By judgement: with fewer, its variance could hardly be estimated.
FEWEST_FREQUENCIES = 5


class Grid:
    """Octaves hold the periods of 2 to 4 steps, 4 to 8, and so on.

    Everything but `scales` and `log_scales` follows the DFT, so the coarsest octave comes first.

    Attributes
    ----------
    scales, log_scales
        Each octave's central period; and minus its mean log of 2 sin(omega / 2), in which the
        spectra of fractional noises are exact power laws.
    padded
        The length of the DFT, padded so that it is fast.
    longest_lag
        The longest delay that is sought: by judgement, a tenth of the length.
    edges
        Of the octaves, as indices into the DFT.
    splits, lowest_bands
        How many bands each octave has, and which is its lowest.
    bands
        Their edges, counted from `edges[0]`.
    log_omega, knots
        The log frequencies from there up, and their mean in each band.
    """

    def __init__(self, length: int) -> None:
        frequency_count(length, SHORTEST)
        self.padded = fast_length(length)
        self.longest_lag = self.padded // 10
        count = int(np.log2(length / 2 / FEWEST_FREQUENCIES))
        self.scales = np.rint(8 / 3 * 2.0 ** np.arange(count)).astype(np.int64)
        self.edges = np.ceil(self.padded / 2.0 ** np.arange(count + 1, 0, -1)).astype(np.int64)
        # More bands, and wider ones, where there are more frequencies.
        self.splits = np.maximum(np.sqrt(np.diff(self.edges)) // 2, 1).astype(np.int64)
        self.lowest_bands = np.cumsum(self.splits) - self.splits
        bands = [
            start + np.arange(splits) * (stop - start) // splits
            for (start, stop), splits in zip(pairwise(self.edges), self.splits, strict=True)
        ]
        self.bands = np.concatenate([*bands, self.edges[-1:]]) - self.edges[0]
        self.log_omega = np.log(2 * np.pi / self.padded * np.arange(self.edges[0], self.edges[-1]))
        self.knots = band_means(self.log_omega, self.bands)
        self.log_scales = -self.by_octave(np.log(2 * np.sin(np.exp(self.knots) / 2)))[::-1]

    def by_octave(self, by_band: np.ndarray) -> np.ndarray:
        return np.asarray(np.add.reduceat(by_band, self.lowest_bands, axis=-1) / self.splits)


@lru_cache(maxsize=1)
def grid_for(length: int) -> Grid:
    return Grid(length)
