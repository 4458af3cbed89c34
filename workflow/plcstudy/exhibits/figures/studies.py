"""Draw a study's figure."""

import math
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from plcoherency._core.plots import plain
from plcstudy.exhibits.figures.axes import (
    NOMINAL,
    NOMINAL_STYLE,
    is_log,
    set_measure,
    set_positions,
)
from plcstudy.exhibits.figures.shapes import LISTED, arranged, is_banded
from plcstudy.exhibits.figures.style import BAND_Z, WIDTH, curve_colours, line_style, new_figure
from plcstudy.exhibits.names import LENGTH
from plcstudy.exhibits.shown import errors_of, full_heading
from plcstudy.exhibits.symbols import typeset
from plcstudy.summary.measures import QUANTILE, headings, quantiles_in
from plcstudy.summary.rows import estimand_symbol
from plcstudy.summary.statistics import FOR_LOCAL_SLOPE

TRUTH_STYLE: dict[str, Any] = {"color": "0.7", "linewidth": 2.5, "zorder": 1}
LOCAL_SLOPE = r"Coverage is of the limit $H_\rho$; the wavelet's interval is for a local slope."
# In inches; Matplotlib refuses a much taller image.
MAX_HEIGHT = 60
# With more axes side by side, their labels collide.
MAX_ACROSS = 4


def study_figure(
    title: str,
    summary: pd.DataFrame,
    keys: Mapping[str, Any] | None = None,
    symbols: Collection[str] = (),
) -> Figure:
    """`keys` are those of the study's `figure`, and `symbols` the names that may be typeset."""
    symbol = estimand_symbol(summary)
    drawing = _Drawing(arranged(summary, keys), keys or {}, {*symbols, symbol})
    figure = drawing.dots() if LISTED in drawing.ticks else drawing.lines()
    is_named = symbol in ("H_rho", *title.split())
    heading = title if is_named else f"{title}: estimates of {symbol}"
    figure.suptitle(drawing.text(heading), wrap=True)
    drawing.add_legend(figure)
    return figure


def _usual_measures(cells: pd.DataFrame) -> list[str]:
    """At most four, and any quantiles. Independent series have no true value, and so no bias."""
    rates = [name for name in NOMINAL if name in cells and cells[name].notna().any()]
    quantiles = quantiles_in(cells)
    if cells["mean"].isna().all() and rates:  # tests alone
        return rates
    if cells["truth"].isna().all():
        return ["mean", "sd", *rates, *quantiles]
    return [*(["bias", "sd", "mse"] if len(rates) < 2 else ["bias", "mse"]), *rates, *quantiles]


def _styles(cells: pd.DataFrame) -> dict[tuple[str, str], dict[str, Any]]:
    """By series and method. Series on different axes never share a panel, so markers may repeat."""
    styles = {}
    for axis in filter(None, cells["axis"].unique()):
        rows = cells[cells["axis"].isin([axis, ""])]
        series = list(rows.sort_values("axis", kind="stable")["series"].unique())
        for name, method in zip(rows["series"], rows["method"], strict=True):
            joined = {"linestyle": ""} if axis == LISTED else {}
            styles[name, method] = line_style(series.index(name)) | joined
    for style, colour in zip(styles.values(), curve_colours(list(styles)), strict=True):
        style["color"] = colour
    return styles


