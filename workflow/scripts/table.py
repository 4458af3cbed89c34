"""Write a study's table."""

from typing import Any

from plcoherency._internal import read_results
from plcstudy.runtime.jobs import start_job
from plcstudy.study.tables import layouts, write_csv
from plcstudy.study.tables.formats import write_formats

snakemake: Any
start_job(snakemake)
params, summary = snakemake.params, read_results(snakemake.input.summary)
write_csv(snakemake.output.csv, layouts.with_all_digits(summary))
blocks = layouts.blocks(summary, params.layout, params.innovations, params.table)
write_formats(snakemake, snakemake.wildcards.study, summary, blocks)
