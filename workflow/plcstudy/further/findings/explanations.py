"""Check our explanation of the paper's results, and the other readings of its text."""

import math
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from plcoherency._simulation.arfima import checked_model
from plcstudy.further import population
from plcstudy.further.findings.catalogue import (
    DCCA,
    DCCA_OVERLAPPING,
    DMCA,
    NARROW,
    PAPER,
    WIDE,
    Tables,
)
from plcstudy.further.readings import detrended_profiles
from plcstudy.replication.checks import CLEAR, Claim, Outcome, compared, ends, select, span
from plcstudy.replication.claims import BIAS_TOLERANCE, figure_curves
from plcstudy.replication.identity import Method
from plcstudy.replication.original import MEMORY
from plcstudy.replication.verdict import rms_z, with_published

FLOOR_TOLERANCE = 0.03
# As a factor: between two variances or MSEs that count as level.
LEVEL = 1.25


def explanations(tables: Tables) -> Iterator[Claim]:
    exact, floor, fair = tables["exact"], tables["floor"], tables["fair"]
    for method in ("dmca", "hxa"):
        yield (
            f"{method}_exact",
            f"{method.upper()}'s bias at the paper's scales is in the population curve",
            f"within {BIAS_TOLERANCE:g} at the longest T",
            partial(_bias_is_exact, exact, method),
        )
    yield (
        "dcca_exact",
        "DCCA's growing bias is not in the population curve",
        "the exact bias falls with T",
        partial(_exact_bias_falls, exact),
    )
    yield (
        "variances",
        "DMCA's exact bias depends on the variances of the innovations",
        f"by over {BIAS_TOLERANCE:g}, if the correlated two have a variance of 4",
        _variances_matter,
    )
    yield (
        "dcca_levels_off",
        "DCCA's variance stops falling",
        "no clear change over the last tenfold of T",
        partial(_variance_levels_off, tables["convergence"]),
    )
    for name, claim, cells in (
        ("floor_dcca", "DCCA's bias at correlation 0.9", {"method": "dcca", "correlation": 0.9}),
        ("floor_weak", "every bias at correlation 0.1", {"correlation": 0.1}),
    ):
        yield (
            name,
            f"The noise floor predicts {claim}",
            f"within {FLOOR_TOLERANCE:g}, unlike the exact curve",
            partial(_floor_predicts, floor, cells),
        )
    yield (
        "floor_variance",
        "The noise floor predicts DCCA's variance at correlation 0.9",
        f"within a factor of {LEVEL:g}",
        partial(_floor_predicts_variance, floor),
    )
    for name, usual in (("fair_grid", DCCA), ("fair_grid_dmca", DMCA)):
        yield (
            name,
            f"Wide scales lower {usual.name.upper()}'s MSE",
            f"by a factor over {LEVEL:g} at the longest T",
            partial(_lower_mse, fair, WIDE[usual.name], usual),
        )
    yield (
        "fair_overlap",
        "Overlapping boxes alone leave DCCA behind DMCA",
        f"by a factor over {LEVEL:g} at the longest T",
        partial(_lower_mse, fair, DMCA, DCCA_OVERLAPPING),
    )
    yield (
        "fair_matched",
        "On matched scales DCCA and DMCA are level",
        f"MSEs within a factor of {LEVEL:g}",
        partial(_level, fair),
    )
    for name, reading in (
        ("increments", "overlapping increments"),
        ("truncation", "truncated simulator"),
    ):
        yield (
            name,
            f"The tables rule out the {reading}",
            "a cell outside the bound",
            partial(_ruled_out, tables["sensitivity"], reading),
        )


def detrended_reading(tables: Tables, published: pd.DataFrame, count: int) -> Iterator[Claim]:
    def check() -> Outcome:
        comparison = with_published(
            select(tables["detrended"]), published, count, detrended_profiles
        )
        rows = compared(comparison)
        inside = (rows["verdict"] == "agrees").sum()
        measured = f"{inside} of {len(rows)} cells inside, RMS z {rms_z(rows):.2f}"
        return Outcome(measured, inside == len(rows))

    yield (
        "detrended",
        "Detrended HXA reproduces the table too",
        "no cell outside the bound",
        check,
    )


