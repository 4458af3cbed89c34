"""Fit many pairs at once, and keep each pair's numbers or its error. Used without pandas."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from plcoherency._core.fit import EXPONENTS

# Both series of a batch then take 3 MB, and stay in the processor's cache.
BATCH_POINTS = 200_000
NOT_FINITE = "H_rho is not finite"


def batch_size(length: int) -> int:
    return max(BATCH_POINTS // max(length, 1), 1)


def attempts(
    fit: Callable[[slice], Any], part: slice, failures: tuple[type[Exception], ...]
) -> Iterator[tuple[slice, Any]]:
    """Yield `fit(part)`. If that fails, yield each of its pairs with its own result or error."""
    try:
        result = fit(part)
    except (MemoryError, OSError, ImportError):
        raise  # the machine's fault, not the pair's
    except failures as error:
        if part.stop - part.start > 1:
            for index in range(part.start, part.stop):
                yield from attempts(fit, slice(index, index + 1), failures)
            return
        result = error
    yield part, result


def columns_of(fit: Any, fields: Iterable[str]) -> dict[str, Any]:
    """The exponents, then those `fields` that the fit has, with an interval as its 95% limits."""
    columns = {name: getattr(fit, name) for name in EXPONENTS}
    for name in fields:
        if name == "confidence_interval" and hasattr(fit, name):
            columns["lower"], columns["upper"] = fit.confidence_interval(0.95)
        elif hasattr(fit, name):
            columns[name] = getattr(fit, name)
    return columns


def store(table: dict[str, Any], count: int, rows: Any, columns: Mapping[str, Any]) -> None:
    """Write into a table of `count` rows, in which a new column starts blank."""
    for name, values in columns.items():
        if name not in table:
            blank = np.array("", object) if np.asarray(values).dtype.kind in "UO" else np.nan
            table[name] = np.full((count, *np.shape(values)[1:]), blank)
        table[name][rows] = values


def padded_rows(count: int, parts: Sequence[tuple[Any, Any]]) -> Any:
    """Join (rows, values) into `count` rows as wide as the widest, with NaN in the gaps."""
    whole = np.full((count, max(np.shape(values)[-1] for _, values in parts)), np.nan)
    for rows, values in parts:
        whole[rows, : np.shape(values)[-1]] = values
    return whole
