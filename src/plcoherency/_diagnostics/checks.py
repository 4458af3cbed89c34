"""The checks that methods run on their series and their curves."""

import numpy as np
from numpy.typing import NDArray

from plcoherency._core.fit import Fit
from plcoherency._core.pair import Pair, Series
from plcoherency._core.types import Floats, Integers, PerPair
from plcoherency._diagnostics.outliers import find_outliers, may_hold_outliers
from plcoherency._diagnostics.raising import (
    Findings,
    emit,
    for_each,
    is_silenced,
    warn,
    warn_of_first,
    warn_with_count,
)
from plcoherency._diagnostics.repeats import (
    CODE_REPEATS,
    LONG_RUN,
    filled_in_both,
    may_be_filled,
    repeated_values,
)
from plcoherency._diagnostics.seasons import shared_periods
from plcoherency.errors import (
    LevelsWarning,
    OutlierWarning,
    RepeatedValuesWarning,
    SeasonalWarning,
    ShortSeriesWarning,
    WeakCorrelationWarning,
)

# Stationary series have H < 1, and a random walk has 1.5.
LEVELS_EXPONENT = 1.2
# A random walk's steps have a mean square of about 6 / T of its variance; with H = 0.9, over 0.5.
LEVELS_ROUGHNESS = 0.05


def check_fit(
    fit: Fit, pair: Pair, reliable_from: int, overall: tuple[PerPair, PerPair] | None = None
) -> None:
    """The checks that apply to every method.

    `overall` replaces H_x and H_y where those may belong to a faint part of the series.
    """
    if not len(pair.x.values) or is_silenced():
        return
    if pair.length < reliable_from:
        problem = (
            f"{pair.length:,} points are few for {fit.method}: in our simulations with fewer "
            f"than {reliable_from:,}, two SDs either side of H_rho span more than 0.5"
        )
        short = ShortSeriesWarning(problem, method=fit.method, cause="short")
        emit(problem, dict.fromkeys(range(len(pair.x.values)), short))
    for series, exponent in zip((pair.x, pair.y), overall or (fit.h_x, fit.h_y), strict=True):
        roughness, kurtosis, ties, repeated_ends = _screen(series.values)
        # HXA and the averaged periodogram cannot exceed 1, so the exponent alone misses levels.
        smooth = pair.shaped(roughness < LEVELS_ROUGHNESS)
        warn(
            LevelsWarning,
            "looks like levels, not increments (a Hurst exponent well above 1)",
            "take differences or log returns first",
            (exponent > LEVELS_EXPONENT) | (smooth & (exponent > 0.9)),
            method=fit.method,
            cause="levels",
            series=series.name,
        )
        may_repeat = (ties >= LONG_RUN - 1) | (repeated_ends >= CODE_REPEATS)
        _check_repeats(fit.method, pair, series, may_repeat)
        _check_outliers(fit.method, pair, series, may_hold_outliers(kurtosis, pair.length))
    _check_fills(fit.method, pair)
    _check_seasons(fit.method, pair)


def check_sign(method: str, rho: Floats, white_noise_band: Floats | None = None) -> bool:
    """With a band, pairs that keep their sign are checked against it, in the same warning."""
    found = for_each(
        WeakCorrelationWarning(
            f"the {method} covariance changes sign across scales, so it follows no power law "
            "and H_rho is noise",
            "try a narrower range of scales",
            method=method,
            cause="sign",
        ),
        (rho.min(axis=-1) < 0) & (rho.max(axis=-1) > 0),
    )
    changes_sign = bool(found)
    if white_noise_band is not None:
        weak = _inside_band(method, rho, white_noise_band, "even white noise's")
        found |= {row: warning for row, warning in weak.items() if row not in found}
    warn_with_count(found, rho.shape[:-1])
    return changes_sign


def check_significance(method: str, rho: Floats, band: Floats, source: str) -> None:
    warn_with_count(_inside_band(method, rho, band, source), rho.shape[:-1])


