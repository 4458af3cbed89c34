"""Draw replications, each from a random stream of its own."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from plcoherency._core.fit import EXPONENTS
from plcoherency._core.types import Floats
from plcoherency._simulation.sample import Sample, Truth
from plcoherency._simulation.streams import replayer
from plcoherency._stored.record import CellRecord
from plcstudy.jobs.outputs import atomic


class ProcessError(ValueError):
    """What a process returned cannot be used in a study."""


def truths(truth: Truth) -> dict[str, float]:
    """By estimand. What a process does not give is NaN."""
    exponents = {name: getattr(truth, name, np.nan) for name in EXPONENTS}
    return exponents | dict(getattr(truth, "extras", {}))


def design_of(seed: int, cell: CellRecord) -> dict[str, Any]:
    """The arguments of `replayer` for a cell's record."""
    design = {"process": cell.process, "parameters": cell.parameters, "length": cell.length}
    return {"seed": seed, **design}


def checked_replayer(design: Mapping[str, Any]) -> Callable[[int], Sample]:
    """`replayer`, which refuses a sample of another length or another truth than the first."""
    draw, name, length = replayer(**design), design["process"], design["length"]
    first: dict[str, float] = {}

    def replication(index: int) -> Sample:
        sample = draw(index)
        if not isinstance(sample, Sample) or any(np.shape(side) != (length,) for side in sample):
            raise ProcessError(
                f"{name} must return plc.Sample(x, y, truth), with two series of that length"
            )
        own = truths(sample.truth)
        if not first:
            first.update(truths(draw(0).truth) if index else own)
        for estimand in own | first:
            here, there = own.get(estimand, np.nan), first.get(estimand, np.nan)
            if here != there and not np.isclose(here, there, atol=1e-12, equal_nan=True):
                raise ProcessError(
                    f"the truth of {name} varies by replication: {estimand} is {there:.6g} in "
                    f"replication 0 and {here:.6g} in {index}. A cell is scored against one truth, "
                    "so make what varies a parameter and list its values under vary"
                )
        return sample

    return replication


class DrawnSeries:
    """Stands in for a chunk's array of series, and draws each batch when it is asked for."""

    def __init__(self, design: Mapping[str, Any], indices: range) -> None:
        self._replication, self._indices = checked_replayer(design), indices
        self._length = design["length"]

    def __getitem__(self, part: slice) -> Floats:
        indices = self._indices[part]
        series = np.empty((len(indices), 2, self._length))
        for row, index in zip(series, indices, strict=True):
            row[0], row[1] = self._replication(index)
        return series


def drawn_chunk(design: Mapping[str, Any], indices: range) -> Floats:
    """What `write_series` would write. It is read-only, since all of a job's methods share it."""
    series = DrawnSeries(design, indices)[:]
    series.flags.writeable = False
    return series


def write_series(path: Path, design: Mapping[str, Any], indices: range) -> None:
    """Write an array of shape (replications, 2, length), holding one pair in memory at a time."""
    header = {"descr": "<f8", "fortran_order": False, "shape": (len(indices), 2, design["length"])}
    replication = checked_replayer(design)
    with atomic(path, "wb") as file:
        np.lib.format.write_array_header_1_0(file, header)
        for index in indices:
            x, y = (np.ascontiguousarray(series, dtype="<f8") for series in replication(index))
            file.write(x.data)
            file.write(y.data)
