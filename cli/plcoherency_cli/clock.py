"""From steps to the time axis's own units, and back."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from plcoherency._core.types import Floats

DAYS = {
    "second": 1 / 86400,
    "minute": 1 / 1440,
    "hour": 1 / 24,
    "day": 1,
    "weekday": 7 / 5,
    "week": 7,
    "month": 365.25 / 12,
    "year": 365.25,
}
# A duration is printed in the largest of these that fits into it twice: 90 seconds, 2 minutes.
LARGER_UNITS = ("minute", "hour", "day", "year")
# Three ways to count steps: with each gap rounded to whole ones, without that, and in rows.
ROUNDED, EXACT, ROWS = range(3)


@dataclass(frozen=True)
class Clock:
    """A step lasts `count` of `unit`. Times that are plain numbers have no unit.

    `rows` has the time of every row, also of those that lack a value.
    """

    count: float = 1
    unit: str = ""
    rows: pd.Index | None = field(default=None, compare=False)

    def steps(self, times: pd.Index) -> Floats:
        """How many steps each time lies after the earliest, with a column for each count."""
        values = times.to_numpy()
        if self.unit == "weekday":
            days = values.astype("datetime64[D]")
            gaps = np.busday_count(days[:-1], days[1:])
        elif values.dtype.kind == "M":
            gaps = np.diff(values) / np.timedelta64(1, "D") / DAYS.get(self.unit, 1)
        else:
            gaps = np.diff(values)
        exact = gaps / self.count
        rows = exact if self.rows is None else np.diff(self.rows.to_numpy().searchsorted(values))
        steps = np.pad([np.rint(exact), exact, rows], ((0, 0), (1, 0))).cumsum(axis=1)
        return np.asarray(steps - steps.min(axis=1, keepdims=True)).T

    def calendar_periods(self) -> list[float]:
        """A day, a week and a year, in steps."""
        lengths = (DAYS[name] for name in ("day", "week", "year") if self.unit)
        return [days / (self.count * DAYS[self.unit]) for days in lengths]

    def duration(self, steps: int) -> str:
        amount, unit = steps * self.count, self.unit
        if not unit:
            return f"{amount:,.6g} on the time axis"
        for larger in LARGER_UNITS:
            if DAYS[unit] < DAYS[larger] <= amount * DAYS[unit] / 2:
                amount, unit = amount * DAYS[unit] / DAYS[larger], larger
        return f"{round(amount, 1):,g} {unit}{'' if amount == 1 else 's'}"
