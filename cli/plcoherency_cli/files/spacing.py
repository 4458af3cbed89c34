"""The interval between sorted times, and the words for it and for the gaps."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from plcoherency_cli.clock import Clock
from plcoherency_cli.files.dates import DAY, MICROSECONDS, NO_DATE, Times

MONTH = 30.436875 * DAY
_UNITS = {"year": 12 * MONTH, "month": MONTH, "week": 7 * DAY, "day": DAY, **MICROSECONDS}


@dataclass(frozen=True)
class Interval:
    """`step` is in microseconds if the times are dates, and 0 if there are too few to tell."""

    step: float
    dated: bool
    regular: bool = True
    weekdays: bool = False

    @property
    def months(self) -> int:
        return round(self.step / MONTH) if self.dated and self.step % MONTH == 0 else 0

    def matches(self, other: "Interval") -> bool:
        fine, coarse = sorted((self.step, other.step))
        return not fine or coarse < fine * (1.05 if self.regular and other.regular else 2.5)

    def clock(self) -> Clock:
        """The step in the largest unit that suits it, to the digits that are printed."""
        if not self.dated or not self.step:
            return Clock(self.step or 1)
        many = 99 if self.regular else 2
        fitting = (
            u for u, size in _UNITS.items() if not self.step % size or self.step > many * size
        )
        unit = "weekday" if self.weekdays else next(fitting, "second")
        return Clock(float(f"{self.step / _UNITS.get(unit, DAY):.4g}"), unit)

    def __str__(self) -> str:
        about, clock = "" if self.regular else "about ", self.clock()
        if not clock.unit:
            return f"{about}{self.step:g}"
        return f"{about}{clock.count:.4g} {clock.unit}{'' if clock.count == 1 else 's'}"


def days_of(times: Times) -> Any:
    """The calendar days if there is one row to a day, whatever hour or zone it is stamped with."""
    days = times.local.astype("datetime64[D]") if times.dated else None
    return None if days is None or (days[1:] <= days[:-1]).any() else days.astype("datetime64[us]")


def _ticks(times: Times) -> Any:
    days = days_of(times)
    return (times.instants if days is None else days).view(np.int64) if times.dated else times.local


def interval_of(times: Times) -> Interval:
    steps = np.diff(_ticks(times))
    if len(steps) < 2:
        return Interval(0, times.dated)
    middle = float(np.quantile(steps, 0.5, method="lower"))
    months = round(middle / MONTH) if times.dated else 0
    if months and abs(middle - months * MONTH) < 2.5 * DAY and np.mean(steps == 28 * DAY) < 0.9:
        return Interval(months * MONTH, True)
    if not times.dated:  # steps such as 0.004 differ in their last bits
        steps = np.round(steps, 5 - int(np.log10(middle)))
    distinct, counts = np.unique(steps, return_counts=True)
    usual = float(distinct[counts.argmax()])
    # Weekends, nights and holidays are gaps in the usual step. A logger's clock jitters about it.
    if counts.max() > 0.3 * len(steps) and usual <= middle:
        return Interval(usual, times.dated)
    steady = bool(np.mean(np.abs(steps / middle - 1) < 0.1) > 0.8)
    size = next((size for size in _UNITS.values() if times.dated and middle > 0.9 * size), 1)
    return Interval(float(f"{middle / size:.2g}") * size, times.dated, steady)


def format_time(time: Any) -> str:
    if not isinstance(time, np.datetime64):
        return f"{time:.15g}"
    text = str(time.astype("datetime64[us]")).replace("T", " ")
    if text.startswith(NO_DATE[:-1]):
        text = text.partition(" ")[2]
    return text.removesuffix("000").removesuffix(".000").removesuffix(" 00:00:00")


class Spacing:
    """The usual `interval` of some times, and each of their `steps` as a multiple of it."""

    def __init__(self, times: Times) -> None:
        self.times, self.interval = times, interval_of(times)
        self.steps = np.diff(_ticks(times)) / (self.interval.step or np.inf)
        if self.interval.dated and self.interval.step == DAY:
            days = times.local.astype("datetime64[D]")
            if np.is_busday(days).all():
                self.interval = Interval(DAY, dated=True, weekdays=True)
                self.steps = np.busday_count(days[:-1], days[1:])

    def is_uneven(self) -> bool:
        """Whether there is no usual step, or a third of the steps or 20 in a row are unlike it.

        Both limits are judgements. Weekends, holidays and a market's nights stay below them.
        """
        count = len(self.steps)
        if count < 2:
            return False
        usual = np.flatnonzero((self.steps >= 1 / 1.5) & (self.steps <= 1.5))
        longest_run = np.diff(usual, prepend=-1, append=count).max() - 1
        return bool(not self.interval.regular or len(usual) < count * 2 / 3 or longest_run >= 20)

    def summary(self) -> dict[str, Any]:
        """The first and last time, the interval and the gaps, ready for JSON."""
        local, gaps = self.times.local, int((self.steps > 1.5).sum())
        longest = [format_time(time) for time in local[self.steps.argmax() :][:2]] if gaps else None
        ends = {"first": format_time(local[0]), "last": format_time(local[-1])}
        return ends | {"interval": str(self.interval), "gaps": gaps, "longest_gap": longest}


def format_summary(facts: dict[str, Any]) -> str:
    text = f"{facts['first']} to {facts['last']}, every {facts['interval']}, "
    if not facts["gaps"]:
        return text + "no gaps"
    count = "1 gap," if facts["gaps"] == 1 else f"{facts['gaps']:,} gaps, the longest"
    return f"{text}{count} from {' to '.join(facts['longest_gap'])}"
