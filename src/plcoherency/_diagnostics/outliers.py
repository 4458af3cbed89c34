"""A few points that carry the estimate.

They are sought among the steps from point to point, where a spike stands out even if the
series wanders far, as it does at the small scales of every method.
"""

import numpy as np

from plcoherency._core.types import Floats

# At most this many points, and one in a hundred, count as a few. Each makes two steps.
FEW = 10
# Outlying steps are this many times the largest of the others, and hold this share of the squares.
APART, SHARE = 3, 0.2
# Steps with such outliers have a higher kurtosis than this; normal ones have 3.
KURTOSIS = 10
# By judgement: a level that holds this share of the points is a state of the series.
STATE = 0.05


def may_hold_outliers(kurtosis: Floats, length: int) -> Floats:
    """A screen, by the steps' kurtosis, that spares nearly all other series the search."""
    return np.asarray(kurtosis > max(KURTOSIS, (length - 1) * SHARE**2 / (2 * FEW)))


def find_outliers(values: Floats) -> tuple[int, bool] | None:
    """The index of the largest outlier and whether there are others, if they dominate."""
    steps = np.abs(np.diff(values))
    count = 2 * min(max(len(values) // 100, 1), FEW)
    ordinary = np.partition(steps, -count - 1)[-count - 1]
    # Where a series switches between states, no step of that size is an outlier.
    jumps = np.flatnonzero(steps > APART * ordinary).tolist()
    switch = max((steps[before] for before in jumps if _is_switch(values, before)), default=0)
    if steps.max() <= 2 * switch:
        return None
    outlying = steps[steps > APART * ordinary]
    share = (outlying**2).sum() / (steps**2).sum()
    # Heavy tails make a large step now and then. So the heavier the tail of the other steps, and
    # the smaller the share, the further apart an outlier must stand. Set by simulation.
    tail = ordinary / steps[steps <= ordinary].mean() if ordinary else 0
    needed = np.clip(1.4 * (tail - 1), 2.5, 7)
    if share < SHARE or steps.max() * np.sqrt(share) < needed * ordinary:
        return None
    before = int(steps.argmax())
    usual = np.median(values[max(before - 2 * FEW, 0) : before + 2 * FEW + 2])
    index = before + int(np.abs(values[before : before + 2] - usual).argmax())
    return index, len(outlying) > 2


def _is_switch(values: Floats, before: int) -> bool:
    """Whether the step after this point leads from one lasting state to another."""
    near = abs(values[before + 1] - values[before]) / 4
    for side in (values[before::-1], values[before + 1 :]):
        lasts = abs(np.median(side[: 2 * FEW]) - side[0]) < near
        if not lasts or np.mean(np.abs(values - side[0]) < near) < STATE:
            return False
    return True
