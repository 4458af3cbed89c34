"""Draw the paper's figure."""

from typing import Any

from plcoherency._internal import read_results
from plcstudy.replication.convergence import convergence_figure
from plcstudy.runtime.jobs import start_job
from plcstudy.study.figures.style import save

snakemake: Any
start_job(snakemake)
save(convergence_figure(read_results(snakemake.input.summary)), snakemake.output)
