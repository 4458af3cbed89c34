"""Error bars on rho(s), from a jackknife over stretches of time."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from plcoherency._core.pair import Pair
from plcoherency._core.types import Floats, Integers
from plcoherency._scaling.exponents import Moments, correlation

STRETCHES = 12
# The series must be this many times as long as a scale.
FEWEST_WINDOWS = 20
# The error is smooth in the scale, so among more scales than this, neighbours share one.
MOST_SCALES = 128
# Past H = 0.75 a sum of squares about the mean has no normal limit. 0.65 leaves a margin.
WEAK_MEMORY = 0.65
_NEARLY_ONE = 1 - 1e-15


@dataclass(frozen=True)
class Windows:
    """How a method's moments average over windows of s points."""

    overlap: bool
    # Whether a constant added to the series leaves the moments as they are.
    ignore_mean: bool


def jackknife_interval(
    pair: Pair,
    scales: Integers,
    rho: Floats,
    moments: Moments,
    windows: Windows | None,
    level: float,
) -> tuple[Floats, Floats]:
    reaches = np.full((len(pair.x.values), len(scales)), np.nan)
    usable = scales[scales * FEWEST_WINDOWS <= pair.length]
    if windows and len(usable):
        knots = usable
        if len(usable) > MOST_SCALES:
            targets = np.geomspace(usable[0], usable[-1], MOST_SCALES)
            knots = usable[np.unique(np.searchsorted(usable[:-1], targets))]
        # Each scale takes the error of the next knot. Interpolating between two would over-cover.
        above = np.searchsorted(knots, usable)
        for row, (x, y) in enumerate(zip(pair.x.values, pair.y.values, strict=True)):
            if windows.ignore_mean or max(_memory(x), _memory(y)) < WEAK_MEMORY:
                at_knots = [_reach(x, y, int(scale), moments, windows, level) for scale in knots]
                growth = np.sqrt(usable / knots[above])
                reaches[row, : len(usable)] = np.take(at_knots, above) * growth
    centre, reach = _fisher(rho), reaches.reshape(rho.shape)
    # Rounding must not leave rho outside its own interval.
    return np.minimum(np.tanh(centre - reach), rho), np.maximum(np.tanh(centre + reach), rho)


def _reach(
    x: Floats, y: Floats, scale: int, moments: Moments, windows: Windows, level: float
) -> float:
    """Half the interval for artanh rho, leaving out the windows of each stretch in turn."""
    from scipy.special import stdtrit

    step = 1 if windows.overlap else scale
    edges = np.arange(STRETCHES + 1) * ((len(x) - scale) // step + 1) // STRETCHES
    sums = np.empty((STRETCHES, 3))
    for index, (first, stop) in enumerate(pairwise(edges)):
        points = slice(first * step, (stop - 1) * step + scale)
        sums[index] = (stop - first) * np.ravel(moments(x[points], y[points], np.array([scale])))
    left = (sums.sum(axis=0) - sums).T
    if any(variance.min() <= 1e-12 * variance.max() for variance in left[1:]):
        return np.nan  # one stretch holds all the variation
    variance = np.var(_fisher(correlation(left))) * (STRETCHES - 1)
    # The jackknife falls short when a stretch is only a few windows long, since neighbouring
    # stretches are then dependent. The size of this allowance comes from simulation.
    variance *= 1 + scale * STRETCHES / len(x) / 2
    # Where volatility clusters, a few stretches carry the estimate. Kish's effective number of
    # them, from their shares of the two variances, sets the degrees of freedom.
    shares = (sums[:, 1:] / sums[:, 1:].sum(axis=0)).mean(axis=1)
    freedom = max(1 / (shares @ shares) - 1, 1)
    return float(stdtrit(freedom, (1 + level) / 2) * np.sqrt(variance))


def _fisher(rho: Floats) -> Floats:
    return np.asarray(np.arctanh(np.clip(rho, -_NEARLY_ONE, _NEARLY_ONE)))


def _memory(values: Floats) -> float:
    """A rough Hurst exponent at long scales, from the variance of 512 and of 32 means."""
    size, group = max(len(values) // 512, 1), max(min(len(values) // 32, 16), 2)
    count = len(values) // (size * group)
    means = values[: count * group * size].reshape(count, group, size).mean(axis=-1)
    with np.errstate(all="ignore"):
        ratio = means.mean(axis=-1).var(ddof=1) / means.var(ddof=1)
        return float(1 + np.log(ratio) / np.log(group) / 2)
