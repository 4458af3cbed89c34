"""Refuse a `table` or `figure` that could not show every cell, and a faulty published table."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from plcstudy.checks.entries import running
from plcstudy.config.errors import ConfigError, nearest
from plcstudy.config.plan import Plan
from plcstudy.exhibits.figures.shapes import BANDED, arranged, is_banded
from plcstudy.exhibits.names import Names
from plcstudy.exhibits.shown import known_measures, quantile_names
from plcstudy.exhibits.tables.grid import Grid
from plcstudy.published.matching import matched_rows
from plcstudy.published.reading import TableError
from plcstudy.summary.measures import QUANTILE


def check_exhibits(name: str, plan: Plan, layout: str) -> None:
    key, study = f"studies.{name}", plan.config["studies"][name]
    table, figure = study.get("table", {}), study.get("figure", {})
    known = known_measures(study)
    _check_measures(f"{key}.table.measures", table.get("measures", []), known)
    _check_measures(f"{key}.figure.measures", figure.get("measures", []), known)
    _check_measures(
        f"{key}.figure.log", figure.get("log", []), ["x", *figure.get("measures", known)]
    )
    if "band" in figure:
        _check_band(f"{key}.figure.band", study)
    # A summary without its results is enough to give each cell its place.
    summary = pd.DataFrame(cell.columns() for cell in plan.studies[name]).assign(truth=None)
    Grid(Names(summary), layout, table, f"{key}.table")
    arranged(summary, figure, f"{key}.figure")


def check_published(study: str, plan: Plan) -> None:
    path = Path(plan.published[study]["file"])
    with running(f"studies.{study}.methods"):  # matching asks for their options
        try:
            matched_rows(path, plan.records(study))
        except TableError as error:
            raise ConfigError(f"studies.{study}.published.file", f"in {path}, {error}") from None


def _check_measures(key: str, given: Iterable[str], known: Sequence[str]) -> None:
    for name in given:
        if name not in known:
            hint = nearest(name, known, "choices")
            if name.startswith(QUANTILE):
                hint = f"a quantile must be among the study's quantiles; {hint}"
            raise ConfigError(key, f"{name!r} is unknown here; {hint}")


def _check_band(key: str, study: Mapping[str, Any]) -> None:
    figure = study["figure"]
    for probability in figure["band"]:
        if f"{QUANTILE}{probability}" not in quantile_names(study):
            raise ConfigError(
                key, f"{probability} is not among the study's quantiles; add it there"
            )
    if not any(map(is_banded, figure.get("measures", BANDED))):
        choices = f"{', '.join(BANDED)} or a quantile"
        raise ConfigError(key, f"a band is drawn around {choices}; add one under measures")
