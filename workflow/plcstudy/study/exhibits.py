"""What a study's table and figure can show."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from plcoherency._internal import EXPONENTS
from plcstudy.study.columns import symbol_of
from plcstudy.study.measures import MEASURES, QUANTILE, measure

COUNTS = {
    "failures": "failures",
    "unconverged": "not converged",
    "no_p_value": "no p-value",
    "no_interval": "no interval",
}
DIFFERENCE = "mse_difference"
_OTHERS = {"truth": "truth", DIFFERENCE: "MSE difference", **COUNTS}
_OF_EXPONENT = ("truth", "mean", "bias", "sd", "mse")


def quantile_names(study: Mapping[str, Any]) -> list[str]:
    return [f"{QUANTILE}{probability}" for probability in study.get("quantiles", [])]


def known_measures(study: Mapping[str, Any]) -> list[str]:
    """Whether its methods give a p-value or an interval shows only once they have run."""
    exponents = [e for e in study.get("exponents", []) if e != study.get("estimand", "h_rho")]
    others = [name for name in _OTHERS if name != DIFFERENCE or "baseline" in study]
    of_exponents = [f"{exponent}_{name}" for exponent in exponents for name in _OF_EXPONENT]
    return [*MEASURES, *quantile_names(study), *of_exponents, *others]


def full_heading(name: str) -> str:
    exponent, _, rest = name.rpartition("_")
    if exponent in EXPONENTS:
        return f"{full_heading(rest)} of {symbol_of(exponent)}"
    return _OTHERS.get(name) or measure(name).full_heading


def errors_of(results: Any, name: str) -> Any:
    """The Monte Carlo errors of a column of a summary, or NaN. The mean has the bias's."""
    column = name.removesuffix("mean") + "bias" if name.endswith("mean") else name
    return results.get(f"{column}_mcse", results[name] * np.nan)
