"""One look for every figure: legible in greyscale, and byte for byte the same on every run."""

import zlib
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from plcoherency._core.style import STYLE
from plcstudy.jobs.outputs import atomic

COLOURS = ["#000000", "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#56b4e9", "#e69f00"]
# The shipped methods take Okabe and Ito's colours, above, in this order. Others take Paul Tol's.
SHIPPED = ["dcca", "hxa", "dmca", "ape", "whittle", "wavelet"]
OWN_COLOURS = ["#e69f00", "#332288", "#999933", "#882255", "#117733", "#888888", "#aa4499"]
# By eye: those of both lists that can be told apart in one figure, the clearest first.
DISTINCT = ["#009e73", "#d55e00", "#0072b2", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999933"]
MARKERS = "os^Dv<>PX*h"
DASHES = ["-", "--", ":", "-."]
WIDTH = 9.0
# Standard errors on each side of a 95% Monte Carlo interval.
BAND_Z = 1.96


def new_figure(height: float) -> Figure:
    style.use(STYLE)
    return Figure(figsize=(WIDTH, height), layout="constrained")


def method_colours(methods: Iterable[str]) -> dict[str, str]:
    """A method's name picks its colour in every figure, unless two in one figure pick alike."""
    colours = dict(zip(SHIPPED, COLOURS, strict=False))
    for name in sorted(set(methods) - set(SHIPPED)):
        first = zlib.crc32(name.encode()) % len(OWN_COLOURS)
        choices = OWN_COLOURS[first:] + OWN_COLOURS[:first]
        colours[name] = min(choices, key=list(colours.values()).count)
    return colours


def curve_colours(curves: Sequence[tuple[str, str]]) -> list[str]:
    """For each (name, method): the method's colour, or another if a few curves would share it."""
    by_method = method_colours(method for _, method in curves)
    colours = [by_method[method] for _, method in curves]
    # Where methods share a name, such as a length, only the colour tells which method it is.
    if len(curves) == len({name for name, _ in curves}) <= len(DISTINCT):
        unused = (colour for colour in DISTINCT if colour not in colours)
        return [next(unused) if c in colours[:index] else c for index, c in enumerate(colours)]
    return colours


def line_style(index: int) -> dict[str, Any]:
    return {
        "color": COLOURS[index % len(COLOURS)],
        "marker": MARKERS[index % len(MARKERS)],
        "linestyle": DASHES[index % len(DASHES)],
        "markersize": 4.5,
        "linewidth": 1.3,
    }


def marker_style(index: int) -> dict[str, Any]:
    return line_style(index) | {"linestyle": "none", "markerfacecolor": "none"}


def label_log_axis(axis: Axis) -> None:
    """A few plain numbers, where Matplotlib would write many powers, or none."""
    low, high = axis.get_view_interval()
    if high < 30 * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high > 8 * low else (1, 2, 3, 5, 7)))
        if high < 2.5 * low:
            axis.set_major_locator(MaxNLocator(3))
        axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())


def legend_below(figure: Figure, axes: Iterable[Axes], columns: int = 4) -> None:
    entries = {
        label: handle
        for panel in axes
        for handle, label in zip(*panel.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)


def save(figure: Figure, paths: Iterable[str]) -> None:
    _drop_last_bits(figure)
    for path in paths:
        kind = Path(path).suffix[1:]
        undated = {"CreationDate": None} if kind == "pdf" else {}
        with atomic(path, "wb") as file:
            figure.savefig(file, format=kind, dpi=140, metadata=undated)
        # Placing the panels takes longer than drawing them, so the next file keeps their places.
        figure.set_layout_engine(None)


def _drop_last_bits(figure: Figure) -> None:
    """Round what is drawn. A PDF holds ten decimals, and processors differ in the last ones."""
    for axes in figure.get_axes():
        for line in axes.get_lines():
            if type(line) is Line2D:
                line.set_data(*np.asarray(line.get_xydata(), np.float32).T)
        axes.set_xlim(*np.array(axes.get_xlim(), np.float32).tolist())
        axes.set_ylim(*np.array(axes.get_ylim(), np.float32).tolist())
