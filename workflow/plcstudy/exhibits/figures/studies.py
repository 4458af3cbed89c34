"""Draw a study's figure."""

import math
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from plcoherency._core.plots import plain
from plcstudy.exhibits.figures import page
from plcstudy.exhibits.figures.axes import NOMINAL_STYLE, is_log, remarks, set_positions, set_scale
from plcstudy.exhibits.figures.shapes import LISTED, arranged
from plcstudy.exhibits.figures.style import BAND_Z, DASHES, line_style
from plcstudy.exhibits.names import TRUTH
from plcstudy.exhibits.symbols import typeset
from plcstudy.summary.measures import MEASURES, QUANTILE, errors_of, measure, quantiles_in
from plcstudy.summary.rows import LABEL, LENGTH, estimand_symbol, measured
from plcstudy.summary.statistics import FOR_LOCAL_SLOPE

TRUTH_STYLE: dict[str, Any] = {"color": "0.7", "linewidth": 2.5, "zorder": 1}
BAR_STYLE: dict[str, Any] = {"color": "0.3", "linestyle": "", "markersize": 9}
FILLS = ["full", "none", "left", "bottom", "right"]
LOCAL_SLOPE = "Coverage is of the limit H_rho; the wavelet's interval is for a local slope."
WIDTH_CM = 16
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
    """`keys` are the figure's and the study's `headings`, and `symbols` may be typeset.

    `looks` has the number of each label's look.
    """
    drawing = _Drawing(summary, keys or {}, symbols, looks or {})
    figure = drawing.dots() if LISTED in drawing.ticks else drawing.lines()
    is_named = drawing.symbol in ("H_rho", *title.split())
    heading = title if is_named else f"{title}: estimates of {drawing.symbol}"
    page.finish(figure, *drawing.legend())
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
    numbers = [
        looks.get(label, n)
        for n, label in zip(pairs[LABEL].factorize()[0], pairs[LABEL], strict=True)
    ]
    variants = pairs.groupby(LABEL).cumcount()
    if variants.any() and (pairs[LABEL].nunique() == 1 or not pairs["series"].is_unique):
        numbers, variants = pairs["series"].factorize()[0], 0 * variants
    styles = {}
    for key, number, variant in zip(pairs.itertuples(False, None), numbers, variants, strict=True):
        dashes = "" if LISTED in set(cells["axis"]) else DASHES[(number + variant) % len(DASHES)]
        styles[key] = line_style(number) | {
            "linestyle": dashes,
            "fillstyle": FILLS[variant % len(FILLS)],
        }
    return styles


def _evenly(count: int, most: int) -> tuple[int, int]:
    """The rows and the columns for so many axes, with at `most` so many in a row."""
    down = math.ceil(count / max(most, 1))
    return down, math.ceil(count / down)


