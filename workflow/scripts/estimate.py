"""Apply methods to one chunk of series, which is drawn here if the job has no file of them."""

import sys
from typing import Any

import numpy as np

from plcstudy.runtime.jobs import indices, start_job
from plcstudy.study.estimate import write_estimates
from plcstudy.study.simulate import DrawnSeries, ProcessError, drawn_chunk

snakemake: Any
params, chunk = snakemake.params, indices(snakemake.wildcards.chunk)
start_job(snakemake).watch(params.files)
try:
    if path := snakemake.input.get("series"):
        series = np.load(path, mmap_mode="r")
    elif snakemake.wildcards.get("variant"):  # such a job may have more series than fit in memory
        series = DrawnSeries(params.design, chunk)
    else:
        series = drawn_chunk(params.design, chunk)
    write_estimates(series, params.variants, params.design, chunk, *snakemake.output)
except ProcessError as error:
    sys.exit(f"Error: {error}")
