"""Gather a study's estimates and summarise each cell."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from plcoherency._stored.record import cells_json
from plcstudy.jobs.job import as_found, job
from plcstudy.jobs.origin import made_with
from plcstudy.jobs.outputs import write_text
from plcstudy.summary.aggregate import aggregate
from plcstudy.summary.own import CellError

snakemake: Any
estimates_path, summary_path, cells_path = (Path(path).absolute() for path in snakemake.output)
with job(snakemake) as spec:
    cells = as_found(spec["cells"], snakemake.input.estimates)
    try:
        summary, cells, failures = aggregate(
            estimates_path, spec["seed"], cells, spec["baseline"], spec["quantiles"], spec["own"]
        )
    except CellError as error:
        sys.exit(f"Error in the study {snakemake.wildcards.study}: {error}")
    planned = zip(cells, spec["cells"], strict=True)
    cells = [replace(cell, estimates=was.estimates, curves=was.curves) for cell, was in planned]
    more = {"plcoherency": made_with(), "fits": spec["fits"], "failures": failures}
    write_text(summary_path, summary.to_csv(index=False, lineterminator="\n"))
    write_text(cells_path, cells_json(spec["seed"], cells, **more))
