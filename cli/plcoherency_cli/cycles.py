"""`--remove-cycle`: subtract a cycle of any shape, and find the periods to give the flag.

`steps` says when each point was observed, so that gaps do not shift the phase. It has the three
counts of `Clock.steps`, since a cycle may follow the clock, as the day's does, or the rows, as that
of a self-paced task does. An `axis` is one of them.
"""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from typing import NamedTuple

import numpy as np

from plcoherency import DataError, SeasonalWarning, SettingError, checked_pair
from plcoherency._core import registry
from plcoherency._core.types import Floats, Integers
from plcoherency._diagnostics.seasons import shared_periods
from plcoherency_cli.clock import EXACT, ROUNDED, ROWS

# With fewer repeats, a cycle cannot be told from the series' own slow movement.
FEWEST_CYCLES = 2
# A peak is this many times the median power around it. Noise reaches that at 1 frequency in 2^14.
STANDS_OUT = 14
# These bound the time and memory of a fit, and of a search.
MOST_HARMONICS, PHASES, MOST_PERIODS, LONGEST_GRID = 400, 2**14, 4, 2**24
# The first few harmonics tell the period far better than the fundamental alone.
TELLING_HARMONICS = 6
# An estimated period is rounded to a day, week or year, or else to a whole number of steps, if
# that changes the number of cycles in the record by less than this.
NEAR_CALENDAR, NEAR_WHOLE = 0.25, 0.03
# Likewise for a harmonic of a day, week or year that repeats 8 times. 1 peak in 40 is so by chance.
NEAR_HARMONIC, CALENDAR_CYCLES = 0.1, 8

# A count is preferred to an earlier one only if its cycle has this many times the variance.
CLEARLY_MORE = 1.001
# Times lie on no grid if a third of their gaps are this far from a whole number of steps.
OFF_GRID = 0.15
# On such times, a given period may be off by this share, as the printed interval is rounded.
ROUGHLY = 0.03


class Cycle(NamedTuple):
    period: float
    values: Floats  # of each series
    size: float  # the sum of their shares of variance, or 0 if the cycle has no peak


def without_cycles(pair: Floats, steps: Floats, periods: Sequence[float]) -> Floats:
    """Both series lose the same harmonics, since a loss in one alone would lower the coherency."""
    span = int(steps[:, ROUNDED].max()) + 1
    for period in periods:
        if period > span / FEWEST_CYCLES:
            raise DataError(
                f"--remove-cycle {period:g} repeats less than twice in the {span:,} steps of "
                "these series; give a shorter period, in steps"
            )
        cycle = _largest([_cycle(pair, steps[:, count], period) for count in _distinct(steps)])
        if np.mean(np.abs(np.diff(steps[:, EXACT] - steps[:, ROUNDED])) > OFF_GRID) > 1 / 3:
            _refuse_a_miss(pair, steps[:, EXACT], cycle)
        pair = pair - cycle.values
    return pair


def _refuse_a_miss(pair: Floats, clock: Floats, cycle: Cycle) -> None:
    """On times that lie on no grid, a user can hardly know the period in steps."""
    reach = 0.5 + ROUGHLY * clock.max() / cycle.period
    near = _cycle(pair, clock, _sharpened(pair, _whole(clock), cycle.period, (), reach))
    start = f"--remove-cycle {cycle.period:g} cannot be applied: the times are uneven, and"
    if near.size > 2 * cycle.size:
        problem = (
            f"{start} the cycle on the clock has another period, in steps of the usual interval"
        )
        raise DataError(problem, f"give --remove-cycle {near.period:.7g}")
    if not cycle.size:
        raise DataError(
            f"{start} no cycle of that period shows in the rows, or on the clock in steps of the "
            "usual interval",
            "leave it out, or average both series over equal periods",
        )


def _distinct(steps: Floats) -> list[int]:
    """The rounded count, and those that stray from it by over half a step."""
    return [ROUNDED, *np.flatnonzero(np.abs(steps.T - steps[:, ROUNDED]).max(axis=1) > 0.5)]


def _largest(found: Sequence[Cycle]) -> Cycle:
    return reduce(lambda best, new: new if new.size > CLEARLY_MORE * best.size else best, found)


def _cycle(pair: Floats, axis: Floats, period: float) -> Cycle:
    most = min(int(period / 2), MOST_HARMONICS)
    last = _last_peak(pair, _whole(axis), period, most)
    # Weaker harmonics follow the last one that stands out.
    multiples = np.arange(min(2 * max(last, 1), most) + 1)
    # Fitting the mean at each phase, weighted by its count, is faster than fitting every point.
    phases = np.rint(axis / period % 1 * PHASES) % PHASES
    distinct, groups, counts = np.unique(phases, return_inverse=True, return_counts=True)
    angles = 2 * np.pi * np.outer(distinct / PHASES, multiples)
    waves, root = np.hstack([np.cos(angles), np.sin(angles)]), np.sqrt(counts)[:, None]
    sums = np.transpose([np.bincount(groups, values) for values in pair])
    cycle = (waves @ np.linalg.lstsq(waves * root, sums / root, rcond=1e-8)[0])[groups].T
    shows = last and period <= (axis.max() + 1) / FEWEST_CYCLES
    shares = cycle.var(axis=1) / (pair.var(axis=1) + 1e-300)
    return Cycle(period, cycle, shares.sum() if shows else 0.0)


