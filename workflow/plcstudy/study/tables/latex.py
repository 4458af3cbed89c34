"""LaTeX tables that fit the page of a standard article.

Text is wrapped, and columns that would pass the margin go on to a further table. Both rest on an
estimate of each cell's width, in units of the width of a digit.
"""

import re
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, takewhile

from plcstudy.study.tables.block import Block

# In \footnotesize, the line of the article class holds 81 digits at 10pt and 78 at 11pt or 12pt.
LINE = 77.5
# The least and the most space between columns.
TIGHT, LOOSE = 0.8, 3.0
# A wider label is wrapped.
LABEL = 38
# A float holds about 50 lines, and the caption takes some.
FLOAT_LINES = 38

_NAMES = {"s_min": r"s_{\min}", "tau_max": r"\tau_{\max}", "kappa_max": r"\kappa_{\max}"}
_NAMES |= {"H_rho": r"H_\rho", "H_xy": "H_{xy}", "H_x": "H_x", "H_y": "H_y"}
_MATH = {"−": "-", "≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "∞": r"\infty", "√": r"\surd"}
_MATH |= {"<": "<", ">": ">", "→": r"\to", "≠": r"\neq"}
_WORDS = {"\\": "textbackslash", "^": "textasciicircum", "~": "textasciitilde", "|": "textbar"}
# Greek letters are set as mathematics, which has these accents. Any other mark is dropped.
_ACCENTS = {"\u0301": "acute", "\u0300": "grave", "\u0308": "ddot", "\u0342": "tilde"}
_TOKEN = re.compile(rf"\b(?:{'|'.join(_NAMES)})\b|.")


def text(words: str) -> str:
    # At the start of a row, LaTeX would take these for part of the line break before.
    guard = "{}" if words.startswith(("[", "*")) else ""
    with_minus = re.sub(r"(?<![^\s=(\[,])-(?=\.?\d)", "−", " ".join(words.split()))
    with_minus = unicodedata.normalize("NFC", with_minus)
    return guard + "".join(map(_escaped, _TOKEN.findall(with_minus)))


def _escaped(token: str) -> str:
    if token in _NAMES or token in _MATH:
        return f"${_NAMES.get(token) or _MATH[token]}$"
    if token in _WORDS:
        return f"\\{_WORDS[token]}{{}}"
    letter, *marks = list(unicodedata.normalize("NFKD", token))
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (.+)", unicodedata.name(letter, "")):
        symbol = _greek(greek[2].lower().replace("lamda", "lambda"), greek[1] == "CAPITAL")
        for accent in filter(None, map(_ACCENTS.get, marks)):
            symbol = rf"\{accent}{{{symbol}}}"
        return f"${symbol}$"
    return f"\\{token}" if token in "&%$#_{}" else token


def _greek(name: str, capital: bool) -> str:
    """TeX has no name for a letter that looks like a Latin one."""
    latin = {"alpha": "A", "beta": "B", "epsilon": "E", "zeta": "Z", "eta": "H", "iota": "I"}
    latin |= {"kappa": "K", "mu": "M", "nu": "N", "rho": "P", "tau": "T", "chi": "X"}
    latin |= {"omicron": "O"}
    if capital:
        return rf"\mathrm{{{latin[name]}}}" if name in latin else f"\\{name.title()}"
    return {"omicron": "o", "final sigma": r"\varsigma"}.get(name, f"\\{name}")


def _width(words: str) -> float:
    """From Computer Modern's letters, rounded up."""
    words = re.sub("|".join(_NAMES), "xxxx", words)
    widths = {"., :;ijl()[]!'": 0.7, "fstr": 0.9, "0123456789acegoz_": 1, "mwMW%@": 2.1}
    widths |= {"bdhknpquvxy": 1.15}
    return sum(next((w for group, w in widths.items() if c in group), 1.6) for c in words)


def _wrapped(words: str, room: float) -> list[str]:
    """Lines that fit. `name = value` is split only if it must be, and a word as a last resort."""
    glued = words.replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}")
    for whole, split_words in ((glued, False), (words, False), (words, True)):
        for letters in range(len(words), 0, -1):
            lines = textwrap.wrap(
                whole, letters, break_long_words=split_words, break_on_hyphens=False
            )
            lines = [line.replace("\N{NO-BREAK SPACE}", " ") for line in lines]
            if all(_width(line) <= room for line in lines):
                return lines
    return []


def _cell(words: str, room: float, align: str = "l") -> str:
    lines = list(map(text, _wrapped(words, room)))
    if len(lines) < 2:
        return "".join(lines)
    return rf"\begin{{tabular}}[t]{{@{{}}{align}@{{}}}}" + r"\\".join(lines) + r"\end{tabular}"


def latex(name: str, title: str, blocks: Sequence[Block]) -> str:
    parts = [part for block in blocks for part in _parts(_shortened(block))]
    tables = [
        _table(f"tab:{name}:{number}" if number > 1 else f"tab:{name}", title, part)
        for number, part in enumerate(parts, start=1)
    ]
    return "\n".join(["% Needs \\usepackage{booktabs,longtable}.", *tables])


def _shortened(block: Block) -> Block:
    """If every row varies one option, its name heads the column and the rows keep the values."""
    names = {row[1].rpartition(" = ")[0] for row in block.rows}
    if not block.groups or len(names) > 1 or not re.fullmatch(r"\w+", name := min(names)):
        return block
    rows = [[row[0], row[1].removeprefix(f"{name} = "), *row[2:]] for row in block.rows]
    return replace(block, labels=[block.labels[0], name], rows=rows)


