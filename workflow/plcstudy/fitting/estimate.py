"""Apply methods to a chunk of series, keeping every replication, failed or not."""

import csv
import warnings
import zipfile
from collections.abc import Callable, Container, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from copy import deepcopy
from itertools import repeat
from pathlib import Path
from typing import Any

import numpy as np

from plcoherency._core import registry
from plcoherency._core.batches import attempts, batch_size, columns_of, store
from plcoherency._core.fit import EXPONENTS
from plcoherency._core.sharing import sharing_fits
from plcoherency._simulation.streams import design_key
from plcoherency.errors import CoherencyWarning
from plcstudy.config.columns import CHOSEN, FIELDS, INTERVAL_OF, UNSEEDED, VERDICTS, extra_column
from plcstudy.config.spelling import in_brief
from plcstudy.fitting import calls
from plcstudy.fitting.curves import Batch, curves_of, joined
from plcstudy.jobs.outputs import atomic

# Fits of one pair, alone and in a batch, may differ by rounding, which a search can magnify.
_SAME_FIT = 1e-6


def bound_method(
    method: str, options: Mapping[str, Any], design: Mapping[str, Any]
) -> tuple[Callable[[Any, int], Any], int]:
    """A function of a batch of series and its first replication's index, and the batch's size.

    `design` has the seed, the process, its parameters and the length.
    """
    function, length = registry.find("methods", method), design["length"]
    arguments, generator = calls.arguments(method, options, length), None
    if calls.takes_generator(method, options):
        key = design_key(design["process"], design["parameters"], length)
        generator = calls.generators(design["seed"], key, method, options)

    def fit(batch: Any, index: int) -> Any:
        own = {"rng": generator(index)} if generator else {}
        return function(batch[:, 0], batch[:, 1], **deepcopy(arguments), **own)

    # The pairs of a batch share their arguments, and a user's method may change a list or a dict.
    mutable = any(isinstance(value, list | dict) for value in arguments.values())
    may_change = mutable and registry.is_own("methods", method)
    return fit, 1 if generator or may_change else batch_size(length)


