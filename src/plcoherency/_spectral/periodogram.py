"""Periodograms of a pair, and their averages over bands of frequencies."""

import math

import numpy as np

from plcoherency._core.pair import ROUNDING, Pair, Series
from plcoherency._core.types import Complexes, Floats, Integers
from plcoherency.errors import DataError, SettingError


def frequency_count(length: int, shortest: int) -> int:
    """How many Fourier frequencies lie in (0, pi)."""
    if length < shortest:
        raise SettingError(f"{length} points are too short; this needs at least {shortest}")
    return (length - 1) // 2


def frequencies(length: int, count: int) -> Floats:
    return 2 * np.pi * np.arange(1, count + 1) / length


def periodogram(pair: Pair, row: int, count: int) -> tuple[Floats, Floats, Complexes]:
    """2 pi times I_xx, I_yy and I_xy at the first `count` Fourier frequencies."""
    x, y = (np.fft.rfft(s.values[row], norm="ortho")[1 : count + 1] for s in (pair.x, pair.y))
    own_x, own_y = x.real**2 + x.imag**2, y.real**2 + y.imag**2
    for series, own in ((pair.x, own_x), (pair.y, own_y)):
        if np.count_nonzero(own > (10 * ROUNDING) ** 2) <= count // 2:
            raise empty_spectrum(pair, series, row)
    return own_x, own_y, x * y.conj()


def empty_spectrum(pair: Pair, series: Series, row: int) -> DataError:
    """The error for a series that holds only rounding at most frequencies."""
    power = np.abs(np.fft.rfft(series.values[row] * np.hanning(pair.length))) ** 2
    # Noise has power at all the lowest frequencies; a tapered trend or cycle has it at only a few.
    slow, fast = power[: math.isqrt(pair.length)], power[3 * len(power) // 4 :]
    if np.median(slow) > 1e-4 * power.max() and fast.max() < 1e-10 * power.max():
        return DataError(
            f"has no fast content{pair.where(row)}, as after upsampling or a low-pass filter",
            "bring both series to its original rate",
            series=series.name,
        )
    return DataError(
        f"leaves no residual at most frequencies{pair.where(row)}, like a pure trend, step or "
        "cycle",
        "check that it is the series you meant",
        series=series.name,
    )


def band_edges(count: int, bands: int, smallest: int = 1) -> Integers:
    """Edges of up to `bands` bands of `smallest` or more frequencies each.

    They are evenly spaced in log frequency, but closer towards the top, where short-run
    dynamics bend the spectrum.
    """
    grid = np.geomspace(1, count + 1, 20 * bands)
    position = np.log(grid) + 3 * grid / count
    wanted = np.rint(np.interp(np.linspace(position[0], position[-1], bands + 1), position, grid))
    edges = [0]
    for edge in wanted.astype(int) - 1:
        if min(edge - edges[-1], count - edge) >= smallest:
            edges.append(edge)
    return np.array([*edges, count])


def band_means(values: np.ndarray, edges: Integers) -> np.ndarray:
    return np.asarray(np.add.reduceat(values, edges[:-1], axis=-1) / np.diff(edges))
