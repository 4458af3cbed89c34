"""One look for every figure: legible in greyscale, and byte for byte the same on every run."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from plcoherency._core.style import STYLE
from plcstudy.jobs.outputs import atomic

# Okabe and Ito's colours, and then Paul Tol's.
COLOURS = ["#000000", "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#56b4e9", "#e69f00"]
COLOURS += ["#332288", "#999933", "#882255", "#117733", "#888888", "#aa4499"]
MARKERS = "os^Dv<>PX*h"
DASHES = ["-", "--", ":", "-."]
FILLS = ["full", "none", "left", "bottom", "right"]
# The width of a PNG file, if its figure is no wider than 9 inches.
PIXELS = 1260
# Standard errors on each side of a 95% Monte Carlo interval.
BAND_Z = 1.96
_USUAL = {"figure.constrained_layout.use": True}


def new_figure(height: float, width: float = 9, settings: Any = _USUAL) -> Figure:
    style.use([*STYLE, settings])
    # With no canvas, each text that is measured would draw an image of its own, and keep it.
    return FigureCanvasAgg(Figure(figsize=(width, height))).figure


def line_style(index: int, variant: int = 0) -> dict[str, Any]:
    return {
        "color": COLOURS[index % len(COLOURS)],
        "marker": MARKERS[index % len(MARKERS)],
        "linestyle": DASHES[(index + variant) % len(DASHES)],
        "fillstyle": FILLS[variant % len(FILLS)],
        "markersize": 4.5,
        "linewidth": 1.3,
    }


def marker_style(index: int) -> dict[str, Any]:
    return line_style(index) | {"linestyle": "none", "markerfacecolor": "none"}


def legend_below(figure: Figure, axes: Iterable[Axes], columns: int = 4) -> None:
    entries = {
        label: handle
        for panel in axes
        for handle, label in zip(*panel.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)


def save(figure: Figure, paths: Iterable[str]) -> None:
    """What stands above the figure, as a study's title does, is in the PNG file alone."""
    _drop_last_bits(figure)
    above = [each for each in figure.texts if each.get_position()[1] >= 1]
    boxes = [each.get_window_extent().padded(4) for each in above]
    with_title = Bbox.union([figure.bbox, *boxes]).transformed(figure.dpi_scale_trans.inverted())
    for path in paths:
        kind, dpi = Path(path).suffix[1:], PIXELS / min(figure.get_figwidth(), 9)
        undated = {"CreationDate": None} if kind == "pdf" else {}
        for each in above:
            each.set_visible(kind == "png")
        box = with_title if above and kind == "png" else None
        with atomic(path, "wb") as file:
            figure.savefig(file, format=kind, dpi=dpi, metadata=undated, bbox_inches=box)
        # Placing the panels takes longer than drawing them, so the next file keeps their places.
        figure.set_layout_engine(None)


def _drop_last_bits(figure: Figure) -> None:
    """Round what is drawn. A PDF holds ten decimals, and processors differ in the last ones."""
    for axes in figure.get_axes():
        for line in axes.get_lines():
            if type(line) is Line2D:
                line.set_data(*_rounded(line.get_xydata()).T)
        axes.set_xlim(*_rounded(axes.get_xlim()))
        axes.set_ylim(*_rounded(axes.get_ylim()))


def _rounded(values: Any) -> Any:
    """To the digits of single precision, but not to its range."""
    digits, powers = np.frexp(values)
    return np.ldexp(digits.astype(np.float32).astype(float), powers)
