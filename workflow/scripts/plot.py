"""Draw a study's figure."""

from typing import Any

from plcoherency._internal import read_results
from plcstudy.runtime.jobs import start_job
from plcstudy.study.figures.studies import study_figure
from plcstudy.study.figures.style import save
from plcstudy.study.symbols import names_in

snakemake: Any
start_job(snakemake)
params, summary = snakemake.params, read_results(snakemake.input.summary)
save(study_figure(params.title, summary, params.figure, names_in(params.entries)), snakemake.output)
