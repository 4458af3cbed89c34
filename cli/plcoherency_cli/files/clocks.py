"""Recognise the hour that a local clock repeats when summer time ends."""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd

from plcoherency_cli.files.dates import Times

HOUR = np.timedelta64(1, "h")


def second_pass(local: Any) -> Any:
    """Which rows show a time that the clock had reached before. They may be newest first."""
    if local[0] > local[-1]:
        return second_pass(local[::-1])[::-1]
    return np.r_[False, local[1:] <= np.maximum.accumulate(local)[:-1]]


def repeating_zones(times: Times | None) -> set[str]:
    """The zones whose clocks account for every repeated time, if there is one."""
    if times is None or not times.dated or times.utc is not None:
        return set()
    again = times.local[second_pass(times.local)]
    if not 0 < len(again) < len(times.local) / 3 or pd.Index(times.local).is_unique:
        return set()
    # A clock that is put back repeats the whole hour. A row copied by mistake does not.
    step = np.median(np.diff(np.unique(times.local)))
    if step > HOUR or len(again) < 0.75 * len(np.unique(again.astype("M8[D]"))) * (HOUR / step):
        return set()
    moments = again.tolist()
    return {name for name in available_timezones() if _repeats(ZoneInfo(name), moments)}


def _repeats(zone: ZoneInfo, moments: list[datetime]) -> bool:
    return all(
        moment.replace(tzinfo=zone).timestamp() < moment.replace(tzinfo=zone, fold=1).timestamp()
        for moment in moments
    )
