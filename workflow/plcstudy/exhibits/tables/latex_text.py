"""Users' text in LaTeX: escaped, measured, and wrapped to a width in units of a digit's."""

import re
import textwrap
import unicodedata
from collections.abc import Collection
from functools import cache, partial

from plcstudy.exhibits.symbols import ALWAYS, typeset

_MATH = {"−": "-", "≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "∞": r"\infty", "√": r"\surd"}
_MATH |= {"<": "<", ">": ">", "→": r"\to", "≠": r"\neq", "∈": r"\in", "∉": r"\notin"}
_MATH |= {"∑": r"\sum", "∝": r"\propto", "∂": r"\partial", "\N{TILDE OPERATOR}": r"\sim"}
_WORDS = {"\\": "textbackslash", "^": "textasciicircum", "~": "textasciitilde", "|": "textbar"}
# Each accent, in text and in mathematics, as which Greek letters are set. Any other is dropped.
_ACCENTS = {"\u0301": ("'", "acute"), "\u0300": ("`", "grave"), "\u0308": ('"', "ddot")}
_ACCENTS |= {"\u0302": ("^", "hat"), "\u0304": ("=", "bar"), "\u0307": (".", "dot")}
_ACCENTS |= dict.fromkeys("\u0303\u0342", ("~", "tilde"))
# LaTeX's default encoding lacks these letters.
_IN_T1 = "ąęįųĄĘĮŲđĐðÐþÞŋŊ«»"


def text(words: str, symbols: Collection[str] = ()) -> str:
    # At the start of a row, LaTeX would take these for part of the line break before.
    guard = "{}" if words.startswith(("[", "*")) else ""
    with_minus = re.sub(r"(?<![^\s=(\[,])-(?=\.?\d)", "−", " ".join(words.split()))
    with_minus = unicodedata.normalize("NFC", with_minus)
    return guard + typeset(with_minus, symbols, partial(re.sub, ".[\u0300-\u036f]*", _escaped))


def _escaped(match: re.Match[str]) -> str:
    """A character, with the accents that Unicode cannot join to it."""
    token = match[0][0]
    if token in _IN_T1:
        return rf"{{\fontencoding{{T1}}\selectfont {token}}}"
    if script := re.match("<(sub|super)>", unicodedata.decomposition(token)):
        return rf"\text{script[1]}script{{{text(unicodedata.normalize('NFKC', token))}}}"
    if token in _MATH:
        return f"${_MATH[token]}$"
    if token in _WORDS:
        return f"\\{_WORDS[token]}{{}}"
    letter, *marks = list(unicodedata.normalize("NFKD", match[0]))
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (.+)", unicodedata.name(letter, "")):
        symbol = _greek(greek[2].lower().replace("lamda", "lambda"), greek[1] == "CAPITAL")
        for _, accent in filter(None, map(_ACCENTS.get, marks)):
            symbol = rf"\{accent}{{{symbol}}}"
        return f"${symbol}$"
    token = f"\\{token}" if token in "&%$#_{}" else token
    for accent, _ in filter(None, map(_ACCENTS.get, match[0][1:])):
        token = rf"\{accent}{{{token}}}"
    return token


def _greek(name: str, capital: bool) -> str:
    """TeX has no name for a letter that looks like a Latin one."""
    latin = {"alpha": "A", "beta": "B", "epsilon": "E", "zeta": "Z", "eta": "H", "iota": "I"}
    latin |= {"kappa": "K", "mu": "M", "nu": "N", "rho": "P", "tau": "T", "chi": "X"}
    latin |= {"omicron": "O"}
    if capital:
        return rf"\mathrm{{{latin[name]}}}" if name in latin else f"\\{name.title()}"
    return {"omicron": "o", "final sigma": r"\varsigma"}.get(name, f"\\{name}")


@cache
def width(words: str) -> float:
    """The text's width, from those of Computer Modern's letters, rounded up."""
    words = re.sub("|".join(ALWAYS), "xxxx", words)
    words = re.sub(r"(?<=\de)-", "0", words)  # the hyphen of 3.1e-5 is no wide minus
    widths = {"., :;ijl()[]!'": 0.7, "fstr": 0.9, "0123456789acegoz_": 1, "mwMW%@": 2.1}
    widths |= {"bdhknpquvxy": 1.15}
    return sum(next((w for group, w in widths.items() if c in group), 1.6) for c in words)


def wrapped(words: str, room: float) -> list[str]:
    """Lines that fit. `name = value` is split only if it must be, and a word as a last resort."""
    glued = words.replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}")
    for whole, split_words in ((glued, False), (words, False), (words, True)):
        # No letter counts for less than half a digit.
        for letters in range(int(min(len(words), 2 * room + 1)), 0, -1):
            lines = textwrap.wrap(
                whole, letters, break_long_words=split_words, break_on_hyphens=False
            )
            lines = [line.replace("\N{NO-BREAK SPACE}", " ") for line in lines]
            if all(width(line) <= room for line in lines):
                return lines
    return []


def cell(words: str, room: float, symbols: Collection[str], align: str = "l") -> str:
    lines = [text(line, symbols) for line in wrapped(words, room)]
    if len(lines) < 2:
        return "".join(lines)
    return rf"\begin{{tabular}}[t]{{@{{}}{align}@{{}}}}" + r"\\".join(lines) + r"\end{tabular}"
