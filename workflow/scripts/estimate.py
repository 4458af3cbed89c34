"""Apply methods to one chunk of series, which is drawn here if the job has no file of them."""

import sys
from typing import Any

import numpy as np

from plcstudy.runtime.jobs import indices, start_job
from plcstudy.study.estimate import write_estimates
from plcstudy.study.simulate import DrawnSeries, ProcessError

snakemake: Any
params, chunk = snakemake.params, indices(snakemake.wildcards.chunk)
start_job(snakemake).watch(params.files)
path = snakemake.input.get("series")
series = np.load(path, mmap_mode="r") if path else DrawnSeries(params.design, chunk)
try:
    write_estimates(series, params.variants, params.design, chunk, *snakemake.output)
except ProcessError as error:
    sys.exit(f"Error: {error}")