def estimate(
    series: Any,
    method: str,
    options: Mapping[str, Any],
    indices: range,
    design: Mapping[str, Any] | None = None,
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the columns of one row per replication, and the per-scale curves.

    `series` is an array or `DrawnSeries`. The `design` is needed with the latter, and by a method
    that takes a generator.
    """
    function, step = bound_method(method, options, design or {"length": series.shape[-1]})
    if not isinstance(series, np.ndarray):  # slow fits go singly: a failed batch is repeated
        step = 1
    count, is_own = len(indices), registry.is_own("methods", method)
    left_open = registry.signature(registry.find("methods", method)).parameters.keys() - options
    rows: dict[str, Any] = {"replication": np.array(indices)}
    rows |= {name: np.full(count, "", object) for name in ("error", "warning")}
    rows |= {name: np.full(count, np.nan) for name in EXPONENTS}
    batches: list[Batch] = []
    said: list[tuple[slice, str]] = []

    def fits(first: int, stop: int) -> Iterator[tuple[slice, Any]]:
        batch = series[first:stop]  # outside `fit`, or a process's error would count as its own

        def fit(part: slice) -> Any:
            with _keeping_warnings(part, said) if is_own else nullcontext():
                return function(batch[part.start - first : part.stop - first], indices[part.start])

        return attempts(fit, slice(first, stop), (Exception,))

    with warnings.catch_warnings(action="ignore", category=CoherencyWarning):
        for first in range(0, count, step):
            for part, result in fits(first, min(first + step, count)):
                if isinstance(result, Exception):
                    rows["error"][part] = f"{type(result).__name__}: {result}"
                    continue
                size = part.stop - part.start
                store(rows, count, part, study_columns(result, size) | _chosen(result, left_open))
                batches.append((part, curves_of(result, size)))
        for part, text in reversed(said):  # a batch's counts if no pair alone gave one again
            if not any(rows["warning"][part]):
                rows["warning"][part.start] = text
        # A cell's first job checks that the method repeats itself; the table says if it does not.
        if indices[0] == 0 and is_own and _is_unseeded(fits, rows):
            rows[UNSEEDED] = np.ones(count)
    rows["warning"], rows["error"] = rows.pop("warning"), rows.pop("error")
    return rows, {"replication": rows["replication"], **joined(batches, count)}


@contextmanager
def _keeping_warnings(part: slice, said: list[tuple[slice, str]]) -> Iterator[None]:
    """Add a fit's warnings to `said`. A batch that warns fails, and so is fitted singly."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", append=True)  # after the method's own filters
        for category in (CoherencyWarning, ResourceWarning):  # ours, and the garbage collector's
            warnings.simplefilter("ignore", category)
        try:
            yield
        finally:
            texts = dict.fromkeys(f"{each.category.__name__}: {each.message}" for each in caught)
            said += [(part, "; ".join(texts))] if texts else []
    if caught and part.stop - part.start > 1:
        raise RuntimeError("some pair of the batch gave a warning")


def _chosen(fit: Any, left_open: Container[str]) -> dict[str, str]:
    names = (name for name in CHOSEN if name in left_open and hasattr(fit, name))
    return {CHOSEN[name]: in_brief(np.ravel(getattr(fit, name))) for name in names}


def _is_unseeded(
    fits: Callable[[int, int], Iterator[tuple[slice, Any]]], rows: Mapping[str, Any]
) -> bool:
    """Fit the first replication that did not fail again."""
    for index in np.flatnonzero(rows["error"] == "")[:1]:
        ((_, result),) = fits(index, index + 1)
        if isinstance(result, Exception):
            return True
        again = study_columns(result, 1)
        return not are_alike(again, {name: rows[name][index] for name in rows.keys() & again})
    return False


def are_alike(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """Whether two fits gave the same numbers."""
    numbers = (name for name in one if np.asarray(one[name]).dtype.kind not in "UO")
    return one.keys() == other.keys() and all(
        np.allclose(one[name], other[name], _SAME_FIT, 1e-12, equal_nan=True) for name in numbers
    )


def study_columns(result: Any, count: int) -> dict[str, Any]:
    if not all(np.shape(getattr(result, name, 0)) == (count,) for name in EXPONENTS):
        raise TypeError(
            "a method must return a plc.Fit with one value per pair of a batch; "
            "put @plc.estimator above a function of one pair"
        )
    columns = _one_per_pair(columns_of(result, FIELDS), count)
    if "verdict" in columns:  # a column of ones and zeros each
        verdict = columns.pop("verdict")
        columns |= {name: verdict == name.replace("_", " ") for name in VERDICTS}
    if subject := getattr(result, "_interval_of", ""):
        columns[INTERVAL_OF] = np.full(count, subject)
    if np.shape(getattr(result, "rho", ())) == (count, 1):
        columns["rho"] = np.ravel(result.rho)  # unless an extra of that name replaces it below
    extras = getattr(result, "extras", None)
    extras = _one_per_pair(dict(extras), count) if isinstance(extras, Mapping) else {}
    return columns | {extra_column(name): values for name, values in extras.items()}


def _one_per_pair(columns: dict[str, Any], count: int) -> dict[str, Any]:
    for name, values in columns.items():
        if np.shape(values)[:1] != (count,):
            raise TypeError(f"the method must return one {name} per pair of a batch")
    return columns


def write_estimates(
    series: Any,
    variants: Mapping[str, Mapping[str, Any]],
    design: Mapping[str, Any],
    indices: range,
    rows_path: str | Path,
    curves_path: str | Path,
) -> None:
    """Write a CSV row per variant and replication, and an .npz with keys `variant/curve`."""
    tables = {}
    with sharing_fits(), atomic(curves_path, "wb") as file, zipfile.ZipFile(file, "w") as archive:
        for variant, call in variants.items():
            tables[variant], curves = estimate(
                series, call["method"], call["options"], indices, design
            )
            for name, values in curves.items():
                with archive.open(f"{variant}/{name}.npy", "w", force_zip64=True) as member:
                    np.save(member, values)
    header = list(dict.fromkeys(name for table in tables.values() for name in table))
    # Not pandas, whose import would take as long as the job's work.
    with atomic(rows_path) as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["variant", *header])
        for variant, table in tables.items():
            columns = (table[name].tolist() if name in table else repeat("") for name in header)
            writer.writerows(zip(repeat(variant), *columns))
