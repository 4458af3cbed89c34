"""The scale, ticks and label of each axis in a study's figure."""

from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.scale import FuncScale
from matplotlib.ticker import PercentFormatter

from plcstudy.exhibits.figures.style import label_log_axis
from plcstudy.summary.measures import TEST_LEVEL

NOMINAL = {"rejected": TEST_LEVEL, "coverage": 1 - TEST_LEVEL}
NOMINAL_STYLE: dict[str, Any] = {"color": "0.45", "linestyle": "--", "linewidth": 0.9, "zorder": 1}
# Values are about evenly spaced if none is further from its even place than this share of the axis.
# On a logarithmic axis, lengths of 500, 1,000 and 10,000 only just pass.
EVEN = 0.3
# Inches per character of a tick's label.
CHARACTER = 0.065

# The study's `log`, or None if it leaves the choice to us.
Log = Collection[str] | None


def is_log(name: str, values: Any, log: Log) -> bool:
    """For x or a measure. Without `log`, x and the MSE get a log axis if it spaces them evenly."""
    if log is not None or name not in ("x", "mse"):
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


def set_positions(axes: Axes, label: str, ticks: pd.Series, on_log: bool, inches: float) -> None:
    """Ticks at the values that were run, as many as fit. `ticks` has their texts, by position."""
    axes.set_xscale("log" if on_log else "linear")
    axes.set_xlabel(f"{label} (log scale)" if on_log else label)
    places = np.log(ticks.index) if on_log else ticks.index
    gap = np.ptp(places) * CHARACTER * (ticks.str.len().max() + 1) / inches
    marked = [0]
    for index in range(1, len(places)):
        if min(places[index] - places[marked[-1]], places[-1] - places[index]) > gap:
            marked.append(index)
    kept = ticks.iloc[sorted({*marked, len(places) - 1})]
    axes.set_xticks(kept.index, kept)
    axes.set_xticks([], minor=True)


def set_measure(
    axes: Axes, side: str, measure: str, label: str, values: pd.Series, log: Log
) -> None:
    """Give the measure its label, its scale and its line of reference."""
    axis: Axis = getattr(axes, f"{side}axis")
    reference = axes.axvline if side == "x" else axes.axhline
    label += ", %" if measure in NOMINAL else ""
    if on_log := is_log(measure, values, log):
        axes.set(**{f"{side}scale": "log"})
        label_log_axis(axis)
        lost = (values <= 0).sum()
        label += f" (log scale;\n{lost} not above 0, left out)" if lost else " (log scale)"
    elif measure.endswith(("bias", "difference")):
        reference(0, color="0.6", linewidth=0.8, zorder=1)
    axis.set_label_text(label if values.notna().any() else f"{label} (no cell has one)")
    if measure in NOMINAL:
        reference(NOMINAL[measure], **NOMINAL_STYLE)
        if log is None:
            _rate_scale(axes, side, values, mirrored=measure == "coverage")
        else:
            axis.set_major_formatter(PercentFormatter(1, 1 if on_log else None, symbol=""))


def _rate_scale(axes: Axes, side: str, rates: pd.Series, mirrored: bool) -> None:
    """A square-root scale from the end near the nominal level, so that 3% and 10% lie apart."""
    axis: Axis = getattr(axes, f"{side}axis")
    origin = int(mirrored)

    def forward(rate: Any) -> Any:
        return np.sign(rate - origin) * np.sqrt(np.abs(rate - origin))

    def inverse(place: Any) -> Any:
        return origin + np.sign(place) * place**2

    axes.set(**{f"{side}scale": FuncScale(axis, (forward, inverse))})
    wide = (rates - origin).abs().max() > 0.2
    percents = [0, 5, 10, 25, 50, 100] if wide else [0, 1, 5, 10, 25]
    if wide and mirrored:
        percents.remove(10)  # "90" and "95" would touch
    ticks = np.abs(origin - np.array(percents) / 100)
    axis.set_ticks(ticks, [f"{100 * tick:.0f}" for tick in ticks], fontsize=8)
    low, high = np.sort(forward(ticks[[0, -1]]))
    axes.set(**{f"{side}lim": inverse(np.array([low - 0.04, high + 0.04]))})
