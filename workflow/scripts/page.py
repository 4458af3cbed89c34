"""Show a CSV table as a web page."""

import csv
from pathlib import Path
from typing import Any

from plcstudy.exhibits.tables.block import Block
from plcstudy.exhibits.tables.markup import html
from plcstudy.jobs.job import job
from plcstudy.jobs.outputs import write_text

snakemake: Any
with job(snakemake):
    with Path(snakemake.input.table).open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    block = Block(subject="", labels=header, columns=[], rows=rows, note="")
    write_text(snakemake.output[0], html(f"tables/{snakemake.wildcards.table}.csv", [block]))
