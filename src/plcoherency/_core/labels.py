"""What pandas, xarray and dask inputs say about time, read without importing them."""

import re
from typing import Any

from plcoherency.errors import DataError

_UNIT_NAME = re.compile(
    r"(?i)(.*[ _])?(id|firm|company|country|entity|station|site|ticker|symbol|asset|subject|unit)s?"
)
_PART_OF_TIME = re.compile(
    r"(?i)(year|season|quarter|month|week|weekday|day|hour|minute|second|time|period)s?"
)
_MONTH_OR_QUARTER = re.compile(r"(?i)jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|q[1-4]")
# Where the quarters, weekdays, months, hours, days, weeks, minutes and days of a year end.
_CALENDAR_ENDS = {4, 6, 7, 12, 23, 24, 30, 31, 52, 53, 59, 365, 366}


def is_pandas(values: object) -> bool:
    return hasattr(values, "iloc")


def computed(values: Any) -> Any:
    """A dask collection in memory. NumPy's own conversion would drop its mask or its index."""
    return values.compute() if hasattr(type(values), "__dask_graph__") else values


def _is_xarray(values: object) -> bool:
    return hasattr(values, "dims") and hasattr(values, "indexes")


def _holds_times(index: Any) -> bool:
    # Periods and cftime's calendars are times too; so are `date` objects, which pandas infers.
    return (
        index.dtype.kind in "mM"
        or hasattr(index, "year")
        or index.inferred_type in ("date", "datetime")
    )


def _is_calendar(level: Any) -> bool:
    """Whether a level of a MultiIndex gives years or dates."""
    if _UNIT_NAME.fullmatch(str(level.name)):
        return False
    if level.dtype.kind in "iuf":
        return (
            bool(level.min() >= 1000 and level.max() <= 2500) or str(level.name).lower() == "year"
        )
    return _holds_times(level) and level.dtype.kind != "m"


def _subdivides_time(level: Any) -> bool:
    """Whether a level counts within a longer time, as months and hours do."""
    if _PART_OF_TIME.fullmatch(str(level.name)) or level.inferred_type in ("time", "timedelta64"):
        return True
    if _UNIT_NAME.fullmatch(str(level.name)):
        return False
    values = level.unique()
    if level.dtype.kind in "iuf":
        return values.max() in _CALENDAR_ENDS and len(values) == values.max() + (0 in values)
    return all(_MONTH_OR_QUARTER.fullmatch(str(value)[:3]) for value in values) and len(values) > 3


def _single_series(index: Any, name: str) -> Any:
    """The level of a MultiIndex that gives each row's time, if one does. A panel is refused."""
    levels = {number: index.get_level_values(number) for number in range(index.nlevels)}
    varying = {number: level for number, level in levels.items() if level.nunique() > 1}
    for level in varying.values():
        if len(varying) == 1 or (_holds_times(level) and level.is_unique):
            return level
    coarsest = next((level for level in varying.values() if _is_calendar(level)), None)
    for number, level in varying.items():
        if level is coarsest or _subdivides_time(level):
            continue
        key = level.name if index.names.count(level.name) == 1 and level.name else number
        raise DataError(
            f"{name} has a MultiIndex, and its level {key!r} seems to tell several series apart",
            f"pick one with .xs({level[:1].tolist()[0]!r}, level={key!r}), or give each a column "
            f"with .unstack({key!r}). If it is one series, use .reset_index(drop=True)",
        )
    if coarsest is not None and not (
        coarsest.is_monotonic_increasing or coarsest.is_monotonic_decreasing
    ):
        raise DataError(f"{name} has a MultiIndex that is out of time order", "sort it by time")
    return None


