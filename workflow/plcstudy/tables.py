"""Write tables as CSV, Markdown and LaTeX. Text from users stays text in each."""

import re
from collections.abc import Sequence

import pandas as pd

from plcoherency_cli._internal import csv_text
from plcstudy.layouts import Block
from plcstudy.runtime.jobs import write_text

_SYMBOLS = {
    "s_min": r"s_{\min}",
    "tau_max": r"\tau_{\max}",
    "kappa_max": r"\kappa_{\max}",
    "ρ": r"\rho",
}
_LATEX_WORDS = {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "ρ": r"$\rho$",
    "−": "$-$",
}


def write_csv(path: str, table: pd.DataFrame) -> None:
    write_text(path, csv_text(table, "%.6g"))


def markdown_text(text: object) -> str:
    return re.sub(r"([\\`*_\[\]<>|$&~#])", r"\\\1", " ".join(str(text).split()))


def latex_text(text: object) -> str:
    one_line = " ".join(str(text).split())
    return re.sub(r"[\\^~<>|&%$#_{}ρ−]", lambda m: _LATEX_WORDS.get(m[0], f"\\{m[0]}"), one_line)


def markdown(title: str, blocks: Sequence[Block]) -> str:
    parts = [f"# {markdown_text(title)}"]
    for block in blocks:
        across = [f"{measure} ({group})" for group in block.groups for measure in block.measures]
        header = [*block.labels, *(across or block.measures)]
        lines = [header, ["---"] * len(header), *block.rows]
        table = "\n".join(f"| {' | '.join(map(markdown_text, line))} |" for line in lines)
        parts += [block.subject and f"## {markdown_text(block.subject)}", table, block.note]
    return "\n\n".join(filter(None, parts)) + "\n"


def latex(title: str, blocks: Sequence[Block]) -> str:
    return "\n".join(_latex_table(title, block) for block in blocks)


def _symbolic(text: str) -> str:
    known = re.fullmatch(rf"({'|'.join(_SYMBOLS)}) = ([-\d.]+)", text)
    if known:
        return f"${_SYMBOLS[known[1]]} = {known[2]}$"
    # At the start of a row, LaTeX would take these for part of the line break before.
    return "{}" * text.startswith(("[", "*")) + latex_text(text)


def _latex_table(title: str, block: Block) -> str:
    caption = ". ".join(filter(None, [title.removesuffix("."), block.subject, block.note]))
    width = len(block.measures)
    if block.groups:
        columns = f"|c|c|{('c' * width + '|') * len(block.groups)}"
        spans = (rf"\multicolumn{{{width}}}{{c|}}{{{_symbolic(group)}}}" for group in block.groups)
        header = [["", "", *spans], ["", "", *block.measures * len(block.groups)]]
    else:
        columns, header = f"|l|r|l|{'r' * width}|", [[*block.labels, *block.measures]]
    lines = [r"\begin{table}", r"\centering", rf"\caption{{{latex_text(caption)}}}"]
    lines += [rf"\begin{{tabular}}{{{columns}}}", r"\hline"]
    lines += [rf"{' & '.join(row).replace('  ', ' ')} \\" for row in header]
    previous = None
    for first, *rest in block.rows:
        name = f"$T = {first}$" if block.groups else _symbolic(first)
        lines += [r"\hline"] * (first != previous)
        lines.append(rf"{' & '.join([name * (first != previous), *map(_symbolic, rest)])} \\")
        previous = first
    return "\n".join([*lines, r"\hline", r"\end{tabular}", r"\end{table}", ""])
