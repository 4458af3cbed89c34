"""Lay a figure out at its printed size, in a time that grows only as its panels do."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator

from plcstudy.exhibits.figures.style import new_figure

SETTINGS: dict[Any, Any] = {"font.size": 8, "axes.titlesize": 8, "legend.borderaxespad": 0}
# In inches: a digit's width, and the greatest height of a PDF's page.
DIGIT, MAX_HEIGHT = 0.066, 200


def new_page(inches: float, heights: Sequence[float], across: int) -> tuple[Figure, Any]:
    """A figure and its grid of axes. Constrained layout and shared axes take quadratic time."""
    figure = new_figure(min(sum(heights), MAX_HEIGHT))
    mpl.rcParams.update(SETTINGS)
    figure.set(figwidth=inches, layout_engine="none")
    return figure, figure.subplots(len(heights), across, squeeze=False, height_ratios=heights)


def finish(figure: Figure, entries: Mapping[str, Any], remark: str) -> None:
    """Add a legend of as many columns as fit, place the axes above it, and thin their ticks."""
    below = 0.0
    for columns in dict.fromkeys(math.ceil(len(entries) / (n + 1)) for n in range(len(entries))):
        figure.legends.clear()
        legend = figure.legend(
            entries.values(), entries, loc="lower center", ncols=columns, title=remark
        )
        box = legend.get_window_extent()
        below = box.height / figure.dpi
        if box.width <= figure.bbox.width:
            break
    figure.set_figheight(figure.get_figheight() + below)
    figure.tight_layout(pad=0.4, h_pad=1, w_pad=1, rect=(0, below / figure.get_figheight(), 1, 1))
    for axes in figure.axes:
        _thin(axes.xaxis, gap=4)
        _thin(axes.yaxis, gap=0)


def _thin(axis: Axis, gap: float) -> None:
    """Drop each tick whose label would come within so many pixels of an earlier one."""
    low, high = sorted(axis.get_view_interval())
    kept: dict[float, Any] = {}
    for place, label in zip(axis.get_majorticklocs(), axis.get_ticklabels(), strict=False):
        box = label.get_window_extent().padded(gap / 2)
        if low <= place <= high and not any(map(box.overlaps, kept.values())):
            kept[place] = box
    if kept:
        axis.set_major_locator(FixedLocator(sorted(kept)))
