"""Every pair of a table's columns."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial, wraps
from typing import Any

import numpy as np
import pandas as pd

from plcoherency._core.batches import batch_size
from plcoherency._core.labels import in_time_order
from plcoherency._core.pair import _as_floats
from plcoherency._core.settings import checked_policy
from plcoherency._core.types import Floats, Integers, NanPolicy
from plcoherency._many.rows import Method, OnFit, Rows, bound, refuse_too_much
from plcoherency._many.wording import Remedies, time_text, worded
from plcoherency.errors import DataError, SettingError

MAX_MATRIX_VALUES = 100_000_000


def pairwise(
    frame: pd.DataFrame,
    method: Method = "wavelet",
    *,
    nan_policy: NanPolicy = "raise",
    **options: Any,
) -> pd.DataFrame:
    """Estimate power-law coherency for every pair of a table's columns.

    Parameters
    ----------
    frame
        A column per series, and a row per time.
    method
        A method's name, or a function such as one made by `estimator`.
    nan_policy
        "omit" gives each pair the rows that both its series have.
    **options
        Passed to the method.

    Returns
    -------
    pandas.DataFrame
        A row per pair: ``x``, ``y``, ``n`` and the exponents; where the method has them,
        ``lower`` and ``upper`` (the 95% interval for H_rho), ``p_value``, ``p_adjusted``,
        ``verdict`` and ``lag``; then ``warnings``, and ``error`` for a pair that could not be
        estimated. ``p_adjusted`` allows for the number of pairs, and ``verdict`` does not. One
        scale gives no exponents, but ``scale``, ``rho``, ``rho_lower`` and ``rho_upper``.

    Warns
    -----
    CoherencyWarning
        Once, with counts, if any pair has a warning or an error.

    References
    ----------
    Benjamini and Hochberg (1995) for the adjustment, as `scipy.stats.false_discovery_control`.

    Examples
    --------
    >>> import pandas as pd
    >>> x, y = plc.mixed_arfima(5000, rng=1)
    >>> plc.pairwise(pd.DataFrame({"a": x, "b": y}))[["x", "y", "n", "verdict"]]
       x  y     n verdict
    0  a  b  5000   falls
    """
    return Pairs(frame, nan_policy).table(bound(method, options))


def rho_matrix(
    frame: pd.DataFrame, method: Method = "dcca", *, nan_policy: NanPolicy = "raise", **options: Any
) -> pd.DataFrame:
    """The matrix of rho(s) between a table's columns, at each scale.

    The arguments are those of `pairwise`, and the method must have ``scales`` and ``rho``.

    Returns
    -------
    pandas.DataFrame
        Indexed by scale and series, so that ``.loc[s]`` is the matrix at scale s. It holds NaN
        where a pair could not be estimated, or has too few rows for the scale.

    Warns
    -----
    CoherencyWarning
        As `pairwise` does.

    Examples
    --------
    >>> import pandas as pd
    >>> x, _ = plc.mixed_arfima(1000, rng=1)
    >>> matrices = plc.rho_matrix(pd.DataFrame({"a": x, "b": -x}), scales=[8, 16])
    >>> matrices.loc[16].round(9).to_numpy().tolist()
    [[1.0, -1.0], [-1.0, 1.0]]
    """
    pairs = Pairs(frame, nan_policy)
    size = len(pairs.names)
    matrices: dict[int, Floats] = {}

    def keep(rows: Integers, fit: Any) -> None:
        if not hasattr(fit, "rho"):
            raise SettingError(f"{fit.method} gives no rho by scale", "use dcca, dmca or wavelet")
        if len(fit.scales) * size**2 > MAX_MATRIX_VALUES:
            raise SettingError(
                f"{len(fit.scales):,} scales of {size:,} series are past the limit of "
                f"{MAX_MATRIX_VALUES:,} values",
                "give fewer scales",
            )
        first, second = pairs.first[rows], pairs.second[rows]
        for scale, rho in zip(fit.scales.tolist(), np.transpose(fit.rho), strict=True):
            if scale not in matrices:
                matrices[scale] = np.where(np.eye(size), 1.0, np.nan)
            matrices[scale][first, second] = matrices[scale][second, first] = rho

    pairs.rows(bound(method, options), {}, keep).finish("pairwise gives the reasons")
    scales = sorted(matrices)
    index = pd.MultiIndex.from_product(
        [scales, pairs.names.to_flat_index()], names=["scale", "series"]
    )
    values = np.reshape([matrices.pop(scale) for scale in scales], (-1, size))
    return pd.DataFrame(values, index, pairs.names)


class Pairs:
    """A checked table. Pair k is that of its columns `first[k]` and `second[k]`.

    `transforms`, one for each column, act on a pair's series after omission, and may drop points
    from their start. `adjust` then gets both, with a mask of the table's rows that they came from.
    """

    def __init__(
        self,
        frame: pd.DataFrame,
        nan_policy: NanPolicy,
        transforms: Sequence[Callable[[Floats], Floats]] = (),
        adjust: Callable[[Floats, Floats, Any], Any] = lambda x, y, _: (x, y),
    ) -> None:
        checked_policy(nan_policy)
        if not isinstance(frame, pd.DataFrame):
            package = type(frame).__module__.partition(".")[0]
            raise DataError(
                f"expected a pandas DataFrame, not a {package}.{type(frame).__name__}",
                "convert it to one with a column for each series, as .to_pandas() does in polars",
            )
        length, size = frame.shape
        self._transforms, self._adjust = transforms or [np.asarray] * size, adjust
        if size < 2:
            raise DataError(f"a pair needs two columns, and the table has {size}")
        if frame.columns.has_duplicates:
            name = frame.columns[frame.columns.duplicated()][0]
            raise DataError(f"two columns are named {name!r}", "rename or drop one")
        remedy = "take fewer series; if the rows are the series, transpose the table"
        refuse_too_much(size * (size - 1) // 2, length, "pairs", remedy)
        frame = in_time_order(frame, "the table")
        self.names, self._times = frame.columns, frame.index
        self._values = np.empty((size, length))
        for place, (name, column) in enumerate(frame.items()):
            try:
                self._values[place] = _as_floats(f"column {name!r}", column, "omit")
            except DataError as error:
                raise DataError(error, "drop it, or make it the index") from None
        self._present = ~np.isnan(self._values)
        if nan_policy == "raise" and not self._present.all():
            place, row = divmod(int(self._present.argmin()), length)
            raise DataError(
                f"column {self.names[place]!r} has NaN at {time_text(self._times[row])}",
                "fill it or pass nan_policy='omit'",
            )
        self.first, self.second = np.triu_indices(size, 1)

    def rows(self, method: partial[Any], remedies: Remedies, on_fit: OnFit = None) -> Rows:
        @wraps(method.func)
        def prepared(x: Floats, y: Floats) -> Any:
            x, y = self._transformed(numbers[0], x, y)
            return method(*self._adjust(x, y, kept))

        wording = partial(self._worded, remedies)
        rows = Rows(len(self.first), "pairs", partial(prepared), wording, on_fit)
        for numbers, x, y in self._batches():
            kept = self._present[self.first[numbers[0]]] & self._present[self.second[numbers[0]]]
            rows.fit(numbers, x, y)
        return rows

    def table(self, method: partial[Any], remedies: Remedies | None = None) -> pd.DataFrame:
        table = self.rows(method, remedies or {}).finish()
        if "p_value" in table:
            place = table.columns.get_loc("p_value") + 1
            table.insert(place, "p_adjusted", adjusted(table["p_value"].to_numpy()))
        table.insert(0, "x", self.names[self.first])
        table.insert(1, "y", self.names[self.second])
        return table

    def _batches(self) -> Iterator[tuple[Integers, Floats, Floats]]:
        """Pairs can share a batch if their series have the same gaps and transforms."""
        seen: dict[object, int] = {}
        keys = zip(map(np.ndarray.tobytes, self._present), self._transforms, strict=True)
        kinds = np.array([seen.setdefault(key, len(seen)) for key in keys])
        for first in range(len(kinds) - 1):
            start, later = np.searchsorted(self.first, first), kinds[first + 1 :]
            for kind in np.unique(later):
                alike = start + np.flatnonzero(later == kind)
                kept = self._present[first] & self._present[self.second[alike[0]]]
                times, size = slice(None) if kept.all() else kept, batch_size(kept.size)
                for rows in np.split(alike, range(size, len(alike), size)):
                    # Copies, which a user's method may alter.
                    x, y = (self._values[k[rows]][:, times] for k in (self.first, self.second))
                    yield rows, x, y

    def _transformed(self, pair: int, x: Floats, y: Floats) -> list[Floats]:
        both = []
        for series, column, values in (("x", self.first[pair], x), ("y", self.second[pair], y)):
            try:
                both.append(self._transforms[column](values))
            except DataError as error:
                raise DataError(f"cannot be transformed: {error}", series=series) from None
        length = min(each.shape[-1] for each in both)
        return [each[..., each.shape[-1] - length :] for each in both]

    def _worded(self, remedies: Remedies, row: int, problem: Exception) -> str:
        both = [self.first[row], self.second[row]]

        def place(_: int, position: int) -> str:
            lost = 2 - len(self._transformed(row, np.ones(2), np.ones(2))[0])
            return f"at {time_text(self._times[self._present[both].all(axis=0)][position + lost])}"

        return worded(problem, [str(self.names[each]) for each in both], place, remedies)


def adjusted(p_values: Floats) -> Floats:
    from scipy.stats import false_discovery_control  # slow to import

    result, tested = np.full(len(p_values), np.nan), np.isfinite(p_values)
    result[tested] = false_discovery_control(p_values[tested])
    return result
