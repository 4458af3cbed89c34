"""Check and run a study in this process, as the rules would."""

import sys
from pathlib import Path

import plcoherency as plc
from plcoherency._stored.record import cells_json
from plcstudy.checks.entries import check_dataset, check_files
from plcstudy.checks.exhibits import check_exhibits, check_published
from plcstudy.checks.preflight import Preflight
from plcstudy.config import schema
from plcstudy.config.exhibits import own_measures_of
from plcstudy.config.plan import Plan
from plcstudy.config.spelling import indices
from plcstudy.fitting.estimate import write_estimates
from plcstudy.fitting.simulate import DrawnSeries, design_of
from plcstudy.summary.aggregate import aggregate
from support import small_config, small_study


def checked(config):
    schema.validate(config)
    plan = Plan(config)
    preflight = Preflight(plan)
    for cells in plan.groups.values():
        check_files(cells)
        for note in preflight.check_cells(cells).notes:
            print(note, file=sys.stderr)
    for name, study in config["studies"].items():
        if study.keys() & {"table", "figure", "headings"}:
            check_exhibits(name, plan, study.get("layout", "long"))
    for study in plan.published:
        check_published(study, plan)
    for name in config.get("datasets", {}):
        check_dataset(name, plan)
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
    summary, cells, _ = aggregate(
        out / "estimates.csv",
        seed,
        plan.records("s"),
        plan.baselines["s"],
        study.get("quantiles", []),
        own_measures_of(study),
    )
    summary.to_csv(out / "summary.csv", index=False)
    (out / "cells.json").write_text(cells_json(seed, cells))
    return plc.open_study(".", "s")
