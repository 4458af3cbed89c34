"""A compiled shortcut past the checks of `checks.py`, for pairs in which none could find anything.

The checks take as long as DMCA itself, and this takes half of that. It must never clear a pair
that they would warn of. Its kernels get other files' limits as arguments: see `compile.py`.
"""

import numpy as np
from numpy import uint64

from plcoherency._core.compile import vectorised
from plcoherency._core.pair import Pair
from plcoherency._core.types import Complexes, Floats, PerPair
from plcoherency._diagnostics.outliers import KURTOSIS
from plcoherency._diagnostics.repeats import LONG_RUN, may_be_filled
from plcoherency._diagnostics.seasons import MOST, SCREEN_HEIGHTS, screening_views
from plcoherency._diagnostics.smoothness import LEVELS_EXPONENT, LEVELS_ROUGHNESS, SMOOTH_STEPS

# From this length on, `seasons.py` compares a line with 16 neighbours on each side.
SHORTEST, NEIGHBOURS = 256, 16
# One suspect pair sends its whole batch to the checks. Measured: from about 10 pairs of 5,000
# points on, that happens so often that the shortcut costs more than it saves.
MOST_PAIRS = 8


def is_all_clear(pair: Pair, exponents: tuple[PerPair, PerPair]) -> bool:
    both = pair.x.values, pair.y.values
    return (
        pair.length >= SHORTEST
        and len(pair.x.values) <= MOST_PAIRS
        and not (np.array(exponents) > LEVELS_EXPONENT).any()
        and all(_ordinary(v, LEVELS_ROUGHNESS, SMOOTH_STEPS, KURTOSIS, LONG_RUN) for v in both)
        and not may_be_filled(*both).any()
        and not _any_peak(np.fft.rfft(list(map(screening_views, both))), SCREEN_HEIGHTS[1], MOST)
    )


@vectorised
def _ordinary(rows: Floats, roughness: float, smooth: float, kurtosis: float, run: int) -> bool:
    for index in range(len(rows)):
        row, last = rows[index], rows[index, -1] - rows[index, -2]
        squares, total, fourth, with_next, still = row[-1] ** 2, last**2, last**4, 0.0, last == 0
        for t in range(uint64(len(row) - 2)):
            step, following = row[t + uint64(1)] - row[t], row[t + uint64(2)] - row[t + uint64(1)]
            squares, total, fourth = squares + row[t] ** 2, total + step**2, fourth + step**4
            with_next, still = with_next + step * following, still + (step == 0)
        if (
            total <= roughness * (squares + row[-2] ** 2)
            or with_next >= smooth * total
            or len(row) * fourth >= kurtosis * total**2
            or still >= run - 1
            or _has_repeated_end(row)
        ):
            return False
    return True


@vectorised
def _has_repeated_end(row: Floats) -> bool:
    """By the floats' bits, which compare several times as fast.

    Of a centred series, the highest value is the largest signed integer, and the lowest value is
    the largest unsigned one.
    """
    signed, unsigned = row.view(np.int64), row.view(np.uint64)
    high, low, count = signed[0], unsigned[0], 0
    for t in range(uint64(len(row))):
        high, low = max(high, signed[t]), max(low, unsigned[t])
    for t in range(uint64(len(row))):
        count += (signed[t] == high) | (unsigned[t] == low)
    return count > 2


@vectorised
def _any_peak(transforms: Complexes, height: float, most: float) -> bool:
    count = transforms.shape[-1]
    power = np.zeros(count + NEIGHBOURS + 2)
    for transform in transforms.reshape(-1, count):
        for k in range(count):
            power[k] = transform[k].real ** 2 + transform[k].imag ** 2
        for k in range(3, count - 1):
            limit, right, left = (power[k] + power[k + 1]) / height, 0, 0
            for step in range(NEIGHBOURS):
                right += power[uint64(k + 3 + step)] < limit
            if right >= most * NEIGHBOURS:
                for other in range(max(k - 1 - NEIGHBOURS, 1), k - 1):
                    left += power[other] < limit
                if left >= most * min(k - 2, NEIGHBOURS):
                    return True
    return False
