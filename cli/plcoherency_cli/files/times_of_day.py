"""Times of day with no date. Series are joined on them if all fit within the same 24 hours."""

from dataclasses import replace

import numpy as np

from plcoherency import DataError
from plcoherency_cli.files.clocks import HOUR
from plcoherency_cli.files.dates import NO_DATE, Times
from plcoherency_cli.files.selection import Part


def within_one_day(parts: list[Part], notes: list[str]) -> list[Part]:
    """Put those that pass midnight on two days, and refuse any that need more."""
    clocks = [part.times for part in parts if part.times is not None and part.times.undated]
    if len(clocks) < len(parts):
        return parts
    # The 24 hours start at midnight, or else where one of the recordings does.
    ends = [each.instants[row] for each in clocks for row in (0, -1)]
    for start in (np.datetime64(NO_DATE, "us"), *ends):
        moved = [_after(start, each) for each in clocks]
        if all(map(_is_one_recording, clocks, moved)):
            notes.append("the times have no date, so all were taken to lie within one day or night")
            return [replace(part, times=each) for part, each in zip(parts, moved, strict=True)]
    raise DataError(
        f"the times in {' and '.join(dict.fromkeys(str(part.path) for part in parts))} have no "
        "date, and do not run in order within 24 hours; add a column of dates, or keep the same "
        "day of each series"
    )


def _after(start: np.datetime64, times: Times) -> Times:
    shift = (start - times.instants) + (times.instants - start) % (24 * HOUR)
    return Times(times.local + shift, None if times.utc is None else times.utc + shift)


def _is_one_recording(given: Times, moved: Times) -> bool:
    """In order, with no long gap at midnight, which could as well be a jump to another day."""
    steps = np.diff(moved.instants)
    return moved.ordered and bool((np.abs(steps[steps != np.diff(given.instants)]) <= HOUR).all())
