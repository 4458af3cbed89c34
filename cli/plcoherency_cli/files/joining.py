"""Line up the series of several files, or of several units, on one time axis."""

from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from plcoherency import DataError
from plcoherency_cli.files.dates import DAY, Times
from plcoherency_cli.files.options import ReadOptions, ignoring_dates
from plcoherency_cli.files.resampling import Periods, resampled
from plcoherency_cli.files.selection import Part
from plcoherency_cli.files.spacing import Interval, days_of, format_time, interval_of


@dataclass(frozen=True)
class Joined:
    """A row for each series and a column for each time. `lines` is 0 where a file has no row."""

    values: Any
    lines: list[Any]
    times: Times | None


def join(parts: list[Part], options: ReadOptions, notes: list[str]) -> Joined:
    known = [part.times for part in parts if part.times is not None]
    if len(set(map(_detail, parts))) > 1:
        raise DataError(
            f"only one of the files has dates: none were found in "
            f"{min(parts, key=_detail).source}; add them, or name their columns with "
            f"--date-column, and {ignoring_dates(joining=True)}"
        )
    intervals = [_interval(part) for part in parts] if len(known) > 1 else []
    mixed = bool(intervals) and _differ(parts, intervals, options)
    if options.resample not in (None, "none") and not mixed:
        notes.append("--resample changed nothing, as no series is finer than another")
    if len(parts) == 1:
        return Joined(parts[0].values, [parts[0].lines] * len(parts[0].names), parts[0].times)
    if not known:
        keys = _row_numbers(parts, notes)
    elif mixed and options.resample and options.resample != "none":
        if min(i.step for i in intervals) < max(i.step for i in intervals) < DAY:
            _refuse_mixed_zones(known)
        parts = resampled(parts, intervals, options.resample, options.stamps, notes)
        keys = [part.times.local for part in parts if part.times is not None]
    else:
        keys = _keys(known, 0 if options.resample == "none" else intervals[0].months, notes)
    axis = reduce(pd.Index.union, map(pd.Index, keys)).to_numpy()
    if len(axis) == sum(map(len, keys)):
        spans = " and ".join(f"{format_time(key[0])} to {format_time(key[-1])}" for key in keys[:5])
        raise DataError(f"the series share no dates (they run {spans}); give them the same ones")
    values, lines, local = [], [], axis.copy()
    for part, key in zip(parts, keys, strict=True):
        places = np.searchsorted(axis, key)
        values.append(np.full((len(part.names), len(axis)), np.nan))
        lines += [np.zeros(len(axis), int)] * len(part.names)
        values[-1][:, places], lines[-1][places] = part.values, part.lines
        if part.times is not None and part.times.zone_inferred:
            local[places] = part.times.local
    times = Times(axis) if (local == axis).all() else Times(local, axis, zone_inferred=True)
    return Joined(np.concatenate(values), lines, times if known else None)


def _detail(part: Part) -> int:
    """Rises from no times, through plain numbers and times of day, to dates."""
    if part.times is None:
        return 0
    return 2 if part.times.undated else 3 if part.times.dated else 1


def _interval(part: Part) -> Interval:
    """The interval of the rows with a value: some files pad a monthly series with empty days."""
    assert part.times is not None
    own = interval_of(part.times[~np.isnan(part.values).all(axis=0)])
    every = interval_of(part.times)
    return own if own.regular and own.step >= 4 * every.step else every


def _differ(parts: list[Part], intervals: list[Interval], options: ReadOptions) -> bool:
    order = sorted(range(len(parts)), key=lambda index: intervals[index].step or np.inf)
    fine, coarse = order[0], max(order, key=lambda index: intervals[index].step)
    if intervals[fine].matches(intervals[coarse]):
        return False
    if options.resample is None:
        raise DataError(
            f"{parts[fine].source} has a row every {intervals[fine]}, and {parts[coarse].source} "
            f"every {intervals[coarse]}; bring the finer to the coarser with --resample last (for "
            "prices), mean (for rates) or sum (for totals), or, for readings taken at an instant, "
            "keep the times that coincide with --resample none"
        )
    return True


def _row_numbers(parts: list[Part], notes: list[str]) -> list[Any]:
    counts = [len(part.lines) for part in parts]
    if len(set(counts)) > 1:
        raise DataError(
            f"the series have {' and '.join(f'{count:,}' for count in dict.fromkeys(counts))} rows "
            "and no dates to join on; add a date column, or name it with --date-column"
        )
    if len({part.counter for part in parts} - {None}) > 1:
        raise DataError(
            "the first columns of the files count differently, and may hold times; if they do, "
            "give --date-column 1, and if not, --ignore-dates to pair the rows as they stand"
        )
    notes.append("with no dates to join on, the series were paired row by row")
    return [np.arange(counts[0])] * len(parts)


def _keys(times: list[Times], months: int, notes: list[str]) -> list[Any]:
    days = list(map(days_of, times))
    if any(each is None for each in days):
        _refuse_mixed_zones(times)
        return [each.instants for each in times]
    if not months:
        return days
    # One source stamps a month with its first day, and another with its last or its last weekday.
    periods = Periods(months, 0, True)
    numbers = [periods.number(each.view(np.int64)) for each in days]
    counts = [len(pd.unique(np.concatenate(keys))) for keys in (days, numbers)]
    if counts[0] == counts[1] or any((np.diff(each) == 0).any() for each in numbers):
        return days
    name = {1: "month", 3: "quarter", 12: "year"}.get(months, f"period of {months} months")
    notes.append(f"the series are stamped with different days, and were joined by calendar {name}")
    return [periods.start(each).view("datetime64[us]") for each in numbers]


def _refuse_mixed_zones(times: list[Times]) -> None:
    if len({each.utc is None for each in times}) > 1:
        raise DataError(
            "only one of the files gives time zones (epoch times are in UTC); give them in both, "
            "as in 2020-01-31 09:30Z, or in neither"
        )
