"""Gather a study's estimates, and summarise each cell."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from plcoherency._internal import digest, read_results, replayer, signature
from plcstudy.runtime.jobs import atomic
from plcstudy.study import calls, trial
from plcstudy.study.columns import PARAMETER
from plcstudy.study.summary import describe, mse_difference, other_exponent, summarise


class EmptyCellError(RuntimeError):
    """A method gave no number on any replication of a cell."""


def aggregate(
    estimates_path: str,
    seed: int,
    cells: Sequence[Mapping[str, Any]],
    exponents: Sequence[str] = (),
    baseline: Sequence[int] = (),
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Write one tidy row per estimate, a design at a time.

    Returns a summary row per cell, and what `cells.json` holds. `baseline` lists the positions
    of the cells that the others of their design are compared with.
    """
    identity = list(dict.fromkeys(name for cell in cells for name in cell["columns"]))
    designs: dict[tuple[str, ...], list[int]] = {}
    for index, cell in enumerate(cells):
        designs.setdefault(tuple(cell["estimates"]), []).append(index)
    measured = (pd.read_csv(path, nrows=0) for paths in designs for path in paths)
    numbers = list(dict.fromkeys(name for table in measured for name in table))
    header = [*_beside(dict.fromkeys(identity), numbers), "truth", *numbers]
    summaries: dict[int, dict[str, Any]] = {}
    records = [dict(cell) for cell in cells]
    references: dict[int, int] = {}
    errors: Counter[tuple[str, str]] = Counter()
    with atomic(estimates_path) as file:
        for paths, members in designs.items():
            estimates = pd.concat(map(read_results, paths), ignore_index=True)
            first = cells[members[0]]
            pair = replayer(
                seed, first["process"], first["parameters"], first["columns"]["length"]
            )(0)
            truth = pair.truth.h_rho
            # So that a later reader can tell whether the series and curves still belong here.
            checks = {
                "first_pair": signature(pair),
                "digests": [digest(Path(path).read_bytes()) for path in paths],
            }
            for index in members:
                cell, rows = cells[index], _rows(seed, cells[index], estimates)
                tidy = rows.copy()
                for name, value in _beside(cell["columns"] | {"truth": truth}, numbers).items():
                    tidy[name] = value
                tidy = tidy.reindex(columns=header)
                tidy.to_csv(file, header=not summaries, index=False, lineterminator="\n")
                summaries[index] = summary = summarise(rows, truth)
                for name in exponents:
                    summary |= other_exponent(rows, name, getattr(pair.truth, name))
                for other in (other for other in baseline if other in members):
                    summary |= mse_difference(rows, _rows(seed, cells[other], estimates), truth)
                    references[index] = other
                records[index] |= checks | {"arguments": _arguments(cell)}
                errors.update((cell["columns"]["label"], text) for text in rows["error"] if text)
    table = pd.DataFrame(summaries[index] for index in sorted(summaries))
    taken = [*table, "baseline"] if references else list(table)
    names = [_beside({key: cell["columns"].get(key) for key in identity}, taken) for cell in cells]
    table = pd.DataFrame(names).join(table)
    if references:
        table["baseline"] = pd.Series(references).map(describe(table)[1])
    return table, {"seed": seed, "cells": records, "failures": _failures(errors, table)}


def _beside(identity: Mapping[str, Any], taken: Sequence[str]) -> dict[str, Any]:
    """A cell's columns, with room made for the others of the table."""
    return {PARAMETER + name if name in taken else name: value for name, value in identity.items()}


def _rows(seed: int, cell: Mapping[str, Any], estimates: pd.DataFrame) -> pd.DataFrame:
    rows = estimates[estimates["variant"] == cell["variant"]]
    if not np.isfinite(rows["h_rho"]).any():
        problem = trial.failure(seed, cell, 1)
        problem = problem or f"{trial.described(cell)}: {rows['error'].iloc[0]}"
        raise EmptyCellError(f"all {len(rows):,} fits failed, of {problem}")
    if cell["clip"]:
        finite = rows["h_rho"].where(np.isfinite(rows["h_rho"]))
        rows = rows.assign(h_rho=finite.clip(*cell["clip"]))
    return rows


def _arguments(cell: Mapping[str, Any]) -> dict[str, Any]:
    written = calls.arguments(cell["columns"]["method"], cell["options"], cell["columns"]["length"])
    return {name: list(v) if isinstance(v, range) else v for name, v in written.items()}


def _failures(errors: Counter[tuple[str, str]], table: pd.DataFrame) -> dict[str, Any] | None:
    if not errors:
        return None
    (label, message), times = errors.most_common(1)[0]
    counts = {"count": errors.total(), "fits": int(table["replications"].sum())}
    return counts | {"label": label, "message": message, "times": times}
