"""Write one of a study's tables."""

from typing import Any

from plcoherency._stored.tables import read_results
from plcstudy.exhibits.tables import layouts, write_csv
from plcstudy.exhibits.tables.formats import write_formats
from plcstudy.jobs.job import job

snakemake: Any
with job(snakemake) as spec:
    summary = read_results(snakemake.input.summary)
    if path := snakemake.output.get("csv"):
        write_csv(path, layouts.with_all_digits(summary))
    blocks = layouts.blocks(summary, spec["layout"], spec["innovations"], spec["keys"])
    write_formats(snakemake, "/".join(snakemake.wildcards), summary, blocks)
