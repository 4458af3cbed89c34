"""Write a study's table."""

from typing import Any

from plcoherency._internal import read_results
from plcstudy import layouts, tables
from plcstudy.runtime.jobs import start_job, write_text

snakemake: Any
start_job(snakemake.log[0])
params, summary = snakemake.params, read_results(snakemake.input.summary)
tables.write_csv(snakemake.output.csv, summary)
blocks = layouts.blocks(summary, params.layout, params.innovations)
write_text(snakemake.output.md, tables.markdown(params.title, blocks))
write_text(snakemake.output.tex, tables.latex(params.title, blocks))
