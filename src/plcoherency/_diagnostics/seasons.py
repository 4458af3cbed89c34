"""A cycle in both series: a line that stands far above its neighbours in both periodograms.

A full transform would cost more than most fits, so short ones come first: of a stretch of the
series for short periods, and of its sums over ever longer blocks for the rest.
"""

import math
from collections.abc import Iterator

import numpy as np

from plcoherency._core.pair import Pair
from plcoherency._core.types import Complexes, Floats, Integers

SCREEN_POINTS, SCREEN_STEP = 2048, 16
# A line's two frequencies hold this many times the power of most of their neighbours, in the
# weaker and in the stronger series. The second height must rule out chance by itself, since two
# nearly equal series give no more evidence than one. The short transforms ask for less.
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


def own_periods(pair: Pair, row: int) -> list[float]:
    """The periods of a cycle in x and of one in y, if the two share none; or 0."""
    both = np.array([pair.x.values[row], pair.y.values[row]])
    own = dict(_periods(both))
    if own and any(_periods(both[:1], both[1:])):
        return [0.0, 0.0]
    return [own.get(side, 0.0) for side in range(2)]


def has_cycle(values: Floats) -> bool:
    return any(_periods(values[None]))


def _periods(*series: Floats) -> Iterator[tuple[int, float]]:
    """Each row in which the one or two series have a cycle, with its period."""
    count, length = series[0].shape
    if length < FEWEST_POINTS:
        return
    at_once = max(_POINTS_AT_ONCE // length, 1)
    for first in range(0, count, at_once):
        parts = [rows[first : first + at_once] for rows in series]
        views = list(map(_screening_views, parts))
        suspects, _ = _lines(np.fft.rfft(views), SCREEN_HEIGHTS)
        views_per_row = len(views[0]) // len(parts[0])
        for row in sorted({view // views_per_row for view in suspects.tolist()}):
            if period := _period(parts[0][row], parts[-1][row]):
                yield first + row, period


def _screening_views(rows: Floats) -> Floats:
    """For each row, its sums over blocks of 1, 16, 256, ... points; the last spans all of it."""
    length, sizes = rows.shape[1], [1]
    if length <= 2 * SCREEN_POINTS:
        return rows
    while sizes[-1] * SCREEN_POINTS < length:
        sizes.append(min(sizes[-1] * SCREEN_STEP, -(-length // SCREEN_POINTS)))
    views = np.zeros((len(rows), len(sizes), SCREEN_POINTS))
    for level, size in enumerate(sizes):
        count = min(SCREEN_POINTS, length // size)
        blocks = rows[:, : count * size].reshape(len(rows), count, size)
        views[:, level, :count] = blocks @ np.ones(size) if level else blocks[..., 0]
    return views.reshape(-1, SCREEN_POINTS)


def _lines(transforms: Complexes, heights: tuple[float, float]) -> tuple[Integers, Integers]:
    """Each row, and k, at which frequencies k and k + 1 hold a line in all the series.

    The axes of `transforms` are the series, the row and the frequency.
    """
    series, rows, count = transforms.shape
    # In a short series, 16 neighbours would reach past a broad peak and make a line of it.
    # Fewer are noisier, so a line must be higher.
    reach = min(max(count // 8, 5), NEIGHBOURS)
    low, high = (height * math.sqrt(NEIGHBOURS / reach) for height in heights)
    # Past the highest frequency, neighbours count as lower. Before the first, they do not count.
    power = np.zeros((series, rows, count + 2 * (reach + 2)))
    np.add(transforms.real**2, transforms.imag**2, out=power[..., :count])
    power[..., 0] = power[..., -reach - 2 :] = np.nan
    found = _peaks(power, count, reach, high) % power[0].size
    if len(found):
        passes = np.bincount(_peaks(power, count, reach, low) % power[0].size)
        found = np.unique(found[passes[found] == series])
    return np.divmod(found, power.shape[-1])


def _peaks(power: Floats, count: int, reach: int, height: float) -> Integers:
    """Where, in the flattened power, two frequencies hold `height` times most of their neighbours.

    The two sides count separately, so that a slope or a bend makes no peak.
    """
    flat = power.ravel()
    limits = (flat[: -reach - 2] + flat[1 : -reach - 1]) * (1 / height)
    # Row j is `flat[3 + j :]`, without a copy: the j-th neighbour on the right of each place.
    right = np.ndarray((reach, len(limits)), float, flat[3:], strides=flat.strides * 2)
    lower = (right < limits).view(np.uint8).sum(axis=0, dtype=np.uint8)
    (at,) = (lower >= math.ceil(MOST * reach)).nonzero()  # few are left for the other side
    k = at % power.shape[-1]
    lower = (flat[at - np.arange(2, reach + 2)[:, None]] < limits[at]).sum(axis=0)
    inside = (k >= FEWEST_CYCLES) & (k < count - 1)
    return np.asarray(at[inside & (lower >= MOST * np.minimum(k - 2, reach))])


def _period(x: Floats, y: Floats) -> float | None:
    transforms = np.fft.rfft([x, y])
    power = np.abs(transforms) ** 2
    _, at = _lines(transforms[:, None], HEIGHTS)
    line, running = power[:, at] + power[:, at + 1], power.cumsum(axis=1)
    low, high = (at / np.sqrt(2)).astype(int), (at * np.sqrt(2)).astype(int) + 1
    octave = running[:, high.clip(max=power.shape[1] - 1)] - running[:, low - 1]
    # In a noiseless cycle, rounding errors also form lines. They are too faint to pass this.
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
