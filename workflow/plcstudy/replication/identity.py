"""Tell a cell by its process and its method, whatever labels the configuration gives them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from plcoherency._stored.record import CellRecord
from plcoherency._stored.tables import read_results
from plcstudy.config import scales
from plcstudy.fitting import calls
from plcstudy.summary.defaults import with_defaults


@dataclass(frozen=True)
class Process:
    """Parameters that are not named must have their defaults."""

    name: str
    parameters: Mapping[str, Any] = field(default_factory=dict)

    def departure(self, cell: CellRecord) -> str:
        """How the cell's process differs from this one, or ""."""
        if cell.process != self.name:
            return f"the process is {cell.process}, not {self.name}"
        wanted = with_defaults("processes", self.name, self.parameters)
        return _difference(parameters_of(cell), wanted)

    def __call__(self, cell: CellRecord) -> bool:
        return not self.departure(cell)


@dataclass(frozen=True)
class Method:
    """Options are written as in the configuration. Those not named must have their defaults."""

    name: str
    options: Mapping[str, Any] = field(default_factory=dict)

    def departure(self, cell: CellRecord) -> str:
        """How the cell's method differs from this one, or ""."""
        method, length = cell.method, cell.length
        if method != self.name:
            return f"the method is {method}, not {self.name}"
        if cell.clip:
            return "the estimates are clipped"
        found, wanted = (_options(method, each, length) for each in (cell.options, self.options))
        return _difference(found, wanted)

    def __call__(self, cell: CellRecord) -> bool:
        return not self.departure(cell)


def with_cells(table: pd.DataFrame, cells: Sequence[CellRecord]) -> pd.DataFrame:
    """A table that has a row per cell, with each cell's record in the column `cell`."""
    return table.assign(cell=pd.Series(cells, table.index, object))


def read_studies(
    paths: Sequence[str], cells: Mapping[str, Sequence[CellRecord]]
) -> dict[str, pd.DataFrame]:
    """By study, its summary `with_cells`. Both come in the same order."""
    pairs = zip(cells, paths, strict=True)
    return {study: with_cells(read_results(path), cells[study]) for study, path in pairs}


def parameters_of(cell: CellRecord) -> dict[str, Any]:
    return with_defaults("processes", cell.process, cell.parameters)


def _options(method: str, given: Mapping[str, Any], length: int) -> dict[str, Any]:
    values = with_defaults("methods", method, given)
    if isinstance(values.get("scales"), Mapping):
        values["scales"] = scales.resolve(values["scales"], length, {})
    worked_out = calls.arguments(method, values, length)
    return {k: list(v) if isinstance(v, range) else v for k, v in worked_out.items()}


def _difference(found: Mapping[str, Any], wanted: Mapping[str, Any]) -> str:
    for name, value in wanted.items():
        if found.get(name) != value:
            return f"{name} is {_brief(found.get(name))}, not {_brief(value)}"
    return ""


def _brief(value: Any) -> str:
    if isinstance(value, list) and len(value) > 5:
        return f"[{value[0]}, {value[1]}, ..., {value[-1]}]"
    return "not set" if value is None else str(value)
