"""Write a table in each of the formats that people read."""

from collections.abc import Sequence
from typing import Any

from plcstudy.runtime.jobs import write_text
from plcstudy.study.tables.block import Block
from plcstudy.study.tables.latex import latex
from plcstudy.study.tables.markup import html, markdown


def write_formats(paths: Any, name: str, title: str, blocks: Sequence[Block]) -> None:
    """`paths` has `md`, `page` and `tex`, and `name` goes into LaTeX's label."""
    write_text(paths.md, markdown(title, blocks))
    write_text(paths.page, html(title, blocks))
    write_text(paths.tex, latex(name, title, blocks))
