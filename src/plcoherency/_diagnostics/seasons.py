"""A cycle in both series: a line that stands far above its neighbours in both periodograms.

A full transform would cost more than most fits, so short ones come first: of a stretch of the
series for short periods, and of its means over ever longer blocks for the rest.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy import uint64

from plcoherency._core.compile import compiled, inlined, vectorised
from plcoherency._core.pair import Pair
from plcoherency._core.types import Complexes, Floats

SCREEN_POINTS, SCREEN_STEP = 2048, 16
# A line's two frequencies hold this many times the power of most of their neighbours, in the
# weaker and in the stronger series. The stronger alone must rule out chance, since the two may be
# nearly the same series.
SCREEN_HEIGHTS, HEIGHTS = (8.0, 24.0), (12.0, 36.0)
NEIGHBOURS, MOST = 16, 0.6
FEWEST_POINTS, FEWEST_CYCLES = 36, 3
# A line with less than this share of the power in its octave hardly moves an estimate.
OCTAVE_SHARE = 0.05
HARMONICS = 6
_POINTS_AT_ONCE = 2**16


def shared_periods(pair: Pair) -> Iterator[tuple[int, float]]:
    """Each row whose series share a cycle, with its period in steps."""
    return _periods(pair.x.values, pair.y.values)


def own_period(pair: Pair, row: int, side: int) -> float:
    """The period of a cycle in x (0) or y (1), if the two share none; or 0."""
    both = pair.x.values[row : row + 1], pair.y.values[row : row + 1]
    period = dict(_periods(both[side], both[side])).get(0, 0.0)
    return 0.0 if period and any(_periods(*both)) else period


def _periods(all_xs: Floats, all_ys: Floats) -> Iterator[tuple[int, float]]:
    count, length = all_xs.shape
    if length < FEWEST_POINTS:
        return
    at_once = max(_POINTS_AT_ONCE // length, 1)
    for first in range(0, count, at_once):
        xs, ys = all_xs[first : first + at_once], all_ys[first : first + at_once]
        views = (xs, ys) if length <= 2 * SCREEN_POINTS else map(_block_means, (xs, ys))
        of_x, of_y = map(np.fft.rfft, views)
        lines = _lines(of_x, of_y, SCREEN_HEIGHTS)
        for row in np.flatnonzero(lines.reshape(len(xs), -1).any(axis=1)):
            if period := _period(xs[row], ys[row]):
                yield first + int(row), period


@vectorised
def _block_means(rows: Floats) -> Floats:
    """For each row, views of it in blocks of 1, 16, 256, ... points; the last spans all of it.

    In plain NumPy this would add 9% to `dmca` on 100,000 points.
    """
    length = rows.shape[1]
    sizes = [1]
    while sizes[-1] * SCREEN_POINTS < length:
        sizes.append(min(sizes[-1] * SCREEN_STEP, -(-length // SCREEN_POINTS)))
    views = np.zeros((len(rows) * len(sizes), SCREEN_POINTS))
    for row in range(len(rows)):
        for level, size in enumerate(sizes):
            for block in range(min(SCREEN_POINTS, length // size)):
                total = 0.0
                for t in range(uint64(block * size), uint64((block + 1) * size)):
                    total += rows[row, t]
                views[row * len(sizes) + level, block] = total / size
    return views


@compiled
def _lines(x: Complexes, y: Complexes, heights: tuple[float, float]) -> Any:
    """From rows of transforms, true at k where frequencies k and k + 1 hold a shared line.

    In plain NumPy the first of its counts alone would add 8% to `dmca` on 100,000 points.
    """
    count = x.shape[1]
    # In a short series, 16 neighbours would reach past a broad peak and make a line of it.
    # Fewer are noisier, so a line must be higher.
    reach = min(max(count // 8, 5), NEIGHBOURS)
    low, high = heights[0] * np.sqrt(NEIGHBOURS / reach), heights[1] * np.sqrt(NEIGHBOURS / reach)
    lines = np.zeros(x.shape, np.bool_)
    of_x, of_y = np.zeros(count + reach + 3), np.zeros(count + reach + 3)
    limits, lower = np.empty(count), np.empty(count, np.int64)
    for row in range(len(x)):
        for k in range(count):
            of_x[k] = x[row, k].real ** 2 + x[row, k].imag ** 2
            of_y[k] = y[row, k].real ** 2 + y[row, k].imag ** 2
        # The first part of the test, for all k at once: it runs on vectors, and few k pass it.
        for k in range(count):
            limits[k], lower[k] = (of_x[k] + of_x[k + 1]) * (1 / low), 0
        for j in range(reach):
            neighbours = of_x[3 + j :]
            for k in range(count):
                lower[k] += neighbours[k] < limits[k]
        for k in range(FEWEST_CYCLES, count - 1):
            if lower[k] >= MOST * reach and _stands_out(of_y, k, reach, low):
                lines[row, k] = _stands_out(of_x, k, reach, high) or (
                    _stands_out(of_x, k, reach, low) and _stands_out(of_y, k, reach, high)
                )
    return lines


@inlined
def _stands_out(power: Floats, k: int, reach: int, height: float) -> bool:
    """The two sides of k count separately, so that a slope or a bend makes no line."""
    limit = (power[k] + power[k + 1]) / height
    right, left, room = 0, 0, min(reach, k - 2)
    for j in range(reach):
        right += power[uint64(k + 3 + j)] < limit
    for j in range(room):
        left += power[uint64(k - 2 - j)] < limit
    return right >= MOST * reach and left >= MOST * room


def _period(x: Floats, y: Floats) -> float | None:
    transforms = np.fft.rfft([x, y])
    power = np.abs(transforms) ** 2
    at = np.flatnonzero(_lines(transforms[:1], transforms[1:], HEIGHTS))
    line, running = power[:, at] + power[:, at + 1], power.cumsum(axis=1)
    low, high = (at / np.sqrt(2)).astype(int), (at * np.sqrt(2)).astype(int) + 1
    octave = running[:, high.clip(max=power.shape[1] - 1)] - running[:, low - 1]
    # Beside an exact cycle, rounding has lines of its own.
    real = (line > 1e-12 * running[:, -1:]).all(axis=0)
    matters = real & (line.prod(axis=0) > OCTAVE_SHARE**2 * octave.prod(axis=0))
    if not matters.any():
        return None
    strongest = at[np.argmax(np.where(matters, line.prod(axis=0), 0))]
    cycles, error = _cycles(transforms, power, strongest)
    # The strongest line may be a harmonic of the cycle.
    multiple = max(
        m for m in range(1, HARMONICS + 1) if m == 1 or _has_lines(at[real], cycles / m, m)
    )
    period = multiple * len(x) / cycles
    whole = abs(multiple * len(x) / round(period) - cycles) < 3 * error
    return float(round(period) if whole else period)


def _has_lines(at: Floats, fundamental: float, multiple: int) -> bool:
    """Whether there is a line at each multiple of a frequency, up to the given one."""
    wanted = fundamental * np.arange(1, multiple)
    return bool((np.abs(at[:, None] + 0.5 - wanted) < 0.75).any(axis=0).all())


def _cycles(transforms: Complexes, power: Floats, line: int) -> tuple[float, float]:
    """The frequency of a line in cycles per series, to a fraction of one, and its rough error."""
    k = line + int(power[:, line : line + 2].prod(axis=0).argmax())
    if k == power.shape[1] - 1:
        return k, 0.5
    noise = np.median(power[:, max(k - NEIGHBOURS, 1) : k + NEIGHBOURS + 1], axis=1)
    heights = power[:, k] / np.maximum(noise, 1e-12 * power[:, k])
    # Near a pure cycle of frequency f, the transform at k is proportional to 1 / (k - f).
    before, at, after = transforms[:, k - 1 : k + 2].T
    offsets = ((before - after) / (2 * at - before - after)).real.clip(-1, 1)
    return k + float(np.average(offsets, weights=heights)), float(heights.max() ** -0.5)
