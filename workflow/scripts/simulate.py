"""Draw one chunk of replications."""

from typing import Any

from plcoherency._internal import replayer
from plcstudy.runtime.jobs import indices, start_job
from plcstudy.study.simulate import write_series

snakemake: Any
start_job(snakemake)
design = snakemake.params.design
chunk = indices(snakemake.wildcards.chunk)
write_series(snakemake.output[0], replayer(**design), design["length"], chunk)
