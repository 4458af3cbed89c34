"""Apply every method of a study to one chunk of series."""

from typing import Any

import numpy as np

from plcstudy.runtime.jobs import indices, start_job
from plcstudy.study.estimate import write_estimates

snakemake: Any
start_job(snakemake).watch(snakemake.params.files)
series = np.load(snakemake.input.series, mmap_mode="r")
params, chunk = snakemake.params, indices(snakemake.wildcards.chunk)
write_estimates(series, params.variants, params.design, chunk, *snakemake.output)
