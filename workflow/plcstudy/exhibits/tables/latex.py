"""LaTeX tables, with spanning headings, that break between groups of rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, takewhile

from plcstudy.exhibits.tables.block import Block
from plcstudy.exhibits.tables.fitting import COLUMN, LINE, fitted, is_narrow, spacing, spans, widths
from plcstudy.exhibits.tables.latex_text import cell, text, wrapped
from plcstudy.summary.rows import SETTING

# A float holds about 50 lines, and the caption takes some.
FLOAT_LINES = 38
# A group of up to so many rows is kept on one page.
TOGETHER = FLOAT_LINES // 3


def latex(name: str, title: str, blocks: Sequence[Block]) -> str:
    """Each part of each table has a label, and the parts of one table share its number."""
    tables, count, label = [], 0, ""
    for block in blocks:
        group: tuple[str, ...] = ()
        for index, part in enumerate(fitted(_shortened(block))):
            # The rest of a group takes a letter, so that splitting it moves no later label.
            if group and group == part.columns[0][:-1]:
                label += "b"
            else:
                count += 1
                label = f"tab:{name}:{count}" if count > 1 else f"tab:{name}"
            group = part.columns[-1][:-1]
            part = replace(part, note="Continued.", settings=()) if index else part
            tables.append(_table(label, title, part, continues=index > 0))
    return "\n".join(["% Needs \\usepackage{booktabs,longtable}.", *tables])


def bare(block: Block) -> str:
    """One tabular, for a float of the user's own. A lone measure is named above its columns."""
    if block.subject and not any(path[-1] for path in block.columns):
        block = replace(block, columns=[(block.subject, *path) for path in block.columns])
    (block,) = fitted(_shortened(block), may_split=False)
    wide = "" if is_narrow(block) else " In two columns, put it in a table*."
    lines = [rf"% Needs \usepackage{{booktabs}}.{wide}", "{" + spacing(block), *_tabular(block)]
    return "\n".join(lines) + "}%\n"


def _shortened(block: Block) -> Block:
    """If every row varies one option, its name heads the column and the rows keep the values."""
    if SETTING not in block.labels:
        return block
    place = block.labels.index(SETTING)
    names = {row[place].rpartition(" = ")[0] for row in block.rows}
    if len(names) > 1 or not re.fullmatch(r"\w+", name := min(names)):
        return block
    labels, *rows = (list(row) for row in (block.labels, *block.rows))
    labels[place] = name
    for row in rows:
        row[place] = row[place].removeprefix(f"{name} = ")
    return replace(block, labels=labels, rows=rows)


def _head(block: Block) -> list[str]:
    """A row for each tier of headings. The last one has the headings of the labels too."""
    of_labels, of_numbers = widths(block)
    first, lines = len(of_labels), [r"\toprule"]
    depths = [depth for depth, row in enumerate(zip(*block.columns, strict=True)) if any(row)]
    for depth in depths:
        is_last = depth == depths[-1]
        labels = zip(block.labels[block.has_banner :], of_labels, strict=True)
        cells = [cell(name, room, block.symbols) if is_last else "" for name, room in labels]
        rules = []
        for heading, below in spans(block, depth):
            size, room = below.stop - below.start, sum(of_numbers[below]) + 1e-9  # for rounding
            content = cell(heading, room, block.symbols, "r" if is_last else "c")
            cells.append(content if is_last else rf"\multicolumn{{{size}}}{{c}}{{{content}}}")
            if heading and not is_last:
                rules.append(rf"\cmidrule(l){{{first + below.start + 1}-{first + below.stop}}}")
        lines += [" & ".join(cells) + r" \\", "".join(rules) or r"\midrule"]
    return lines


