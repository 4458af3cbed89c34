"""Set a study beside its published table."""

from pathlib import Path
from typing import Any

from plcoherency._internal import read_results
from plcstudy.runtime.jobs import start_job
from plcstudy.study.published.comparison import for_file, published_table
from plcstudy.study.published.layout import comparison_block
from plcstudy.study.rows import estimand_symbol
from plcstudy.study.tables import write_csv
from plcstudy.study.tables.formats import write_formats

snakemake: Any
start_job(snakemake)
params, summary = snakemake.params, read_results(snakemake.input.summary)
table = published_table(summary, params.cells, Path(snakemake.input.theirs), params.replications)
write_csv(snakemake.output.csv, for_file(table))
block = comparison_block(table, estimand_symbol(summary), params.replications)
write_formats(snakemake, f"published:{snakemake.wildcards.study}", summary, [block])
