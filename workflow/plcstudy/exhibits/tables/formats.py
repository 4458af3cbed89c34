"""Write a study's tables in each of the formats that people read, with its design below them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from plcoherency._stored.record import read_cells
from plcstudy.exhibits.symbols import names_in
from plcstudy.exhibits.tables.block import Block
from plcstudy.exhibits.tables.design import design_lines
from plcstudy.exhibits.tables.latex import bare, latex
from plcstudy.exhibits.tables.markup import html, markdown
from plcstudy.jobs.outputs import write_text
from plcstudy.summary.rows import estimand_symbol


def write_formats(job: Any, name: str, summary: pd.DataFrame, blocks: Sequence[Block]) -> None:
    """`job` is a script's `snakemake`, and `name` goes into LaTeX's label."""
    title, entries = job.params.spec["title"], job.params.spec["entries"]
    _, cells = read_cells(job.input.cells)
    defaults = (n for cell in cells for each in cell.defaults.values() for n in each)
    keys = job.params.spec.get("keys", {})
    headings = keys.get("headings", {}).values()
    symbols = names_in(entries, [estimand_symbol(summary), *defaults, *headings])
    first, *others = (replace(block, symbols=symbols) for block in blocks)
    blocks = [replace(first, settings=design_lines(entries, cells, summary)), *others]
    write_text(job.output.md, markdown(title, blocks))
    write_text(job.output.page, html(title, blocks))
    write_text(job.output.tex, bare(first) if keys.get("bare") else latex(name, title, blocks))
