"""Draw a study's figure."""

from typing import Any

from plcoherency._internal import read_results
from plcstudy.figures.convergence import convergence_figure
from plcstudy.figures.studies import study_figure
from plcstudy.figures.style import save
from plcstudy.runtime.jobs import start_job

snakemake: Any
start_job(snakemake)
summary = read_results(snakemake.input.summary)
if snakemake.params.as_in_paper:
    save(convergence_figure(summary), snakemake.output)
else:
    save(study_figure(snakemake.params.title, summary), snakemake.output)
