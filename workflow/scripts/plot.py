"""Draw a study's figure."""

from typing import Any

from plcoherency._internal import read_results
from plcstudy.runtime.jobs import start_job
from plcstudy.study.figures.studies import study_figure
from plcstudy.study.figures.style import save

snakemake: Any
start_job(snakemake)
save(study_figure(snakemake.params.title, read_results(snakemake.input.summary)), snakemake.output)
