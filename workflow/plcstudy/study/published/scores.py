"""The z score of a difference from a published value, for a run of any size.

Our own standard errors cannot be taken as they are. A sample that misses the rare large estimates
has a low SD and, for the same reason, a small error. So each error here leans to the large side.
"""

import numpy as np
import pandas as pd

from plcstudy.study.published.reading import QUANTILE, RATES, SPREADS
from plcstudy.study.summary import WITHOUT

# The relative error of an SD from n normal estimates is this, over the root of n.
NORMAL_SD_ERROR = 0.5**0.5


def z_scores(
    name: str, value: pd.Series, theirs: pd.DataFrame, ours: pd.DataFrame, count: int
) -> pd.Series:
    """Of our measure `name` against their `value`, which comes from `count` replications."""
    fits = fits_behind(name, ours)
    if name in SPREADS:
        root = 0.5 if name in ("variance", "mse") else 1
        with np.errstate(divide="ignore"):
            difference = root * np.log(ours[name] / value)
        error = _relative_error(name, ours, fits) * allowance(fits)
    else:
        difference, error = ours[name] - value, _error(name, value, theirs, ours, fits)
    scores = difference / (error * np.sqrt(1 / fits + 1 / count))
    return scores.mask(ours[name] == value, 0.0)


def fits_behind(name: str, ours: pd.DataFrame) -> pd.Series:
    left_out = ours.reindex(columns=[WITHOUT.get(name, "failures")]).iloc[:, 0]
    return ours["replications"] - left_out.fillna(0)


def allowance(fits: pd.Series) -> pd.Series:
    """The factor on an error that rests on our sample alone: 4.3 at 6 fits, and 1.08 at 1,000.

    It was chosen on normal, exponential and Student's t(5) estimates, to keep false verdicts
    under 8% of tables from 6 fits on.
    """
    return 1 + 2 / np.sqrt(fits) + 15 / fits


def _error(
    name: str, value: pd.Series, theirs: pd.DataFrame, ours: pd.DataFrame, fits: pd.Series
) -> pd.Series:
    """That of a rate, a quantile or a mean, times the root of the number of fits."""
    if name in RATES:
        nearest_half = np.clip(0.5, np.minimum(ours[name], value), np.maximum(ours[name], value))
        return np.sqrt(nearest_half * (1 - nearest_half))
    if name.startswith(QUANTILE):
        share = float(name.removeprefix(QUANTILE))
        # A quantile in a tail rests on the few estimates near it, and the median on all.
        near = 4 * share * (1 - share) * fits
        return ours[f"{name}_mcse"] * np.sqrt(fits) * allowance(near)
    spread = theirs.reindex(columns=["sd", "variance"])
    their_sd = spread["sd"].fillna(np.sqrt(spread["variance"]))
    return np.maximum(ours["sd"], their_sd).fillna(ours["sd"] * allowance(fits))


def _relative_error(name: str, ours: pd.DataFrame, fits: pd.Series) -> pd.Series:
    """That of the SD or the RMSE, times the root of the number of fits.

    It grows with the kurtosis, which one cell often understates. So a cell is given tails at least
    as heavy as the normal law's, and as those of three quarters of the table's cells.
    """
    own = ours["sd_mcse"] / ours["sd"] * np.sqrt(fits)
    of_sd = np.fmax(own, np.fmax(own.quantile(0.75), NORMAL_SD_ERROR))
    if name in ("sd", "variance"):
        return of_sd
    symmetric = ours["sd"] * np.hypot(of_sd * ours["sd"], ours["bias"])
    return (np.maximum(symmetric, ours["mse_mcse"] * np.sqrt(fits) / 2) / ours["mse"]).fillna(0)
