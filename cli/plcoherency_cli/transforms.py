"""`--transform`: one name for all the series, or one for each."""

import numpy as np

from plcoherency import DataError, SettingError
from plcoherency._core.types import Floats

# What a series that is not positive can take instead.
WITHOUT_LOG = {"log": "none", "log-return": "diff", "abs-log-return": "diff"}


def one_each(transform: str, count: int) -> list[str]:
    names = transform.split(",")
    if len(names) not in (1, count):
        raise SettingError(f"give --transform one name for all {count} series, or one for each")
    return names * (count // len(names))


def transformed(values: Floats, name: str) -> Floats:
    """Along the last axis. A change belongs to its later time, so the first time has none."""
    if name in WITHOUT_LOG:
        if (values <= 0).any():
            problem = f"{values[values <= 0][0]:g} has no logarithm"
            raise DataError(problem, f"give --transform {WITHOUT_LOG[name]} for that series")
        values = np.log(values)
    if name in ("none", "log"):
        return values
    return np.abs(np.diff(values)) if name == "abs-log-return" else np.diff(values)
