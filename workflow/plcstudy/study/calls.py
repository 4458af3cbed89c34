"""What a method is called with: its options at one length, and a generator if it takes one."""

import inspect
import re
from collections.abc import Callable, Mapping
from copy import deepcopy
from typing import Any

import numpy as np

from plcoherency import SettingError
from plcoherency._internal import canonical, digest, registry
from plcstudy.study.planning import scales
from plcstudy.study.planning.naming import fingerprint
from plcstudy.study.planning.whole_numbers import declared_types


def arguments(method: str, options: Mapping[str, Any], length: int) -> dict[str, Any]:
    """The method's keyword arguments, with a range of scales and forms like T^0.6 worked out."""
    worked_out = deepcopy(dict(options))  # a method may change a list or a dict
    for name, value in options.items():
        if name == "scales" and isinstance(value, Mapping):
            worked_out[name] = scales.expand(value)
        elif isinstance(value, str) and re.search(r"(?<![A-Za-z_])T(?![A-Za-z_])", value):
            annotated, default = declared_types("methods", method, name)
            worked_out[name] = _number_or_text(name, value, {*annotated, default}, length)
    return worked_out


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
    parameters = inspect.signature(registry.find("methods", method)).parameters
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
