"""The scale, ticks and label of each axis in a study's figure."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.scale import FuncScale
from matplotlib.ticker import FixedLocator, LogLocator, MaxNLocator, NullFormatter, PercentFormatter

from plcstudy.summary.measures import Measure, measure

# Values are about evenly spaced if none is further from its even place than this share of the axis.
# On a logarithmic axis, lengths of 500, 1,000 and 10,000 only just pass.
EVEN = 0.3

# The study's `log`, or None if it leaves the choice to us.
Log = Collection[str] | None


def is_log(name: str, values: Any, log: Log) -> bool:
    """For x or a measure. Without `log`, x and the MSE get a log axis if it spaces them evenly."""
    if log is not None or not (name == "x" or measure(name).may_be_log):
        return name in (log or ()) and bool((values > 0).any())
    if name == "x" and not (values > 0).all():
        return False
    values = np.unique(values[(values > 0) & np.isfinite(values)])
    if len(values) < 3 or values[-1] < 3 * values[0]:
        return False
    # MSEs need not be evenly spaced: on a linear axis, one wild MSE would hide all the others.
    return _unevenness(np.log(values)) < min(_unevenness(values), EVEN if name == "x" else 1)


def _unevenness(places: Any) -> float:
    shares = (places - places[0]) / np.ptp(places)
    return float(np.abs(shares - np.linspace(0, 1, len(places))).max())


def set_positions(axes: Axes, ticks: pd.Series, on_log: bool) -> None:
    """Ticks at the values that were run. `ticks` has their texts, by position."""
    axes.set_xscale("log" if on_log else "linear")
    axes.update_datalim([(place, 0) for place in ticks.index], updatey=False)
    axes.autoscale(axis="x")
    ends_first = ticks.iloc[list(dict.fromkeys([0, len(ticks) - 1, *range(len(ticks))]))]
    axes.set_xticks(ends_first.index, ends_first)  # if they are crowded, the first ones stay
    axes.set_xticks([], minor=True)


def thin_ticks(axis: Axis, gap: float) -> None:
    """Drop each tick whose label would come within so many pixels of an earlier one."""
    low, high = sorted(axis.get_view_interval())
    kept: dict[float, Any] = {}
    for place, label in zip(axis.get_majorticklocs(), axis.get_ticklabels(), strict=False):
        box = label.get_window_extent().padded(gap / 2)
        if low <= place <= high and not any(map(box.overlaps, kept.values())):
            kept[place] = box
    if kept:
        axis.set_major_locator(FixedLocator(sorted(kept)))


def remarks(each: Measure, values: pd.Series, log: Log) -> str:
    """What follows a measure's heading on its axis."""
    unit, lost = ", %" if each.nominal else "", (values <= 0).sum()
    if values.isna().all():
        return f"{unit} (no cell has one)"
    if not is_log(each.name, values, log):
        return unit
    return f"{unit} (log scale; {lost} not above 0, left out)" if lost else f"{unit} (log scale)"


def set_scale(
    sharing: Sequence[Axes], side: str, each: Measure, values: pd.Series, log: Log, label: str
) -> None:
    """Give these axes the measure's label, scale and line of reference, and the same limits."""
    on_log = is_log(each.name, values, log)
    for axes in sharing:
        axes.set(**{f"{side}scale": "log" if on_log else "linear", f"{side}label": label})
        reference = axes.axvline if side == "x" else axes.axhline
        if each.nominal:
            reference(each.nominal, label="nominal level", color="0.45", ls="--", lw=0.9, zorder=1)
        elif each.aim == "zero" and not on_log:
            reference(0, color="0.6", linewidth=0.8, zorder=1)
    drawn = (axes for axes in sharing if np.isfinite(axes.dataLim.get_points()).all())
    limits = [limit for axes in drawn for limit in getattr(axes, f"get_{side}lim")()] or [0.1, 1]
    for axes in sharing:
        axes.set(**{f"{side}lim": (min(limits), max(limits))})
        axis: Axis = getattr(axes, f"{side}axis")
        if on_log:
            _label_log_axis(axis)
        if each.nominal and log is None:
            _rate_scale(axes, axis, values, mirrored=each.nominal > 0.5)
        elif each.nominal:
            axis.set_major_formatter(PercentFormatter(1, 1 if on_log else None, symbol=""))


def _label_log_axis(axis: Axis) -> None:
    """A few plain numbers, where Matplotlib would write powers in small type, or none."""
    low, high = axis.get_view_interval()
    if high < 30 * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high > 8 * low else (1, 2, 3, 5, 7)))
    if high < 2.5 * low:
        axis.set_major_locator(MaxNLocator(3))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())


def _rate_scale(axes: Axes, axis: Axis, rates: pd.Series, mirrored: bool) -> None:
    """A square-root scale from the end near the nominal level, so that 3% and 10% lie apart."""
    origin, side = int(mirrored), "x" if axis is axes.xaxis else "y"

    def forward(rate: Any) -> Any:
        return np.sign(rate - origin) * np.sqrt(np.abs(rate - origin))

    def inverse(place: Any) -> Any:
        return origin + np.sign(place) * place**2

    axes.set(**{f"{side}scale": FuncScale(axis, (forward, inverse))})
    wide = (rates - origin).abs().max() > 0.2
    percents = [5, 100, 0, 50, 25, 10] if wide else [5, 25, 0, 10, 1]  # the first ones stay
    ticks = np.abs(origin - np.array(percents) / 100)
    axis.set_ticks(ticks, [f"{100 * tick:.0f}" for tick in ticks])
    low, high = np.sort(forward(ticks[1:3]))
    axes.set(**{f"{side}lim": inverse(np.array([low - 0.04, high + 0.04]))})
