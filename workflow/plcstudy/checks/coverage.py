"""How often `rho_interval` holds the population's correlation, scale by scale."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

import plcoherency as plc
from plcoherency._internal import Model, checked_model, replayer
from plcstudy.summary import TEST_LEVEL, share
from plcstudy.theory import population

# Each method's scales double from here, up to a fifth of the length.
SMALLEST = {"dcca": 8, "dmca": 2}
BATCH = 100


def coverage_rates(
    seed: int, replications: int, length: int, d: Sequence[float], student_df: float
) -> pd.DataFrame:
    """A row per kind of innovation, method and scale. `given` is the share with an interval."""
    model, rows = checked_model(d), []
    options: dict[str, dict[str, Any]] = {"wavelet": {}}
    for method, smallest in SMALLEST.items():
        scales = smallest * 2 ** np.arange(int(np.log2(length / 5 / smallest)) + 1)
        options[method] = {"scales": scales + (method == "dmca")}  # its windows are odd
    for innovations, process, parameters in (
        ("Gaussian", "mixed_arfima", {"d": d}),
        ("Student-t", "disturbed_arfima", {"d": d, "student_df": student_df}),
    ):
        draw = replayer(seed, process, parameters, length)
        for method, (scales, lower, upper) in _intervals(draw, replications, options).items():
            for column, truth in enumerate(_population_rho(model, method, scales)):
                low, high = lower[:, column], upper[:, column]
                given = np.isfinite(low)
                rows.append(
                    {"innovations": innovations, "method": method, "length": length}
                    | {"scale": scales[column], "truth": truth, "given": given.mean()}
                    | share("coverage", pd.Series(((low <= truth) & (truth <= high))[given]))
                    | {"width": pd.Series(high - low).mean(), "replications": replications}
                )
    return pd.DataFrame(rows)


def _intervals(draw: Any, replications: int, options: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """Per method: its scales, and the lower and upper limits by replication."""
    limits: dict[str, list[Any]] = {method: [] for method in options}
    scales = {}
    with warnings.catch_warnings(action="ignore", category=plc.CoherencyWarning):
        for first in range(0, replications, BATCH):
            pairs = np.stack([draw(i) for i in range(first, min(first + BATCH, replications))], 1)
            for method, arguments in options.items():
                fit = getattr(plc, method)(*pairs, **arguments)
                scales[method] = fit.scales
                limits[method].append(fit.rho_interval(1 - TEST_LEVEL))
    return {method: (scales[method], *np.concatenate(limits[method], 1)) for method in options}


def _population_rho(model: Model, method: str, scales: Any) -> Any:
    if method == "wavelet":
        return population.octave_coherency(model, len(scales))
    return population.correlation(population.population_moments(model, method, scales, {}))