def _grid(block: Block) -> list[list[str]]:
    """The headings and the rows. Without groups, the process stands above its rows instead."""
    header = [*block.labels, *block.measures * max(len(block.groups), 1)]
    return [row[0 if block.groups else 1 :] for row in (header, *block.rows)]


def _column_widths(block: Block) -> list[float]:
    return [min(max(map(_width, column)), LABEL) for column in zip(*_grid(block), strict=True)]


def _group_widths(block: Block) -> list[float]:
    """Each is as wide as its columns, or as its heading's longest word where the line has room."""
    widths, first, size = _column_widths(block), len(block.labels), len(block.measures)
    room = LINE - sum(widths[:first]) - TIGHT * (first + size - 1)
    words = (max(map(_width, group.split()), default=0) for group in block.groups)
    return [
        max(sum(widths[first + index * size :][:size]), min(word, LABEL, room))
        for index, word in enumerate(words)
    ]


def _spare(block: Block) -> float:
    """The room that is left for each gap between columns."""
    widths = _column_widths(block)
    used = [*widths[: len(block.labels)], *_group_widths(block)] if block.groups else widths
    return (LINE - sum(used)) / (len(widths) - 1)


def _parts(block: Block) -> Iterator[Block]:
    """As many groups, or else measures, in each table as fit."""
    units, start = block.groups or block.measures, 0
    while start < len(units):
        parts = (_part(block, start, stop) for stop in range(start + 2, len(units) + 1))
        fitting = [*takewhile(lambda part: _spare(part) >= TIGHT, parts)]
        part = fitting[-1] if fitting else _part(block, start, start + 1)
        if part.rows:
            yield part
        start += len(part.groups or part.measures)


def _part(block: Block, start: int, stop: int) -> Block:
    first, size = len(block.labels), len(block.measures) if block.groups else 1
    kept = slice(first + start * size, first + stop * size)
    return replace(
        block,
        groups=block.groups[start:stop],
        measures=block.measures if block.groups else block.measures[start:stop],
        rows=[row[:first] + row[kept] for row in block.rows if any(row[kept])],
        note=block.note if start == 0 else "Continued.",
        settings=block.settings if start == 0 else (),
    )


def _head(block: Block) -> list[str]:
    header, size = _grid(block)[0], len(block.measures)
    lines = [r"\toprule"]
    if block.groups:
        starts = range(2, len(header), size)
        spans = [
            rf"\multicolumn{{{size}}}{{c}}{{{_cell(group, width, 'c')}}}"
            for group, width in zip(block.groups, _group_widths(block), strict=True)
        ]
        lines.append(" & ".join(["", "", *spans]) + r" \\")
        lines.append("".join(rf"\cmidrule(l){{{k + 1}-{k + size}}}" for k in starts))
    names = ("$T$" if name == "T" else _cell(name, LABEL) for name in header)
    return [*lines, " & ".join(names) + r" \\", r"\midrule"]


def _body(block: Block) -> list[str]:
    """The rows, by process or length. A star after a line break forbids a page break there."""
    lines: list[str] = []
    for first, group in groupby(block.rows, key=lambda row: row[0]):
        if lines:
            lines.append(r"\addlinespace")
        rows = [[_cell(each, LABEL) for each in row[1:]] for row in group]
        if block.groups:
            rows = [["" if index else _cell(first, LABEL), *row] for index, row in enumerate(rows)]
        else:
            span = rf"\multicolumn{{{len(rows[0])}}}{{@{{}}l}}"
            lines += [rf"{span}{{\itshape {text(line)}}} \\*" for line in _wrapped(first, LINE - 5)]
        together = "*" if len(rows) <= FLOAT_LINES / 3 else ""
        lines += [" & ".join(row) + rf" \\{together}" for row in rows]
        lines[-1] = lines[-1].removesuffix("*")
    return lines


def _settings(block: Block) -> list[str]:
    lines = [rf"{text(part)}\\" for line in block.settings for part in _wrapped(line, LINE - 5)]
    return [r"\begin{flushleft}", *lines, r"\end{flushleft}"] if lines else []


def _table(label: str, title: str, block: Block) -> str:
    sentences = (part.removesuffix(".") for part in (title, block.subject, block.note) if part)
    caption = rf"\caption{{{text('. '.join(sentences))}.}}\label{{{label}}}"
    columns = f"{{@{{}}rl{'r' * (len(_grid(block)[0]) - 2)}@{{}}}}"
    # A digit is half an em wide, and \tabcolsep is half a gap.
    style = rf"\footnotesize\setlength{{\tabcolsep}}{{{min(_spare(block), LOOSE) / 4:.2f}em}}"
    head, body = _head(block), _body(block)
    below = _settings(block)
    if sum(line.count(r"\\") or 0.5 for line in head + body + below) <= FLOAT_LINES:
        lines = [r"\begin{table}[htbp]", r"\centering", caption, r"\smallskip", style]
        lines += [rf"\begin{{tabular}}{columns}", *head, *body, r"\bottomrule", r"\end{tabular}"]
        return "\n".join([*lines, *below, r"\end{table}", ""])
    lines = [rf"\begingroup{style}", rf"\begin{{longtable}}{columns}", rf"{caption} \\", *head]
    lines += [r"\endfirsthead", *head, r"\endhead", r"\bottomrule", r"\endfoot", *body]
    return "\n".join([*lines, r"\end{longtable}", *below, r"\endgroup", ""])
