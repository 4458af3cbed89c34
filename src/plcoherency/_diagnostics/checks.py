"""The checks that methods run on their series."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from plcoherency._core.fit import Fit
from plcoherency._core.pair import Pair, Series
from plcoherency._core.types import Floats, Integers, PerPair
from plcoherency._diagnostics import causes
from plcoherency._diagnostics.outliers import find_outliers, may_hold_outliers
from plcoherency._diagnostics.raising import Findings, emit, is_silenced, warn, warn_of_first
from plcoherency._diagnostics.repeats import (
    CODE_REPEATS,
    LONG_RUN,
    filled_in_both,
    may_be_filled,
    repeated_values,
    stuck_in_both,
)
from plcoherency._diagnostics.seasons import has_cycle, shared_periods
from plcoherency._diagnostics.smoothness import (
    LEVELS_EXPONENT,
    LEVELS_ROUGHNESS,
    SMOOTH_STEPS,
    WALK_ROUGHNESS,
    lacks_the_top,
    periodogram_of,
    wanders,
)
from plcoherency.errors import CoherencyWarning


class _Screen(NamedTuple):
    """What one pass over a series shows, by row. Steps are its changes from point to point."""

    roughness: Floats  # the mean square step over the variance
    step_correlation: Floats  # of each step with the next
    step_kurtosis: Floats
    may_repeat: NDArray[np.bool_]


def check_fit(
    fit: Fit, pair: Pair, reliable_from: int, overall: tuple[PerPair, PerPair] | None = None
) -> None:
    """The checks that apply to every method.

    `overall` replaces H_x and H_y where those may belong to a faint part of the series.
    """
    if not len(pair.x.values) or is_silenced():
        return
    method, exponents = fit.method, overall or (fit.h_x, fit.h_y)
    if pair.length < reliable_from:
        problem = (
            f"{pair.length:,} points are few for {method}: in our simulations with fewer "
            f"than {reliable_from:,}, two SDs either side of H_rho span more than 0.5"
        )
        short = causes.SHORT.warning(problem, method=method)
        emit(problem, dict.fromkeys(range(len(pair.x.values)), short))
    may_repeat = np.ones(len(pair.x.values), bool)
    for series, exponent in zip((pair.x, pair.y), exponents, strict=True):
        screen = _screen(series.values)
        _check_smoothness(method, pair, series, np.ravel(exponent), screen)
        _check_repeats(method, pair, series, screen.may_repeat)
        suspect = may_hold_outliers(screen.step_kurtosis, pair.length)
        _check_outliers(method, pair, series, suspect)
        may_repeat = may_repeat & screen.may_repeat
    _check_fills(method, pair, may_repeat)
    _check_seasons(method, pair)


def _check_smoothness(
    method: str, pair: Pair, series: Series, exponent: Floats, screen: _Screen
) -> None:
    # A large exponent only raises the suspicion, as it may describe short scales. HXA's and the
    # averaged periodogram's cannot exceed 1, so from 0.9 up, or with none, the roughness decides.
    near_one = (exponent > 0.9) | np.isnan(exponent)
    steep = (exponent > LEVELS_EXPONENT) | (near_one & (screen.roughness < LEVELS_ROUGHNESS))
    smooth = screen.step_correlation > SMOOTH_STEPS
    if not (steep | smooth).any():
        return
    levels = steep & ~smooth & (screen.roughness * pair.length < WALK_ROUGHNESS)
    for row in np.flatnonzero(steep | smooth).tolist():
        power = periodogram_of(series.values[row])
        levels[row] |= wanders(power)
        smooth[row] |= lacks_the_top(power)
        if smooth[row] and (levels[row] or has_cycle(series.values[row])):
            smooth[row] = False
    problem = "looks like levels, not increments (a Hurst exponent well above 1 at long scales)"
    warn(causes.LEVELS.warning(problem, method=method, series=series.name), pair.shaped(levels))
    problem = "has almost no fast content, so the short scales say little"
    warn(causes.SMOOTH.warning(problem, method=method, series=series.name), pair.shaped(smooth))


def _check_repeats(method: str, pair: Pair, series: Series, suspect: NDArray[np.bool_]) -> None:
    found: Findings = {}
    for row in suspect.nonzero()[0].tolist():
        if warning := repeated_values(_original(series, row), method=method, series=series.name):
            found[row] = warning
    warn_of_first(pair, found)


def _check_fills(method: str, pair: Pair, both_repeat: NDArray[np.bool_]) -> None:
    found: Findings = {}
    for row in np.flatnonzero(may_be_filled(pair.x.values, pair.y.values) | both_repeat).tolist():
        x, y = _original(pair.x, row), _original(pair.y, row)
        if (filled := filled_in_both(pair.x.values[row], pair.y.values[row])) is not None:
            values = dict.fromkeys(f"{each[filled][0]:g}" for each in (x, y))
            problem = (
                f"the series hold {' and '.join(values)} in the same {filled.sum():,} rows, which "
                "correlates them whether or not they are linked"
            )
        elif both_repeat[row] and (stuck := stuck_in_both(x, y)).any():
            problem = (
                f"both series stand still in the same {stuck.sum():,} rows, at first at "
                f"{x[stuck][0]:g} and {y[stuck][0]:g}"
            )
        else:
            continue
        found[row] = causes.FILLED.warning(problem, method=method)
    warn_of_first(pair, found)


def _check_outliers(method: str, pair: Pair, series: Series, suspect: Floats) -> None:
    found: Findings = {}
    for row in suspect.nonzero()[0].tolist():
        if finding := find_outliers(series.values[row]):
            index, several = finding
            value = _original(series, row)[index]
            found[row] = causes.OUTLIER.warning(
                f"has a few outliers that can carry the estimate, the largest being {value:g}"
                if several
                else f"has an outlier that can carry the estimate: {value:g}",
                series=series.name,
                method=method,
                position=index if series.positions is None else int(series.positions[index]),
            )
    warn_of_first(pair, found)


def _check_seasons(method: str, pair: Pair) -> None:
    found: Findings = {row: season_warning(period, method) for row, period in shared_periods(pair)}
    warn_of_first(pair, found)


def season_warning(period: float, method: str | None = None) -> CoherencyWarning:
    return causes.SEASON.warning(
        f"both series have a cycle of about {round(period, 2):,g} steps, which correlates "
        "them at those scales whether or not they are linked",
        method=method,
        period=period,
    )


def _original(series: Series, row: int) -> Floats:
    # Rounding undoes what centring did to round values such as 0.
    rescaled = series.values[row] + series.mean[row] / series.unit[row]
    return np.asarray(np.round(rescaled, 14) * series.unit[row] + 0.0)


def _screen(rows: Floats) -> _Screen:
    steps = rows[:, 1:] - rows[:, :-1]
    count, total = steps.shape[1], np.vecdot(steps, steps)
    drift = (rows[:, -1] - rows[:, 0]) ** 2 / count
    with_next = np.vecdot(steps[:, 1:], steps[:, :-1]) - drift
    may_repeat = _count(steps == 0) >= LONG_RUN - 1
    for end in (rows.min(axis=1), rows.max(axis=1)):
        may_repeat |= _count(rows == end[:, None]) >= CODE_REPEATS
    squares = np.square(steps, out=steps)
    return _Screen(
        roughness=total / np.vecdot(rows, rows),
        step_correlation=with_next / np.maximum(total - drift, 1e-12 * total),
        step_kurtosis=count * np.vecdot(squares, squares) / total**2,
        may_repeat=may_repeat,
    )


def _count(flags: NDArray[np.bool_]) -> Integers:
    """Row by row, which is several times as fast as along an axis."""
    return np.array(list(map(np.count_nonzero, flags)))
