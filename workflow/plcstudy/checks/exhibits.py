"""Refuse a `table` or `figure` that could not show every cell, and a faulty published table."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from plcoherency._core import registry
from plcstudy.checks.entries import running
from plcstudy.config.columns import IDENTITY, UNSEEDED
from plcstudy.config.errors import ConfigError, nearest
from plcstudy.config.exhibits import KINDS, exhibits_of, own_measures_of
from plcstudy.config.plan import Plan
from plcstudy.exhibits.figures.shapes import arranged
from plcstudy.exhibits.names import TRUTH, Names
from plcstudy.exhibits.tables.grid import Grid
from plcstudy.published.matching import matched_rows
from plcstudy.published.reading import TableError
from plcstudy.summary.measures import DIFFERENCE, MEASURES, OF_EXPONENT, QUANTILE, measure
from plcstudy.summary.rows import SETTING

# The names, beside those of our measures, that a summary or a figure has a use for.
_TAKEN = {*IDENTITY, UNSEEDED, "replications", "estimand", "baseline", "coverage_of", "x"}


def check_exhibits(name: str, plan: Plan, layout: str) -> None:
    study, cells = plan.config["studies"][name], plan.studies[name]
    ours, headings = _our_measures(study), study.get("headings", {})
    for own in own_measures_of(study):
        if own in (*ours, *MEASURES, *_TAKEN) or own.endswith("_mcse"):
            problem = f"measures/{own}.py is named like a column of ours"
            raise ConfigError(f"studies.{name}", f"{problem}; rename the file and its function")
    known = [*ours, *registry.names("measures")]
    # A summary without its results is enough to give each cell its place. Only a run gives the
    # true values, so here each process has one of its own.
    summary = pd.DataFrame(cell.columns() for cell in cells)
    summary[TRUTH] = pd.Series(cell.design.name for cell in cells).factorize()[0] + 1
    _check_names(f"studies.{name}.headings", headings, [*Names(summary).all, SETTING, *known])
    places: dict[tuple[str, str], str] = {}
    for kind, place, keys in ((k, *each) for k in KINDS for each in exhibits_of(study, k).items()):
        key = f"studies.{name}.{place}"
        if (first := places.setdefault((kind, keys.get("name", "")), place)) != place:
            raise ConfigError(key, f"it would overwrite {first}; give it a name of its own")
        if "name" in keys and name in ("published", "datasets"):
            raise ConfigError(key, f"the folder {kind}s/{name}/ is ours; rename the study")
        _check_names(f"{key}.measures", keys.get("measures", []), known)
        _check_names(f"{key}.log", keys.get("log", []), ["x", *keys.get("measures", known)])
        if "band" in keys:
            _check_band(f"{key}.band", study, keys)
        if kind == "table":
            Grid(Names(summary), layout, keys, key)
        else:
            arranged(summary, keys, key)


def check_published(study: str, plan: Plan) -> None:
    path = Path(plan.published[study]["file"])
    with running(f"studies.{study}.methods"):  # matching asks for their options
        try:
            matched_rows(path, plan.records(study))
        except TableError as error:
            raise ConfigError(f"studies.{study}.published.file", f"in {path}, {error}") from None


def _our_measures(study: Mapping[str, Any]) -> list[str]:
    """All that it may show. That includes rates, since only a run tells if a method gives them."""
    ours = [name for name in MEASURES if "baseline" in study or not name.startswith(DIFFERENCE)]
    exponents = [e for e in study.get("exponents", []) if e != study.get("estimand", "h_rho")]
    of_exponents = [f"{exponent}_{name}" for exponent in exponents for name in OF_EXPONENT]
    return [*ours, *(f"{QUANTILE}{p}" for p in study.get("quantiles", [])), *of_exponents]


def _check_names(key: str, given: Iterable[str], known: Sequence[str]) -> None:
    for name in given:
        if name not in known:
            hint = nearest(name, known, "choices")
            if name.startswith(QUANTILE):
                hint = f"a quantile must be among the study's quantiles; {hint}"
            elif key.endswith("measures"):
                hint = f"there is no file measures/{name}.py; {hint}"
            raise ConfigError(key, f"{name!r} is unknown here; {hint}")


def _check_band(key: str, study: Mapping[str, Any], figure: Mapping[str, Any]) -> None:
    for probability in figure["band"]:
        if probability not in study.get("quantiles", []):
            raise ConfigError(
                key, f"{probability} is not among the study's quantiles; add it there"
            )
    banded = [name for name, each in MEASURES.items() if each.is_banded]
    if not any(measure(name).is_banded for name in figure.get("measures", banded)):
        choices = f"{', '.join(banded)} or a quantile"
        raise ConfigError(key, f"a band is drawn around {choices}; add one under measures")
