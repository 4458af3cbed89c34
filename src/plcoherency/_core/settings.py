"""Checks on arguments other than the series."""

from collections.abc import Iterable, Sized
from itertools import islice
from numbers import Integral, Real

import numpy as np

from plcoherency._core.types import Integers
from plcoherency.errors import SettingError

MAX_LENGTH = 100_000_000
MAX_SCALES = 10_000_000


def checked_integer(name: str, value: object, smallest: int, largest: int | None = None) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise SettingError(f"{name} must be a whole number, not {value!r}")
    number = int(value)
    if number < smallest:
        raise SettingError(f"{name} must be at least {smallest}, not {number}")
    if largest is not None and number > largest:
        raise SettingError(f"{name} is {number:,}, past the limit of {largest:,}")
    return number


def checked_number(
    name: str, value: object, low: float, high: float, closed: bool = False
) -> float:
    number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else np.nan
    if not (low <= number <= high if closed else low < number < high):
        interval = f"[{low:g}, {high:g}]" if closed else f"({low:g}, {high:g})"
        raise SettingError(f"{name} must be a number in {interval}, not {value!r}")
    return number


def checked_numbers(
    name: str, values: object, count: int, low: float, high: float
) -> tuple[float, ...]:
    if not isinstance(values, Iterable) or not isinstance(values, Sized) or len(values) != count:
        raise SettingError(f"{name} must hold {count} numbers, not {values!r}")
    return tuple(checked_number(f"each {name}", value, low, high) for value in values)


def checked_flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise SettingError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def checked_policy(nan_policy: object) -> object:
    if nan_policy not in ("raise", "omit"):
        raise SettingError(f"nan_policy must be 'raise' or 'omit', not {nan_policy!r}")
    return nan_policy


def checked_scales(scales: Iterable[int], smallest: int, largest: int) -> Integers:
    """Check that there are two or more distinct whole scales from `smallest` to `largest`.

    Returns
    -------
    numpy.ndarray
        The scales, ascending.
    """
    if len(values := one_or_more_scales(scales, smallest, largest)) < 2:
        raise SettingError("a slope needs a list of at least two scales, and got 1")
    return values


def one_or_more_scales(scales: Iterable[int], smallest: int, largest: int) -> Integers:
    if not isinstance(scales, Iterable) or isinstance(scales, str | dict):
        raise SettingError(f"scales must be a list, such as [10, 20], not {scales!r}")
    if isinstance(scales, range):
        head = scales[: MAX_SCALES + 1]
        values = np.arange(head.start, head.stop, head.step)
    elif isinstance(scales, np.ndarray):
        values = scales
    else:
        values = np.array(list(islice(scales, MAX_SCALES + 1)))
    if values.size > MAX_SCALES:
        raise SettingError(f"scales holds more than the limit of {MAX_SCALES:,} scales")
    if values.ndim != 1 or not values.size:
        raise SettingError("scales must be a flat list of at least one scale")
    if values.dtype.kind not in "iuf" or (values != np.floor(values)).any():
        raise SettingError("scales must be whole numbers of points; round them and drop repeats")
    values = np.sort(values)
    if values[0] < smallest:
        raise SettingError(f"scale {values[0]} is too small; use scales of {smallest} or more")
    if values[-1] > largest:
        raise SettingError(
            f"scale {values[-1]} is too large for series this short; "
            f"use scales of at most {largest}, or longer series"
        )
    repeated = values[1:][values[1:] == values[:-1]]
    if repeated.size:
        raise SettingError(f"scale {repeated[0]} is repeated; list each scale once")
    return values.astype(np.int64)
