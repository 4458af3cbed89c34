"""The kernel of DCCA: what `methods/dcca.py` defines, at O(1) per box.

On the paper's scales at T = 100,000, it is some 1,000 times as fast as the plain version.

With q_j the orthonormal polynomials of a box, its residual sum of products is

    sum X Y - sum_j (sum q_j X) (sum q_j Y),

and each sum is a difference of running sums. Running sums over the whole series would
be far larger than the residual, which rounding would swamp. So each band of scales is
worked in blocks twice its largest scale, with the block's own trend removed and the
sums started from its middle. Where too many digits cancel even so, the scale is
left to the plain version.
"""

import numpy as np
from numpy import uint64

from plcoherency._core.compile import compiled, vectorised
from plcoherency._core.types import Floats, Integers
from plcoherency._scaling.means import mean_of

# The largest over the smallest scale of a band, by order. Higher orders have no kernel.
BAND_RATIO = {0: 4, 1: 4, 2: 2, 3: 2}
# Losing six digits of sixteen still leaves rho exact to 1e-9.
MAX_CANCELLATION = 1e6

# The rows of a block's table: running sums of XY, XX and YY, then S_0 .. S_order of X and of Y,
# where S_0 is the running sum of the profile and S_i that of S_(i-1).
XY, XX, YY, SUMS = 0, 1, 2, 3
NET, GROSS = 0, 1

# `degrees` is (0, .., order). As a tuple, its length is known at compile time and loops unroll.
Degrees = tuple[int, ...]


