"""Decode a text file, find its delimiter, and split those of its rows that are asked for."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from plcoherency import DataError
from plcoherency_cli.files.dates import COMPACT_TIME, TIME, spelling, start_of
from plcoherency_cli.files.numbers import (
    UNCALCULATED,
    is_missing,
    is_number,
    spread_sample,
    unflagged,
)
from plcoherency_cli.files.options import DELIMITERS, ReadOptions

MAX_LINES = 20_000_000
LONGEST_LINE = 500_000
# What a spreadsheet calls a row that sums up the others.
SUMMARY = re.compile(
    r"((grand |sub-?)?totals?|sum|summe|gesamt|mean|average|avg|median|min(imum)?|max(imum)?"
    r"|sd|std|stdev|count):?",
    re.IGNORECASE,
)


class Rows:
    """UTF-8 text that starts and ends with a line break. Row i is line `lines[i]` of the file."""

    def __init__(self, data: bytes, delimiter: str, first_line: int = 1) -> None:
        self.data, self.delimiter = data, delimiter
        self.bytes = np.frombuffer(data, np.uint8)
        self.starts = np.flatnonzero(self.bytes == ord("\n")) + 1
        self.lines = np.arange(first_line, first_line + len(self))
        if b'"' in data and (self.count(self.bytes == ord('"')) % 2).any():
            # A quoted cell may run over several lines.
            lines = (line.decode() for line in io.BytesIO(data[1:]))
            reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
            ends = [0, *(reader.line_num for _ in reader)]
            self.starts, self.lines = self.starts[ends], self.lines[ends[:-1]]

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, row: int) -> list[str]:
        return split(self.text(row), self.delimiter)

    def text(self, row: int) -> str:
        return self.data[self.starts[row] : self.starts[row + 1] - 1].decode()

    def count(self, marked: Any) -> Any:
        """How many of the marked bytes each row has."""
        return np.diff(np.searchsorted(np.flatnonzero(marked), self.starts))

    def widths(self) -> Any:
        """The cells in each row, or more if a quoted one holds the delimiter."""
        if self.delimiter != " ":
            return self.count(self.bytes == ord(self.delimiter)) + 1
        blank = self.bytes <= ord(" ")
        return self.count(blank[1:] > blank[:-1])


@lru_cache(4096)
def cell_kind(cell: str) -> str:
    if spelling(cell):
        return "date"
    if is_number(cell) or cell == UNCALCULATED:
        return "number"
    if COMPACT_TIME.fullmatch(cell):  # as likely a code; `read_table` goes by the column's name
        return "text"
    return "time" if TIME.fullmatch(start_of(cell).strip("[]")) else "text"


def column_kind(column: list[str], options: ReadOptions) -> str:
    cells = [cell for cell in column if not is_missing(cell, options)]
    counts = Counter(map(cell_kind, cells))
    if counts["number"] and counts["text"]:  # among numbers, "5 s" is 5 with the flag s
        counts = Counter(cell_kind(unflagged(cell)) for cell in cells)
    if counts["number"] and counts["date"] < 10 * counts["number"]:
        counts["number"] += counts.pop("date", 0)  # some numbers happen to spell a date
    if counts["number"] > counts.total() / 5:  # any text in it is then reported as an error
        return "number"
    return counts.most_common(1)[0][0] if counts else "empty"


def usual_width(rows: Iterable[list[str]]) -> int:
    widths = Counter(len(row) for row in rows if any(row))
    return max(widths, key=lambda width: (widths[width], width), default=0)


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = line.replace("\t", " ").strip()
    quote = "'" if line.count("'") % 2 == 0 and line.lstrip()[:1] == "'" == line[-1] else '"'
    cells = next(csv.reader([line], delimiter=delimiter, quotechar=quote, skipinitialspace=True))
    return list(map(trimmed, cells))


def trimmed(cell: str) -> str:
    cell = cell.strip()
    return cell[1:-1].strip() if cell[:1] == "'" == cell[-1] else cell


def read_rows(path: Path, data: bytes, options: ReadOptions) -> Rows:
    if options.encoding or not data.isascii() or b"\0" in data or data.endswith(b"\x1a"):
        data = _decoded(path, data, options.encoding).encode(errors="replace")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if data.count(b"\n") > MAX_LINES:
        raise DataError(f"{path} has more than the limit of {MAX_LINES:,} lines; keep fewer")
    if max(map(len, io.BytesIO(data)), default=0) > LONGEST_LINE + 1:  # with its line break
        raise DataError(
            f"{path} has a line past the limit of {LONGEST_LINE:,} characters; save it with a row "
            "for each time, and only the columns you need"
        )
    skipped = min(options.skip_lines, MAX_LINES + 1)
    delimiter = DELIMITERS.get(options.delimiter or "", options.delimiter)
    if not skipped and (hint := re.match(rb' *"?sep=(.)"? *\n', data)):  # Excel's own
        delimiter, skipped = delimiter or hint[1].decode(), 1
    data = b"".join([b"\n", *data.split(b"\n", skipped)[skipped:], b"\n"])
    delimiter = delimiter or _detect_delimiter(path, data, options)
    if not delimiter.isascii():  # pandas' fast parser splits on one byte
        data, delimiter = data.replace(delimiter.encode(), b"\x1f"), "\x1f"
    return Rows(data.expandtabs() if delimiter == " " else data, delimiter, skipped + 1)


def _decoded(path: Path, data: bytes, encoding: str | None) -> str:
    import ftfy  # slow to import, and a file in ASCII does not need it

    try:
        text = data.decode(encoding) if encoding else ftfy.guess_bytes(data)[0]
    except (UnicodeError, LookupError) as error:
        raise DataError(f"{path} cannot be decoded ({error}); give its --encoding") from None
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise DataError(
            f"{path} is not a text table (line {line} holds zero bytes); save it as CSV, .xlsx, "
            ".npy, .npz, .mat or Parquet. If it is compressed, unpack it, or end its name in .gz, "
            ".bz2, .xz or .zip. If it is UTF-16 or UTF-32, give --encoding, such as utf-16-le"
        )
    return text


def _detect_delimiter(path: Path, data: bytes, options: ReadOptions) -> str:
    """The one that gives rows of the most even width, with the most numbers and dates."""
    ends = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n"))
    chosen = spread_sample(np.flatnonzero(np.diff(ends) > 1))
    lines = (data[ends[row] + 1 : ends[row + 1]][:10_000].decode(errors="ignore") for row in chosen)
    sample = [line for line in lines if line.strip()]

    def score(delimiter: str) -> tuple[float, bool]:
        rows = [split(line, delimiter) for line in sample]
        width = usual_width(rows)
        cells = [cell for row in rows for cell in row[:50]]
        good = sum(
            cell_kind(unflagged(cell)) != "text" or is_missing(cell, options) for cell in cells
        )
        alike = sum(len(row) == width for row in rows) / max(len(rows), 1)
        return round(good / max(len(cells), 1) * (3 + alike), 1), width > 1

    scores = {delimiter: score(delimiter) for delimiter in DELIMITERS.values()}
    for sure in "\t;|":  # these have no other use in a table
        if scores[sure][1] and scores[sure][0] >= max(scores.values())[0] / 2:
            return sure
    whole = [line.strip() for line in sample if is_number(line.strip())]
    if len(whole) > 0.9 * len(sample):  # every line reads as one number
        headed = len(split(sample[0], ",")) > 1 and not is_number(sample[0].strip())
        if not any("," in line for line in whole) or (options.decimal and not headed):
            return "\t"
        if not headed:
            raise DataError(
                f"{path}: '{next(line for line in whole if ',' in line)}' may be one number or "
                "two; settle it with --decimal comma, --decimal point or --delimiter comma"
            )
    return max(", ", key=lambda delimiter: (scores[delimiter][1], scores[delimiter][0]))
