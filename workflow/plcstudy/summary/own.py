"""Compute the measures of a user's own, each with an error from resampling the replications."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from plcoherency._core import registry
from plcstudy.fitting.trial import explained
from plcstudy.summary.rows import LABEL, PROCESS, named, value_text, with_values

# An error from so many resamples is itself uncertain by about 7%. pandas' overhead limits them.
RESAMPLES = 100
# From version 3, pandas itself copies the data of a shallow copy before it changes them.
_DEEP = int(pd.__version__.partition(".")[0]) < 3


class CellError(RuntimeError):
    """A method or a measure gave no number for a cell."""


def own_measures(
    names: Sequence[str], table: pd.DataFrame, fits: Sequence[pd.DataFrame], seed: int
) -> pd.DataFrame:
    """`NAME` and `NAME_mcse` for each row of the summary `table`, from that cell's `fits`."""
    cells, count, rng = _Cells(table, fits), len(fits[0]), np.random.default_rng(seed)
    values = pd.DataFrame({name: cells.checked(name) for name in names})
    resampled = np.full((len(names), RESAMPLES, len(fits)), np.nan)
    for resample in range(RESAMPLES):
        cells.draw(rng.integers(count, size=count))
        for index, column in np.argwhere(values.notna()).tolist():
            with suppress(Exception):  # a resample may lack the few fits that a measure needs
                resampled[column, resample, index] = cells.value(names[column], index)
    finite = (pd.DataFrame(each).where(np.isfinite(each)) for each in resampled)
    errors = (each.std().where(each.count() > RESAMPLES / 2) for each in finite)
    return values.join(pd.concat(errors, axis=1, keys=names).add_suffix("_mcse"))


class _Cells:
    def __init__(self, table: pd.DataFrame, fits: Sequence[pd.DataFrame]) -> None:
        names, self._parameters, self._options = named(table)
        self._names = [{k: value_text(v) for k, v in row.items()} for row in names]
        # With the columns of each type in one block, rows are drawn three times as fast.
        texts = dict.fromkeys(fits[0].select_dtypes(exclude=["number", "bool"]), object)
        self._fits = [each.astype(texts).copy() for each in fits]
        self._succeeded = [(each["error"] == "").to_numpy() for each in fits]
        self._other, self._function = cache(self._position), cache(_with_other)
        self.draw(np.arange(len(fits[0])))

    def draw(self, replications: np.ndarray) -> None:
        """All cells get the same ones, numbered anew, so that those of one design stay paired."""
        self._drawn = []
        for fits, succeeded in zip(self._fits, self._succeeded, strict=True):
            numbers = np.flatnonzero(succeeded[replications])
            self._drawn.append(drawn := fits.take(replications[numbers]))
            drawn.index, drawn["replication"] = numbers, numbers

    def value(self, name: str, index: int) -> Any:
        def other(**names: Any) -> pd.DataFrame:
            texts = {name: value_text(value) for name, value in names.items()}
            return self._drawn[self._other(index, **texts)].copy(_DEEP)  # a measure may change it

        return self._function(name)(other(), other)

    def checked(self, name: str) -> list[float]:
        """The measure of each cell. NaN leaves a cell empty, but some cell must have a number."""
        values = []
        for index, cell in enumerate(self._names):
            where = f"measures/{name}.py, for the cell with {with_values('', cell)},"
            try:
                value = self.value(name, index)
            except (Exception, SystemExit) as error:
                raise CellError(f"{where} failed:\n{explained(error, {})}") from None
            if not isinstance(value, Real | np.bool_) or abs(value) == np.inf:
                found = repr(value) if np.isscalar(value) else f"a {type(value).__name__}"
                raise CellError(f"{where} returned {found}; have it return one finite number")
            values.append(float(value))
        if np.isnan(values).all():
            raise CellError(f"{where} returned NaN, as for all others; have it return a number")
        return values

    def _position(self, index: int, /, **changes: str) -> int:
        """Of the cell with these changes. Another method or process need not have its names."""
        wanted, spared = self._names[index] | changes, set[str]()
        for kind, own in ((LABEL, self._options), (PROCESS, self._parameters)):
            spared |= own[index].keys() if wanted[kind] != self._names[index][kind] else set()
        needed = {name: wanted[name] for name in wanted.keys() - spared} | changes
        if found := [c for c in self._names if needed.items() <= c.items() <= wanted.items()]:
            return self._names.index(max(found, key=len)) if changes else index
        problem = f"other() finds no cell with {with_values('', wanted)}"
        raise LookupError(
            f"{problem}; add it to the study, or change one of {list(self._names[index])}"
        )


def _with_other(name: str) -> Callable[..., Any]:
    function = registry.find("measures", name)
    parameters = registry.signature(function).parameters
    takes_it = "other" in parameters or sum(p.default is p.empty for p in parameters.values()) > 1
    return function if takes_it else lambda fits, _: function(fits)