def box_moments(x: Floats, y: Floats, scales: Integers, overlap: bool, order: int) -> Floats:
    """The three moments per scale; NaN for an order above 3, or where too many digits cancel."""
    if order not in BAND_RATIO:
        return np.full((3, len(scales)), np.nan)
    grain = 1 if overlap else int(np.gcd.reduce(scales))
    degrees = tuple(range(order + 1))
    # Allocated here, since NumPy asks the system for huge pages and numba does not.
    work = np.empty((3, min(2 * scales[-1], len(x))))
    table = np.empty((SUMS + 2 * len(degrees), work.shape[1] // grain + 1))
    sums, gross = _add_all(x, y, scales, grain, overlap, degrees, BAND_RATIO[order], work, table)
    sums[:, (gross[XX:] >= MAX_CANCELLATION * sums[XX:]).any(axis=0)] = np.nan
    boxes = len(x) - scales + 1 if overlap else len(x) // scales
    return np.asarray(sums / (boxes * (scales - 1)))


@compiled
def _add_all(
    x: Floats,
    y: Floats,
    scales: Integers,
    grain: int,
    overlap: bool,
    degrees: Degrees,
    ratio: int,
    work: Floats,
    table: Floats,
) -> Floats:
    """Per scale, the residual sums and the gross sums that they were taken from.

    Every box starts and ends at a multiple of `grain` points, so positions count grains.
    """
    weights = _projection_weights(scales, len(degrees))
    widths, length = scales // grain, len(x) // grain
    totals = np.zeros((2, 3, len(scales)))
    next_box = np.zeros(len(scales), np.int64)
    low = 0
    while low < len(scales):
        high = low
        while high < len(scales) and scales[high] <= ratio * scales[low]:
            high += 1
        reach = widths[high - 1]
        for start in range(0, max(length - reach, 1), reach):
            size = min(2 * reach, length - start)
            block = slice(start * grain, (start + size) * grain)
            _detrend(x[block], len(degrees) - 1, work, 0)
            _detrend(y[block], len(degrees) - 1, work, 1)
            _fill_table(work, size, grain, degrees, table)
            _add_block(
                table, start, size, widths, low, high, overlap, degrees, weights, next_box, totals
            )
        low = high
    return totals


@compiled
def _projection_weights(scales: Integers, terms: int) -> Floats:
    """w such that sum q_j X = sum_i w[0, j, i] S_i(box start) + w[1, j, i] S_i(box end).

    With u counted back from the box's end, Gram's polynomial is
    sum_i (-1)^i C(j, i) C(j + i, i) C(u, i) / C(s - 1, i), and by Vandermonde's identity
    sum_u C(u, i) X = S_i(end) - sum_m C(s, m) S_(i-m)(start).
    """
    weights = np.zeros((len(scales), 2, terms, terms))
    for index in range(len(scales)):
        s = float(scales[index])
        norm = s
        for j in range(terms):
            norm *= (s + j) / (s - j)
            coefficient = np.sqrt((2 * j + 1) / norm)
            for i in range(j + 1):
                weights[index, 1, j, i] = coefficient
                binomial = 1.0
                for m in range(i + 1):
                    weights[index, 0, j, i - m] -= coefficient * binomial
                    binomial *= (s - m) / (m + 1)
                coefficient *= -(j - i) * (j + i + 1) / ((i + 1) * (s - 1 - i))
    return weights


@compiled
def _detrend(block: Floats, order: int, work: Floats, row: int) -> None:
    """Copy a block to `work[row]`, less a polynomial whose profile every box removes anyway."""
    size, mean = len(block), mean_of(block) if order else 0.0
    for t in range(size):
        work[row, t] = block[t] - mean
    for degree in range(1, order):
        # t and t^2 - (n^2 - 1) / 12 about the middle are orthogonal to all lower degrees.
        shift = (size * size - 1) / 12 if degree == 2 else 0.0
        product = norm = 0.0
        for t in range(size):
            work[2, t] = (t - (size - 1) / 2) ** degree - shift
            product += work[row, t] * work[2, t]
            norm += work[2, t] ** 2
        for t in range(size):
            work[row, t] -= product / norm * work[2, t]


@compiled
def _fill_table(work: Floats, size: int, grain: int, degrees: Degrees, table: Floats) -> None:
    """Run the sums outwards from the middle, where they and the profiles are zero."""
    terms, middle = len(degrees), size // 2
    for direction in (1, -1):
        # Scalars stay in registers; the compiler drops those that this order never stores.
        px = py = xy = xx = yy = x0 = x1 = x2 = x3 = y0 = y1 = y2 = y3 = 0.0
        for step in range((size - middle if direction > 0 else middle) + 1):
            at = uint64(middle + direction * step)
            table[XY, at], table[XX, at], table[YY, at] = xy, xx, yy
            for i in range(terms):
                table[SUMS + i, at] = (x0, x1, x2, x3)[i]
                table[SUMS + terms + i, at] = (y0, y1, y2, y3)[i]
            edge = at * uint64(grain)
            if direction > 0 and at < size:
                for t in range(edge, edge + uint64(grain)):
                    px, py = px + work[0, t], py + work[1, t]
                    xy, xx, yy = xy + px * py, xx + px * px, yy + py * py
                    x0, x1, x2, x3 = x0 + px, x1 + x0, x2 + x1, x3 + x2
                    y0, y1, y2, y3 = y0 + py, y1 + y0, y2 + y1, y3 + y2
            elif direction < 0 and at > 0:  # the same steps, undone
                for back in range(uint64(1), uint64(grain + 1)):
                    xy, xx, yy = xy - px * py, xx - px * px, yy - py * py
                    x0, y0 = x0 - px, y0 - py
                    x1, y1 = x1 - x0, y1 - y0
                    x2, y2 = x2 - x1, y2 - y1
                    x3, y3 = x3 - x2, y3 - y2
                    px, py = px - work[0, edge - back], py - work[1, edge - back]


@vectorised
def _add_block(
    table: Floats,
    start: int,
    size: int,
    widths: Integers,
    low: int,
    high: int,
    overlap: bool,
    degrees: Degrees,
    weights: Floats,
    next_box: Integers,
    totals: Floats,
) -> None:
    """For scales `low` to `high`, add every box not yet counted that ends in this block."""
    terms = len(degrees)

    def residual(k: int, a: int | uint64, b: uint64) -> tuple[float, float, float]:
        xy = table[XY, b] - table[XY, a]
        xx = table[XX, b] - table[XX, a]
        yy = table[YY, b] - table[YY, a]
        for j in range(terms):
            qx = qy = 0.0
            for i in range(terms):
                if i <= j:
                    at_a, at_b = weights[k, 0, j, i], weights[k, 1, j, i]
                    qx += at_a * table[SUMS + i, a] + at_b * table[SUMS + i, b]
                    qy += at_a * table[SUMS + terms + i, a] + at_b * table[SUMS + terms + i, b]
            xy, xx, yy = xy - qx * qy, xx - qx * qx, yy - qy * qy
        return xy, xx, yy

    for k in range(uint64(low), uint64(high)):
        s = widths[k]
        first, boxes = next_box[k] - start, 0
        total_xy = total_xx = total_yy = 0.0
        if overlap:  # a loop of its own, so that it runs on vectors
            boxes = max(size - s - first + 1, 0)
            for a in range(uint64(first), uint64(first + boxes)):
                xy, xx, yy = residual(k, a, a + uint64(s))
                total_xy, total_xx, total_yy = total_xy + xy, total_xx + xx, total_yy + yy
            next_box[k] += boxes
        else:
            while first + s <= size:
                xy, xx, yy = residual(k, uint64(first), uint64(first + s))
                total_xy, total_xx, total_yy = total_xy + xy, total_xx + xx, total_yy + yy
                first, boxes = first + s, boxes + 1
            next_box[k] = start + first
        totals[NET, XY, k] += total_xy
        totals[NET, XX, k] += total_xx
        totals[NET, YY, k] += total_yy
        totals[GROSS, XX, k] += boxes * (table[XX, size] - table[XX, 0])
        totals[GROSS, YY, k] += boxes * (table[YY, size] - table[YY, 0])
