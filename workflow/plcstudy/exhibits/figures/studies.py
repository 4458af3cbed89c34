"""Draw a study's figure."""

import math
from collections.abc import Collection, Mapping
from itertools import count
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from plcoherency._core.plots import plain
from plcstudy.exhibits.figures.axes import is_log, remarks, set_positions, set_scale, thin_ticks
from plcstudy.exhibits.figures.shapes import LISTED, arranged
from plcstudy.exhibits.figures.style import BAND_Z, line_style, new_figure
from plcstudy.exhibits.names import TRUTH
from plcstudy.exhibits.symbols import typeset
from plcstudy.exhibits.tables.latex_text import width, wrapped
from plcstudy.summary.measures import MEASURES, QUANTILE, measure, quantiles_in
from plcstudy.summary.rows import LABEL, LENGTH, errors_of, estimand_symbol, measured
from plcstudy.summary.statistics import FOR_LOCAL_SLOPE

LOCAL_SLOPE = "Coverage is of the limit H_rho; the wavelet's interval is for a local slope."
WIDTH_CM = 16
LETTERING = {"font.size": 8, "axes.titlesize": 8, "legend.borderaxespad": 0}
# In inches: a digit's width, and the greatest height of a PDF's page.
DIGIT, MAX_HEIGHT = 0.066, 200
# In inches, with their lettering: the least width of a panel that has a y axis of its own, of one
# that shares it, and of one beside a list; and a panel's least and greatest height.
WITH_AXIS, SHARING, BESIDE_LIST = 1.6, 1.4, 1.05
LOWEST, HIGHEST = 1.75, 2.8


def study_figure(
    title: str,
    summary: pd.DataFrame,
    keys: Mapping[str, Any] | None = None,
    symbols: Collection[str] = (),
    looks: Mapping[str, int] | None = None,
) -> Figure:
    """`keys` are the figure's and the study's `headings`, and `symbols` may be typeset."""
    drawing = _Drawing(summary, keys or {}, symbols)
    figure = drawing.panels(_styles(drawing.cells, looks or {}))
    below = drawing.add_legend(figure)
    figure.set_figheight(figure.get_figheight() + below)
    # Constrained layout, like shared axes, would take a time that grows as the panels' square.
    figure.tight_layout(pad=0.4, h_pad=1, w_pad=1, rect=(0, below / figure.get_figheight(), 1, 1))
    for axes in figure.axes:
        thin_ticks(axes.xaxis, gap=4)
        thin_ticks(axes.yaxis, gap=0)
    is_named = drawing.symbol in ("H_rho", *title.split())
    heading = title if is_named else f"{title}: estimates of {drawing.symbol}"
    above = 1 + 0.05 / figure.get_figheight()
    figure.suptitle(drawing.text(heading, 0.85 * drawing.width), y=above, va="bottom")
    return figure


def _usual_measures(results: pd.DataFrame) -> list[str]:
    """At most four, and any quantiles. Independent series have no true value, and so no bias."""
    given = results.dropna(axis="columns", how="all")
    rates = [name for name, each in MEASURES.items() if each.nominal and name in given]
    quantiles = quantiles_in(results)
    if "mean" not in given and rates:  # tests alone
        return rates
    if TRUTH not in given:
        return ["mean", "sd", *rates, *quantiles]
    return [*(["bias", "sd", "mse"] if len(rates) < 2 else ["bias", "mse"]), *rates, *quantiles]


def _styles(cells: pd.DataFrame, looks: Mapping[str, int]) -> dict[Any, dict[str, Any]]:
    """By series and label. A method's further series differ in their dashes and fill.

    If no series stands for a method, as when there is just one, each has a look of its own.
    """
    pairs = cells[["series", LABEL]].drop_duplicates()
    numbers = pairs[LABEL].map(dict(zip(pairs[LABEL].unique(), count())) | dict(looks))
    variants = pairs.groupby(LABEL).cumcount()
    if variants.any() and (pairs[LABEL].nunique() == 1 or not pairs["series"].is_unique):
        numbers, variants = pairs["series"].factorize()[0], 0 * variants
    return dict(zip(pairs.itertuples(False, None), map(line_style, numbers, variants), strict=True))


