"""Set a study beside its published table."""

from pathlib import Path
from typing import Any

from plcoherency._stored.tables import read_results
from plcstudy.exhibits.tables import write_csv
from plcstudy.exhibits.tables.formats import write_formats
from plcstudy.jobs.job import job
from plcstudy.published.comparison import for_file, published_table
from plcstudy.published.layout import comparison_block
from plcstudy.summary.rows import estimand_symbol

snakemake: Any
with job(snakemake) as spec:
    summary = read_results(snakemake.input.summary)
    table = published_table(
        summary, spec["cells"], Path(snakemake.input.theirs), spec["replications"]
    )
    write_csv(snakemake.output.csv, for_file(table))
    block = comparison_block(table, estimand_symbol(summary), spec["replications"])
    write_formats(snakemake, f"published:{snakemake.wildcards.study}", summary, [block])
