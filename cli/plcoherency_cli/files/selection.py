"""Take the wanted series out of one table."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from plcoherency import DataError
from plcoherency_cli.files import panels
from plcoherency_cli.files.dates import Times
from plcoherency_cli.files.split_dates import Found
from plcoherency_cli.files.stamps import is_even
from plcoherency_cli.files.table import Table
from plcoherency_cli.files.timeline import (
    ELAPSED,
    doubt_about_times,
    is_loose,
    read_times,
    with_times_of_day,
)


@dataclass(frozen=True)
class Part:
    """Series that share their rows: some columns of a file, or of one unit in it."""

    path: Path
    source: str
    names: list[str]
    values: Any  # a row for each name
    lines: Any
    along: str  # what `lines` count in the file: "line" or "column"
    times: Times | None
    time_columns: list[str]
    counter: tuple[float, float] | None

    def __getitem__(self, rows: Any) -> "Part":
        times = None if self.times is None else self.times[rows]
        return replace(self, values=self.values[:, rows], lines=self.lines[rows], times=times)


class Pick(NamedTuple):
    """What one name after --columns means: a column, a unit of a long table, or UNIT:COLUMN."""

    column: int | None
    unit_column: int | None = None
    label: str = ""


def select(
    table: Table,
    wanted: list[str],
    count: int | None,
    spent: Collection[int],
    joining: bool,
    notes: list[str],
) -> list[Part]:
    """With nothing `wanted`, every series, of which there must be `count` if that is given.

    `spent` are the columns that --where has used.
    """
    picks = [_pick(table, name) for name in wanted]
    series = {pick.column for pick in picks if pick.column is not None}
    units = {pick.unit_column for pick in picks if pick.unit_column is not None}
    filled = _without_empty_rows(table)
    found = read_times(filled, series, joining)
    values = _value_columns(filled, {*(found[0] if found else ()), *spent, *units})
    if not units:
        picks = _every_unit(filled, found, series, values, count, notes)
    found = _usable_times(filled, found, series, joining, bool(picks), notes)
    table = filled if found else table  # without times, an empty row is a missing value
    if not picks:
        chosen = [table.find(name) for name in wanted] or _counted(table, values, count)
        return [_part(table, found, chosen, joining, notes)]
    parts = []
    for pick in picks:
        rows, column = _rows_and_column(table, found, pick, picks, values)
        own = (found[0], found[1][rows]) if found else None
        part = _part(table.only(rows), own, [column], joining, notes)
        name = pick.label if len(series) < 2 else f"{pick.label}:{part.names[0]}"
        parts.append(replace(part, source=f"{pick.label!r} in {table.path}", names=[name]))
    return parts


def _value_columns(table: Table, taken: set[int]) -> list[int]:
    numeric = (column for column, kind in enumerate(table.kinds) if kind == "number")
    return [column for column in numeric if column not in taken and not _is_label(table, column)]


def _every_unit(
    table: Table,
    found: Found | None,
    series: set[int],
    values: list[int],
    count: int | None,
    notes: list[str],
) -> list[Pick]:
    """The units of a panel, if the table is one. It is refused if the user has yet to choose."""
    columns, times = found or ([], None)
    unit = panels.unit_column(table, times, {*columns, *series}, notes)
    if unit is None:
        return []
    values = sorted(series) or [column for column in values if column != unit]
    if count or len(values) != 1:
        sure = found and found[1].repeat and (table.is_unit(unit) or not is_loose(table, *found))
        raise panels.refusal(table, unit, values, bool(sure))
    return [Pick(values[0], unit, label) for label in table.labels(unit)[1]]


def _usable_times(
    table: Table,
    found: Found | None,
    series: set[int],
    joining: bool,
    has_units: bool,
    notes: list[str],
) -> Found | None:
    """A join needs any times that there are, and one table only those that tell its rows apart."""
    if joining or has_units:
        found = with_times_of_day(table, found)
    elif found and is_loose(table, *found):
        notes.append(
            f"{table.path}: several rows share each time in {table.listing(found[0])}, so the rows "
            "were taken as they stand"
        )
        return None
    if not found and not table.options.ignore_dates:
        notes += filter(None, [doubt_about_times(table, series, joining)])
    return found


def _rows_and_column(
    table: Table, found: Found | None, pick: Pick, picks: list[Pick], values: list[int]
) -> tuple[Any, int]:
    """Where a unit's series stands. A unit that is a panel itself is refused."""
    if pick.unit_column is None or (pick.column is None and len(values) != 1):
        example = f"{next(p.label for p in picks if p.label)}:{table.name((values or [0])[0])}"
        raise DataError(
            f"the numeric columns of {table.path} are {table.listing(values)}; give --columns "
            f"a unit and a column for each series, such as {example}"
        )
    rows = panels.rows_of(table, pick.unit_column, pick.label)
    column = values[0] if pick.column is None else pick.column
    if found and (times := found[1][rows]).repeat:
        unit = table.only(rows)
        if (other := panels.unit_column(unit, times, {*found[0], column}, [])) is not None:
            raise panels.refusal(unit, other, [], repeats=True)
    return rows, column


