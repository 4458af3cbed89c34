"""Monte Carlo summaries, each with its standard error."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from plcstudy.study.columns import OPTION, PARAMETER
from plcstudy.study.estimate import VERDICTS

TEST_LEVEL = 0.05


def summarise(rows: pd.DataFrame, truth: float) -> dict[str, Any]:
    """Summarise the fits that gave a number, and count those that did not."""
    fitted = rows[np.isfinite(rows["h_rho"])]
    reported = set(fitted.dropna(axis="columns", how="all"))
    summary: dict[str, Any] = {"truth": truth, **accuracy(fitted["h_rho"].to_numpy(), truth)}
    summary |= {"replications": len(rows), "failures": len(rows) - len(fitted)}
    if "converged" in reported:
        summary["unconverged"] = int((fitted["converged"] == 0).sum())
    if "p_value" in reported:
        summary |= share("rejected", fitted["p_value"] <= TEST_LEVEL)
    if "lower" in reported and math.isfinite(truth):
        summary |= share("coverage", (fitted["lower"] <= truth) & (truth <= fitted["upper"]))
        summary["width"] = (fitted["upper"] - fitted["lower"]).mean()
        if VERDICTS[0] in reported:
            summary["coverage_of"] = "the asymptotic H_rho; the interval is for a local slope"
    if "misfit" in reported:
        summary |= share("misfit", fitted["misfit"] == 1)
    if {"p_value", "misfit"} <= reported:
        summary |= share("unwarned", (fitted["p_value"] <= TEST_LEVEL) & (fitted["misfit"] == 0))
    for name in VERDICTS:
        if name in reported:
            summary |= share(name, fitted[name] == 1)
    return summary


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


def other_exponent(rows: pd.DataFrame, name: str, truth: float) -> dict[str, float]:
    """The accuracy of H_x, H_y or H_xy, over the fits that gave it."""
    values = rows[name].to_numpy(dtype=float)
    found = {"truth": truth, **accuracy(values[np.isfinite(values)], truth)}
    return {f"{name}_{key}": value for key, value in found.items() if "variance" not in key}


def mse_difference(rows: pd.DataFrame, baseline: pd.DataFrame, truth: float) -> dict[str, float]:
    """The MSE less the baseline's, over the replications where both gave a number.

    Both saw the same series, so the error is that of the mean of the paired differences.
    """
    own, other = ((each["h_rho"].to_numpy() - truth) ** 2 for each in (rows, baseline))
    both = np.isfinite(own) & np.isfinite(other)
    differences = pd.Series(own[both] - other[both])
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


def measured(table: pd.DataFrame) -> pd.DataFrame:
    """The columns that hold results. Those before them can have any name that the user chose."""
    return table.loc[:, "truth":]


def varied(table: pd.DataFrame) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """Each row's varied parameters, and its varied options."""
    names = list(table.loc[:, "value":"truth"].columns[1:-1])
    parameters, options = [], []
    for row in table.to_dict("records"):
        given = {name: row[name] for name in names if pd.notna(row[name])}
        several = {k.removeprefix(OPTION): given.pop(k) for k in [*given] if k.startswith(OPTION)}
        parameters.append({name.removeprefix(PARAMETER): given[name] for name in given})
        options.append(several or ({row["setting"]: row["value"]} if row["setting"] else {}))
    return parameters, options


def with_values(name: str, values: Mapping[str, Any]) -> str:
    """Such as `hxa, tau_max = 20`."""
    parts = (f"{k} = {v:.15g}" if isinstance(v, float) else f"{k} = {v}" for k, v in values.items())
    return ", ".join(filter(None, [name, *parts]))


def describe(table: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """A name for each row's process and for its method, with any varied values."""
    parameters, options = varied(table)
    one_process = table["process"].nunique() == 1
    processes = [
        with_values("" if values and one_process else name, values)
        for name, values in zip(table["process"], parameters, strict=True)
    ]
    methods = list(map(with_values, table["label"], options))
    return pd.Series(processes, table.index), pd.Series(methods, table.index)
