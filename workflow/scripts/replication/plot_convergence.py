"""Draw the paper's figure."""

from typing import Any

from plcoherency._stored.tables import read_results
from plcstudy.exhibits.figures.style import save
from plcstudy.jobs.job import job
from plcstudy.replication.convergence import convergence_figure

snakemake: Any
with job(snakemake):
    save(convergence_figure(read_results(snakemake.input.summary)), snakemake.output)
