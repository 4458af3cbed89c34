"""Markdown to read in the repository, and HTML for `snakemake --report`."""

import re
from collections.abc import Sequence
from html import escape

from plcstudy.exhibits.tables.block import Block

_STYLE = """
body { font: 14px sans-serif; margin: 1.5em; background: white }
h1 { font-size: 1.3em } h2 { font-size: 1.1em }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th { position: sticky; top: 0; background: white; box-shadow: 0 1px black }
th, td { padding: 0.25em 0.6em; text-align: left }
td.number { text-align: right; white-space: nowrap }
tr:nth-child(even) { background: #f2f2f2 }
"""


def _markdown_text(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|$&~#])", r"\\\1", " ".join(text.split()))


def markdown(title: str, blocks: Sequence[Block]) -> str:
    parts = [f"# {_markdown_text(title)}"]
    for block in blocks:
        header, *rows = block.flat()
        lines = [header, ["---"] * len(header), *rows]
        table = "\n".join(f"| {' | '.join(map(_markdown_text, line))} |" for line in lines)
        subject = "" if block.subject in ("", title) else f"## {_markdown_text(block.subject)}"
        settings = "\n".join(f"- {_markdown_text(line)}" for line in block.settings)
        parts += [subject, table, _markdown_text(block.note), settings]
    return "\n\n".join(filter(None, parts)) + "\n"


def _html_cell(text: str) -> str:
    kind = ' class="number"' if re.fullmatch(r"[-+\d.e]+( \([-+\d.e]+\))?", text) else ""
    return f"<td{kind}>{escape(text)}</td>"


def html(title: str, blocks: Sequence[Block]) -> str:
    lines = ['<!doctype html><html lang="en"><meta charset="utf-8">']
    lines += [f"<title>{escape(title)}</title><style>{_STYLE}</style><h1>{escape(title)}</h1>"]
    for block in blocks:
        header, *rows = block.flat()
        lines += [f"<h2>{escape(block.subject)}</h2><p>{escape(block.note)}</p><table>"]
        lines += [f"<tr>{''.join(f'<th>{escape(name)}</th>' for name in header)}</tr>"]
        lines += [f"<tr>{''.join(map(_html_cell, row))}</tr>" for row in rows]
        lines += ["</table>", *(f"<p>{escape(line)}</p>" for line in block.settings)]
    return "\n".join(lines) + "\n</html>\n"
