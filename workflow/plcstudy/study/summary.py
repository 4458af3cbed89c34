"""Monte Carlo summaries, each with its standard error."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from plcoherency._internal import LOCAL_SLOPE
from plcstudy.study.columns import INTERVAL_OF, UNSEEDED, VERDICTS, column_of, main_column

TEST_LEVEL = 0.05
# The columns that count the fits that a rate had to leave out.
WITHOUT = {"rejected": "no_p_value", "coverage": "no_interval"}
FOR_LOCAL_SLOPE = "the asymptotic H_rho; the interval is for a local slope"


def estimates_of(rows: pd.DataFrame, estimand: str) -> pd.Series:
    """With NaN where a fit gave no finite number."""
    values = pd.Series(rows.get(column_of(estimand), np.nan), rows.index, float)
    return values.where(np.isfinite(values))


def summarise(
    rows: pd.DataFrame, truths: Mapping[str, float], quantiles: Sequence[float] = ()
) -> dict[str, Any]:
    """Summarise a cell's fits. `truths` has the estimand's first, and then those of `exponents`."""
    (estimand, truth), *others = truths.items()
    estimates = estimates_of(rows, estimand).dropna().to_numpy()
    fitted = rows[np.isfinite(rows[main_column(rows, list(truths))])]
    summary: dict[str, Any] = accuracy(estimates, truth)
    summary |= {"replications": len(rows), "failures": len(rows) - len(fitted)}
    if estimand != "h_rho":
        summary["estimand"] = estimand
    for probability in quantiles:
        summary |= quantile(estimates, probability)
    summary |= _rates(rows.dropna(axis="columns", how="all"), truth)
    for name, its_truth in others:
        found = accuracy(estimates_of(rows, name).dropna().to_numpy(), its_truth)
        summary |= {f"{name}_{key}": found[key] for key in found if "variance" not in key}
    return summary


def _rates(rows: pd.DataFrame, truth: float) -> dict[str, Any]:
    """Each is over the fits that have what it needs."""
    found: dict[str, Any] = {}
    if "converged" in rows:
        found["unconverged"] = int((rows["converged"] == 0).sum())
    if "p_value" in rows:
        found |= share("rejected", rows["p_value"].dropna() <= TEST_LEVEL)
        found |= _left_out("rejected", int(rows["p_value"].isna().sum()))
    if {"lower", "upper"} <= set(rows) and math.isfinite(truth):
        found |= _coverage(rows, truth)
    if "misfit" in rows:
        found |= share("misfit", rows["misfit"].dropna() == 1)
    if {"p_value", "misfit"} <= set(rows):
        tests = rows.dropna(subset=["p_value", "misfit"])
        found |= share("unwarned", (tests["p_value"] <= TEST_LEVEL) & (tests["misfit"] == 0))
    for name in VERDICTS:
        if name in rows:
            found |= share(name, rows[name].dropna() == 1)
    return found | ({UNSEEDED: 1} if UNSEEDED in rows else {})


def _coverage(rows: pd.DataFrame, truth: float) -> dict[str, Any]:
    given = rows.dropna(subset=["lower", "upper"])
    found: dict[str, Any] = share("coverage", (given["lower"] <= truth) & (truth <= given["upper"]))
    found["width"] = (given["upper"] - given["lower"]).mean()
    if INTERVAL_OF in rows and (rows[INTERVAL_OF] == LOCAL_SLOPE).any():
        found["coverage_of"] = FOR_LOCAL_SLOPE
    return found | _left_out("coverage", len(rows) - len(given))


def _left_out(rate: str, count: int) -> dict[str, int]:
    return {WITHOUT[rate]: count} if count else {}


def accuracy(estimates: np.ndarray, truth: float) -> dict[str, float]:
    count = len(estimates)
    if count < 2:
        estimates, count = np.full(2, np.nan), 2
    mean, variance = estimates.mean(), estimates.var(ddof=1)
    sd, squared_errors = math.sqrt(variance), (estimates - truth) ** 2
    # From the fourth moment, because normal theory understates this error for heavy tails.
    fourth = ((estimates - mean) ** 4).mean()
    variance_mcse = math.sqrt((fourth - variance**2 * (count - 3) / (count - 1)) / count)
    return {
        "truth": truth,
        "mean": mean,
        "bias": mean - truth,
        "sd": sd,
        "variance": variance,
        "mse": squared_errors.mean(),
        "bias_mcse": sd / math.sqrt(count),
        "sd_mcse": variance_mcse / (2 * sd) if sd else 0.0,
        "variance_mcse": variance_mcse,
        "mse_mcse": squared_errors.std(ddof=1) / math.sqrt(count),
    }


def quantile(estimates: np.ndarray, probability: float) -> dict[str, float]:
    """NumPy's quantile, and its error: that of a share, times the quantile function's slope.

    The slope is taken across the share's 95% interval, so no distribution is assumed.
    """
    name = f"quantile_{probability}"
    if len(estimates) < 2:
        return {name: math.nan, f"{name}_mcse": math.nan}
    error = math.sqrt(probability * (1 - probability) / len(estimates))
    below, above = max(probability - 1.96 * error, 0), min(probability + 1.96 * error, 1)
    low, value, high = np.quantile(estimates, [below, probability, above])
    return {name: value, f"{name}_mcse": error * (high - low) / (above - below)}


def fewest_fits(probability: float) -> int:
    """With under four estimates beyond a quantile, its 95% interval reaches past the last one."""
    return round(4 / min(probability, 1 - probability))


def mse_difference(own: pd.Series, baseline: pd.Series, truth: float) -> dict[str, float]:
    """The MSE less the baseline's, over the replications where both gave a number.

    Both saw the same series, so the error is that of the mean of the paired differences.
    """
    differences = pd.Series((own.to_numpy() - truth) ** 2 - (baseline.to_numpy() - truth) ** 2)
    differences = differences.dropna()
    return {
        "mse_difference": differences.mean(),
        "mse_difference_mcse": differences.sem(),
        "mse_difference_pairs": len(differences),
    }


def share(name: str, happened: pd.Series) -> dict[str, float]:
    rate = happened.mean()
    return {name: rate, f"{name}_mcse": math.sqrt(rate * (1 - rate) / max(len(happened), 1))}


def variance_slope(rows: pd.DataFrame) -> float:
    """The slope of log variance on log length."""
    if rows["length"].nunique() < 2 or not (rows["variance"] > 0).all():
        return math.nan
    return float(np.polyfit(np.log(rows["length"]), np.log(rows["variance"]), 1)[0])