class _Drawing:
    def __init__(
        self,
        summary: pd.DataFrame,
        keys: Mapping[str, Any],
        symbols: Collection[str],
        looks: Mapping[str, int],
    ) -> None:
        results, self.cells = measured(summary), arranged(summary, keys)
        self.band = [f"{QUANTILE}{probability}" for probability in sorted(keys.get("band", []))]
        usual = [name for name in _usual_measures(results) if name not in self.band]
        usual += [name for name in keys.get("log", ()) if name not in ("x", *usual)]
        self.measures: list[str] = keys.get("measures", usual)
        # Apart from the cells' places, since a user's measure can have any name.
        self.results = results.reindex(columns=results.columns.union(self.measures))
        self.symbol, self.headings = estimand_symbol(summary), keys.get("headings", {})
        self.symbols = {*symbols, self.symbol, *self.headings.values()}
        self.log, self.styles = keys.get("log"), _styles(self.cells, looks)
        self.width = keys.get("width", WIDTH_CM) / 2.54
        self.has_truth = False  # whether a line of true values was drawn
        self.ticks = {
            axis: rows.groupby("position")["tick"].first()
            for axis, rows in self.cells[self.cells["axis"] != ""].groupby("axis", sort=False)
        }

    def text(self, words: str, inches: float = 100) -> str:
        return typeset(page.wrapped(words.replace("= -", "= −"), inches), self.symbols, plain)

    def lines(self) -> Figure:
        panels = []
        for title, rows in self.cells.groupby("panel", sort=False):
            for axis in [name for name in rows["axis"].unique() if name] or list(self.ticks)[:1]:
                panels.append((title, axis, rows[rows["axis"].isin([axis, ""])]))
        return self._grid(panels) if len(self.measures) == 1 else self._row_each(panels)

    def _page(self, down: int, across: int) -> tuple[Figure, Any, float]:
        height = min(max(0.85 * self.width / across, LOWEST), HIGHEST)
        height = max(height / math.sqrt(down), LOWEST)  # so that a few rows still fit a page
        return *page.new_page(self.width, [height] * down, across), height - 0.3

    def _grid(self, panels: list[tuple[str, str, pd.DataFrame]]) -> Figure:
        """One measure: the panels share their axes, with the last name across."""
        count, (name,), most = len(panels), self.measures, int(self.width / SHARING)
        across = len({path[-1:] for path in self.cells["path"]})
        if not (1 < across <= most and count % across == 0 and count <= 2 * across**2):
            across = min(count if count <= 3 else math.ceil(math.sqrt(count)), most)
        figure, grid, height = self._page(math.ceil(count / across), across)
        room = (self.width - 0.6) / across
        for place, (axes, (title, axis, rows)) in enumerate(zip(grid.flat, panels, strict=False)):
            axes.set_title(self.text(title, room))
            self._draw_lines(axes, axis, rows, name, room)
            axes.tick_params(labelleft=place % across == 0)
            axes.xaxis.label.set_visible(place + across >= count or len(self.ticks) > 1)
        self._set_measure(grid.flat[:count], "y", name, grid[:, 0], height)
        for axes in grid.flat[count:]:
            axes.remove()
        return figure

    def _row_each(self, panels: list[tuple[str, str, pd.DataFrame]]) -> Figure:
        """Several measures: each panel is a row of them, or more rows if they are many."""
        down, across = _evenly(len(self.measures), int(self.width / WITH_AXIS))
        figure, grid, height = self._page(down * len(panels), across)
        for part, (title, axis, rows) in zip(grid.reshape(len(panels), -1), panels, strict=True):
            part[0].set_title(self.text(title, self.width - 0.8), loc="left")
            for axes, name in zip(part, self.measures, strict=False):
                self._draw_lines(axes, axis, rows, name, self.width / across - 0.2)
                self._set_measure([axes], "y", name, [axes], height)
            for axes in part[len(self.measures) :]:
                axes.remove()
        return figure

    def _draw_lines(
        self, axes: Axes, axis: str, cells: pd.DataFrame, name: str, inches: float
    ) -> None:
        ticks, is_flat = self.ticks[axis], cells["axis"] == ""
        own = cells[~is_flat].sort_values("position")
        for key, rows in own.groupby(["series", LABEL], sort=False):
            results = self.results.loc[rows.index]
            self._draw_line(axes, rows["position"], results, name, self.styles[key])
            limits = self._limits(results, name)
            axes.vlines(rows["position"], *limits, self.styles[key]["color"], lw=0.8)
        for key, rows in cells[is_flat].groupby(["series", LABEL], sort=False):
            results = self.results.loc[rows.index[[0, 0]]]
            self._draw_line(axes, ticks.index[[0, -1]], results, name, self.styles[key])
        true = self.results.loc[cells.index, TRUTH].round(12)
        truths = own[["position"]].join(true).drop_duplicates()
        holds_for_flat = not is_flat.any() or true.nunique(dropna=False) == 1
        if measure(name).aim == TRUTH and truths["position"].is_unique and holds_for_flat:
            axes.plot(truths["position"], truths[TRUTH], **TRUTH_STYLE)
            self.has_truth |= truths[TRUTH].count() > 1
        is_numeric = self.cells.loc[self.cells["axis"] == axis, "can_be_log"].all()
        on_log = is_numeric and is_log("x", ticks.index, self.log)
        usual = {LENGTH: "length T", TRUTH: f"true {self.symbol}"}.get(axis, axis)
        label = self.text(self.headings.get(axis, usual) + " (log scale)" * bool(on_log), inches)
        axes.set_xlabel(label.replace("length T", "length $T$"))
        texts = ticks.map(lambda tick: f"{int(tick):,}" if axis == LENGTH else self._tick(tick))
        set_positions(axes, texts, on_log)

    def _tick(self, tick: str) -> str:
        return self.text("−" + tick[1:] if tick.startswith("-") else tick, 1)

    def _draw_line(
        self, axes: Axes, positions: Any, results: pd.DataFrame, name: str, style: dict[str, Any]
    ) -> None:
        axes.plot(positions, results[name], **style)
        if band := self._band(results, name):
            axes.fill_between(positions, *band, color=style["color"], alpha=0.08, linewidth=0)
            for edge in band:  # where shades overlap, these tell whose is whose
                axes.plot(positions, edge, color=style["color"], ls=style["linestyle"], lw=0.6)

    def dots(self) -> Figure:
        """The methods or processes are listed down the side, and each measure runs across."""
        panels = self.cells.groupby("panel", sort=False)
        texts = {tick: self.text(tick, self.width / 3) for tick in self.cells["tick"]}
        side = page.LETTER * max(
            len(line) for tick in texts for line in page.wrapped(tick, self.width / 3).split("\n")
        )
        down, across = _evenly(len(self.measures), int((self.width - side) / BESIDE_LIST))
        most_lines = 1 + max(text.count("\n") for text in texts.values())
        step = max(0.12 + 0.05 * panels["series"].nunique().max(), 0.04 + 0.14 * most_lines)
        heights = np.repeat(0.75 + step * panels["tick"].nunique(), down)
        figure, grid = page.new_page(self.width, list(heights), across)
        parts = grid.reshape(len(panels), -1)
        for part, (panel, own) in zip(parts, panels, strict=True):
            part[0].set_title(self.text(panel, self.width - side - 0.2), loc="left")
            for place, (axes, name) in enumerate(zip(part, self.measures, strict=False)):
                self._draw_dots(axes, own, name, texts)
                axes.tick_params(labelleft=place % across == 0)
        for column, name in zip(parts.T, self.measures, strict=False):
            self._set_measure(column, "x", name, column, (self.width - side) / across - 0.15)
        for axes in parts[:, len(self.measures) :].flat:
            axes.remove()
        return figure

    def _draw_dots(
        self, axes: Axes, cells: pd.DataFrame, name: str, texts: Mapping[str, str]
    ) -> None:
        (places, ticks), (orders, series) = cells["tick"].factorize(), cells["series"].factorize()
        cells = cells.assign(height=places + 0.7 * ((orders + 0.5) / len(series) - 0.5))
        for key, rows in cells.groupby(["series", LABEL], sort=False):
            results, colour = self.results.loc[rows.index], self.styles[key]["color"]
            axes.plot(results[name], rows["height"], **self.styles[key])
            axes.hlines(rows["height"], *self._limits(results, name), colour, lw=0.8)
            if band := self._band(results, name):
                axes.hlines(rows["height"], *band, color=colour, lw=5, alpha=0.25)
        for row in range(0, len(ticks), 2):
            axes.axhspan(row - 0.5, row + 0.5, color="0.94", zorder=0)
        axes.set_yticks(range(len(ticks)), [texts[tick] for tick in ticks])
        axes.set_ylim(len(ticks) - 0.5, -0.5)

    def _limits(self, results: pd.DataFrame, name: str) -> tuple[Any, Any]:
        """The 95% Monte Carlo interval, kept within what the measure's axis can show."""
        value, reach = results[name], BAND_Z * errors_of(results, name)
        floor = value / 10 if is_log(name, self.results[name], self.log) else -np.inf
        low, high = np.maximum(value - reach, floor), value + reach
        return (low.clip(0, 1), high.clip(0, 1)) if measure(name).nominal else (low, high)

    def _band(self, results: pd.DataFrame, name: str) -> list[pd.Series]:
        shift = results[TRUTH] if measure(name).aim == "zero" else 0
        return [results[edge] - shift for edge in self.band if measure(name).is_banded]

    def _set_measure(
        self, sharing: Sequence[Axes], side: str, name: str, labelled: Sequence[Axes], inches: float
    ) -> None:
        each, values = measure(name), self.results[name]
        set_scale(sharing, side, each, values, self.log)
        heading = self.headings.get(name, "mean estimate" if name == "mean" else each.full_heading)
        for axes in labelled:
            axes.set(
                **{f"{side}label": self.text(heading + remarks(each, values, self.log), inches)}
            )

    def legend(self) -> tuple[dict[str, Any], str]:
        """Its entries, and a remark above them."""
        shown = [measure(name) for name in self.measures]
        entries: dict[str, Any] = {
            name: Line2D([], [], **style) for (name, _), style in self.styles.items() if name
        }
        if any(each.nominal for each in shown):
            entries["nominal level"] = Line2D([], [], **NOMINAL_STYLE)
        if self.has_truth:
            entries["true value"] = Line2D([], [], **TRUTH_STYLE)
        if self.band and any(each.is_banded for each in shown):
            edges = " to ".join(measure(name).heading for name in self.band)
            entries[f"{edges} of the estimates"] = Patch(color="0.85")
        if any(errors_of(self.results, name).notna().any() for name in self.measures):
            marker = "_" if LISTED in self.ticks else "|"
            entries["95% Monte Carlo interval"] = Line2D([], [], marker=marker, **BAR_STYLE)
        intervals_for = set(self.results.get("coverage_of", ()))
        is_local = "coverage" in self.measures and FOR_LOCAL_SLOPE in intervals_for
        texts = {self.text(name, self.width - 0.5): handle for name, handle in entries.items()}
        return texts, self.text(LOCAL_SLOPE, self.width) if is_local else ""
