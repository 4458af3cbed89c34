"""Read a published table as a person typed it, in an editor or a spreadsheet."""

import codecs
import csv
import io
import re
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

MEASURES = ("mean", "bias", "sd", "variance", "mse", "rejected", "coverage")
RATES = ("rejected", "coverage")
_NO_VALUE = re.compile(r"(?i)|[-.…]+|#?n/?a|nan|null|none")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,3})?")
_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")


class TableError(ValueError):
    """The file cannot be read as a published table of this study."""


class Row(NamedTuple):
    line: int
    keys: dict[str, str]
    values: dict[str, Decimal | None]


def read_published(path: Path) -> list[Row]:
    """A column is a measure or else a key. Titles above the header and empty rows are skipped."""
    (_, header), *body = _from_header(_text(path))
    header = [name.lower() if name.lower() in MEASURES else name for name in header]
    if twice := [name for name in header if name and header.count(name) > 1]:
        raise TableError(f"the column {twice[0]!r} stands twice; keep one")
    rows = [_row(line, header, cells) for line, cells in body]
    if not any(value is not None for row in rows for value in row.values.values()):
        raise TableError("it has no values below its header; add a row for each published cell")
    typed = [c for _, cells in body for n, c in zip(header, cells, strict=False) if n in MEASURES]
    if all(any(re.search(rf"\d[{mark}]\d", cell) for cell in typed) for mark in ".,"):
        raise TableError("its values have both points and commas; use decimal points alone")
    return rows


def plain(text: str) -> str:
    """With a hyphen for each kind of minus, and no spaces."""
    return "".join(text.translate(_DASHES).split())


def _text(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise TableError(f"it cannot be read ({error.strerror}); check its path") from None
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if b"\0" in data:
        raise TableError("it is no text in a known encoding; save it as CSV in UTF-8")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _from_header(text: str) -> list[tuple[int, list[str]]]:
    """Each row with its line. The header is the first with a measure beside another name."""
    found = []
    for delimiter in ",;\t|":
        lines = io.StringIO(text.rstrip("\x1a"), newline=None)
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        rows = [(line, cells) for line, cells in rows if any(cells) and cells[0][:2] != "# "]
        for start, (_, cells) in enumerate(rows):
            if measures := sum(cell.lower() in MEASURES for cell in cells):
                found.append(((measures, sum(map(bool, cells)), -start), rows[start:]))
    if not found:
        raise TableError(f"no row names a measure; head a column with one of {', '.join(MEASURES)}")
    return max(found, key=lambda each: each[0])[1]


def _row(line: int, header: Sequence[str], cells: Sequence[str]) -> Row:
    padded = [*cells, *[""] * (len(header) - len(cells))]
    if unnamed := [c for k, c in enumerate(cells) if c and not (k < len(header) and header[k])]:
        raise TableError(
            f"line {line} has {unnamed[0]!r} in a column with no name; name or delete that column, "
            "or write decimal points for commas"
        )
    named = {name: cell for name, cell in zip(header, padded, strict=False) if name}
    keys = {name: cell for name, cell in named.items() if name not in MEASURES}
    values = {name: _value(line, name, cell) for name, cell in named.items() if name in MEASURES}
    return Row(line, keys, values)


def _value(line: int, measure: str, typed: str) -> Decimal | None:
    text = plain(typed).removeprefix("'")
    if _NO_VALUE.fullmatch(text):
        return None
    if not _NUMBER.fullmatch(text.removesuffix("%")):
        raise TableError(
            f"line {line} has {typed!r} for {measure}; write just the number, or leave it empty"
        )
    value = Decimal(text.removesuffix("%").replace(",", ".")).scaleb(-2 if "%" in text else 0)
    if measure in RATES and not 0 <= value <= 1:
        raise TableError(f"line {line} has {typed} for {measure}; write a share, as 0.05 or 5%")
    if measure in ("sd", "variance", "mse") and value < 0:
        raise TableError(f"line {line} has {typed} for {measure}, which cannot be negative")
    return value


def rounding_steps(column: Sequence[Decimal | None]) -> list[float]:
    """The step to which each value was rounded.

    A spreadsheet drops trailing zeros. So a value is taken to have had as many decimals as the
    column's longest, short of more significant digits than any has.
    """
    given = [value.as_tuple() for value in column if value is not None]
    finest = min((int(each.exponent) for each in given), default=0)
    digits = max((len(each.digits) for each in given), default=0)
    return [10.0 ** (max(finest, v.adjusted() + 1 - digits) if v else finest) for v in column]
