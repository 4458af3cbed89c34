"""Keep a method's interval from being scored against an estimand that it is not for.

A method has one interval, and may return several numbers. Our own fits say what theirs is for.
A user's is for the estimand, unless it is centred nearer to another of those numbers.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from plcoherency._stored.record import CellRecord
from plcstudy.config.columns import INTERVAL_OF, estimands_in, symbol_of
from plcstudy.summary.statistics import estimates_of

# The column `coverage_of` starts with this word where an interval is not for the estimand.
NO_COVERAGE = "nothing"


def distances(rows: pd.DataFrame, estimand: str) -> pd.Series:
    """By estimand, the mean squared distance of a cell's estimates from their intervals' centres.

    It is in widths of the interval, so that a few wild fits do not decide. It is NaN if the
    interval has no centre, since it is one-sided.
    """
    if INTERVAL_OF in rows and rows[INTERVAL_OF].notna().any():
        return pd.Series({"h_rho": 0.0})
    limits = rows[["lower", "upper"]].astype(float).replace([-np.inf, np.inf], np.nan)
    # A limit that never varies counts as infinite, provided that most intervals hold the estimate.
    holds = estimates_of(rows, estimand).between(rows["lower"], rows["upper"])
    if holds[rows["lower"].notna()].mean() > 0.5:
        limits.loc[:, limits.nunique() < 2] = np.nan
    lower, upper = limits["lower"], limits["upper"]
    estimates = pd.DataFrame({name: estimates_of(rows, name) for name in estimands_in(rows)})
    offsets = estimates.dropna(axis="columns", how="all").sub((lower + upper) / 2, axis=0)
    return offsets.div((upper - lower).where(upper > lower, 1), axis=0).pow(2).mean()


def drop_misplaced_coverage(
    cells: Sequence[CellRecord],
    summaries: dict[int, dict[str, Any]],
    measured: Mapping[int, pd.Series],
) -> None:
    """Decide once for all of a method's cells that differ only in their process and length.

    `summaries` and the `distances` in `measured` are by a cell's position.
    """
    variants: dict[tuple[str, ...], list[int]] = {}
    for index in measured:
        row = cells[index].columns
        variants.setdefault((row["label"], row["setting"], str(row["value"])), []).append(index)
    for members in variants.values():
        pooled = pd.DataFrame([measured[index] for index in members]).mean()
        if problem := _problem(pooled, cells[0].scored[0]):
            for index in members:
                for name in ("coverage", "coverage_mcse", "width", "no_interval"):
                    summaries[index].pop(name, None)
                summaries[index]["coverage_of"] = f"{NO_COVERAGE}; {problem}"


def _problem(pooled: pd.Series, estimand: str) -> str:
    problem = f"the interval is not for {symbol_of(estimand)}"
    if pooled.isna().all():  # nothing to go by, except whether the method gives the estimand
        return "" if estimand in pooled else problem
    if np.isclose(pooled.get(estimand, np.inf), pooled.min()):
        return ""
    return f"{problem} (it is centred nearer to {symbol_of(pooled.idxmin())})"
