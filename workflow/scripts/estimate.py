"""Apply methods to one chunk of series, which is drawn here if the job has no file of them."""

from pathlib import Path
from typing import Any

import numpy as np

from plcstudy.config.spelling import indices
from plcstudy.fitting.estimate import write_estimates
from plcstudy.fitting.simulate import DrawnSeries, drawn_chunk
from plcstudy.jobs.job import job

snakemake: Any
outputs = [Path(path).absolute() for path in snakemake.output]
with job(snakemake) as spec:
    design, chunk = spec["design"], indices(spec["chunk"])
    if kept := snakemake.input.get("series"):
        series = np.load(kept[0], mmap_mode="r")
    elif spec["alone"]:  # such a job may have more series than fit in memory
        series = DrawnSeries(design, chunk)
    else:
        series = drawn_chunk(design, chunk)
    write_estimates(series, spec["variants"], design, chunk, *outputs)
