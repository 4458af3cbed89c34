"""Write a study's tables in each of the formats that people read, with its design below them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from plcstudy.runtime.jobs import write_text
from plcstudy.study.rows import estimand_symbol
from plcstudy.study.symbols import names_in
from plcstudy.study.tables.block import Block
from plcstudy.study.tables.design import design_lines, stored_defaults
from plcstudy.study.tables.latex import latex
from plcstudy.study.tables.markup import html, markdown


def write_formats(job: Any, name: str, summary: pd.DataFrame, blocks: Sequence[Block]) -> None:
    """`job` is a script's `snakemake`, and `name` goes into LaTeX's label."""
    title, entries = job.params.title, job.params.entries
    defaults = stored_defaults(job.input.cells)
    functions = (
        each for kind in defaults.values() for label in kind.values() for each in label.values()
    )
    symbols = names_in(
        entries, [estimand_symbol(summary), *(n for each in functions for n in each)]
    )
    first, *others = (replace(block, symbols=symbols) for block in blocks)
    blocks = [replace(first, settings=design_lines(entries, defaults, summary)), *others]
    write_text(job.output.md, markdown(title, blocks))
    write_text(job.output.page, html(title, blocks))
    write_text(job.output.tex, latex(name, title, blocks))
