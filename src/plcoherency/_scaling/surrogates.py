"""A significance band for rho(s) from phase-randomised surrogates."""

import math
import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from plcoherency._core.pair import Pair
from plcoherency._core.settings import checked_integer, checked_number
from plcoherency._core.types import Complexes, Floats, Integers, Seed
from plcoherency._scaling.exponents import Moments, correlation
from plcoherency._scaling.phases import with_phases
from plcoherency.errors import SettingError

MAX_SURROGATES = 1_000_000
# Two threads save a quarter of the time at this length, and two fifths at 100,000 points.
# Each holds a few copies of the series, hence the limits.
THREADS_FROM, MOST_THREADS, MOST_POINTS = 20_000, 4, 4_000_000

# A method's moments, and the scales at which to take them.
Curve = tuple[Moments, Integers]


def surrogate_bands(
    pair: Pair, curves: Sequence[Curve], level: float, surrogates: int, rng: Seed
) -> list[Floats]:
    """A band for each curve, all from the same draws."""
    level = checked_number("level", level, 0, 1)
    surrogates = checked_integer("surrogates", surrogates, 1, MAX_SURROGATES)
    # The observed value is one of surrogates + 1 exchangeable ones.
    rank = math.ceil(round(level * (surrogates + 1), 9))
    if rank > surrogates:
        needed = math.ceil(round(level / (1 - level), 9))
        raise SettingError(f"level {level:g} needs at least {needed} surrogates")
    from tqdm import tqdm

    generator = np.random.default_rng(rng)
    ends = np.cumsum([len(scales) for _, scales in curves])
    bands, threads = np.empty((len(pair.x.values), ends[-1])), _threads(pair.length, curves)
    # Shown only on a terminal, and once it has taken a second.
    bar = tqdm(desc="surrogates", total=len(bands) * surrogates, delay=1, leave=False, disable=None)
    with bar, ThreadPoolExecutor(threads) as pool:
        for row, both in enumerate(zip(pair.x.values, pair.y.values, strict=True)):
            spectra, sizes = np.fft.rfft(both), list[Floats]()
            measure = partial(_sizes, spectra, pair.length, curves)
            # A few at a time, since `pool.map` holds all its inputs in memory.
            while count := min(4 * threads, surrogates - len(sizes)):
                # Drawn here, in order, so that the threads cannot change what a seed gives.
                turns = (generator.random((2, pair.length // 2 + 1)) for _ in range(count))
                sizes += pool.map(measure, turns) if threads > 1 else map(measure, turns)
                bar.update(count)
            bands[row] = np.sort(sizes, axis=0)[rank - 1]
    return np.split(bands.reshape(*pair.batch_shape, ends[-1]), ends[:-1], axis=-1)


def _sizes(spectra: Complexes, length: int, curves: Sequence[Curve], turns: Floats) -> Floats:
    x, y = with_phases(spectra, turns, length)
    return np.abs(correlation(np.hstack([moments(x, y, scales) for moments, scales in curves])))


def _threads(length: int, curves: Sequence[Curve]) -> int:
    modules = (getattr(getattr(each, "func", each), "__module__", "") for each, _ in curves)
    # A user's own moments may not be safe in threads.
    if length < THREADS_FROM or not all(str(name).startswith("plcoherency.") for name in modules):
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(min(cores or 1, MOST_THREADS, MOST_POINTS // length), 1)
