"""Draw one chunk of replications."""

from pathlib import Path
from typing import Any

from plcstudy.config.spelling import indices
from plcstudy.fitting.simulate import write_series
from plcstudy.jobs.job import job

snakemake: Any
output = Path(snakemake.output[0]).absolute()
with job(snakemake) as spec:
    write_series(output, spec["design"], indices(spec["chunk"]))
