"""Compare our cells with those of the paper's three tables."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from plcoherency._stored.record import CellRecord
from plcstudy.published.comparison import NOT_RUN, compare, for_file
from plcstudy.replication import original
from plcstudy.replication.identity import Method, Process, parameters_of
from plcstudy.summary.rows import measured

KEYS = ["method", "length", "setting", "value", "correlation"]
FOR_CLAIMS = ["bias_mcse", "sd_mcse", "mse_mcse", "failures"]
# The paper prints four decimals.
ROUNDING = 0.0001
# A reading of the paper: from the process and the method that we adopt for a cell, to its own.
Reading = Callable[[Process, Method], tuple[Process, Method]]


def adopted(process: Process, method: Method) -> tuple[Process, Method]:
    return process, method


def with_published(
    ours: pd.DataFrame, published: pd.DataFrame, count: int, reading: Reading = adopted
) -> pd.DataFrame:
    """A row per published cell. `ours` has the column `cell`, and `count` is their replications.

    The MSE follows from the bias and the SD, so it is not judged again.
    """
    cells = list(ours["cell"])
    keys = [_keys(cell) for cell in cells]
    positions, reasons = [], []
    for row in published.to_dict("records"):
        process, method = reading(
            original.process(row["correlation"]), original.method(row["method"], row["value"])
        )
        wanted = [row[key] for key in KEYS]
        departures = {
            index: original.departure(cell, process, method)
            for index, cell in enumerate(cells)
            if keys[index] == wanted
        }
        # If several entries fit the row, take the first that has the paper's settings.
        positions.append(min(departures, key=lambda index: bool(departures[index]), default=-1))
        reasons.append(departures.get(positions[-1], ""))
    chosen = measured(ours).reset_index(drop=True).reindex(positions).set_axis(published.index)
    theirs = published.drop(columns=KEYS)
    steps = pd.DataFrame(ROUNDING, theirs.index, theirs.columns)
    table = compare(
        theirs, chosen.assign(label=published["method"]), count, ["bias", "sd"], steps, reasons
    )
    return published[KEYS].join(table).join(chosen.reindex(columns=FOR_CLAIMS))


def without_errors(comparison: pd.DataFrame) -> pd.DataFrame:
    """Only the checks of the prose need our standard errors, which the studies' tables have."""
    return for_file(comparison).drop(columns=FOR_CLAIMS)


def _keys(cell: CellRecord) -> list[Any]:
    traits = {**cell.columns, "correlation": parameters_of(cell).get("correlation")}
    return [traits[key] for key in KEYS]


def compare_readings(
    readings: Mapping[str, tuple[pd.DataFrame, Reading]], published: pd.DataFrame, count: int
) -> pd.DataFrame:
    """`with_published` for each reading of the paper, on the cells that it ran."""
    tables = {
        name: with_published(ours, published, count, reading)
        for name, (ours, reading) in readings.items()
    }
    table = pd.concat(tables, names=["reading"]).reset_index("reading")
    return without_errors(table[table["verdict"] != NOT_RUN].reset_index(drop=True))


def rms_z(comparison: pd.DataFrame) -> float:
    return float(np.sqrt((comparison[["z_bias", "z_sd"]].stack() ** 2).mean()))
