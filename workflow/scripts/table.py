"""Write a study's table."""

from typing import Any

from plcoherency._stored.tables import read_results
from plcstudy.exhibits.tables import layouts, write_csv
from plcstudy.exhibits.tables.formats import write_formats
from plcstudy.jobs.job import job

snakemake: Any
with job(snakemake) as spec:
    summary = read_results(snakemake.input.summary)
    write_csv(snakemake.output.csv, layouts.with_all_digits(summary))
    blocks = layouts.blocks(summary, spec["layout"], spec["innovations"], spec["table"])
    write_formats(snakemake, snakemake.wildcards.study, summary, blocks)
