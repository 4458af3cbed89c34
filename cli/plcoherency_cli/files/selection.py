"""Take the wanted series out of one table."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from plcoherency import DataError
from plcoherency_cli.files import panels
from plcoherency_cli.files.dates import Times
from plcoherency_cli.files.stamps import is_even
from plcoherency_cli.files.table import Table
from plcoherency_cli.files.timeline import doubt_about_times, is_loose, read_times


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


def select(
    table: Table,
    wanted: list[str],
    count: int | None,
    spent: Collection[int],
    joining: bool,
    notes: list[str],
) -> list[Part]:
    """With nothing `wanted`, every series, of which there must be `count` if that is given."""
    picks = [_pick(table, name) for name in wanted]
    series = {column for column, _, _ in picks if column is not None}
    units = {unit for _, unit, _ in picks if unit is not None}
    whole, table = table, _without_empty_rows(table)
    columns, times = read_times(table, series, joining) or ([], None)
    values = [
        column
        for column, kind in enumerate(table.kinds)
        if kind == "number" and column not in {*columns, *spent, *units}
        if not _is_label(table, column)
    ]
    loose = times is not None and is_loose(table, columns, times)
    if (
        not units
        and (unit := panels.unit_column(table, times, {*columns, *series}, notes)) is not None
    ):
        values = sorted(series) or [column for column in values if column != unit]
        if count or len(values) != 1:
            repeats = times is not None and times.repeat
            raise panels.refusal(
                table, unit, values, repeats and (table.is_unit(unit) or not loose)
            )
        picks, units = [(values[0], unit, label) for label in table.labels(unit)[1]], {unit}
    if loose and not units and not joining:
        notes.append(
            f"{table.path}: several rows share each time in {table.listing(columns)}, so the rows "
            "were taken as they stand"
        )
        columns, times = [], None
    elif times is None and not table.options.ignore_dates:
        notes += filter(None, [doubt_about_times(table, series, joining)])
    table = whole if times is None else table
    lines, time_names = table.frame.index.to_numpy(), list(map(table.name, columns))

    def part(source: str, names: list[str], chosen: list[int], rows: Any) -> Part:
        subset = table if isinstance(rows, slice) else table.only(rows)
        numbers = np.array([subset.numbers(column).to_numpy() for column in chosen])
        own = None if times is None else times[rows]
        counter = _counter(subset, chosen) if joining and own is None else None
        notes.extend(filter(None, (subset.note_on_marks(column) for column in chosen)))
        along = "column" if table.turned else "line"
        return Part(
            table.path, source, names, numbers, lines[rows], along, own, time_names, counter
        )

    if not units:
        chosen = [table.find(name) for name in wanted] or _counted(table, values, count)
        return [part(str(table.path), list(map(table.name, chosen)), chosen, slice(None))]
    parts = []
    for column, unit, label in picks:
        if unit is None or (column is None and len(values) != 1):
            example = f"{next(p[2] for p in picks if p[2])}:{table.name((values or [0])[0])}"
            raise DataError(
                f"the numeric columns of {table.path} are {table.listing(values)}; give --columns "
                f"a unit and a column for each series, such as {example}"
            )
        rows = panels.rows_of(table, unit, label)
        name = label if len(series) < 2 else f"{label}:{table.name(column or 0)}"
        column = values[0] if column is None else column
        if times is not None and times[rows].repeat:
            rest = table.only(rows)
            if (other := panels.unit_column(rest, times[rows], {*columns, column}, [])) is not None:
                raise panels.refusal(rest, other, [], repeats=True)
        parts.append(part(f"{label!r} in {table.path}", [name], [column], rows))
    return parts


def _pick(table: Table, wanted: str) -> tuple[int | None, int | None, str]:
    """A column, a unit of a long table, or UNIT:COLUMN: the column, the units' column, the unit."""
    if not table.matches(wanted):
        label, _, name = wanted.rpartition(":")
        readings = [(wanted, None), *[(label, column) for column in table.matches(name)[:1]]]
        named = [c for c in table.frame if table.is_unit(c)]
        units = named + [c for c in table.frame if table.kinds[c] == "text"]
        # Unnamed numbers are units only if they are few.
        units += [c for c in table.frame if table.frame[c].dtype.kind in "iu"]
        for label, column in readings:
            for unit in units:
                rows = panels.rows_of(table, unit, label).sum() if label else 0
                if rows > 3 and table.frame[unit].nunique() * rows >= len(table.frame) / 10:
                    return column, unit, label
        for unit in named[:1]:
            raise DataError(
                f"{table.path} has no column '{wanted}', and no such unit; its columns are "
                f"{table.listing(list(table.frame))}, and '{table.name(unit)}' holds "
                f"{panels.listed(table.labels(unit)[1])}"
            )
    return table.find(wanted), None, ""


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
    """The unnamed counter that pandas and R write first, or the number of the only station."""
    cells = table.frame[column]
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
