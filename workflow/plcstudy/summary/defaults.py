"""The values that a process or a method takes where the configuration gives none."""

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from plcoherency._core import registry
from plcoherency._simulation.arfima import checked_model
from plcoherency._simulation.streams import canonical
from plcoherency._stored.record import CellRecord
from plcstudy.config.columns import CHOSEN
from plcstudy.config.spelling import as_written
from plcstudy.summary.rows import value_text

# The workflow decides these, and no result of a study depends on their defaults.
_SUPPLIED = ("length", "rng", "replications", "nan_policy")
# What fits a line of the note, in the letters that LaTeX can set: those of ASCII, and Greek.
_PRINTABLE = re.compile("[ -~\u0391-\u03c9]{1,60}")


def with_defaults(kind: registry.Kind, function: str, given: Mapping[str, Any]) -> dict[str, Any]:
    known = registry.signature(registry.find(kind, function)).parameters.values()
    defaults = {each.name: each.default for each in known if each.default is not each.empty}
    values = dict(canonical(defaults | dict(given)))
    is_left_open = values.get("correlation", 0) is None and values.get("covariance") is None
    if is_left_open and not registry.is_own(kind, function):
        values["correlation"] = checked_model().covariance[1][2]
    return values


def written_defaults(cell: CellRecord, fits: pd.DataFrame) -> dict[str, dict[str, str]]:
    """The defaults that a cell's process and its method ran with, for a table's note."""
    of_method = _written("methods", cell.method, cell.options)
    for name, column in CHOSEN.items():
        is_unsaid = of_method.get(name, "default") == "default"
        if is_unsaid and column in fits and len(used := fits[column].dropna().unique()):
            of_method[name] = value_text(used[0]) if len(used) == 1 else "chosen from the data"
    return {"processes": _written("processes", cell.process, cell.parameters), "methods": of_method}


def _written(kind: registry.Kind, function: str, given: Mapping[str, Any]) -> dict[str, str]:
    written = {}
    for name, value in with_defaults(kind, function, given).items():
        # Our own functions have many options that do nothing at zero, and the note omits those.
        is_off = value is None or (not registry.is_own(kind, function) and _is_zero(value))
        if name not in (*given, *_SUPPLIED) and not is_off:
            text = as_written(value)
            written[name] = text if _PRINTABLE.fullmatch(text) else "default"
    return {name: text for name, text in written.items() if _PRINTABLE.fullmatch(name)}


def _is_zero(value: Any) -> bool:
    return all(map(_is_zero, value)) if isinstance(value, list) else not value
