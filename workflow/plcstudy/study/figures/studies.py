"""The figure that any study gets."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.scale import FuncScale

from plcoherency._internal import plain
from plcstudy.study.figures.shapes import arranged
from plcstudy.study.figures.style import (
    BAND_Z,
    curve_colours,
    label_log_axis,
    line_style,
    new_figure,
)
from plcstudy.study.measures import MEASURES, TEST_LEVEL
from plcstudy.study.rows import estimand_symbol

NOMINAL = {"rejected": TEST_LEVEL, "coverage": 1 - TEST_LEVEL}
NOMINAL_STYLE: dict[str, Any] = {"color": "0.45", "linestyle": "--", "linewidth": 0.9, "zorder": 1}
LOCAL_SLOPE = r"Coverage is of the limit $H_\rho$; the wavelet's interval is for a local slope."
# In inches; Matplotlib refuses a much taller image.
MAX_HEIGHT = 60

# By series and method.
Styles = dict[tuple[str, str], dict[str, Any]]


def study_figure(title: str, summary: pd.DataFrame) -> Figure:
    cells = arranged(summary)
    cells["mean_mcse"] = cells["bias_mcse"]
    styles: Styles = {}
    # Series on different axes never share a panel, so their markers may repeat.
    for axis in filter(None, cells["axis"].unique()):
        rows = cells[cells["axis"].isin([axis, ""])]
        series = list(rows.sort_values("axis", kind="stable")["series"].unique())
        for name, method in zip(rows["series"], rows["method"], strict=True):
            styles[name, method] = line_style(series.index(name))
    for style, colour in zip(styles.values(), curve_colours(list(styles)), strict=True):
        style["color"] = colour
        if "row" in cells:
            style["linestyle"] = ""
    figure = (_dots if "row" in cells else _lines)(cells, styles)
    symbol = estimand_symbol(summary)
    heading = title if symbol == "H_rho" else f"{title}: estimates of {symbol}"
    figure.suptitle(plain(heading), wrap=True)
    _legend(figure, styles, with_nominal=bool(_rates(cells)))
    if "coverage" in cells and "wavelet" in cells.loc[cells["coverage"].notna(), "method"].values:
        figure.legends[0].set_title(LOCAL_SLOPE, prop=FontProperties(size=8))
    return figure


def _rates(cells: pd.DataFrame) -> list[str]:
    return [name for name in NOMINAL if name in cells and cells[name].notna().any()]


def _measures(cells: pd.DataFrame) -> list[str]:
    """At most four. Independent series have no true value, and so no bias."""
    rates = _rates(cells)
    if cells["mean"].isna().all() and rates:  # tests alone
        return rates
    if cells["truth"].isna().all():
        return ["mean", "sd", *rates]
    return ["bias", "sd", "mse", *rates] if len(rates) < 2 else ["bias", "mse", *rates]


def _legend(figure: Figure, styles: Styles, with_nominal: bool) -> None:
    entries = {}
    for (name, _), style in styles.items():
        # A series that several methods share, such as a length, is told by its marker alone.
        shared = sum(other == name for other, _ in styles) > 1
        style = style | ({"color": "0.4"} if shared else {})
        if name:
            entries[plain(name)] = Line2D([], [], **style)
    if with_nominal:
        entries["nominal level"] = Line2D([], [], **NOMINAL_STYLE)
    if entries:
        columns = max(min(130 // (max(map(len, entries)) + 10), 6), 1)
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)
        figure.set_figheight(figure.get_figheight() + 0.2 * -(-len(entries) // columns))


def _limits(rows: pd.DataFrame, measure: str) -> tuple[pd.Series, pd.Series]:
    """The 95% Monte Carlo interval, kept within what the measure's axis can show."""
    value, reach = rows[measure], BAND_Z * rows[f"{measure}_mcse"]
    if measure in NOMINAL:
        return (value - reach).clip(0, 1), (value + reach).clip(0, 1)
    floor = value / 10 if measure == "mse" else -np.inf
    return np.maximum(value - reach, floor), value + reach