def _body(block: Block) -> list[str]:
    """The rows, in groups that print a repeated label once. A star forbids a page break."""
    first, rooms = len(block.labels), widths(block)[0]
    # The groups are the largest that can be kept together, so a page starts with every label.
    sizes = (max(Counter(tuple(row[:n]) for row in block.rows).values()) for n in range(1, first))
    depth = 1 + len(list(takewhile(lambda size: size > TOGETHER, sizes)))
    spaced = min(depth, max(first - 1, block.has_banner))
    lines: list[str] = []
    above: list[str] = []
    for _, group in groupby(block.rows, key=lambda row: row[: min(depth, first)]):
        for index, row in enumerate(group):
            if above and row[:spaced] != above[:spaced]:
                lines.append(r"\addlinespace")
            if block.has_banner and row[:1] != above[:1]:
                lines += _banner(block, row[0])
            labels = [
                "" if index and row[: n + 1] == above[: n + 1] else row[n] for n in range(first)
            ]
            pairs = zip(labels[block.has_banner :], rooms, strict=True)
            cells = [*(cell(*pair, block.symbols) for pair in pairs), *map(text, row[first:])]
            lines.append(" & ".join(cells) + r" \\*")
            above = row
        lines[-1] = lines[-1].removesuffix("*")
    return lines


def _banner(block: Block, words: str) -> list[str]:
    span = rf"\multicolumn{{{len(block.rows[0]) - 1}}}{{@{{}}l}}"
    return [
        rf"{span}{{\itshape {text(line, block.symbols)}}} \\*" for line in wrapped(words, LINE - 5)
    ]


def _settings(block: Block) -> list[str]:
    """TeX breaks the lines, but only between words."""
    split = partial(re.sub, r"\S+", lambda word: " ".join(wrapped(word[0], COLUMN - 5)))
    lines = [rf"{text(split(line), block.symbols)}\\" for line in block.settings]
    return [r"\begin{flushleft}", *lines, r"\end{flushleft}"] if lines else []


def _alignment(block: Block) -> str:
    """Numbers go to the right, and text to the left."""
    labels = ([row[place] for row in block.rows] for place in range(len(block.labels)))
    sides = ["r" if all(re.fullmatch(r"[-–\d.]+", each) for each in col) else "l" for col in labels]
    return f"{{@{{}}{''.join(sides[block.has_banner :])}{'r' * len(block.columns)}@{{}}}}"


def _tabular(block: Block) -> list[str]:
    rows = [*_head(block), *_body(block), r"\bottomrule"]
    return [rf"\begin{{tabular}}{_alignment(block)}", *rows, r"\end{tabular}"]


def _table(label: str, title: str, block: Block, continues: bool) -> str:
    parts = dict.fromkeys(part.removesuffix(".") for part in (title, block.subject, block.note))
    words = text(". ".join(filter(None, parts)), block.symbols)
    caption = rf"\caption{{{words}.}}\label{{{label}}}"
    same_number = [r"\addtocounter{table}{-1}"] if continues else []
    style, tabular, below = spacing(block), _tabular(block), _settings(block)
    wrapped_below = sum(len(line) // LINE for line in block.settings)
    if sum(line.count(r"\\") or 0.5 for line in tabular + below) + wrapped_below <= FLOAT_LINES:
        kind = "table" if is_narrow(block) else "table*"
        lines = [rf"\begin{{{kind}}}[htbp]", *same_number, r"\centering", caption, r"\medskip"]
        return "\n".join([*lines, style, *tabular, *below, rf"\end{{{kind}}}", ""])
    # A longtable cannot stand in one of two columns.
    lines = [r"\begingroup\csname if@twocolumn\endcsname\onecolumn\aftergroup\twocolumn\fi"]
    lines += [rf"{style}\setlength{{\LTcapwidth}}{{\linewidth}}", *same_number]
    lines += [rf"\begin{{longtable}}{_alignment(block)}", rf"{caption} \\"]
    lines += [*_head(block), r"\endfirsthead", *_head(block), r"\endhead"]
    lines += [r"\bottomrule", r"\endfoot", *_body(block)]
    return "\n".join([*lines, r"\end{longtable}", *below, r"\endgroup", ""])
