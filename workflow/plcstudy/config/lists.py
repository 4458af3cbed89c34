"""Put a varied value where its name stands in a list, as in `d: [0.4, d2, d2, 0.4]`."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from plcoherency._core import registry


def filled_in(
    kind: registry.Kind, function: str, fixed: Mapping[str, Any], varied: Mapping[str, Any]
) -> dict[str, Any]:
    """The function's keyword arguments. A method's scales are left to `scales.resolve`.

    A name that the function itself takes is passed to it, and in a list it is mere text.
    """
    placed = set()

    def replaced(item: Any) -> Any:
        if isinstance(item, list):
            return list(map(replaced, item))
        if isinstance(item, str) and item in varied and not _takes(kind, function, item):
            placed.add(item)
            return varied[item]
        return item

    filled = {
        key: replaced(value)
        for key, value in fixed.items()
        if isinstance(value, list) and (kind, key) != ("methods", "scales")
    }
    return {**fixed, **filled, **{name: varied[name] for name in varied if name not in placed}}


def _takes(kind: registry.Kind, function: str, name: str) -> bool:
    with suppress(Exception, SystemExit):  # a broken file is reported once a job needs it
        registry.signature(registry.find(kind, function)).bind_partial(**{name: None})
        return True
    return False