def _lines(cells: pd.DataFrame, styles: Styles) -> Figure:
    panels = cells[cells["axis"] != ""].groupby(["panel", "axis"], sort=False)
    figure = new_figure(0.6 + 2.1 * len(panels))
    parts = figure.subfigures(len(panels), squeeze=False)[:, 0]
    for part, ((panel, axis), own) in zip(parts, panels, strict=True):
        part.suptitle(plain(panel), fontsize=10)
        level = cells[(cells["panel"] == panel) & (cells["axis"] == "")]
        drawn = pd.concat([own, level])
        for place, measure in enumerate(measures := _measures(drawn), start=1):
            axes = part.add_subplot(1, len(measures), place)
            for key, rows in own.sort_values("position").groupby(["series", "method"], sort=False):
                axes.plot(rows["position"], rows[measure], **styles[key])
                axes.vlines(rows["position"], *_limits(rows, measure), styles[key]["color"], lw=0.8)
            ends = own["position"].agg(["min", "max"])
            for key, rows in level.groupby(["series", "method"], sort=False):
                axes.plot(ends, [rows[measure].iloc[0]] * 2, **styles[key])
            axes.set_xlabel(plain(axis))
            _tick_positions(axes, np.unique(own["position"]))
            _finish(axes, "y", measure, drawn[measure])
    return figure


def _tick_positions(axes: Axes, positions: Any) -> None:
    """At the values that were run. Matplotlib's own labels collide on about one decade."""
    spread = positions[0] > 0 and positions[-1] >= 10 * positions[0]
    axes.set_xscale("log" if spread else "linear")
    places = np.log(positions) if spread else positions
    ticks = [0]
    for index in range(1, len(places)):
        if min(places[index] - places[ticks[-1]], places[-1] - places[index]) > np.ptp(places) / 4:
            ticks.append(index)
    marked = positions[[*ticks, -1]]
    axes.set_xticks(marked, [f"{tick:,.10g}".replace("-", "−") for tick in marked])
    axes.set_xticks([], minor=True)


def _dots(cells: pd.DataFrame, styles: Styles) -> Figure:
    panels, measures = cells.groupby("panel", sort=False), _measures(cells)
    step = 0.14 + 0.04 * panels["series"].nunique().max()
    heights = [0.5 + step * own["row"].nunique() for _, own in panels]
    figure = new_figure(min(0.7 + sum(heights), MAX_HEIGHT))
    grid = figure.subplots(
        len(panels),
        len(measures),
        squeeze=False,
        sharex="col",
        sharey="row",
        height_ratios=heights,
        width_ratios=[1.3 if name in NOMINAL else 1 for name in measures],
    )
    for line, (panel, own) in zip(grid, panels, strict=True):
        names, series = list(own["row"].unique()), list(own["series"].unique())
        shift = 0.7 * ((own["series"].map(series.index) + 0.5) / len(series) - 0.5)
        own = own.assign(height=own["row"].map(names.index) + shift)
        for axes, measure in zip(line, measures, strict=True):
            for key, rows in own.groupby(["series", "method"], sort=False):
                axes.plot(rows[measure], rows["height"], **styles[key])
                axes.hlines(rows["height"], *_limits(rows, measure), styles[key]["color"], lw=0.8)
            for row in range(0, len(names), 2):
                axes.axhspan(row - 0.5, row + 0.5, color="0.94", zorder=0)
        line[0].set_title(plain(panel), loc="left")
        line[0].set_yticks(range(len(names)), map(plain, names))
        line[0].set_ylim(len(names) - 0.5, -0.5)
    for line in grid:
        for axes, measure in zip(line, measures, strict=True):
            _finish(axes, "x", measure, cells[measure])
            axes.label_outer()
    return figure


def _finish(axes: Axes, side: str, measure: str, values: pd.Series) -> None:
    """Give the measure its name, its scale and its line of reference."""
    axis: Axis = getattr(axes, f"{side}axis")
    reference = axes.axvline if side == "x" else axes.axhline
    heading = "mean estimate" if measure == "mean" else MEASURES[measure].heading
    axis.set_label_text(f"{heading}, %" if measure in NOMINAL else heading)
    if measure == "bias":
        reference(0, color="0.6", linewidth=0.8, zorder=1)
    elif measure == "mse" and (values > 0).any():
        axes.set(**{f"{side}scale": "log"})
        label_log_axis(axis)
    elif measure in NOMINAL:
        reference(NOMINAL[measure], **NOMINAL_STYLE)
        _rate_scale(axes, side, values, mirrored=measure == "coverage")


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
