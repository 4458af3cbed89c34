"""The files that a study or a dataset leads to."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from plcstudy.config.exhibits import exhibits_of
from plcstudy.config.plan import Plan


def curves(plan: Plan, study: str) -> list[str]:
    return sorted({path for cell in plan.studies[study] for path in cell.curves()})


def results(plan: Plan, study: str) -> list[str]:
    tables = [f"tables/{study}.{kind}" for kind in ("csv", "md", "tex")]
    tables += [f"tables/{n}.{kind}" for n in named(plan, study, "table") for kind in ("md", "tex")]
    if study in plan.published:
        tables += [f"tables/published/{study}.{kind}" for kind in ("csv", "md", "tex")]
    stored = ("estimates.csv", "cells.json", "summary.csv")
    return [*tables, *(f"results/studies/{study}/{name}" for name in stored), *curves(plan, study)]


def named(plan: Plan, study: str, kind: str) -> list[str]:
    """`STUDY/NAME` for each table or figure that has a name."""
    found = exhibits_of(plan.config["studies"][study], kind).values()
    return [f"{study}/{keys['name']}" for keys in found if "name" in keys]


def study_figures(plan: Plan, *studies: str) -> list[str]:
    return figures(*studies, *(name for each in studies for name in named(plan, each, "figure")))


def figures(*names: str) -> list[str]:
    return [f"figures/{name}.{kind}" for name in names for kind in ("pdf", "png")]


def pages(outputs: Iterable[str]) -> list[str]:
    """For the report, a page for each CSV table among these outputs."""
    tables = [path for path in outputs if path.startswith("tables/") and path.endswith(".csv")]
    names = (Path(path).relative_to("tables").with_suffix(".html") for path in tables)
    return [f"results/pages/csv/{name}" for name in names]


def datasets(entries: Mapping[str, Any]) -> list[str]:
    paths = []
    for name in entries:
        tables = [f"tables/datasets/{name}.{kind}" for kind in ("txt", "csv")]
        paths += [f"results/datasets/{name}.json", *tables, *pages(tables)]
        paths += figures(f"datasets/{name}")
    return paths


def data_files(plan: Plan) -> dict[str, str]:
    """The files of the datasets and of the published tables, each with its config key."""
    theirs = {each["file"]: f"studies.{s}.published.file" for s, each in plan.published.items()}
    entries = plan.config.get("datasets", {}).items()
    return theirs | {p: f"datasets.{name}.files" for name, each in entries for p in each["files"]}


def listed_files(plan: Plan, study: str) -> dict[str, str]:
    """The files and folders that a study's entries list, each with its config key."""
    entries = (each for cell in plan.studies[study] for each in (cell.design, cell.variant))
    return {path: f"{each.key}.files" for each in entries for path in each.files}
