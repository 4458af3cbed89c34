"""Missing-data codes and stuck sensors, told apart from a natural zero."""

import numpy as np

from plcoherency._core.types import Floats

LONG_RUN = 20
CODE_REPEATS = 3
# A natural zero lies within this many ordinary steps of the other values.
STEPS_TO_ZERO = 5
# A long run of zeros is a dry spell if zeros are at least this common outside it.
COMMON_ZEROS = 0.01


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
