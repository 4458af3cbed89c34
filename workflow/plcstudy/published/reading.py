"""Read a published table as a person typed it, in an editor or a spreadsheet."""

import csv
import io
import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from plcstudy.summary.measures import MEASURES, QUANTILE, Error, measure

PUBLISHED = [name for name, each in MEASURES.items() if each.error and each.may_be_published]
CHOICES = ", ".join([*PUBLISHED, f"{QUANTILE}P"])
_NO_VALUE = re.compile(r"(?i)|[-.…]+|#?n/?a|nan|null|none")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,3})?")
_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")


class TableError(ValueError):
    """The file cannot be read as a published table of this study."""


class Row(NamedTuple):
    line: int
    keys: dict[str, str]
    values: dict[str, Decimal | None]
    is_numbered: bool

    @property
    def has_values(self) -> bool:
        return any(value is not None for value in self.values.values())


def read_published(path: Path) -> tuple[list[str], list[Row]]:
    """The titles above the header, and the rows."""
    lines, start = _lines_and_header(_text(path))
    _refuse_second_header(lines, lines[start][1])
    (_, header), *body = lines[start:]
    header = [measure_of(name) or name for name in header]
    if twice := [name for name in header if name and header.count(name) > 1]:
        raise TableError(f"the column {twice[0]!r} stands twice; keep one")
    rows = [_row(line, header, cells) for line, cells in body]
    numbered = [(*row.keys.values(),) for row in rows if row.is_numbered]
    if len(set(numbered)) < len(numbered):  # then the numbers may be a key, such as the length
        raise TableError("only its first column tells some rows apart, but has no name; name it")
    if not any(row.has_values for row in rows):
        raise TableError("it has no values below its header; add a row for each published cell")
    typed = [c for _, cells in body for n, c in zip(header, cells, strict=False) if measure_of(n)]
    if all(any(re.search(rf"\d[{mark}]\d", cell) for cell in typed) for mark in ".,"):
        raise TableError("its values have both points and commas; use decimal points alone")
    return [",".join(cells) for _, cells in lines[:start]], rows


def measure_of(heading: str) -> str:
    """Its name in a study's summary, or "" if the heading is no measure's."""
    if quantile := re.fullmatch(r"quantile[_ ]0?[.,](0*[1-9]\d*)", heading.lower()):
        return f"{QUANTILE}{float('.' + quantile[1])}"
    name = heading.lower().replace(" ", "_")
    return name if name in PUBLISHED else ""


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(plain(text).removeprefix("'").removesuffix("%")))


def plain(text: str) -> str:
    """With a hyphen for each kind of minus, and no spaces."""
    return "".join(text.translate(_DASHES).split())


def _text(path: Path) -> str:
    import ftfy  # slow to import, and most studies have no published table

    try:
        text = ftfy.guess_bytes(path.read_bytes())[0]
    except OSError as error:
        raise TableError(f"it cannot be read ({error.strerror}); check its path") from None
    except UnicodeError as error:
        raise TableError(f"it cannot be decoded ({error}); save it as CSV in UTF-8") from None
    if "\0" in text:
        raise TableError("it is no text in a known encoding; save it as CSV in UTF-8")
    return text.removeprefix("\ufeff")


def _lines_and_header(text: str) -> tuple[list[tuple[int, list[str]]], int]:
    """Each row with its line, and which is the header: the first of those with most measures."""
    found = []
    for delimiter in ",;\t|":
        lines = io.StringIO(text.rstrip("\x1a"), newline=None)
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        rows = [(line, cells) for line, cells in rows if any(cells) and cells[0][:2] != "# "]
        for start, (_, cells) in enumerate(rows):
            if measures := sum(bool(measure_of(cell)) for cell in cells):
                found.append(((measures, sum(map(bool, cells)), -start), (rows, start)))
    if not found:
        raise TableError(f"no row names a measure; head a column with one of {CHOICES}")
    return max(found, key=lambda each: each[0])[1]


def _refuse_second_header(lines: Sequence[tuple[int, list[str]]], header: Sequence[str]) -> None:
    has_header = has_values = False
    for line, cells in lines:
        if any(is_number(cell) or (cell and _NO_VALUE.fullmatch(plain(cell))) for cell in cells):
            has_values = has_header
        elif any(cells[1:]) and (cells[0] == header[0] != "" or any(map(measure_of, cells))):
            if has_values:
                raise TableError(f"line {line} is a second header; join the panels under one")
            has_header = True


def _row(line: int, header: Sequence[str], cells: Sequence[str]) -> Row:
    columns = list(zip_longest(header, cells, fillvalue=""))
    is_numbered = not header[0] and cells[0].isdecimal()  # as R and pandas write a table
    if unnamed := [cell for name, cell in columns[is_numbered:] if cell and not name]:
        raise TableError(
            f"line {line} has {unnamed[0]!r} in a column with no name; name or delete that column "
            "(in R, give row.names = FALSE), or write decimal points for commas"
        )
    named = {name: "" if cell == "NA" else cell for name, cell in columns if name}  # R's empty cell
    keys = {name: cell for name, cell in named.items() if not measure_of(name)}
    values = {name: _value(line, name, cell) for name, cell in named.items() if name not in keys}
    return Row(line, keys, values, is_numbered)


def _value(line: int, name: str, typed: str) -> Decimal | None:
    text = plain(typed).removeprefix("'")
    if _NO_VALUE.fullmatch(text):
        return None
    if not is_number(typed):
        raise TableError(
            f"line {line} has {typed!r} for {name}; write just the number, or leave it empty"
        )
    value = Decimal(text.removesuffix("%").replace(",", ".")).scaleb(-2 if "%" in text else 0)
    if measure(name).error is Error.RATE and not 0 <= value <= 1:
        raise TableError(f"line {line} has {typed} for {name}; write a share, as 0.05 or 5%")
    if measure(name).is_spread and value < 0:
        raise TableError(f"line {line} has {typed} for {name}, which cannot be negative")
    return value


def rounding_steps(column: Sequence[Decimal | None], name: str) -> list[float]:
    """The step to which each value of the measure `name` was rounded.

    A spreadsheet drops trailing zeros. So a value is taken to have had as many decimals as the
    column's longest, or two if none has any. But a column may be rounded to significant digits
    instead, so no value gets more of those than the longest has, unless it is a rate or one digit.
    """
    given = [value.as_tuple() for value in column if value is not None]
    finest = min((int(each.exponent) for each in given if int(each.exponent) < 0), default=-2)
    digits = max((len(each.digits) for each in given), default=0)

    def exponent(value: Decimal | None) -> int:
        if not value or measure(name).error is Error.RATE:
            return finest
        kept = digits if len(value.as_tuple().digits) > 1 else max(digits, 3)
        return max(finest, value.adjusted() + 1 - kept)

    return [10.0 ** exponent(value) for value in column]