def _part(
    table: Table, found: Found | None, chosen: list[int], joining: bool, notes: list[str]
) -> Part:
    columns, times = found or ([], None)
    notes.extend(filter(None, map(table.note_on_marks, chosen)))
    return Part(
        path=table.path,
        source=str(table.path),
        names=list(map(table.name, chosen)),
        values=np.array([table.numbers(column).to_numpy() for column in chosen]),
        lines=table.frame.index.to_numpy(),
        along="column" if table.turned else "line",
        times=times,
        time_columns=list(map(table.name, columns)),
        counter=_counter(table, chosen) if joining and not found else None,
    )


def _pick(table: Table, wanted: str) -> Pick:
    if not table.matches(wanted):
        label, _, name = wanted.rpartition(":")
        readings = [(wanted, None), *[(label, column) for column in table.matches(name)[:1]]]
        named = [c for c in table.frame if table.is_unit(c)]
        units = named + [c for c in table.frame if table.kinds[c] == "text"]
        # A column of whole numbers can name the units too.
        units += [c for c in table.frame if table.frame[c].dtype.kind in "iu"]
        for label, column in readings:
            for unit in units:
                rows = panels.rows_of(table, unit, label).sum() if label else 0
                if rows > 3 and table.frame[unit].nunique() * rows >= len(table.frame) / 10:
                    return Pick(column, unit, label)
        for unit in named[:1]:
            raise DataError(
                f"{table.path} has no column '{wanted}', and no such unit; its columns are "
                f"{table.listing(list(table.frame))}, and '{table.name(unit)}' holds "
                f"{panels.listed(table.labels(unit)[1])}"
            )
    return Pick(table.find(wanted))


def _without_empty_rows(table: Table) -> Table:
    empty = table.frame
    for column in sorted(table.frame, key=lambda column: table.frame[column].dtype == object):
        cells = empty[column]
        empty = empty[cells.str.strip() == "" if cells.dtype == object else cells.isna()]
        if empty.empty:
            return table
    if len(empty) == len(table.frame):
        raise DataError(f"{table.path} has no row of numbers; check the file")
    return table.only(table.frame.index.difference(empty.index))


def _counter(table: Table, series: list[int]) -> tuple[float, float] | None:
    """The ends of a first column that climbs evenly, as the seconds of a recording do."""
    if 0 in series or table.options.ignore_dates or _is_label(table, 0):
        return None
    first = table.rough(0)
    even = np.isfinite(first).all() and (np.diff(first) > 0).all() and is_even(Times(first))
    return (first[0], first[-1]) if even else None


def _is_label(table: Table, column: int) -> bool:
    """Numbers that are no series: the only station's, or the row numbers of pandas and R."""
    cells = table.frame[column]
    if table.is_named(column, ELAPSED):  # times that are too coarsely rounded to be used
        return bool(cells.is_monotonic_increasing)
    if table.is_unit(column):
        return bool(cells.nunique() == 1)
    if column or not table.headers or table.names(0):
        return False
    return cells.dtype.kind in "iu" or bool(table.text(0).str.fullmatch(r"\d*").all())


def _counted(table: Table, values: list[int], count: int | None) -> list[int]:
    if not values or count not in (None, len(values)):
        remedy = "name one column of each file" if count == 1 else "name two"
        if len(values) < 2 and count != 1:
            remedy = "give a second file, or name two columns"
        raise DataError(
            f"the numeric columns of {table.path} are {table.listing(values)}; "
            f"{remedy} with --columns A B"
        )
    return values
