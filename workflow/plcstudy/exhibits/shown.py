"""What a study's table and figure can show."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from plcoherency._core.fit import EXPONENTS
from plcstudy.config.columns import symbol_of
from plcstudy.summary.measures import MEASURES, QUANTILE, measure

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
    """All that it may show. That includes rates, since only a run tells if a method gives them."""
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
    """The Monte Carlo errors of a summary's column, or NaN. A mean's are those of its bias."""
    column = name.removesuffix("mean") + "bias" if name.endswith("mean") else name
    return results.get(f"{column}_mcse", results[name] * np.nan)
