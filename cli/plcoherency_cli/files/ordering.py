"""Put rows in time order. A repeated time is refused, unless a clock was put back."""

import shlex
from dataclasses import replace

import numpy as np
import pandas as pd

from plcoherency import DataError
from plcoherency_cli.files.clocks import repeating_zones, second_pass
from plcoherency_cli.files.dates import Times
from plcoherency_cli.files.options import ignoring_dates
from plcoherency_cli.files.selection import Part
from plcoherency_cli.files.spacing import days_of, format_time
from plcoherency_cli.files.times_of_day import (
    note_on_order,
    on_one_day,
    orders_the_rows,
    runs_backwards,
)


def in_order(parts: list[Part], named: bool, notes: list[str]) -> list[Part]:
    """Times that have no date move rows only if the user has `named` their column."""
    parts = _on_local_clock(_within_one_day(parts, named, notes), notes)
    return [_sorted(part, named, len(parts) > 1, notes) for part in parts]


def _two_readings(part: Part, joining: bool) -> DataError:
    assert part.times is not None
    column = part.time_columns[0]
    series = "" if part.times.dated else ", and name the series with --columns"
    return DataError(
        f"{part.source}: the times in '{column}' have no date and do not run forwards, so the rows "
        "may be out of order, or the column may be a countdown or a duration",
        f"give --date-column {shlex.quote(column)} to sort the rows by it, or "
        f"{ignoring_dates(joining)}{series}",
    )


def _within_one_day(parts: list[Part], named: bool, notes: list[str]) -> list[Part]:
    """Where times have no date, put those that pass midnight on two days, and refuse more days.

    One file's times that run backwards still give the rows' order, if they give nothing else.
    """
    clocks = [part.times for part in parts if part.times is not None and part.times.undated]
    if len(clocks) < len(parts):
        return parts
    files = list(dict.fromkeys(str(part.path) for part in parts))
    if len(files) == 1 and all(map(runs_backwards, clocks)) and not orders_the_rows(*clocks):
        if not named:
            raise _two_readings(parts[0], len(parts) > 1)
        notes.append(note_on_order(parts[0].path, parts[0].time_columns[0], "in reverse"))
        return [replace(part[::-1], times=None) for part in parts]
    if placed := on_one_day(clocks):
        notes.append("the times have no date, so all were taken to lie within one day or night")
        return [replace(part, times=each) for part, each in zip(parts, placed, strict=True)]
    raise DataError(
        f"the times in {' and '.join(files)} have no date, and do not run in order within 24 "
        "hours; add a column of dates, or keep the same day of each series"
    )


def _on_local_clock(parts: list[Part], notes: list[str]) -> list[Part]:
    """Tell the two passes of autumn's repeated hour apart, by a zone whose changes fit them."""
    zones = {index: repeating_zones(part.times) for index, part in enumerate(parts)}
    repeating = [index for index in zones if zones[index]]
    if not repeating:
        return parts
    first = parts[repeating[0]]
    assert first.times is not None
    hour = format_time(first.times.local[second_pass(first.times.local)][0])
    problem = f"{first.source} seems to be in local clock time, as {hour} comes twice"
    remedy = "give time zones in every file, as in 2020-01-31 09:30+01:00"
    if any(part.times and part.times.utc is not None for part in parts):
        raise DataError(f"{problem}, and only one of the files gives time zones", remedy)
    for zone in sorted(set.intersection(*(zones[index] for index in repeating))):
        placed = [each for part in parts if (each := _in_zone(part, zone))]
        if len(placed) == len(parts):
            notes.append(f"{problem}; both passes of such an hour were kept, in the rows' order")
            return placed
    if len(parts) > 1 and any(_in_zone(first, zone) for zone in zones[repeating[0]]):
        raise DataError(f"{problem}, but the other series do not follow that clock", remedy)
    return parts


def _in_zone(part: Part, zone: str) -> Part | None:
    """None if the part has readings in the hour that the zone skips, or repeats other times."""
    if part.times is None or not part.times.dated:
        return part
    local = part.times.local
    if days_of(Times(np.sort(local))) is not None:  # daily rows are joined by day, in any zone
        return part
    placed = pd.DatetimeIndex(local).tz_localize(zone, ~second_pass(local), nonexistent="NaT")
    utc = placed.tz_convert(None).to_numpy("datetime64[us]")
    skipped = np.isnat(utc)  # some publishers keep an empty row for that hour
    if not np.isnan(part.values[:, skipped]).all() or not placed[~skipped].is_unique:
        return None
    return replace(part, times=Times(local, utc, zone_inferred=True))[~skipped]


def _sorted(part: Part, named: bool, joining: bool, notes: list[str]) -> Part:
    if part.times is None or (part.times.instants[1:] > part.times.instants[:-1]).all():
        return part
    times = part.times.instants
    if (repeated := pd.Index(times).duplicated()).any():
        time = times[repeated.argmax()]
        first, second = part.lines[times == time][:2]
        sorting = "" if (times[1:] >= times[:-1]).all() else "sort them oldest first and "
        raise DataError(
            f"{part.source}: duplicate date {format_time(time)} on {part.along}s {first} and "
            f"{second}; {repeated.sum():,} row(s) repeat a time. If they are separate readings, "
            f"such as two beats in one second, write the times more finely, or {sorting}"
            f"{ignoring_dates(joining)}. If a reading was logged twice, delete the copy"
        )
    if not named and (part.times.undated or not part.times.dated):
        raise _two_readings(part, joining)
    if part.times.short_years and (rises := times[1:] > times[:-1]).any():
        raise DataError(
            f"{part.source}, {part.along} {part.lines[1 + np.argmax(rises != rises[0])]}: the "
            "dates have two-digit years and are out of order; write the years in full"
        )
    notes.append(f"{part.path}: the rows were put in time order")
    return part[np.argsort(times, kind="stable")]
