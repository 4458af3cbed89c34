"""Put a varied value where its name stands in a list, as in `d: [0.4, d2, d2, 0.4]`."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from plcoherency._internal import registry


def filled_in(
    kind: registry.Kind, function: str, fixed: Mapping[str, Any], varied: Mapping[str, Any]
) -> dict[str, Any]:
    """The function's keyword arguments. A method's scales are left to `scales.resolve`.

    A name that the function itself takes is passed to it, and in a list it is mere text.
    """
    lists = {
        key: value
        for key, value in fixed.items()
        if isinstance(value, list) and (kind, key) != ("methods", "scales")
    }
    used = {name for name in _texts(list(lists.values())) if name in varied}
    values = {name: varied[name] for name in used if not _takes(kind, function, name)}
    filled = {key: _replaced(value, values) for key, value in lists.items()}
    return {**fixed, **filled, **{name: varied[name] for name in varied if name not in values}}


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, list):
        yield from (text for item in value for text in _texts(item))
    elif isinstance(value, str):
        yield value


def _replaced(value: Any, values: Mapping[str, Any]) -> Any:
    if isinstance(value, list):
        return [_replaced(item, values) for item in value]
    return values.get(value, value) if isinstance(value, str) else value


def _takes(kind: registry.Kind, function: str, name: str) -> bool:
    with suppress(Exception, SystemExit):  # a broken file is reported once a job needs it
        registry.signature(registry.find(kind, function)).bind_partial(**{name: None})
        return True
    return False
