"""Times written as numbers, and how to tell them from numbers that are not times."""

from typing import Any

import numpy as np

from plcoherency_cli.files.dates import DAY, Times, assembled
from plcoherency_cli.files.spacing import interval_of

# By their length: the parts that follow the year, and the digits of each.
_CLOCK = {"month": 2, "day": 2, "hour": 2, "minute": 2, "second": 2}
_COMPACT = {4 + 2 * n: dict(list(_CLOCK.items())[:n]) for n in range(6)} | {7: {"day of year": 3}}


def from_numbers(numbers: Any, name: str) -> Times:
    """Read a numeric time column as the dates that its size and name imply, or leave it be."""
    low, high = float(numbers.min()), float(numbers.max())
    if 1000 <= low <= high < 2201:
        return Times(numbers) if "time" in name else _from_years(numbers)
    digits = len(f"{high:.0f}")
    if digits in _COMPACT and 1000 <= low / 10 ** (digits - 4) <= high / 10 ** (digits - 4) < 2201:
        rest, parts = numbers.astype(np.int64), {}
        for part, size in reversed(_COMPACT[digits].items()):
            rest, parts[part] = np.divmod(rest, 10**size)
        times = assembled(parts | {"year": rest})
        if (numbers % 1 == 0).all() and not np.isnat(times).any():
            return Times(times)
    if "dat" in name and 10_000 <= low <= high <= 80_000:  # a spreadsheet's day count
        seconds = np.round(numbers * 86_400).astype("timedelta64[s]")
        return Times(np.datetime64("1899-12-30", "us") + seconds)
    for per_second in (1, 1e3, 1e6, 1e9):
        if 1e8 <= max(high, -low) / per_second <= 5e9:
            utc = np.round(numbers * (1e6 / per_second)).astype(np.int64)
            if low / per_second >= 1e8 or (low and not (utc % DAY).any()):
                return Times(utc.view("datetime64[us]"), utc.view("datetime64[us]"))
    return Times(numbers)


def _from_years(numbers: Any) -> Times:
    """Whole years, 1990.01 to 1990.12, or months as fractions of a year."""
    years, rest = np.divmod(numbers, 1)
    hundredths, twelfths = np.round(100 * rest, 6), np.floor(12 * rest + 0.1) + 1
    if not rest.any() or (rest == 0.5).all():
        months = np.ones(len(rest))
    elif np.isin(hundredths, range(1, 13)).all():
        months = hundredths
    elif np.ptp(12 * rest - twelfths) < 0.15 and twelfths.max() <= 12:
        months = twelfths
    else:
        return Times(numbers)
    return Times(assembled({"year": years.astype(int), "month": months.astype(int)}))


def runs_one_way(values: Any) -> bool:
    """As times do, even those of several units one after the other."""
    up, down = (values[1:] > values[:-1]).sum(), (values[1:] < values[:-1]).sum()
    return bool(max(up, down) >= max(0.9 * (up + down), 1))


def is_even(times: Times) -> bool:
    """Whether the values lie on a grid as a clock's do, in whatever order the rows are."""
    distinct, counts = np.unique(times.local, return_counts=True)
    if len(distinct) < 13 or not (runs_one_way(times.local) or counts.min() == counts.max()):
        return False
    interval = interval_of(Times(distinct))
    if times.utc is None:
        return interval.regular
    # Large round numbers can pass for an epoch, but their steps do not fit the day.
    steps: Any = np.diff(distinct.view(np.int64))
    if interval.step >= DAY:
        whole_days = np.abs((steps / DAY + 0.5) % 1 - 0.5) < 1e-3
        return interval.regular and bool(whole_days.mean() > 0.8)
    return interval.regular and DAY % interval.step == 0
