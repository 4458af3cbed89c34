"""Draw one chunk of replications."""

import sys
from typing import Any

from plcstudy.runtime.jobs import indices, start_job
from plcstudy.study.simulate import ProcessError, write_series

snakemake: Any
start_job(snakemake).watch(snakemake.params.files)
try:
    write_series(snakemake.output[0], snakemake.params.design, indices(snakemake.wildcards.chunk))
except ProcessError as error:
    sys.exit(f"Error: {error}")