def _inside_band(method: str, rho: Floats, band: Floats, source: str) -> Findings:
    return for_each(
        WeakCorrelationWarning(
            f"the {method} correlation cannot be told from zero at most scales (it is inside "
            f"{source} band), so H_rho is noise",
            "try smaller scales or longer series",
            method=method,
            cause="weak",
        ),
        (np.abs(rho) <= band).mean(axis=-1) > 0.5,
    )


def _check_repeats(method: str, pair: Pair, series: Series, suspect: NDArray[np.bool_]) -> None:
    found: Findings = {}
    for row in suspect.nonzero()[0].tolist():
        if finding := repeated_values(_original(series, row)):
            cause, problem, remedy = finding
            found[row] = RepeatedValuesWarning(
                problem, remedy, series=series.name, method=method, cause=cause
            )
    warn_of_first(pair, found)


def _check_fills(method: str, pair: Pair) -> None:
    found: Findings = {}
    for row in np.flatnonzero(may_be_filled(pair.x.values, pair.y.values)).tolist():
        filled = filled_in_both(pair.x.values[row], pair.y.values[row])
        if filled is not None:
            values = (f"{_original(each, row)[filled][0]:g}" for each in (pair.x, pair.y))
            found[row] = RepeatedValuesWarning(
                f"the series hold {' and '.join(dict.fromkeys(values))} in the same "
                f"{filled.sum():,} rows, which correlates them whether or not they are linked",
                "if those are filled gaps, mark them as missing",
                method=method,
                cause="filled",
            )
    warn_of_first(pair, found)


def _check_outliers(method: str, pair: Pair, series: Series, suspect: Floats) -> None:
    found: Findings = {}
    for row in suspect.nonzero()[0].tolist():
        if finding := find_outliers(series.values[row]):
            index, several = finding
            value = _original(series, row)[index]
            found[row] = OutlierWarning(
                f"has a few outliers that can carry the estimate, the largest being {value:g}"
                if several
                else f"has an outlier that can carry the estimate: {value:g}",
                "correct or mark as missing what is an error, and otherwise compare the "
                "estimates with and without it",
                series=series.name,
                method=method,
                cause="outlier",
                position=index if series.positions is None else int(series.positions[index]),
            )
    warn_of_first(pair, found)


def _check_seasons(method: str, pair: Pair) -> None:
    found: Findings = {row: season_warning(period, method) for row, period in shared_periods(pair)}
    warn_of_first(pair, found)


def season_warning(period: float, method: str | None = None) -> SeasonalWarning:
    return SeasonalWarning(
        f"both series have a cycle of about {round(period, 2):,g} steps, which correlates "
        "them at those scales whether or not they are linked",
        "subtract the cycle from each series first",
        method=method,
        cause="season",
        period=period,
    )


def _original(series: Series, row: int) -> Floats:
    # Rounding undoes what centring did to round values such as 0.
    rescaled = series.values[row] + series.mean[row] / series.unit[row]
    return np.asarray(np.round(rescaled, 14) * series.unit[row] + 0.0)


def _screen(rows: Floats) -> tuple[Floats, Floats, Integers, Integers]:
    """Per row: mean square step over variance, the steps' kurtosis, ties, repeats of an extreme."""
    squares = rows[:, 1:] - rows[:, :-1]
    total = np.vecdot(squares, squares)
    squares *= squares
    kurtosis = squares.shape[1] * np.vecdot(squares, squares) / total**2
    at_low, at_high = (_count(rows == end[:, None]) for end in (rows.min(axis=1), rows.max(axis=1)))
    return (
        total / np.vecdot(rows, rows),
        kurtosis,
        _count(squares == 0),
        np.maximum(at_low, at_high),
    )


def _count(flags: NDArray[np.bool_]) -> Integers:
    """Row by row, which is several times as fast as along an axis."""
    return np.array(list(map(np.count_nonzero, flags)))
