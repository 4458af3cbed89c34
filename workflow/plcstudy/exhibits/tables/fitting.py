"""Make a table fit the line of a standard article, by an estimate of each cell's width.

Text is wrapped, errors move below their values, and at last the columns go on in a further part.
Widths are in units of the width of a digit.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, takewhile

from plcstudy.exhibits.tables.block import Block
from plcstudy.exhibits.tables.latex_text import width

# In \footnotesize, the line of the article class holds 81 digits at 10pt and 78 at 11pt or 12pt.
LINE = 77.5
# One of its two columns holds 53 at 10pt, and 45 at 12pt.
COLUMN = 45
# The least and the most space between columns.
TIGHT, LOOSE = 0.8, 3.0
# A wider label is wrapped, as are a row's labels if they would leave no room for three numbers.
LABEL, ALL_LABELS = 38, 50


def fitted(block: Block, may_split: bool = True) -> list[Block]:
    """The table's parts. Errors stay beside their values unless that takes more parts."""
    versions = [block, _stacked(block)] if block.has_errors else [block]
    count = len(block.columns)
    version = min(versions, key=lambda each: len(list(_parts(each, count))))
    if not may_split:
        return [version]
    # Parts of one size, so that no last group stands alone beside a full table.
    fewest = len(list(_parts(version, count)))
    splits = (list(_parts(version, most)) for most in range(math.ceil(count / fewest), count + 1))
    return next(parts for parts in splits if len(parts) <= fewest)


def spans(block: Block, depth: int) -> Iterator[tuple[str, slice]]:
    """Each heading in that row of headings, with the columns below it."""
    start = 0
    for path, columns in groupby(block.columns, key=lambda path: path[: depth + 1]):
        stop = start + len(list(columns))
        yield path[-1], slice(start, stop)
        start = stop


def widths(block: Block) -> tuple[list[float], list[float]]:
    """The widths of the columns of labels, and those of the columns of numbers."""
    unwrapped = _widths(block, wrap_headings=False)
    return unwrapped if spare(*unwrapped) >= TIGHT else _widths(block, wrap_headings=True)


def spare(labels: list[float], numbers: list[float], line: float = LINE) -> float:
    """The room that is left for each gap between columns."""
    return (line - sum(labels) - sum(numbers)) / max(len(labels) + len(numbers) - 1, 1)


def is_narrow(block: Block) -> bool:
    """Whether it fits one column of two."""
    banners = (row[0] for row in block.rows if block.has_banner)
    return spare(*widths(block), COLUMN) >= TIGHT and all(width(b) < COLUMN - 5 for b in banners)


def spacing(block: Block) -> str:
    """TeX spaces the columns to suit its line. A digit is half an em, and tabcolsep half a gap."""
    found = [each for part in widths(block) for each in part]
    ems, gaps = sum(found) / 2, max(len(found) - 1, 1)
    return (
        rf"\footnotesize\ifdim\linewidth<{ems + gaps * TIGHT / 2:.1f}em\scriptsize\fi"
        rf"\tabcolsep=\dimexpr(\linewidth-{ems:.1f}em)/{2 * gaps}\relax"
        rf"\ifdim\tabcolsep<{TIGHT / 4}em\tabcolsep={TIGHT / 4}em\relax\fi"
        rf"\ifdim\tabcolsep>{LOOSE / 4}em\tabcolsep={LOOSE / 4}em\relax\fi"
    )


def _widths(block: Block, wrap_headings: bool) -> tuple[list[float], list[float]]:
    header = [*block.labels, *(path[-1] for path in block.columns)]
    is_one_group = len({path[:-1] for path in block.columns}) == 1 < len(block.columns[0])
    if wrap_headings and (block.has_errors or is_one_group):  # where room is shortest
        header = [max(heading.split(), key=width, default="") for heading in header]
    found = [
        min(max(map(width, column)), LABEL) for column in zip(header, *block.rows, strict=True)
    ]
    labels, numbers = found[block.has_banner : len(block.labels)], found[len(block.labels) :]
    while sum(labels) > ALL_LABELS:
        labels[labels.index(max(labels))] -= 1
    for depth in reversed(range(len(block.columns[0]) - 1)):
        for heading, below in spans(block, depth):
            words = heading.split() if wrap_headings else [heading]
            room = LINE - sum(labels) - TIGHT * (len(labels) + len(numbers[below]) - 1)
            needed = min(max(map(width, words), default=0), LABEL, room)
            # As in TeX, the last column takes what a heading needs beyond its columns.
            numbers[below.stop - 1] += max(needed - sum(numbers[below]), 0)
    return labels, numbers


def _stacked(block: Block) -> Block:
    """Each row is followed by one with the same labels, and its errors."""
    first, rows = len(block.labels), []
    for row in block.rows:
        values, _, errors = zip(*(number.partition(" ") for number in row[first:]), strict=True)
        rows += [[*row[:first], *values], [*row[:first], *errors]]
    return replace(block, rows=rows)


def _parts(block: Block, most: int) -> Iterator[Block]:
    """Parts of at `most` so many columns that fit, cut between the outermost groups possible."""

    def fits(stop: int) -> bool:
        return stop - start <= most and spare(*widths(_part(block, start, stop))) >= TIGHT

    def shared_headings(stop: int) -> int:
        pairs = zip(block.columns[stop - 1], [*block.columns, ()][stop], strict=False)
        return len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))

    start = 0
    while start < len(block.columns):
        stops = [start + 1, *takewhile(fits, range(start + 2, len(block.columns) + 1))]
        stop = min(reversed(stops), key=shared_headings)
        if (part := _part(block, start, stop)).rows:
            yield part
        start = stop


def _part(block: Block, start: int, stop: int) -> Block:
    first = len(block.labels)
    kept, is_whole = slice(first + start, first + stop), stop - start == len(block.columns)
    return replace(
        block,
        columns=block.columns[start:stop],
        rows=[row[:first] + row[kept] for row in block.rows if is_whole or any(row[kept])],
    )
