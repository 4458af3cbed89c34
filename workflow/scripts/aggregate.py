"""Gather a study's estimates and summarise each cell."""

import json
import sys
from typing import Any

from plcstudy.runtime.jobs import as_found, start_job, write_text
from plcstudy.runtime.origin import made_with
from plcstudy.study.aggregate import EmptyCellError, aggregate

snakemake: Any
start_job(snakemake)
params = dict(snakemake.params)
params["cells"] = as_found(params["cells"], "estimates", snakemake.input.estimates)
try:
    summary, recipe = aggregate(snakemake.output.estimates, **params)
except EmptyCellError as error:
    sys.exit(f"Error in the study {snakemake.wildcards.study}: {error}")
for stored, cell in zip(recipe["cells"], snakemake.params.cells, strict=True):
    stored["estimates"] = cell["estimates"]
write_text(snakemake.output.summary, summary.to_csv(index=False, lineterminator="\n"))
write_text(snakemake.output.cells, json.dumps({"plcoherency": made_with()} | recipe, indent=1))
