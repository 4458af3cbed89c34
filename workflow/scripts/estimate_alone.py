"""Draw a chunk of series, and apply one method to them."""

import sys
from typing import Any

from plcstudy.runtime.jobs import indices, start_job
from plcstudy.study.estimate import write_estimates
from plcstudy.study.simulate import DrawnSeries, ProcessError

snakemake: Any
params, chunk = snakemake.params, indices(snakemake.wildcards.chunk)
start_job(snakemake).watch(params.files)
try:
    series = DrawnSeries(params.design, chunk)
    write_estimates(series, params.variants, params.design, chunk, *snakemake.output)
except ProcessError as error:
    sys.exit(f"Error: {error}")
