"""How often `rho_interval` holds the population's correlation, and wavelet's its local slope."""

import warnings
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

import plcoherency as plc
from plcoherency._simulation.arfima import Model, checked_model
from plcoherency._simulation.streams import replayer
from plcstudy.further import population
from plcstudy.summary.measures import TEST_LEVEL
from plcstudy.summary.statistics import share

# Each method's scales double from here, up to a fifth of the length.
SMALLEST = {"dcca": 8, "dmca": 2}
BATCH = 100
SLOPE = "wavelet slope"
# Correlations of the innovations, and the least length that the configuration allows.
STRONG, WEAK, SHORTEST = 0.9, 0.5, 200
# Only a tenth of the weakly correlated pairs fall, so ten times as many are drawn.
MORE = {STRONG: 1, WEAK: 10}


def coverage_rates(
    seed: int, replications: int, length: int, d: Sequence[float], student_df: float
) -> pd.DataFrame:
    """A row per kind of innovation, method and scale. `given` is the share with an interval.

    The rows of `SLOPE` have no scale. They count the samples that fall, each against the
    population's slope over its own `falls_over`, and their `truth` is the mean of those.
    Their `median` is that of the estimates.
    """
    model, rows = checked_model(d), []
    options: dict[str, dict[str, Any]] = {"wavelet": {}}
    for method, smallest in SMALLEST.items():
        scales = smallest * 2 ** np.arange(int(np.log2(length / 5 / smallest)) + 1)
        odd = scales + 1  # as DMCA's windows must be
        options[method] = {"scales": odd if method == "dmca" else scales}
    for innovations, process, parameters in (
        ("Gaussian", "mixed_arfima", {"d": d}),
        ("Student-t", "disturbed_arfima", {"d": d, "student_df": student_df}),
    ):
        draw = replayer(seed, process, parameters, length)
        design = {"innovations": innovations, "length": length, "correlation": STRONG}
        found = _fitted(draw, replications, options)
        for method, each in found.items():
            for column, truth in enumerate(_population_rho(model, method, each["scales"])):
                place = {"method": method, "scale": each["scales"][column]}
                rows.append(design | place | _covered(truth, *each["rho"][..., column]))
        rows.append(design | _slope_row(model, found["wavelet"]))
    # Where the test often misses the fall, those that it finds are not typical.
    short = max(length // 5, SHORTEST)
    for correlation in (STRONG, WEAK) if short < length else ():
        draw = replayer(seed, "mixed_arfima", {"d": d, "correlation": correlation}, short)
        design = {"innovations": "Gaussian", "length": short, "correlation": correlation}
        found = _fitted(draw, MORE[correlation] * replications, {"wavelet": {}})
        rows.append(design | _slope_row(checked_model(d, correlation), found["wavelet"]))
    table = pd.DataFrame(rows)
    table.insert(1, "method", table.pop("method"))
    table["correlation"] = table.pop("correlation")
    return table


def _slope_row(model: Model, wavelet: dict[str, Any]) -> dict[str, Any]:
    estimates, lower, upper, *ends = wavelet["slope"]
    slopes = np.array(
        [local_slope(model, wavelet["scales"], *each) for each in zip(*ends, strict=True)]
    )
    falls = np.isfinite(slopes)
    covered = _covered(slopes, np.where(falls, lower, np.nan), upper)
    return {"method": SLOPE, **covered, "median": pd.Series(estimates[falls]).median()}


def local_slope(model: Model, scales: Any, first: float, last: float) -> float:
    """Half the slope of the population's log coherency between two of wavelet's scales, or NaN.

    A least-squares line, whose weights make it wavelet's own fit to first order.
    """
    inside = (first <= scales) & (scales <= last)
    if not inside.any():
        return np.nan
    rho = population.octave_coherency(model, len(scales))
    periods = 8 / 3 * 2.0 ** np.arange(len(scales))
    log_scales, weights = np.log(periods), np.sqrt(rho / np.sqrt(periods))
    return float(np.polyfit(log_scales[inside], np.log(rho[inside]), 1, w=weights[inside])[0] / 2)


def _covered(truth: Any, lower: Any, upper: Any) -> dict[str, Any]:
    given = np.isfinite(lower)
    return (
        {"truth": pd.Series(truth).mean(), "given": given.mean()}
        | share("coverage", pd.Series(((lower <= truth) & (truth <= upper))[given]))
        | {"width": pd.Series(upper - lower).mean(), "replications": len(given)}
    )


def _fitted(draw: Any, replications: int, options: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """Per method: its scales, and by replication the limits for rho and for any local slope."""
    found: dict[str, Any] = {method: {} for method in options}
    limits = defaultdict(list)
    with warnings.catch_warnings(action="ignore", category=plc.CoherencyWarning):
        for first in range(0, replications, BATCH):
            pairs = np.stack([draw(i) for i in range(first, min(first + BATCH, replications))], 1)
            for method, arguments in options.items():
                fit = getattr(plc, method)(*pairs, **arguments)
                found[method]["scales"] = fit.scales
                limits[method, "rho"].append(fit.rho_interval(1 - TEST_LEVEL))
                if method == "wavelet":
                    interval = fit.confidence_interval(1 - TEST_LEVEL)
                    limits[method, "slope"].append([fit.h_rho, *interval, *fit.falls_over.T])
    for (method, name), batches in limits.items():
        found[method][name] = np.concatenate(batches, axis=1)
    return found


def _population_rho(model: Model, method: str, scales: Any) -> Any:
    if method == "wavelet":
        return population.octave_coherency(model, len(scales))
    return population.correlation(population.population_moments(model, method, scales, {}))
