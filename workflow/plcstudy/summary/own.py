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
from plcstudy.summary.rows import named, names_in_rows, value_text, with_values

# An error from so many resamples is itself uncertain by about 7%. pandas' overhead limits them.
RESAMPLES = 100
# From version 3, pandas itself copies the data of a shallow copy before it changes them.
_DEEP = int(pd.__version__.partition(".")[0]) < 3
# From a cell's position to its successful fits.
Sample = Callable[[int], pd.DataFrame]


class MeasureError(RuntimeError):
    """A measure of a user's own cannot be computed."""


def own_measures(
    names: Sequence[str], table: pd.DataFrame, fits: Sequence[pd.DataFrame], seed: int
) -> pd.DataFrame:
    """`NAME` and `NAME_mcse` for each row of the summary `table`, from that cell's `fits`."""
    cells, count, rng = _Cells(table), len(fits[0]), np.random.default_rng(seed)
    pools = [_Pool(each) for each in fits]

    def sample(drawn: np.ndarray) -> Sample:
        """All cells get the same replications, so those that share their series stay paired."""
        return cache(lambda index: pools[index].successful(drawn))

    whole = sample(np.arange(count))
    values = pd.DataFrame({name: cells.checked(name, whole) for name in names})
    resampled = np.full((RESAMPLES, *values.shape), np.nan)
    functions, wanted = list(map(_function, names)), np.argwhere(values.notna())
    for found in resampled:
        resample = sample(rng.integers(count, size=count))
        for index, column in wanted.tolist():
            with suppress(Exception):  # a resample may lack the few fits that a measure needs
                found[index, column] = cells.call(functions[column], index, resample)
    resampled[np.isinf(resampled)] = np.nan
    errors = {f"{n}_mcse": pd.DataFrame(resampled[..., i]).std() for i, n in enumerate(names)}
    return values.assign(**errors)


@cache
def _takes_other(function: Callable[..., Any]) -> bool:
    parameters = registry.signature(function).parameters
    return "other" in parameters or sum(p.default is p.empty for p in parameters.values()) > 1


def _function(name: str) -> Callable[..., Any]:
    return registry.find("measures", name)


class _Pool:
    """A cell's fits, with the columns of each type in one block, which is fast to draw from."""

    def __init__(self, fits: pd.DataFrame) -> None:
        texts = fits.select_dtypes(exclude=["number", "bool"]).columns
        self._fits = fits.astype(dict.fromkeys(texts, object)).copy()
        self._succeeded = (fits["error"] == "").to_numpy()

    def successful(self, drawn: np.ndarray) -> pd.DataFrame:
        """Numbered anew, so that a replication that is drawn twice still pairs with one other."""
        numbers = np.flatnonzero(self._succeeded[drawn])
        fits = self._fits.take(drawn[numbers])
        fits.index, fits["replication"] = numbers, numbers
        return fits


class _Cells:
    def __init__(self, table: pd.DataFrame) -> None:
        rows = (a | b | c for a, b, c in zip(*named(table), strict=True))
        self._names = [{name: value_text(value) for name, value in row.items()} for row in rows]
        self._other = cache(self._position)

    def call(self, function: Callable[..., Any], index: int, sample: Sample) -> Any:
        """Each call gets copies, since a measure may change them."""

        def other(**names: Any) -> pd.DataFrame:
            texts = {name: value_text(value) for name, value in names.items()}
            return sample(self._other(index, **texts)).copy(_DEEP)

        return function(sample(index).copy(_DEEP), *([other] if _takes_other(function) else []))

    def checked(self, name: str, sample: Sample) -> list[float]:
        """The measure of each cell. NaN leaves a cell empty, but some cell must have a number."""
        values = []
        for index, cell in enumerate(self._names):
            where = f"measures/{name}.py, for the cell with {with_values('', cell)},"
            try:
                value = self.call(_function(name), index, sample)
            except (Exception, SystemExit) as error:
                raise MeasureError(f"{where} failed:\n{explained(error, {})}") from None
            if not isinstance(value, Real | np.bool_) or abs(value) == np.inf:
                found = repr(value) if np.isscalar(value) else f"a {type(value).__name__}"
                raise MeasureError(f"{where} returned {found}; have it return one finite number")
            values.append(float(value))
        if np.isnan(values).all():
            raise MeasureError(f"{where} returned NaN, as for all others; have it return a number")
        return values

    def _position(self, index: int, /, **changes: str) -> int:
        """Of the cell with these changes. It may lack a name, such as another method's option."""
        wanted = self._names[index] | changes
        found = [c for c in self._names if changes.items() <= c.items() <= wanted.items()]
        if not found:
            raise LookupError(
                f"other() finds no cell with {with_values('', wanted)}; add it to the study, or "
                f"give other() other values of {', '.join(names_in_rows(self._names))}"
            )
        return self._names.index(max(found, key=len))