class _Drawing:
    def __init__(self, cells: pd.DataFrame, keys: Mapping[str, Any], symbols: set[str]) -> None:
        self.band = [f"{QUANTILE}{probability}" for probability in sorted(keys.get("band", []))]
        usual = [name for name in _usual_measures(cells) if name not in self.band]
        usual += [name for name in keys.get("log", ()) if name not in ("x", *usual)]
        self.measures: list[str] = keys.get("measures", usual)
        self.cells = cells.reindex(columns=cells.columns.union(self.measures))
        self.log, self.symbols, self.styles = keys.get("log"), symbols, _styles(cells)
        self.has_truth = False  # whether a line of true values was drawn
        self.ticks = {
            axis: rows.groupby("position")["tick"].first()
            for axis, rows in cells[cells["axis"] != ""].groupby("axis", sort=False)
        }

    def text(self, words: str) -> str:
        return typeset(words.replace("= -", "= −"), self.symbols, plain)

    def lines(self) -> Figure:
        panels = []
        for title, rows in self.cells.groupby("panel", sort=False):
            for axis in [name for name in rows["axis"].unique() if name] or list(self.ticks)[:1]:
                panels.append((self.text(title), axis, rows[rows["axis"].isin([axis, ""])]))
        return self._grid(panels) if len(self.measures) == 1 else self._row_each(panels)

    def _grid(self, panels: list[tuple[str, str, pd.DataFrame]]) -> Figure:
        """One measure: the panels share a page and their axes, with the last name across."""
        count, (measure,) = len(panels), self.measures
        across = len({path[-1:] for path in self.cells["path"]})
        if not (1 < across <= MAX_ACROSS and count % across == 0 and count <= 2 * across**2):
            across = count if count <= 3 else math.ceil(math.sqrt(count))
        down = math.ceil(count / across)
        figure = new_figure(3.8 if count == 1 else min(0.7 + 2.4 * down, 11))
        figure.set_figwidth(min(3 + 3 * across, WIDTH))
        is_one_axis = len(self.ticks) == 1
        grid = figure.subplots(down, across, squeeze=False, sharex=is_one_axis, sharey=True)
        for axes, (title, axis, rows) in zip(grid.flat, panels, strict=False):
            axes.set_title(title, wrap=True)
            self._draw_lines(axes, axis, rows, measure, figure.get_figwidth() / across)
        for place, axes in enumerate(grid.flat[:count]):
            self._set_measure(axes, "y", measure)
            axes.yaxis.label.set_visible(place % across == 0)
            is_lowest = place + across >= count or not is_one_axis
            axes.xaxis.label.set_visible(is_lowest)
            axes.tick_params(labelbottom=is_lowest)
        for axes in grid.flat[count:]:
            axes.remove()
        return figure

    def _row_each(self, panels: list[tuple[str, str, pd.DataFrame]]) -> Figure:
        """Several measures: each panel is a row of them, or more rows if they are many."""
        down = math.ceil(len(self.measures) / MAX_ACROSS)
        across = math.ceil(len(self.measures) / down)
        figure = new_figure(min(0.6 + 2.1 * down * len(panels), MAX_HEIGHT))
        parts = figure.subfigures(len(panels), squeeze=False)[:, 0]
        for part, (title, axis, rows) in zip(parts, panels, strict=True):
            part.suptitle(title, fontsize=10)
            grid = part.add_gridspec(down, across)
            for place, measure in enumerate(self.measures):
                axes = part.add_subplot(grid[place])
                self._draw_lines(axes, axis, rows, measure, WIDTH / across)
                self._set_measure(axes, "y", measure)
        return figure

    def _draw_lines(
        self, axes: Axes, axis: str, cells: pd.DataFrame, measure: str, inches: float
    ) -> None:
        ticks, is_flat = self.ticks[axis], cells["axis"] == ""
        own = cells[~is_flat].sort_values("position")
        for key, rows in own.groupby(["series", "method"], sort=False):
            self._draw_line(axes, rows["position"], rows, measure, self.styles[key])
            limits = self._limits(rows, measure)
            axes.vlines(rows["position"], *limits, self.styles[key]["color"], lw=0.8)
        for key, rows in cells[is_flat].groupby(["series", "method"], sort=False):
            self._draw_line(
                axes, ticks.index[[0, -1]], rows.iloc[[0, 0]], measure, self.styles[key]
            )
        truths = own[["position", "truth"]].drop_duplicates()
        holds_for_flat = not is_flat.any() or cells["truth"].nunique(dropna=False) == 1
        is_one_line = truths["position"].is_unique and holds_for_flat
        if measure in ("mean", f"{QUANTILE}0.5") and is_one_line:
            axes.plot(truths["position"], truths["truth"], **TRUTH_STYLE)
            self.has_truth |= truths["truth"].count() > 1
        is_numeric = self.cells.loc[self.cells["axis"] == axis, "can_be_log"].all()
        on_log = is_numeric and is_log("x", ticks.index, self.log)
        label = "length $T$" if axis == LENGTH else self.text(axis)
        texts = ticks.map(lambda tick: f"{int(tick):,}" if axis == LENGTH else self._tick(tick))
        set_positions(axes, label, texts, on_log, inches - 0.8)  # the y axis takes 0.8 inches

    def _tick(self, tick: str) -> str:
        return self.text("−" + tick[1:] if tick.startswith("-") else tick)

    def _draw_line(
        self, axes: Axes, positions: Any, rows: pd.DataFrame, measure: str, style: dict[str, Any]
    ) -> None:
        axes.plot(positions, rows[measure], **style)
        if band := self._band(rows, measure):
            axes.fill_between(positions, *band, color=style["color"], alpha=0.08, linewidth=0)
            for edge in band:  # where shades overlap, these tell whose is whose
                axes.plot(positions, edge, color=style["color"], ls=style["linestyle"], lw=0.6)

    def dots(self) -> Figure:
        """The methods or processes are listed down the side, and each measure runs across."""
        panels = self.cells.groupby("panel", sort=False)
        step = 0.14 + 0.04 * panels["series"].nunique().max()
        heights = [0.5 + step * own["tick"].nunique() for _, own in panels]
        figure = new_figure(min(0.7 + sum(heights), MAX_HEIGHT))
        figure.set_figwidth(WIDTH * max(len(self.measures) / MAX_ACROSS, 1))
        grid = figure.subplots(
            len(panels),
            len(self.measures),
            squeeze=False,
            sharex="col",
            sharey="row",
            height_ratios=heights,
            width_ratios=[1.3 if name in NOMINAL else 1 for name in self.measures],
        )
        for line, (panel, own) in zip(grid, panels, strict=True):
            names, series = list(own["tick"].unique()), list(own["series"].unique())
            shift = 0.7 * ((own["series"].map(series.index) + 0.5) / len(series) - 0.5)
            own = own.assign(height=own["tick"].map(names.index) + shift)
            for axes, measure in zip(line, self.measures, strict=True):
                for key, rows in own.groupby(["series", "method"], sort=False):
                    heights, colour = rows["height"], self.styles[key]["color"]
                    axes.plot(rows[measure], heights, **self.styles[key])
                    axes.hlines(heights, *self._limits(rows, measure), colour, lw=0.8)
                    if band := self._band(rows, measure):
                        axes.hlines(heights, *band, colour, lw=5, alpha=0.25)
                for row in range(0, len(names), 2):
                    axes.axhspan(row - 0.5, row + 0.5, color="0.94", zorder=0)
            line[0].set_title(self.text(panel), loc="left")
            line[0].set_yticks(range(len(names)), map(self.text, names))
            line[0].set_ylim(len(names) - 0.5, -0.5)
        for line in grid:
            for axes, measure in zip(line, self.measures, strict=True):
                self._set_measure(axes, "x", measure)
                axes.label_outer()
        return figure

    def _limits(self, rows: pd.DataFrame, measure: str) -> tuple[Any, Any]:
        """The 95% Monte Carlo interval, kept within what the measure's axis can show."""
        value, reach = rows[measure], BAND_Z * errors_of(rows, measure)
        floor = value / 10 if is_log(measure, self.cells[measure], self.log) else -np.inf
        low, high = np.maximum(value - reach, floor), value + reach
        return (low.clip(0, 1), high.clip(0, 1)) if measure in NOMINAL else (low, high)

    def _band(self, rows: pd.DataFrame, measure: str) -> list[pd.Series]:
        shift = rows["truth"] if measure.endswith("bias") else 0
        return [rows[name] - shift for name in self.band if is_banded(measure)]

    def _set_measure(self, axes: Axes, side: str, measure: str) -> None:
        label = "mean estimate" if measure == "mean" else self.text(full_heading(measure))
        set_measure(axes, side, measure, label, self.cells[measure], self.log)

    def add_legend(self, figure: Figure) -> None:
        entries: list[tuple[str, Any]] = []
        for name in filter(None, dict.fromkeys(name for name, _ in self.styles)):
            *others, style = (style for (each, _), style in self.styles.items() if each == name)
            # A series that several methods share, such as a length, is told by its marker alone.
            style = {**style, "color": "0.4"} if others else style
            entries.append((name, Line2D([], [], **style)))
        if NOMINAL.keys() & self.measures:
            entries.append(("nominal level", Line2D([], [], **NOMINAL_STYLE)))
        if self.has_truth:
            entries.append(("true value", Line2D([], [], **TRUTH_STYLE)))
        if self.band and any(map(is_banded, self.measures)):
            name = f"{' to '.join(headings(*self.band).values())} of the estimates"
            entries.append((name, Patch(color="0.85")))
        if entries:
            names, handles = zip(*entries, strict=True)
            letters = int(130 * figure.get_figwidth() / WIDTH)  # that fit across the figure
            columns = max(min(letters // (max(map(len, names)) + 10), 6), 1)
            figure.legend(handles, map(self.text, names), loc="outside lower center", ncols=columns)
            figure.set_figheight(figure.get_figheight() + 0.2 * math.ceil(len(names) / columns))
        intervals_for = set(self.cells.get("coverage_of", ()))
        if "coverage" in self.measures and FOR_LOCAL_SLOPE in intervals_for:
            figure.legends[0].set_title(LOCAL_SLOPE, prop=FontProperties(size=8))