def _last_peak(pair: Floats, steps: Integers, period: float, most: int) -> int:
    """The order of the last harmonic that stands out, or 0."""
    if steps.max() > LONGEST_GRID:
        return most
    power = _power(pair, steps, 4)
    at = np.arange(1, most + 1) * 2 * (power.shape[1] - 1) / period
    around = (np.rint(at).astype(int)[:, None] + np.arange(-64, 65)).clip(1, power.shape[1] - 1)
    heights = power[:, around[:, 64]] > STANDS_OUT * np.median(power[:, around], axis=-1)
    return int(np.flatnonzero(heights.any(axis=0)).max(initial=-1)) + 1


def _whole(axis: Floats) -> Integers:
    return np.rint(axis).astype(np.int64)


def _on_grid(pair: Floats, steps: Integers) -> Floats:
    """A column per step, with the mean in the gaps."""
    grid = np.zeros((2, steps.max() + 1))
    grid[:, steps] = (pair - pair.mean(axis=1)[:, None]) / (np.ptp(pair, axis=1)[:, None] + 1e-300)
    return grid


def _power(pair: Floats, steps: Integers, padding: int) -> Floats:
    grid = _on_grid(pair, steps)
    length = 1 << (min(padding * grid.shape[1], LONGEST_GRID) - 1).bit_length()
    return np.asarray(np.abs(np.fft.rfft(grid, length)) ** 2)


def period_across_gaps(pair: Floats, axis: Floats) -> float:
    """The period of a shared cycle, or 0. The methods close up gaps, and so may miss it."""
    steps = _whole(axis)
    # Gaps as long as the stretches between them, such as nights, have a cycle of their own.
    if not len(steps) < steps.max() + 1 < min(2 * len(steps), LONGEST_GRID):
        return 0.0
    # Search the changes: in the values, regular gaps would make a slow drift look like a cycle.
    adjacent = np.diff(steps) == 1
    if adjacent.any():
        with suppress(DataError):
            changes = checked_pair(*_on_grid(np.diff(pair)[:, adjacent], steps[:-1][adjacent]))
            return next((period for _, period in shared_periods(changes)), 0.0)
    return 0.0


def periods_to_remove(
    pair: Floats, steps: Floats, given: Sequence[float], seen: float, calendar: Sequence[float]
) -> list[float]:
    """Extend `given` until no cycle is warned of. `pair` has lost those, and still shows `seen`."""
    periods, span = list(given), int(steps[:, ROUNDED].max()) + 1
    if span > LONGEST_GRID:
        return periods
    for _ in range(MOST_PERIODS):
        found = [
            _cycle_near(pair, steps[:, count], seen, () if count == ROWS else calendar)
            for count in _distinct(steps)
        ]
        period, cycle, _ = _largest(found)
        if period > span / FEWEST_CYCLES or any(_belongs(period, each, span) for each in periods):
            break
        periods = [each for each in periods if period % each] + [period]
        pair = pair - cycle
        if not (seen := _warned_period(pair) or period_across_gaps(pair, steps[:, ROUNDED])):
            break
    return periods


def _cycle_near(pair: Floats, axis: Floats, seen: float, calendar: Sequence[float]) -> Cycle:
    steps = _whole(axis)
    if (stretch := (steps.max() + 1) / len(steps)) != 1:  # the warning may have counted rows
        on_grid = _warned_period(_on_grid(pair, steps)) or period_across_gaps(pair, axis)
        seen = on_grid or seen * stretch
    return _cycle(pair, axis, _sharpened(pair, steps, seen, calendar))


def _warned_period(pair: Floats) -> float:
    """The period of the first cycle that `wavelet` warns of, or 0."""
    with (
        warnings.catch_warnings(record=True, action="always") as caught,
        suppress(DataError, SettingError),
    ):
        registry.find("methods", "wavelet")(*pair)
    raised = (each.message for each in caught or [])
    return next((w.period or 0.0 for w in raised if isinstance(w, SeasonalWarning)), 0.0)


def _sharpened(
    pair: Floats, steps: Integers, period: float, calendar: Sequence[float], reach: float = 0.5
) -> float:
    span, power = int(steps.max()) + 1, _power(pair, steps, 16).sum(axis=0)
    cycles = span / period + np.linspace(-reach, reach, 1 + round(400 * reach))
    at = np.outer(cycles, np.arange(1, TELLING_HARMONICS + 1)) * 2 * (len(power) - 1) / span
    best = cycles[np.interp(at, np.arange(len(power)), power, right=0).sum(axis=1).argmax()]
    return max(float(f"{_familiar(best, span, calendar):.7g}"), 2.0)


def _familiar(cycles: float, span: int, calendar: Sequence[float]) -> float:
    """The period that fits `cycles` times into `span`, rounded if a familiar one is near."""
    for period in calendar:
        repeats = span / period
        multiple = round(cycles / repeats)
        if multiple == 1 and abs(repeats - cycles) < NEAR_CALENDAR:
            return period
        is_harmonic = 1 < multiple <= MOST_HARMONICS and repeats >= CALENDAR_CYCLES
        if is_harmonic and abs(multiple * repeats - cycles) < NEAR_HARMONIC:
            return period
    whole = round(span / cycles)
    return whole if abs(span / whole - cycles) < NEAR_WHOLE else span / cycles


def _belongs(period: float, removed: float, span: int) -> bool:
    """Whether a period is near a harmonic of the `removed` one, as when that cycle changes."""
    multiple = max(round(removed / period), 1)
    near = abs(span / period - multiple * span / removed) < min(3, span / removed / 4)
    return near and multiple <= MOST_HARMONICS