def _bias_is_exact(exact: pd.DataFrame, method: str) -> Outcome:
    row = select(exact, method=method).sort_values("length").iloc[-1]
    known, seen = row["exact_bias"], row["simulated_bias"]
    measured = f"exact {known:.4f}, simulated {seen:.4f}"
    holds = abs(known - seen) <= BIAS_TOLERANCE
    return Outcome(measured, holds, {"exact": known, "simulated": seen})


def _exact_bias_falls(exact: pd.DataFrame) -> Outcome:
    bias = select(exact, method="dcca").sort_values("length")["exact_bias"]
    falls = len(bias) > 1 and bias.is_monotonic_decreasing
    return Outcome(f"from {bias.iloc[0]:.3f} to {bias.iloc[-1]:.3f}", falls, ends(bias))


def _variances_matter() -> Outcome:
    """On the process and the scales of the paper's figure."""
    scales, biases = range(3, 22, 2), []
    for shared in (1, 4):
        covariance = np.eye(4)
        covariance[1:3, 1:3] = shared
        model = checked_model(MEMORY, covariance=covariance)
        rho = population.correlation(population.population_moments(model, "dmca", scales, {}))
        biases.append(population.fitted_h_rho(rho, "dmca", scales, {}) - model.truth().h_rho)
    unit, larger = biases
    holds = abs(larger - unit) > BIAS_TOLERANCE
    return Outcome(f"from {unit:.3f} to {larger:.3f}", holds, {"unit": unit, "larger": larger})


def _variance_levels_off(figure: pd.DataFrame) -> Outcome:
    rows = figure_curves(figure, "dcca")
    last = rows.iloc[-1]
    first = select(rows[rows["length"] <= last["length"] / 10]).iloc[-1]
    error = math.hypot(first["variance_mcse"], last["variance_mcse"])
    both = (f"{row['variance']:.4f} at T = {row['length']:,}" for row in (first, last))
    numbers = {"length": first["length"], "variance": last["variance"]}
    return Outcome(
        " and ".join(both), abs(first["variance"] - last["variance"]) < CLEAR * error, numbers
    )


def _floor_predicts(floor: pd.DataFrame, cells: Mapping[str, Any]) -> Outcome:
    rows = select(floor, **cells)
    noisy, clean = (
        (rows[f"{name}_bias"] - rows["simulated_bias"]).abs().max()
        for name in ("predicted", "noiseless")
    )
    measured = f"largest error {noisy:.3f} with noise, {clean:.3f} without"
    return Outcome(measured, noisy <= FLOOR_TOLERANCE < clean, {"with": noisy, "without": clean})


def _floor_predicts_variance(floor: pd.DataFrame) -> Outcome:
    rows = select(floor, method="dcca", correlation=0.9)
    return _near_one(rows["predicted_variance"] / rows["simulated_variance"])


def _near_one(ratios: pd.Series) -> Outcome:
    holds = ratios.between(1 / LEVEL, LEVEL).all()
    return Outcome(f"ratio {span(ratios, '.2f')}", holds, ends(ratios))


def _lower_mse(fair: pd.DataFrame, winner: Method, loser: Method) -> Outcome:
    length = fair["length"].max()
    longest = select(fair, PAPER, length=length)
    low, high = (select(longest, method)["mse"].iloc[0] for method in (winner, loser))
    return Outcome(f"MSE {low:.4f} against {high:.4f} at T = {length:,}", LEVEL * low < high)


def _level(fair: pd.DataFrame) -> Outcome:
    def mse(method: Method) -> pd.Series:
        return select(fair, PAPER, method).set_index("length")["mse"]

    return _near_one(pd.concat(mse(each["dcca"]) / mse(each["dmca"]) for each in (NARROW, WIDE)))


def _ruled_out(sensitivity: pd.DataFrame, reading: str) -> Outcome:
    rows = compared(select(sensitivity, reading=reading))
    outside = (rows["verdict"] == "differs").sum()
    measured = f"{outside} of {len(rows)} cells outside, RMS z {rms_z(rows):.2f}"
    return Outcome(measured, outside > 0)
