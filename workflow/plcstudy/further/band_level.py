"""How often independent series cross the significance band."""

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

import plcoherency as plc
from plcoherency._simulation.streams import replayer
from plcstudy.summary.measures import TEST_LEVEL


def crossing_rates(
    seed: int, replications: int, length: int, count: int, d: Sequence[float]
) -> pd.DataFrame:
    """Per method, the share of scales outside the surrogates' band and outside white noise's."""
    draw = replayer(seed, "mixed_arfima", {"d": d, "correlation": 0}, length)
    x, y = np.stack([draw(index) for index in range(replications)], axis=1)
    white = np.random.default_rng([seed, 1]).standard_normal((2, replications, length))
    rows = []
    with warnings.catch_warnings(action="ignore", category=plc.CoherencyWarning):
        for method in (plc.dcca, plc.hxa, plc.dmca):
            fit = method(x, y)
            bands = {
                "surrogates": fit.significance_band(
                    1 - TEST_LEVEL, count, np.random.default_rng([seed, 2])
                ),
                "white noise": np.quantile(np.abs(method(*white).rho), 1 - TEST_LEVEL, axis=0),
            }
            for name, band in bands.items():
                outside = (np.abs(fit.rho) > band).mean(axis=1)
                rows.append(
                    {
                        "method": fit.method,
                        "band": name,
                        "length": length,
                        "nominal": TEST_LEVEL,
                        "crossed": outside.mean(),
                        "crossed_mcse": outside.std(ddof=1) / np.sqrt(replications),
                        "replications": replications,
                    }
                )
    return pd.DataFrame(rows)
