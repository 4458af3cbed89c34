"""Write a study's table."""

from typing import Any

from plcoherency._internal import read_results
from plcstudy.runtime.jobs import start_job, write_text
from plcstudy.study.tables import layouts, markup, write_csv
from plcstudy.study.tables.latex import latex

snakemake: Any
start_job(snakemake)
params, summary = snakemake.params, read_results(snakemake.input.summary)
write_csv(snakemake.output.csv, layouts.with_all_digits(summary))
blocks = layouts.blocks(summary, params.layout, params.innovations)
write_text(snakemake.output.md, markup.markdown(params.title, blocks))
write_text(snakemake.output.page, markup.html(params.title, blocks))
write_text(snakemake.output.tex, latex(snakemake.wildcards.study, params.title, blocks))
