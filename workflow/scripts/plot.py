"""Draw a study's figure."""

from typing import Any

from plcstudy.jobs import start_job
from plcstudy.study_figures import convergence_figure, study_figure
from plcstudy.style import save
from plcstudy.summary import read_results

snakemake: Any
start_job(snakemake.log[0])
summary = read_results(snakemake.input.summary)
if snakemake.params.as_in_paper:
    save(convergence_figure(summary), snakemake.output)
else:
    save(study_figure(snakemake.params.title, summary), snakemake.output)
