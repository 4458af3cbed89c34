"""The kernel of centred DMCA: what `methods/dmca.py` defines, 30 times as fast at T = 100,000.

A moving average is a difference of the profile's running sums. Over the whole series those would
be far larger than the deviations, which rounding would swamp. So each band of scales is worked in
blocks a few windows long, each with a profile of its own. Taking out a block's mean only tilts
that profile, which a centred window does not see.
"""

import numpy as np
from numpy import uint64

from plcoherency._core.compile import compiled, vectorised
from plcoherency._core.types import Floats, Integers
from plcoherency._scaling.means import mean_of

# The largest over the smallest scale of a band, and a block's length in its longest windows.
# Larger values are faster and lose more digits; the tests hold rho to 1e-9 with these.
BAND_RATIO, BLOCK_WINDOWS = 8, 8


@compiled
def centred_moments(x: Floats, y: Floats, scales: Integers) -> Floats:
    moments = np.zeros((3, len(scales)))
    low = 0
    while low < len(scales):
        high = low
        while high < len(scales) and scales[high] <= BAND_RATIO * scales[low]:
            high += 1
        stride = BLOCK_WINDOWS * scales[high - 1]
        table = np.zeros((4, min(stride + scales[high - 1], len(x)) + 1))
        for start in range(0, len(x), stride):
            stop = min(start + stride + scales[high - 1], len(x))
            _fill_table(x[start:stop], y[start:stop], table)
            for k in range(low, high):
                size = scales[k]
                products = _products(table, size, max(min(stride, stop - start - size + 1), 0))
                for row in range(3):
                    moments[row, k] += products[row] / (len(x) - size + 1)
        low = high
    return moments


@compiled
def _fill_table(x: Floats, y: Floats, table: Floats) -> None:
    """Rows 0 and 1 get the block's own profiles, and rows 2 and 3 their running sums."""
    mean_x, mean_y = mean_of(x), mean_of(y)
    px = py = sum_x = sum_y = 0.0
    for t in range(len(x)):
        px, py = px + (x[t] - mean_x), py + (y[t] - mean_y)
        sum_x, sum_y = sum_x + px, sum_y + py
        table[0, t], table[1, t], table[2, t + 1], table[3, t + 1] = px, py, sum_x, sum_y


@vectorised
def _products(table: Floats, size: int, windows: int) -> tuple[float, float, float]:
    share = 1 / size
    xy = xx = yy = 0.0
    for start in range(uint64(windows)):
        middle, stop = start + uint64(size // 2), start + uint64(size)
        rx = table[0, middle] - (table[2, stop] - table[2, start]) * share
        ry = table[1, middle] - (table[3, stop] - table[3, start]) * share
        xy, xx, yy = xy + rx * ry, xx + rx * rx, yy + ry * ry
    return xy, xx, yy
