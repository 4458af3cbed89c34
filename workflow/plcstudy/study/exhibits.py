"""What a study's table and figure can show, and what must be computed for them."""

import csv
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from plcoherency._internal import EXPONENTS
from plcstudy.study.columns import symbol_of
from plcstudy.study.measures import MEASURES, QUANTILE, measure
from plcstudy.study.published.reading import TableError, read_published
from plcstudy.study.symbols import names_in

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


def requested_measures(study: Mapping[str, Any]) -> list[str]:
    """Its quantiles, and the further measures that its table, figure or published table has."""
    named = [name for key in ("table", "figure") for name in study.get(key, {}).get("measures", [])]
    if "published" in study:
        with suppress(TableError, csv.Error):  # the check of the published table reports it
            _, rows = read_published(Path(study["published"]["file"]), names_in(study))
            named += [name for name in rows[0].values if not measure(name).root_of]
    further = [name for name, each in MEASURES.items() if each.on_request and name in named]
    return [*quantile_names(study), *further]


def full_heading(name: str) -> str:
    exponent, _, rest = name.rpartition("_")
    if exponent in EXPONENTS:
        return f"{full_heading(rest)} of {symbol_of(exponent)}"
    return _OTHERS.get(name) or measure(name).full_heading


def errors_of(results: Any, name: str) -> Any:
    """The Monte Carlo errors of a column of a summary, or NaN. The mean has the bias's."""
    column = name.removesuffix("mean") + "bias" if name.endswith("mean") else name
    return results.get(f"{column}_mcse", results[name] * np.nan)
