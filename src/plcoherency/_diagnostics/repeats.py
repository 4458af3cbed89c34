"""Missing-data codes and stuck sensors, told apart from a natural zero."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from plcoherency._core.types import Floats, Integers

LONG_RUN = 20
CODE_REPEATS = 3
# A natural zero lies within this many ordinary steps of the other values.
STEPS_TO_ZERO = 5
# A long run of zeros is a dry spell if zeros are at least this common outside it.
COMMON_ZEROS = 0.01
# A fill is sought among about this many points, so that one in 1% of the rows is mostly seen.
SAMPLED = 512
# Of the rows in which either series holds its fill, both do in at least this share.
TOGETHER = 0.8
# In SDs. A fill nearer the mean, such as a return of 0 on a holiday, correlates nothing.
OFF_CENTRE = 0.25


def repeated_values(values: Floats) -> tuple[str, str, str] | None:
    """The cause, problem and remedy of a likely missing-data code or a long run, if any."""
    edges = np.flatnonzero(np.diff(values, prepend=np.nan, append=np.nan) != 0)
    runs, repeated = np.diff(edges), values[edges[:-1]]
    extremes = max(np.count_nonzero(values == end) for end in (values.min(), values.max()))
    if extremes < CODE_REPEATS and runs.max() < LONG_RUN:  # spares most series the sorting
        return None
    distinct, counts = np.unique(values, return_counts=True)
    natural_zero = _zero_is_natural(values, distinct)
    if len(distinct) > 3:
        for end, rest in ((0, distinct[1:]), (-1, distinct[:-1])):
            if counts[end] < CODE_REPEATS or (natural_zero and distinct[end] == 0):
                continue
            gap = np.abs(rest - distinct[end]).min()
            lower, upper = np.quantile(values[values != distinct[end]], [0.25, 0.75])
            if gap > max(0.5 * (upper - lower), 10 * np.median(np.diff(rest))):
                return (
                    "code",
                    f"holds {distinct[end]:g} {counts[end]:,} times, apart from all its other "
                    "values",
                    "if that is a missing-data code, mark it as missing",
                )
    dry = repeated == 0
    if not natural_zero:  # in differences, a dry spell is where their running sum is at its floor
        level = values.cumsum()
        dry &= level[edges[:-1]] - level.min() <= 1e-9 * np.abs(distinct).max()
    longest = runs[dry].max(initial=0)
    if runs[dry].sum() - longest >= COMMON_ZEROS * (len(values) - longest):
        runs[dry] = 0
    if runs.max() >= LONG_RUN:
        return (
            "run",
            f"repeats {repeated[runs.argmax()]:g} for {runs.max():,} points in a row",
            "filled gaps or a stuck sensor distort the small scales, so mark them as missing",
        )
    return None


def may_be_filled(x: Floats, y: Floats) -> NDArray[np.bool_]:
    """A screen along the last axis: whether a sample of the points (x, y) holds one twice."""
    return np.asarray((np.diff(np.sort(_sampled(x, y))) == 0).any(axis=-1))


def _sampled(x: Floats, y: Floats) -> Floats:
    at = _sample_of(x.shape[-1])
    return np.asarray(x[..., at] + np.pi * y[..., at])  # one number for each point (x, y)


@lru_cache(maxsize=16)
def _sample_of(length: int) -> Integers:
    """Steps of the golden ratio, which keep time with no calendar."""
    return np.unique((np.arange(SAMPLED) * 0.6180339887 % 1 * length).astype(np.int64))


def filled_in_both(x: Floats, y: Floats) -> NDArray[np.bool_] | None:
    """The rows in which both series hold one value each, as if a gap had been filled with it.

    Such rows correlate the series by themselves, even if the value lies among the others.
    """
    if not may_be_filled(x, y):
        return None
    points, counts = np.unique(_sampled(x, y), return_counts=True)
    row = np.argmax(x + np.pi * y == points[counts.argmax()])
    in_x, in_y = x == x[row], y == y[row]
    filled = in_x & in_y
    # A single run is a closed market if it is short, and `repeated_values` finds it if it is long.
    runs = filled[0] + np.count_nonzero(filled[1:] > filled[:-1])
    if runs < CODE_REPEATS or filled.sum() < TOGETHER * (in_x | in_y).sum():
        return None
    return filled if all(_is_foreign(v[row], v[~filled], filled.sum()) for v in (x, y)) else None


def _is_foreign(value: float, others: Floats, repeats: int) -> bool:
    """Whether a repeated value is no ordinary one, nor a floor or ceiling that others crowd."""
    counts = np.unique(others, return_counts=True)[1]
    if len(counts) < LONG_RUN or repeats < 2 * counts.max():  # counts, or coarse rounding
        return False
    margin = OFF_CENTRE * others.std()
    at_an_end = not others.min() < value < others.max()
    crowded = np.mean(np.abs(others - value) < margin) > 0.05
    return bool(abs(value - others.mean()) > margin and not (at_an_end and crowded))


def _zero_is_natural(values: Floats, distinct: Floats) -> bool:
    """Whether zero is the floor of a quantity that comes near it, as rain does and prices don't."""
    # One negative value may be a code, which must not turn the dry days into another.
    if 0 not in distinct[:2] or distinct[-1] <= 0:
        return False
    positive = distinct[distinct > 0]
    if len(positive) == 1:
        return True
    step = np.abs(np.diff(values[values > 0])).mean()
    return bool(positive[0] <= STEPS_TO_ZERO * max(step, positive[1] - positive[0]))
