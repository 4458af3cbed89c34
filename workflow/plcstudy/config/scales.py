"""Scales, and numbers that depend on the length, as the configuration writes them."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from plcoherency.errors import SettingError

FORMS = "a form like T/5 or 2*T^0.5"
_NUMBER = r"(\d+(?:\.\d+)?)"
_FORMULA = re.compile(rf"(?:{_NUMBER}\*)?T(?:\^(0?\.\d+))?(?:/([1-9]\d*(?:\.\d+)?))?")


def resolve(scales: Mapping[str, Any] | list[Any], length: int, names: Mapping[str, Any]) -> Any:
    """Turn the varied names and forms in a list, or at the ends of a range, into numbers."""
    if isinstance(scales, list):
        return [_scale(each, length, names) if isinstance(each, str) else each for each in scales]
    low, high = (_scale(scales[end], length, names) for end in ("from", "to"))
    if "count" in scales and "step" in scales:
        raise SettingError("give step or count, not both")
    if "odd" in scales and "count" not in scales:
        raise SettingError("odd goes with count; for evenly spaced odd scales use step: 2")
    if not 1 <= low < high:
        raise SettingError(
            f"the range from {scales['from']} = {low} to {scales['to']} = {high} must rise "
            "from 1 or more; lower its start or raise its end"
        )
    return {**scales, "from": low, "to": high}


def _scale(written: int | str, length: int, names: Mapping[str, Any]) -> int:
    value = names.get(written, written) if isinstance(written, str) else written
    if isinstance(value, int) and not isinstance(value, bool):
        return value
    number = evaluate(str(value), length)
    if number is None:
        raise SettingError(f"{value!r} is not a whole number, a name in vary, or {FORMS}")
    return int(number)


def evaluate(text: str, length: int) -> float | None:
    """The value of a form at this length, or None if the text is no form."""
    formula = _FORMULA.fullmatch(text.replace(" ", ""))
    if not formula:
        return None
    factor, power, divisor = (float(part or 1) for part in formula.groups())
    # Rounded, since a whole result can come out as 28.999..., which would be cut to 28.
    return float(f"{factor * math.pow(length, power) / divisor:.14g}")


def expand(scales: Mapping[str, Any]) -> Sequence[int]:
    low, high = scales["from"], scales["to"]
    if "count" not in scales:
        return range(low, high + 1, scales.get("step", 1))
    points = np.geomspace(low, high, scales["count"])
    rounded = 2 * np.floor(points / 2) + 1 if scales.get("odd") else np.rint(points)
    return sorted({int(scale) for scale in rounded if low <= scale <= high})
