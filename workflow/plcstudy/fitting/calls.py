"""What a method is called with: its options at one length, and a generator if it takes one."""

import re
from collections.abc import Callable, Mapping
from copy import deepcopy
from typing import Any

import numpy as np

from plcoherency._core import registry
from plcoherency._simulation.streams import canonical, digest
from plcoherency._stored.record import CellRecord
from plcoherency.errors import SettingError
from plcstudy.config import scales
from plcstudy.config.columns import OPTION
from plcstudy.config.spelling import fingerprint
from plcstudy.config.whole_numbers import declared


def arguments(method: str, options: Mapping[str, Any], length: int) -> dict[str, Any]:
    """The method's keyword arguments, with a range of scales and forms like T^0.6 worked out."""
    worked_out = deepcopy(dict(options))  # a method may change a list or a dict
    for name, value in options.items():
        if name == "scales" and isinstance(value, Mapping):
            worked_out[name] = scales.expand(value)
        elif isinstance(value, str) and re.search(r"(?<![A-Za-z_])T(?![A-Za-z_])", value):
            annotated, default = declared("methods", method, name)
            types = {*annotated, type(default).__name__}
            worked_out[name] = _number_or_text(name, value, types, length)
    return worked_out


def used_numbers(cell: CellRecord) -> dict[str, Any]:
    """What each form such as T/100 came to, under every name that the cell can be chosen by."""
    columns, traits, length = cell.columns, cell.traits(), cell.length
    worked_out = arguments(cell.method, cell.options, length)
    varied = {name: traits.get(name) for name in columns["setting"].split(", ")}
    used: dict[str, Any] = {}
    for name, form in (cell.options | varied).items():
        if isinstance(form, str):
            # A varied name that is no option stands in the scales, which are rounded down.
            value = worked_out.get(name, int(scales.evaluate(form, length) or 0))
            aliases = [name, OPTION + name, *(["value"] if name == columns["setting"] else [])]
            if "T" in form and isinstance(value, int | float | list):
                used |= {alias: value for alias in aliases if traits.get(alias, form) == form}
    return used


def _number_or_text(name: str, text: str, types: set[str], length: int) -> Any:
    if types & {"str", "Literal"}:
        return text
    number, numeric = scales.evaluate(text, length), types & {"int", "float"}
    if number is None and numeric:
        raise SettingError(f"{name} = {text!r} is not a number, or {scales.FORMS}")
    # Unless the method asks for a number, a lone T is more likely a name, such as Student's.
    if number is None or (text == "T" and not numeric):
        return text
    return number if numeric == {"float"} else int(number)


def takes_generator(method: str, options: Mapping[str, Any]) -> bool:
    parameters = registry.signature(registry.find("methods", method)).parameters
    return "rng" in parameters and "rng" not in options


def generators(
    seed: int, data: int, method: str, options: Mapping[str, Any]
) -> Callable[[int], np.random.Generator]:
    """From a replication's index to the method's own stream. `data` is the design's key."""
    variant = int(digest([method, fingerprint(canonical(options))])[:32], 16)
    # The longer key keeps it apart from the stream that drew the series.
    return lambda index: np.random.default_rng(
        np.random.SeedSequence(seed, spawn_key=(data, index, variant))
    )
