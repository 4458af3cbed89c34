"""A cell's record, which the workflow plans and `cells.json` stores, in every format so far."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from plcoherency.errors import DataError

FORMAT = 7


@dataclass(frozen=True, kw_only=True)
class CellRecord:
    """A method at fixed options on a process at fixed parameters and length."""

    columns: dict[str, Any]  # its row's names in a table, where `process` is only a label
    process: str  # the function that draws it
    parameters: dict[str, Any]
    design: str  # the folder of its series
    options: dict[str, Any]  # as configured, so they may depend on the length
    variant: str  # its key in the files of estimates and curves
    estimates: list[str]  # a file for each chunk of replications
    curves: list[str]
    clip: list[float] | None = None
    scored: list[str] = field(default_factory=lambda: ["h_rho"])  # the estimand comes first
    entries: dict[str, str] = field(default_factory=dict)  # config keys, by methods and processes

    # These are known once the cell is summarised.
    arguments: dict[str, Any] = field(default_factory=dict)  # the options, worked out
    used: dict[str, Any] = field(default_factory=dict)  # what each form such as T/100 came to
    defaults: dict[str, dict[str, str]] = field(default_factory=dict)  # keyed like `entries`
    first_pair: list[float] | None = None  # tells whether the process still gives these series
    digests: list[str] = field(default_factory=list)  # of the files of estimates

    @property
    def method(self) -> str:
        return str(self.columns["method"])

    @property
    def length(self) -> int:
        return int(self.columns["length"])

    def traits(self) -> dict[str, Any]:
        """All that the cell can be chosen by: its columns, parameters and options."""
        columns, prefix = self.columns, "method."
        varied = {k.removeprefix(prefix): v for k, v in columns.items() if k.startswith(prefix)}
        if columns["setting"] and not varied:
            varied = {columns["setting"]: columns["value"]}
        return {**self.options, **self.parameters, **varied, **columns}


def cells_json(seed: int, cells: Sequence[CellRecord], **more: Any) -> str:
    stored = {"format": FORMAT, "seed": seed, **more, "cells": list(map(asdict, cells))}
    return json.dumps(stored, indent=1)


def read_cells(path: str | Path) -> tuple[int, list[CellRecord]]:
    """The seed and the cells of a `cells.json`."""
    stored = json.loads(Path(path).read_bytes())
    if stored.get("format", 0) > FORMAT:
        raise DataError(
            f"{path} has format {stored['format']}, and this plcoherency reads those up to "
            f"{FORMAT}; install a later one"
        )
    return stored["seed"], [CellRecord(**_completed(cell)) for cell in stored["cells"]]


def _completed(cell: Mapping[str, Any]) -> dict[str, Any]:
    """Formats 1 to 6 have no number, and lack some fields. Most of those have a default."""
    design = "/".join(PurePosixPath(cell["estimates"][0]).parts[3:6])
    return {"design": design, "arguments": cell["options"], **cell}
