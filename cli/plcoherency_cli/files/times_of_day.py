"""Times of day that come without a date: which day they fall on, and which way they run."""

from pathlib import Path
from typing import Any

import numpy as np

from plcoherency_cli.files.clocks import HOUR
from plcoherency_cli.files.dates import (
    COMPACT_TIME,
    MICROSECONDS,
    NO_DATE,
    TIME,
    Times,
    parse_dates,
)
from plcoherency_cli.files.numbers import refuse_cells
from plcoherency_cli.files.spacing import interval_of
from plcoherency_cli.files.stamps import is_even
from plcoherency_cli.files.table import Table

_TIME_OF_DAY = rf"(?i)([01]?\d|2[0-4]):[0-5]\d(:[0-5]\d|$|[^:.,\d])|{COMPACT_TIME.pattern}"
WHOLE_DAY = 24 * HOUR


def times_of_day(table: Table, column: int) -> Times:
    text, place = table.text(column).str.strip("[]"), table.place(column)
    problem = "is not a time of day, such as 09:30:00; correct it, or give the times in seconds"
    refuse_cells(text, place, ~text.str.match(_TIME_OF_DAY), problem)
    return parse_dates(f"{NO_DATE} " + text, place, None, joining=False)


def on_one_day(clocks: list[Times]) -> list[Times] | None:
    """The same times within 24 hours, which may pass midnight. None if they leave the day open."""
    # The 24 hours start at midnight, or else where one of the recordings does.
    ends = [each.instants[row] for each in clocks for row in (0, -1)]
    ends += [_after_longest_gap(each) for each in clocks if _is_shuffled(each)]
    for start in (np.datetime64(NO_DATE, "us"), *ends):
        moved = [_after(start, each) for each in clocks]
        if all(map(_is_one_recording, clocks, moved)):
            return moved
    return None


def orders_the_rows(*clocks: Times) -> bool:
    """Whether each row of each has a time of its own, within 24 hours."""
    placed = on_one_day(list(clocks))
    return placed is not None and not any(each.repeat for each in placed)


def runs_backwards(times: Times, share: float = 0.75) -> bool:
    """Whether over a `share` of the steps go back, though the times may go round the clock.

    Both limits are judgements. A quarter of the steps may go the other way, as at the end of each
    day. And a step back of over three hours may be one forwards, as from one high tide to the next.
    """
    steps = _shortest_steps(times.instants)
    back = (steps < 0) & (steps >= -3 / 24)
    return bool(back.sum() > share * np.count_nonzero(steps))


def note_on_order(path: Path, column: str, taken: str) -> str:
    return (
        f"{path}: the times in '{column}' repeat or do not run in order within 24 hours, so the "
        f"rows were taken {taken}, and no gaps were sought; add dates to have the order checked"
    )


def note_on_minutes(table: Table, columns: list[int], times: Times | None) -> str | None:
    """A record with a row every second, stamped 12:30, looks like one with a row every minute."""
    if times is None or not times.undated:
        return None
    cell = table.only(table.frame.index[:1]).text(columns[0]).iloc[0].strip("[]")
    parts = TIME.fullmatch(cell)
    if not parts or parts["second"] or parts["half"] or parts["zone"]:
        return None
    if interval_of(Times(np.unique(times.local))).step != MICROSECONDS["minute"]:
        return None
    return (
        f"{table.path}: times such as {cell} were read as hours and minutes; if they are minutes "
        "and seconds, every duration here is 60 times too long, so write them as 00:MM:SS"
    )


def _after(start: np.datetime64, times: Times) -> Times:
    shift = (start - times.instants) + (times.instants - start) % WHOLE_DAY
    return Times(times.local + shift, None if times.utc is None else times.utc + shift)


def _after_longest_gap(times: Times) -> Any:
    instants = np.sort(times.instants)
    return instants[np.argmax(np.diff(instants, prepend=instants[-1] - WHOLE_DAY))]


def _is_one_recording(given: Times, moved: Times) -> bool:
    """In order, with no long gap at midnight, which could as well be a jump to another day."""
    if moved.ordered:
        steps = np.diff(moved.instants)
        return bool((np.abs(steps[steps != np.diff(given.instants)]) <= HOUR).all())
    # Shuffled rows do not show where they start, so no gap may be a likelier place for that.
    longest_gap = np.diff(np.sort(moved.instants)).max()
    return _is_shuffled(moved) and longest_gap <= max(WHOLE_DAY - np.ptp(moved.instants), HOUR)


def _is_shuffled(times: Times) -> bool:
    """Whether sorting gives an even grid, and mends a tenth of the steps or more.

    Fewer breaks, by judgement, may lie between sessions on different days. Uneven times must
    step back and forth.
    """
    if times.ordered or times.repeat:
        return False
    if not is_even(times):
        return runs_backwards(times, 1 / 3) and not runs_backwards(times)
    return _breaks(times.instants) - _breaks(np.sort(times.instants)) > len(times.local) / 10


def _breaks(instants: Any) -> int:
    """How many steps are unlike the usual one."""
    steps = _shortest_steps(instants)
    usual = np.median(steps)
    return int((np.abs(steps - usual) > abs(usual) / 2).sum())


def _shortest_steps(instants: Any) -> Any:
    """In days, the shorter way round the clock. Half a day counts as forwards."""
    half = WHOLE_DAY / 2
    return (half - (half - np.diff(instants)) % WHOLE_DAY) / WHOLE_DAY
