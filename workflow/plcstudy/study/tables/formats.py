"""Write a study's tables in each of the formats that people read, with its design below them."""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from plcstudy.runtime.jobs import write_text
from plcstudy.study.rows import estimand_symbol
from plcstudy.study.symbols import names_in
from plcstudy.study.tables.block import Block
from plcstudy.study.tables.design import design_lines
from plcstudy.study.tables.latex import latex
from plcstudy.study.tables.markup import html, markdown


def write_formats(job: Any, name: str, summary: pd.DataFrame, blocks: Sequence[Block]) -> None:
    """`job` is a script's `snakemake`, and `name` goes into LaTeX's label."""
    title, entries = job.params.title, job.params.entries
    cells = json.loads(Path(job.input.cells).read_bytes())["cells"]
    defaults = (n for cell in cells for each in cell.get("defaults", {}).values() for n in each)
    symbols = names_in(entries, [estimand_symbol(summary), *defaults])
    first, *others = (replace(block, symbols=symbols) for block in blocks)
    blocks = [replace(first, settings=design_lines(entries, cells, summary)), *others]
    write_text(job.output.md, markdown(title, blocks))
    write_text(job.output.page, html(title, blocks))
    write_text(job.output.tex, latex(name, title, blocks))
