"""Numbers as they are spelled, with either decimal mark."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from plcoherency import DataError
from plcoherency_cli.files.options import ReadOptions

SAMPLE = 300
MISSING = {"", ".", "null", "na", "#n/a", "n/a", "nan", "---", ":"}
# What stands in a workbook's text for a formula whose value was never stored.
UNCALCULATED = "#UNCALCULATED!"
# Weather stations put * or # after an estimated reading.
MARKED = re.compile(r"(?<=\d)[*#]+(?= *$)", re.MULTILINE)
# After a space: Eurostat's letters, as in "851 p" or ": c" for a missing value, or a # remark.
FLAGGED = re.compile(r"(?<=[\d:]) +([bcdefnprsuz]{1,4}$|#).*$", re.MULTILINE)
_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'", "\u00a0": " ", "\u202f": " ", "\u2009": " "})
_CODE = r"(?i)[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf)"
_DECORATION = re.compile(r"\s*[$€£¥%]\s*")
_POWERS = {"k": "e3", "K": "e3", "M": "e6", "B": "e9", "T": "e12"}
_SCALED = re.compile(r"(.*\d) ?([kKMBT])")


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    return re.compile(
        rf"[+-]?(?:(?:{whole})(?:{decimal}\d*)?|{decimal}\d+)(?:[eE][+-]?\d+)?", re.ASCII
    )


PATTERNS = {".": _pattern(r"\.", ","), ",": _pattern(",", r"\.")}


def spread_sample(items: Any) -> Any:
    return items[:: max(len(items) // SAMPLE, 1)]


def bare(cell: str) -> str:
    """Without currency signs, percent signs or marks, and with an accountant's (5) as -5."""
    if cell[-1:].isdigit() and cell.isascii() and "$" not in cell:
        return cell
    cell = _DECORATION.sub("", MARKED.sub("", cell).translate(_SIGNS), count=1)
    return f"-{cell[1:-1]}" if cell[:1] + cell[-1:] == "()" else cell


def unflagged(cell: str) -> str:
    return FLAGGED.sub("", cell) if " " in cell else cell


def is_number(cell: str) -> bool:
    cell = bare(cell)
    # 1.45M is a volume, but 3M is more often a name.
    if (scaled := _SCALED.fullmatch(cell)) and re.search("[.,]", cell):
        cell = scaled[1]
    return any(pattern.fullmatch(cell) for pattern in PATTERNS.values())


def is_missing(cell: str, options: ReadOptions) -> bool:
    cell = unflagged(cell).casefold()
    return cell in MISSING or any(cell == code.strip().casefold() for code in options.na_values)


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark under which more of the cells are numbers, if there is one."""
    cells = list(cells)
    point, comma = (sum(map(bool, map(pattern.fullmatch, cells))) for pattern in PATTERNS.values())
    return None if point == comma else "." if point > comma else ","


def uncalculated(place: str) -> DataError:
    return DataError(
        f"{place}: a formula has no stored value; open the workbook in a spreadsheet program, "
        "recalculate it and save it"
    )


def refuse_cells(column: pd.Series, place: Callable[[int], str], bad: Any, problem: str) -> None:
    """Raise for the first bad cell. `bad` is indexed by line, or else as long as the column."""
    if bad.any():
        for line in column.index[column.astype(object) == UNCALCULATED][:1]:
            raise uncalculated(place(line))
        line = getattr(bad, "index", column.index)[np.argmax(bad)]
        raise DataError(f"{place(line)}: '{column[line]}' {problem}")


def parse_numbers(
    column: pd.Series, place: Callable[[int], str], file_mark: str | None, options: ReadOptions
) -> pd.Series:
    """Floats, NaN where missing. `place` says where a line's cell stands, for errors."""
    refuse = partial(refuse_cells, column, place)
    if column.dtype.kind in "biuf":
        values = column.astype(float)
    else:
        present = column[[not is_missing(cell, options) for cell in column.to_numpy()]]
        cells = _unscaled(present.map(lambda cell: bare(unflagged(cell))).astype(object))
        mark = options.decimal or decimal_mark(spread_sample(cells))
        mark = mark or decimal_mark(cells) or file_mark
        if mark is None:
            # If every number has the doubtful mark, it only sets the unit, which changes nothing.
            marked = cells[cells.map(is_number).astype(bool)].str.contains("[.,]")
            if not marked.all():
                refuse(marked, "may hold a decimal mark or a thousands separator; "
                       "settle it with --decimal point or --decimal comma")  # fmt: skip
            mark = "."
        bad = pd.Series([not PATTERNS[mark].fullmatch(c) for c in cells.to_numpy()], cells.index)
        # To mark a misspelt number as missing would throw it away.
        spelt = bad.any() and is_number(present[bad.idxmax()])
        remedy = "correct it" if spelt else "correct it, or mark it as missing with --na-value"
        refuse(bad, f"is not a number (with '{mark}' as the decimal mark); {remedy}")
        if 0 < "".join(present.to_numpy()).count("%") < len(present):
            percent = present.str.contains("%", regex=False)
            refuse(percent, "is a percentage among plain numbers; write them all one way")
        plain = str.maketrans({" ": None, "'": None, ",": None, ".": None} | {mark: "."})
        floats = list(map(float, "\n".join(cells.to_numpy()).translate(plain).split()))
        values = pd.Series(floats, cells.index, float).reindex(column.index)
    codes = [bare(code.strip()).replace(",", ".") for code in options.na_values]
    values = values.mask(values.isin([float(c) for c in codes if re.fullmatch(_CODE, c)]))
    refuse(np.isinf(values), "is infinite; correct it, or mark it as missing with --na-value")
    return values


def _unscaled(cells: pd.Series) -> pd.Series:
    """Write 1.45M as 1.45e6. A letter on a few numbers is more likely a quality flag, and stays."""
    letters = [cell[-1] for cell in cells.to_numpy() if cell[-1:] in _POWERS]
    if 2 * len(letters) <= len(cells) and not {"k", "K"} & set(letters):
        return cells
    return cells.map(lambda c: m[1] + _POWERS[m[2]] if (m := _SCALED.fullmatch(c)) else c)
