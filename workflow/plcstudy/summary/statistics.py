"""Monte Carlo summaries, each with its standard error."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from plcoherency._core.fit import LOCAL_SLOPE
from plcstudy.config.columns import INTERVAL_OF, UNSEEDED, column_of, main_column
from plcstudy.summary.measures import MEASURES, OF_EXPONENT, QUANTILE, Error, measure

FOR_LOCAL_SLOPE = "the asymptotic H_rho; the interval is for a local slope"


def estimates_of(rows: pd.DataFrame, estimand: str) -> pd.Series:
    """Each fit's estimate, or NaN where it gave no finite number."""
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
    summary["warned"] = sum(map(bool, rows.get("warning", ())))
    if estimand != "h_rho":
        summary["estimand"] = estimand
    for probability in quantiles:
        summary |= computed(f"{QUANTILE}{probability}", estimates, truth)
    summary |= _rates(rows.dropna(axis="columns", how="all"), truth)
    for name, its_truth in others:
        found = accuracy(estimates_of(rows, name).dropna().to_numpy(), its_truth)
        kept = (key for key in found if key.removesuffix("_mcse") in OF_EXPONENT)
        summary |= {f"{name}_{key}": found[key] for key in kept}
    return summary


def _rates(rows: pd.DataFrame, truth: float) -> dict[str, Any]:
    """The measures of tests, intervals and flags, each over the fits that have what it needs."""
    found: dict[str, Any] = {}
    if "converged" in rows:
        found["unconverged"] = int((rows["converged"] == 0).sum())
    if not math.isfinite(truth):  # there is nothing for an interval to cover
        rows = rows.drop(columns="lower", errors="ignore")
    for name, each in MEASURES.items():
        if each.of_fits and set(each.needs) <= set(rows):
            values = each.of_fits(rows.dropna(subset=each.needs), truth)
            found |= share(name, values) if each.error is Error.RATE else {name: values.mean()}
            if each.left_out and len(values) < len(rows):
                found[each.left_out] = len(rows) - len(values)
    if "width" in found and LOCAL_SLOPE in set(rows.get(INTERVAL_OF, ())):
        found["coverage_of"] = FOR_LOCAL_SLOPE
    return found | ({UNSEEDED: 1} if UNSEEDED in rows else {})


def accuracy(estimates: np.ndarray, truth: float) -> dict[str, float]:
    found = {"truth": truth}
    for name in MEASURES:
        found |= computed(name, estimates, truth)
    del found["mean_mcse"]  # it equals bias_mcse
    return found


def computed(name: str, estimates: np.ndarray, truth: float = math.nan) -> dict[str, float]:
    """A measure and its error, if it comes from the estimates."""
    if not (compute := measure(name).of_estimates):
        return {}
    value, error = compute(estimates, truth) if len(estimates) > 1 else (math.nan, math.nan)
    return {name: value, f"{name}_mcse": error}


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