class _Drawing:
    def __init__(
        self, summary: pd.DataFrame, keys: Mapping[str, Any], symbols: Collection[str]
    ) -> None:
        results, self.cells = measured(summary), arranged(summary, keys)
        self.band = [f"{QUANTILE}{probability}" for probability in sorted(keys.get("band", []))]
        usual = [name for name in _usual_measures(results) if name not in self.band]
        usual += [name for name in keys.get("log", ()) if name not in ("x", *usual)]
        self.measures: list[str] = keys.get("measures", usual)
        self.results = results.reindex(columns=results.columns.union(self.measures))
        self.symbol, self.headings = estimand_symbol(summary), keys.get("headings", {})
        self.symbols = {*symbols, self.symbol, *self.headings.values()}
        self.log, self.width = keys.get("log"), keys.get("width", WIDTH_CM) / 2.54
        self.ticks = {
            axis: rows.groupby("position")["tick"].first()
            for axis, rows in self.cells[self.cells["axis"] != ""].groupby("axis", sort=False)
        }
        # A list has the methods or processes down the side, and each measure runs across.
        self.is_list = LISTED in self.ticks
        self.is_grid = len(self.measures) == 1 and not self.is_list

    def text(self, words: str, inches: float) -> str:
        lines = wrapped(words.replace("= -", "= −"), inches / DIGIT)
        return typeset("\n".join(lines), self.symbols, plain)

    def panels(self, styles: Mapping[Any, dict[str, Any]]) -> Figure:
        """One measure's panels form a grid with shared axes. Otherwise each has a row, or more."""
        panels = []
        for title, rows in self.cells.groupby("panel", sort=False):
            for axis in [name for name in rows["axis"].unique() if name] or list(self.ticks)[:1]:
                panels.append((title, axis, rows.index[rows["axis"].isin([axis, ""])]))
        across, heights, room = self._sizes(len(panels))
        figure = new_figure(min(sum(heights), MAX_HEIGHT), self.width, LETTERING)
        grid = figure.subplots(len(heights), across, squeeze=False, height_ratios=heights)
        parts = grid.reshape(-1, 1) if self.is_grid else grid.reshape(len(panels), -1)
        for axes in {*grid.flat} - {*parts[: len(panels), : len(self.measures)].flat}:
            axes.remove()
        for first, (title, _, _) in zip(parts[:, 0], panels, strict=False):
            words = self.text(title, room if self.is_grid else across * room - 0.3)
            first.set_title(words, loc="center" if self.is_grid else "left")
        for column, name in zip(parts[: len(panels)].T, self.measures, strict=False):
            values = self._values(name)
            for axes, (_, axis, index) in zip(column, panels, strict=True):
                self._draw(axes, values.loc[index], axis, styles)
                self._mark_places(axes, values.loc[index], axis, room)
            self._mark_measure(column, name, room if self.is_list else heights[0] - 0.3)
        for axes in grid[:, 1:].flat if self.is_grid or self.is_list else ():
            axes.tick_params(labelleft=False)
            axes.set_ylabel("")
        return figure

    def _sizes(self, panels: int) -> tuple[int, list[float], float]:
        """The number of axes across, each row's height, and the width for an axis' lettering."""
        side, narrowest = 0.0, SHARING if self.is_grid else WITH_AXIS
        if self.is_list:
            longest = DIGIT * self.cells["tick"].map(width).max()
            side, narrowest = min(longest, self.width / 3), BESIDE_LIST
        most = max(int((self.width - side) / narrowest), 1)
        rows = math.ceil(len(self.measures) / most)
        across, down = math.ceil(len(self.measures) / rows), rows * panels
        if self.is_grid:  # with the last name across, if that fills a page evenly
            across = len({path[-1:] for path in self.cells["path"]})
            if not (1 < across <= most and panels % across == 0 and panels <= 2 * across**2):
                across = min(panels if panels <= 3 else math.ceil(math.sqrt(panels)), most)
            down = math.ceil(panels / across)
        height = min(0.85 * self.width / across, HIGHEST) / math.sqrt(down)
        heights = [max(height, LOWEST)] * down
        if self.is_list:
            counts = self.cells.groupby("panel", sort=False)[["series", "tick"]].nunique()
            lines = max(self.text(tick, self.width / 3).count("\n") for tick in self.cells["tick"])
            step = max(0.12 + 0.05 * counts["series"].max(), 0.18 + 0.14 * lines)
            heights = list(np.repeat(0.75 + step * counts["tick"], rows))
        return across, heights, (self.width - side - 0.4) / across

    def _values(self, name: str) -> pd.DataFrame:
        """The cells, each with its 95% Monte Carlo interval as far as the axis can show it."""
        each, value, truth = measure(name), self.results[name], self.results[TRUTH].round(12)
        reach = BAND_Z * errors_of(self.results, name)
        floor = value / 10 if is_log(name, value, self.log) else 0 if each.nominal else -np.inf
        low, high = np.maximum(value - reach, floor), (value + reach).clip(upper=each.nominal and 1)
        shift = truth if each.aim == "zero" else 0
        band = {edge: self.results[edge] - shift for edge in self.band if each.is_banded}
        aim = truth if each.aim == TRUTH else np.nan
        return self.cells.assign(value=value, low=low, high=high, aim=aim, **band)

    def _draw(self, axes: Axes, cells: pd.DataFrame, axis: str, styles: Mapping[Any, Any]) -> None:
        if self.is_list:
            orders, series = cells["series"].factorize()
            shifts = 0.7 * ((orders + 0.5) / len(series) - 0.5)
            cells = cells.assign(position=cells["tick"].factorize()[0] + shifts)
        for (name, label, on), rows in cells.groupby(["series", LABEL, "axis"], sort=False):
            style = styles[name, label] | {"label": self.text(name, self.width - 0.6)}
            rows, colour = rows.sort_values("position"), style["color"]
            if not on:  # a flat line
                rows = rows.iloc[[0, 0]].assign(
                    position=self.ticks[axis].index[[0, -1]], low=np.nan
                )
            places, band = rows["position"], [rows[edge] for edge in self.band if edge in rows]
            bars = axes.hlines if self.is_list else axes.vlines
            bars(places, rows["low"], rows["high"], colour, lw=0.8)
            if self.is_list:
                axes.plot(rows["value"], places, **style | {"linestyle": ""})
            else:
                axes.plot(places, rows["value"], **style)
            if band and self.is_list:
                bars(places, *band, color=colour, lw=5, alpha=0.25)
            elif band:  # where shades overlap, their edges tell whose is whose
                axes.fill_between(places, *band, color=colour, alpha=0.08, linewidth=0)
                axes.plot(places, np.transpose(band), color=colour, ls=style["linestyle"], lw=0.6)

    def _mark_places(self, axes: Axes, cells: pd.DataFrame, axis: str, inches: float) -> None:
        """The axis along which the cells stand, and on it the true value if all share one."""
        if self.is_list:
            names = [self.text(tick, self.width / 3) for tick in cells["tick"].unique()]
            axes.set(yticks=range(len(names)), yticklabels=names, ylim=(len(names) - 0.5, -0.5))
            for row in range(0, len(names), 2):
                axes.axhspan(row - 0.5, row + 0.5, color="0.94", zorder=0)
            return
        own = cells[cells["axis"] != ""]
        aims = own[["position", "aim"]].drop_duplicates().sort_values("position")
        holds_for_flat = len(own) == len(cells) or cells["aim"].nunique(dropna=False) == 1
        if aims["aim"].count() > 1 and aims["position"].is_unique and holds_for_flat:
            axes.plot(*aims.T.to_numpy(), label="true value", color="0.7", lw=2.5, zorder=1)
        ticks = self.ticks[axis]
        on_log = own["can_be_log"].all() and is_log("x", ticks.index, self.log)
        usual = {LENGTH: "length T", TRUTH: f"true {self.symbol}"}.get(axis, axis)
        label = self.text(self.headings.get(axis, usual) + " (log scale)" * bool(on_log), inches)
        axes.set_xlabel(label.replace("length T", "length $T$"))
        texts = ticks.map(lambda tick: f"{int(tick):,}" if axis == LENGTH else tick)
        texts = texts.str.replace("^-", "−", regex=True).map(lambda tick: self.text(tick, inches))
        set_positions(axes, texts, on_log)

    def _mark_measure(self, column: Any, name: str, inches: float) -> None:
        each, values, side = measure(name), self.results[name], "x" if self.is_list else "y"
        heading = self.headings.get(name, "mean estimate" if name == "mean" else each.full_heading)
        label = self.text(heading + remarks(each, values, self.log), inches)
        for sharing in [column] if self.is_grid or self.is_list else column[:, None]:
            set_scale(sharing, side, each, values, self.log, label)

    def add_legend(self, figure: Figure) -> float:
        """With the series first, in as few rows as fit. Returns its height."""
        drawn = (line for axes in figure.axes for line in axes.lines)
        entries = {str(line.get_label()): line for line in sorted(drawn, key=lambda e: -e.zorder)}
        entries = {name: line for name, line in entries.items() if not name.startswith("_")}
        if self.band and any(measure(name).is_banded for name in self.measures):
            edges = " to ".join(measure(name).heading for name in self.band)
            entries[f"{edges} of the estimates"] = Line2D([], [], color="0.85", lw=6)
        if any(errors_of(self.results, name).notna().any() for name in self.measures):
            bar = Line2D([], [], color="0.3", ls="", marker="_" if self.is_list else "|", ms=9)
            entries["95% Monte Carlo interval"] = bar
        intervals_for = set(self.results.get("coverage_of", ()))
        is_local = "coverage" in self.measures and FOR_LOCAL_SLOPE in intervals_for
        remark = self.text(LOCAL_SLOPE, self.width) if is_local else ""
        many = len(entries)
        for columns in dict.fromkeys(math.ceil(many / rows) for rows in range(1, many + 1)):
            legend = figure.legend(entries.values(), entries, ncols=columns, title=remark)
            legend.set_loc("lower center")
            if columns == 1 or legend.get_window_extent().width <= figure.bbox.width:
                return legend.get_window_extent().height / figure.dpi
            legend.remove()
        return 0
