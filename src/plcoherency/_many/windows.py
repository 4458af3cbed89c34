"""One pair, window by window."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from plcoherency._core.batches import batch_size
from plcoherency._core.labels import matched, times_of
from plcoherency._core.pair import MIN_LENGTH, checked_arrays
from plcoherency._core.settings import checked_integer, checked_policy
from plcoherency._core.types import Floats, NanPolicy
from plcoherency._many.rows import Method, Rows, bound, refuse_too_much
from plcoherency._many.wording import Place, Remedies, time_text, worded
from plcoherency.errors import DataError


def rolling(
    x: ArrayLike,
    y: ArrayLike,
    window: int,
    step: int = 1,
    method: Method = "wavelet",
    *,
    nan_policy: NanPolicy = "raise",
    **options: Any,
) -> pd.DataFrame:
    """Estimate power-law coherency in a sliding window.

    Overlapping windows share most of their data, so their p-values are not independent tests.

    Parameters
    ----------
    x, y
        The two series.
    window, step
        The points in a window, and from the start of one to that of the next. The first
        window starts at the first point, and only full windows count.
    method
        A method's name, or a function such as one made by `estimator`.
    nan_policy
        "omit" drops from each window the times at which either series is missing.
    **options
        Passed to the method.

    Returns
    -------
    pandas.DataFrame
        A row per window, equal to a direct call on it. The index is the window's last time, or
        for plain arrays its last position. The columns are those of `pairwise` from ``n`` on,
        without ``p_adjusted``.

    Warns
    -----
    CoherencyWarning
        Once, with counts, if any window has a warning or an error. It is a
        `ShortSeriesWarning` if the window is too short for the method to say much.

    Examples
    --------
    >>> x, y = plc.mixed_arfima(2000, rng=1)
    >>> plc.rolling(x, y, window=1000, step=500, method="dmca").index.tolist()
    [999, 1499, 1999]
    """
    omit = checked_policy(nan_policy) == "omit"
    first, second = matched(x, y)
    if omit:
        first, second = map(_unmasked, (first, second))
    xs, ys, _ = checked_arrays(first, second, "raise")
    if xs.ndim > 1:
        raise DataError(f"x and y have shape {xs.shape}", "roll over one pair at a time")
    labelled = (times_of(first), times_of(second), pd.RangeIndex(len(xs)))
    times = next(each for each in labelled if each is not None)
    for name, values in () if omit else (("x", xs), ("y", ys)):
        if (missing := np.isnan(values)).any():
            problem = f"has NaN at position {missing.argmax()}"
            raise DataError(problem, "fill it or pass nan_policy='omit'", series=name)

    def place(_: int, position: int) -> str:
        return f"at {time_text(times[position])}"

    return window_table(xs, ys, times, window, step, bound(method, options), "xy", place, {})


def _unmasked(values: Any) -> Any:
    return values.astype(float).filled(np.nan) if hasattr(values, "filled") else values


def window_table(
    x: Floats,
    y: Floats,
    times: pd.Index,
    window: int,
    step: int,
    method: partial[Any],
    names: Sequence[str],
    place: Place,
    remedies: Remedies,
) -> pd.DataFrame:
    window, step = checked_integer("window", window, MIN_LENGTH), checked_integer("step", step, 1)
    if window > len(x):
        problem = f"a window of {window:,} points is longer than the series, of {len(x):,}"
        raise DataError(problem, "take a shorter window")
    count = (len(x) - window) // step + 1
    refuse_too_much(count, window, "windows", "take a longer step")
    present = ~(np.isnan(x) | np.isnan(y))
    xs, ys = (sliding_window_view(values, window)[::step] for values in (x, y))
    kept = sliding_window_view(present, window)[::step]

    def wording(row: int, problem: Exception) -> str:
        def in_window(side: int, position: int) -> str:
            return place(side, row * step + int(np.flatnonzero(kept[row])[position]))

        return worded(problem, names, in_window, remedies)

    rows, size = Rows(count, "windows", method, wording), batch_size(window)
    for start in range(0, count, size):
        batch = np.arange(start, min(start + size, count))
        whole = kept[batch].all(axis=1)
        if whole.any():
            rows.fit(batch[whole], xs[batch[whole]], ys[batch[whole]])
        for row in batch[~whole]:
            rows.fit(np.array([row]), xs[row][kept[row]][None], ys[row][kept[row]][None])
    return rows.finish().set_axis(times[window - 1 :: step])