def _time_order(index: Any, name: str) -> Any:
    """The positions that sort a time index, or None if there is nothing to sort."""
    if index is not None and index.nlevels > 1:
        index = _single_series(index, name)
    if index is None or not _holds_times(index) or index.is_monotonic_increasing:
        return None
    if index.hasnans:
        raise DataError(f"{name} has a missing time (NaT) in its index", "drop that row")
    if not index.is_unique:
        raise DataError(
            f"{name} is out of time order and has {index[index.duplicated()][0]} more than once",
            "keep one row for each time, such as those of one country or station",
        )
    return index.argsort()


def in_time_order(values: Any, name: str = "the input") -> Any:
    """Sort a Series or DataFrame by its time index; give a DataArray time as its last axis too.

    Anything else, and an index that does not hold times, is returned as it is.
    """
    if is_pandas(values):
        order = _time_order(values.index, name)
        return values if order is None else values.iloc[order]
    if not _is_xarray(values) or hasattr(values, "data_vars") or not values.dims:
        return values
    time = _time_dimension(values, name)
    order = _time_order(values.indexes.get(time), name)
    values = values.transpose(..., time)
    return values if order is None else values.isel({time: order})


def sorting_positions(values: Any) -> Any:
    """Where each point of `in_time_order(values)` stood, or None if none has moved."""
    if _is_xarray(values):
        return _time_order(values.indexes.get(_time_dimension(values, "the input")), "the input")
    return _time_order(values.index, "the input") if is_pandas(values) else None


def _time_dimension(array: Any, name: str) -> Any:
    named = [dim for dim in array.dims if str(dim).lower() == "time"]
    dated = [dim for dim in array.dims if dim in array.indexes and _holds_times(array.indexes[dim])]
    found = named or dated or array.dims
    if len(found) > 1:
        raise DataError(
            f"{name} has the dimensions {array.dims}, and no single one of them is time",
            f"name it, as in .rename({found[0]}='time')",
        )
    return found[0]


def _indexes(values: Any) -> list[Any]:
    """The labels of each axis, or None where it has none."""
    if _is_xarray(values):
        return [values.indexes.get(dim) for dim in values.dims]
    return [values.index] if is_pandas(values) else []


def times_of(values: Any) -> Any:
    """The labels of the last axis, if it has any."""
    return (_indexes(values) or [None])[-1]


def matched(x: Any, y: Any) -> tuple[Any, Any]:
    """Both in time order, and refused if their labels say that the points do not pair up."""
    x, y = computed(x), computed(y)
    if any(hasattr(values, "columns") or hasattr(values, "data_vars") for values in (x, y)):
        name = "x" if hasattr(x, "columns") or hasattr(x, "data_vars") else "y"
        raise DataError(f"{name} is a table; pass one column of it, such as frame['price']")
    if not (_indexes(x) or _indexes(y)):
        return x, y
    first, second = in_time_order(x, "x"), in_time_order(y, "y")
    if _is_xarray(x) and _is_xarray(y):
        if set(first.dims[:-1]) != set(second.dims[:-1]):
            raise DataError(
                f"x and y have different dimensions, {x.dims} and {y.dims}",
                "select from one of them, or use xarray.broadcast(x, y)",
            )
        second = second.transpose(*first.dims[:-1], ...)
    for ours, theirs in zip(_indexes(first)[::-1], _indexes(second)[::-1], strict=False):
        if ours is not None and theirs is not None and not ours.equals(theirs):
            call = "xarray.align(x, y" if _is_xarray(x) or _is_xarray(y) else "x.align(y"
            raise DataError(
                f"x and y have different indexes (lengths {len(ours)} and {len(theirs)}). "
                f"Pair them by label with {call}, join='inner'), or by position with .to_numpy()"
            )
    # A side without times stands in the order of the other as it was given.
    sides = {"x": (x, first, second), "y": (y, second, first)}
    for name, (given, ordered, other) in sides.items():
        times = times_of(ordered)
        if times is None or times_of(other) is not None:
            continue
        if not any(times.equals(index) for index in _indexes(given) if index is not None):
            raise DataError(
                f"{name} is out of time order, and the other series has no times to sort it by",
                "give both the same index, or sort both yourself",
            )
    return first, second
