"""Decide whether a whole number such as 2.0 or 1e3 is an integer or a float.

In our own settings, and for our own functions, it is an integer. For a user's function, see
`_as_declared`.
"""

import re
from collections.abc import Container, Mapping
from contextlib import suppress
from typing import Any

from plcoherency._core import registry
from plcoherency._simulation.streams import canonical

# A study's lists of entries, each with the keys of an entry's function and of its fixed values.
ENTRY_KEYS: dict[registry.Kind, tuple[str, str]] = {
    "processes": ("process", "parameters"),
    "methods": ("method", "options"),
}
# Beyond about this, a float no longer holds the very integer that was typed.
_LARGEST = 1e15


def with_whole_numbers(config: Mapping[str, Any], with_exponent: Container[str]) -> dict[str, Any]:
    """`with_exponent` has the keys of the numbers that were written with one."""

    def for_function(kind: registry.Kind, name: str, values: Any, key: str) -> Any:
        if not registry.is_own(kind, name):
            return canonical(values)
        return {
            each: _as_declared(value, f"{key}.{each}", with_exponent, (kind, name, each))
            for each, value in values.items()
        }

    whole: dict[str, Any] = canonical(config)
    for name, study in config["studies"].items():
        for kind, (function, fixed) in ENTRY_KEYS.items():
            for index, entry in enumerate(study[kind]):
                for part in entry.keys() & {fixed, "vary"}:
                    key = f"studies.{name}.{kind}[{index}].{part}"
                    values = for_function(kind, entry[function], entry[part], key)
                    whole["studies"][name][kind][index][part] = values
    for name, dataset in config.get("datasets", {}).items():
        for method, values in dataset.get("options", {}).items():
            values = for_function("methods", method, values, f"datasets.{name}.options.{method}")
            whole["datasets"][name]["options"][method] = values
    return whole


def _as_declared(
    value: Any, key: str, with_exponent: Container[str], parameter: tuple[registry.Kind, str, str]
) -> Any:
    """1e3 is an integer unless a float is asked for, and 2.0 a float unless annotated `int`."""
    if isinstance(value, Mapping):
        return {
            k: _as_declared(v, f"{key}.{k}", with_exponent, parameter) for k, v in value.items()
        }
    if isinstance(value, list):
        return [
            _as_declared(v, f"{key}[{i}]", with_exponent, parameter) for i, v in enumerate(value)
        ]
    if not (isinstance(value, float) and value.is_integer() and abs(value) <= _LARGEST):
        return value
    with suppress(Exception, SystemExit):  # a broken file is reported once a job needs it
        annotated, default = declared(*parameter)
        if key in with_exponent:
            defaults = default if isinstance(default, list | tuple) else [default]
            names = {*annotated, *(type(each).__name__ for each in defaults)}
            return value if any(name.startswith("float") for name in names) else int(value)
        return int(value) if annotated & {"int", "float"} == {"int"} else value
    return value


def declared(kind: registry.Kind, function: str, name: str) -> tuple[set[str], Any]:
    """The names in a parameter's annotation, such as {"int", "None"}, and its default."""
    parameter = registry.signature(registry.find(kind, function)).parameters.get(name)
    if parameter is None:
        return set(), None
    return set(re.findall(r"\w+", str(parameter.annotation))), parameter.default
