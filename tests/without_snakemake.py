"""Check and run a study in this process, as the rules would."""

import json
from pathlib import Path

import plcoherency as plc
from plcstudy.runtime.jobs import indices
from plcstudy.study.aggregate import aggregate
from plcstudy.study.estimate import write_estimates
from plcstudy.study.planning import schema
from plcstudy.study.planning.plan import Plan
from plcstudy.study.preflight import Preflight
from plcstudy.study.requested import requested_measures
from plcstudy.study.simulate import DrawnSeries, design_of
from support import small_config, small_study


def checked(config):
    schema.validate(config)
    plan = Plan(config)
    preflight = Preflight(plan)
    for cells in plan.groups.values():
        preflight.check_cells(cells)
    for name, study in config["studies"].items():
        if study.keys() & {"table", "figure"}:
            preflight.check_exhibits(name, study.get("layout", "long"))
    for study in plan.published:
        preflight.check_published(study)
    for name in config.get("datasets", {}):
        preflight.check_dataset(name)
    return plan


def run_study(top=None, **study):
    """Simulate, estimate and aggregate a study named `s` in the working folder, and open it."""
    plan = checked(small_config({"s": small_study(**study)}, **top or {}))
    seed, out = plan.config["seed"], Path("results/studies/s")
    for first, *others in plan.groups.values():
        design = design_of(seed, first.record())
        chosen = [cell.variant for cell in (first, *others)]
        variants = {v.path: {"method": v.method, "options": v.options} for v in chosen}
        for chunk, *paths in zip(first.chunks, first.estimates(), first.curves(), strict=True):
            for path in (*paths, out / "x"):
                Path(path).parent.mkdir(parents=True, exist_ok=True)
            series = DrawnSeries(design, indices(chunk))
            if not first.variant.replications_per_job:
                series = series[:]
            write_estimates(series, variants, design, indices(chunk), *paths)
    summary, recipe = aggregate(
        out / "estimates.csv",
        seed,
        plan.records("s"),
        plan.baselines["s"],
        requested_measures(study),
    )
    summary.to_csv(out / "summary.csv", index=False)
    (out / "cells.json").write_text(json.dumps(recipe))
    return plc.open_study(".", "s")
