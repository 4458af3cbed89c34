"""A significance band for rho(s) from phase-randomised surrogates."""

import math
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any

import numpy as np

from plcoherency._core.pair import Pair
from plcoherency._core.settings import checked_integer, checked_number
from plcoherency._core.types import Complexes, Floats, Integers, Seed
from plcoherency._scaling.phases import with_phases
from plcoherency.errors import SettingError

MAX_SURROGATES = 1_000_000
# Threads pay from this length. Each holds a few copies of the series, hence the limits.
THREADS_FROM, MOST_THREADS, MOST_POINTS = 20_000, 4, 4_000_000

# A method's moments, and the scales at which to take them.
Curve = tuple[Callable[[Floats, Floats, Integers], Any], Integers]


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
    generator = np.random.default_rng(rng)
    ends = np.cumsum([len(scales) for _, scales in curves])
    bands, sizes = np.empty((len(pair.x.values), ends[-1])), np.empty((surrogates, ends[-1]))
    threads = _threads(pair.length, curves)
    steps = _counted(len(bands) * surrogates, pair.length)
    for row, both in enumerate(zip(pair.x.values, pair.y.values, strict=True)):
        spectra = np.fft.rfft(both)
        # Drawn here, in order, so that the threads cannot change what a seed gives.
        turns = (generator.random(spectra.shape) for _ in range(surrogates))
        measure = partial(_sizes, spectra, pair.length, curves)
        for draw, measured in enumerate(_mapped(measure, turns, threads)):
            sizes[draw] = measured
            next(steps)
        bands[row] = np.sort(sizes, axis=0)[rank - 1]
    return np.split(bands.reshape(*pair.batch_shape, ends[-1]), ends[:-1], axis=-1)


def _sizes(spectra: Complexes, length: int, curves: Sequence[Curve], turns: Floats) -> Floats:
    x, y = with_phases(spectra, turns, length)
    cov_xy, var_x, var_y = np.hstack([moments(x, y, scales) for moments, scales in curves])
    return np.asarray(np.abs(cov_xy) / np.sqrt(var_x * var_y))


def _threads(length: int, curves: Sequence[Curve]) -> int:
    modules = (getattr(getattr(each, "func", each), "__module__", "") for each, _ in curves)
    # A user's own moments may not be safe in threads.
    if length < THREADS_FROM or not all(str(name).startswith("plcoherency.") for name in modules):
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(min(cores or 1, MOST_THREADS, MOST_POINTS // length), 1)


def _mapped(
    function: Callable[[Floats], Floats], inputs: Iterable[Floats], threads: int
) -> Iterator[Floats]:
    """`map` in threads. `Executor.map` would hold all the inputs in memory at once."""
    if threads == 1:
        yield from map(function, inputs)
        return
    with ThreadPoolExecutor(threads) as pool:
        pending: deque[Future[Floats]] = deque()
        for each in inputs:
            pending.append(pool.submit(function, each))
            if len(pending) > threads:
                yield pending.popleft().result()
        yield from (future.result() for future in pending)


def _counted(count: int, length: int) -> Iterator[int]:
    """Count up, with a progress bar on a terminal once it has taken a second."""
    if count * length < 1_000_000:
        return iter(range(count))
    from tqdm import trange

    bar: Iterable[int] = trange(count, desc="surrogates", delay=1, leave=False, disable=None)
    return iter(bar)
