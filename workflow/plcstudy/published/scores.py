"""The z score of a difference from a published value, for runs of any size.

Our own standard errors cannot be taken as they are. A sample that misses the rare large estimates
has a low SD and, for the same reason, a small error. So each error here leans to the large side.

`ours` is a summary with a row per published row, and `count` is their replications.
"""

import numpy as np
import pandas as pd

from plcstudy.summary.measures import MEASURES, Error, Measure

# The relative error of an SD from n normal estimates is this, over the root of n.
NORMAL_SD_ERROR = 0.5**0.5
# A difference that passes the bound by so many errors is found four times in five.
PROBABLY = 0.84


def z_scores(
    measure: Measure, value: pd.Series, theirs: pd.DataFrame, ours: pd.DataFrame, count: int
) -> pd.Series:
    """Score our `measure` against their `value`. Spreads are compared by the log of their ratio."""
    own = ours[measure.name]
    with np.errstate(divide="ignore"):
        difference = np.log(own / value) if measure.is_spread else own - value
    # Of the rates between the two, that with the largest error.
    rate = np.clip(0.5, np.minimum(own, value), np.maximum(own, value))
    error = _error(measure, theirs, ours, count, rate, is_lower=own < value)
    return (difference / error).mask(own == value, 0.0)


def detectable(
    measure: Measure, theirs: pd.DataFrame, ours: pd.DataFrame, count: int, bound: float
) -> pd.Series:
    """The least difference that would probably be found either way. For a spread, a factor."""
    reach = (bound + PROBABLY) * _error(measure, theirs, ours, count, rate=0.5, is_lower=True)
    with np.errstate(over="ignore"):
        return np.exp(reach) if measure.is_spread else reach


def fits_behind(name: str, ours: pd.DataFrame) -> pd.Series:
    column = MEASURES[name].left_out if name in MEASURES else ""
    return ours["replications"] - ours.reindex(columns=[column or "failures"]).iloc[:, 0].fillna(0)


def allowance(fits: pd.Series) -> pd.Series:
    """The factor on an error that rests on one sample alone: 4.3 at 6 fits, and 1.08 at 1,000.

    It was chosen on normal, exponential and Student's t(5) estimates, to keep false verdicts
    under 8% of tables from 6 fits on.
    """
    return 1 + 2 / np.sqrt(fits) + 15 / fits


def _error(
    measure: Measure,
    theirs: pd.DataFrame,
    ours: pd.DataFrame,
    count: int,
    rate: pd.Series | float,
    is_lower: pd.Series | bool,
) -> pd.Series:
    """The standard error of the difference between the two runs. A rate's is taken at `rate`.

    `is_lower` says where our value is below theirs.
    """
    fits = fits_behind(measure.name, ours)
    plain = np.sqrt(1 / fits + 1 / count)
    match measure.error:
        case Error.RATE:
            return np.sqrt(rate * (1 - rate)) * plain
        case Error.MEAN:
            spread = theirs.reindex(columns=["sd", "variance"])
            their_sd = spread["sd"].fillna(np.sqrt(spread["variance"]))
            from_both = np.maximum(ours["sd"], their_sd) * plain
            return from_both.fillna(ours["sd"] * _widened(fits, count))
        case Error.QUANTILE:
            # A quantile in a tail rests on the few estimates near it, and the median on all.
            near = 4 * measure.probability * (1 - measure.probability)
            return ours[f"{measure.name}_mcse"] * np.sqrt(fits) * _widened(fits, count, near)
        case Error.SPREAD:
            of_root = _sd_error(ours, fits, is_lower)
        case Error.SPREAD_ABOUT_TRUTH:
            of_sd = _sd_error(ours, fits, is_lower)
            symmetric = ours["sd"] * np.hypot(of_sd * ours["sd"], ours["bias"])
            observed = ours["mse_mcse"] * np.sqrt(fits) / 2
            of_root = (np.maximum(symmetric, observed) / ours["mse"]).fillna(0)
        case Error.DISTANCE_FROM_TRUTH:
            # At least what the SD's error would pass on to it, if it grew as the RMSE does.
            # Missed outliers, which need an allowance in an SD, hardly move it.
            from_sd = _sd_error(ours, fits, is_lower=False) * ours["sd"] ** 2 / ours["mse"]
            observed = ours[f"{measure.name}_mcse"] * np.sqrt(fits) / ours[measure.name]
            of_root = np.maximum(observed, from_sd).fillna(0)
        case _:
            raise ValueError(
                f"{measure.name} has no kind of Monte Carlo error, so it has no z score"
            )
    return (2 if measure.is_squared else 1) * of_root * _widened(fits, count)


def _widened(fits: pd.Series, count: int, share: float = 1) -> pd.Series:
    """The root of 1 / fits + 1 / count, with each run's allowance for the `share` that counts.

    Their error is worked out from our sample, so it gets at least our allowance.
    """
    own, their = allowance(share * fits), allowance(share * np.minimum(fits, count))
    return np.sqrt(own**2 / fits + their**2 / count)


def _sd_error(ours: pd.DataFrame, fits: pd.Series, is_lower: pd.Series | bool) -> pd.Series:
    """The SD's relative error, times the root of the number of fits.

    It grows with the kurtosis, which one cell often understates. So a cell borrows the error that
    three quarters of the table's cells stay below, but only up to a cap, which is tight if its own
    sample is large and looks normal. The cap was chosen on normal, exponential and Student's t
    estimates, as the simplest that added no false verdicts.

    A sample that missed its method's rare large estimates can look normal too, but its SD is then
    too low. So where ours is the lower, a cell borrows the table's largest error. The cap then
    follows its method's mean error, so that one wild cell does not excuse many tame ones. The
    fewer fits the method has, the likelier it is that all missed them, and the more is added.
    This was chosen on Student's t(3) estimates, and on normal ones with 1% or 0.2% of outliers.
    """
    observed = ours["sd_mcse"] / ours["sd"] * np.sqrt(fits)
    own = np.fmax(observed, NORMAL_SD_ERROR)
    cap = own**2 / NORMAL_SD_ERROR * (1 + 4 / np.sqrt(fits))
    of_table = np.minimum(observed.quantile(0.75), cap)
    usual = observed.groupby(ours["label"], dropna=False).transform("mean")
    all_fits = fits.groupby(ours["label"], dropna=False).transform("sum")
    largest = np.clip(usual**2 / NORMAL_SD_ERROR, NORMAL_SD_ERROR, own.max())
    of_method = largest * np.minimum(1 + 12 / np.sqrt(all_fits), 2)
    return np.fmax(own, np.fmax(of_table, of_method * is_lower))
