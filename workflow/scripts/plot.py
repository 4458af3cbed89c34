"""Draw a study's figure."""

from typing import Any

from plcoherency._stored.tables import read_results
from plcstudy.exhibits.figures.studies import study_figure
from plcstudy.exhibits.figures.style import save
from plcstudy.exhibits.symbols import names_in
from plcstudy.jobs.job import job

snakemake: Any
with job(snakemake) as spec:
    summary = read_results(snakemake.input.summary)
    save(
        study_figure(spec["title"], summary, spec["figure"], names_in(spec["entries"])),
        snakemake.output,
    )
