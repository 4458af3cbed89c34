"""Show a CSV table as a web page."""

import csv
from pathlib import Path
from typing import Any

from plcstudy.runtime.jobs import start_job, write_text
from plcstudy.study.tables.block import Block
from plcstudy.study.tables.markup import html

snakemake: Any
start_job(snakemake)
with Path(snakemake.input.table).open(encoding="utf-8", newline="") as file:
    header, *rows = csv.reader(file)
block = Block(subject="", labels=header, columns=[], rows=rows, note="")
write_text(snakemake.output[0], html(f"tables/{snakemake.wildcards.table}.csv", [block]))
