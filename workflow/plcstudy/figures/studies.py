"""The figure that any study gets, and the paper's three-panel one."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from plcoherency._internal import plain, readable_log_y
from plcstudy.figures.style import legend_below, line_style, marker_style, new_figure
from plcstudy.summary import describe, variance_slope

BAND_Z = 1.96
MAX_LINE_ROWS = 4


def band_line(axes: Axes, rows: pd.DataFrame, measure: str, index: int, label: str) -> None:
    """A measure over length, with its 95% Monte Carlo band."""
    rows = rows.sort_values("length")
    value, reach = rows[measure], BAND_Z * rows[f"{measure}_mcse"]
    style = line_style(index)
    axes.plot(rows["length"], value, label=plain(label), **style)
    # A band that reaches zero would stretch a log axis without end.
    low = value - reach if measure == "bias" else np.maximum(value - reach, value / 10)
    axes.fill_between(rows["length"], low, value + reach, color=style["color"], alpha=0.18, lw=0)
    axes.set(xscale="log", xlabel="length $T$")


def convergence_figure(summary: pd.DataFrame) -> Figure:
    figure = new_figure(3.3)
    bias, variance, mse = figure.subplots(1, 3)
    process, method = describe(summary)
    names = method if process.nunique() == 1 else method + "; " + process
    for index, (name, rows) in enumerate(summary.groupby(names, sort=False)):
        band_line(bias, rows, "bias", index, name)
        band_line(mse, rows, "mse", index, name)
        slope = variance_slope(rows)
        label = f"{name} " + f"{slope:.2f}".replace("-", "−")
        band_line(variance, rows, "variance", index, label)
        if np.isfinite(slope):
            log_length = np.log(rows["length"])
            fitted = np.log(rows["variance"]).mean() + slope * (log_length - log_length.mean())
            variance.plot(rows["length"], np.exp(fitted), color="0.45", linewidth=0.6)
    bias.axhline(0, color="0.35", linewidth=3.5, label="true value")
    if summary["truth"].nunique() == 1:
        truth = summary["truth"].iloc[0]
        mean = bias.secondary_yaxis("right", functions=(lambda b: b + truth, lambda m: m - truth))
        mean.set_ylabel(r"mean estimate of $H_\rho$")
    bias.set(title="(a) Bias", ylabel="bias")
    bias.set_ylim(bottom=bias.get_ylim()[0] - 0.015)
    variance.set(title="(b) Variance", ylabel="variance", yscale="log")
    mse.set(title="(c) Mean squared error", ylabel="MSE", ylim=(0, None))
    variance.legend(title="fitted slope", loc="lower left", fontsize=8, handlelength=1.5)
    legend_below(figure, [bias])
    return figure


def study_figure(title: str, summary: pd.DataFrame) -> Figure:
    process, method = describe(summary)
    named = summary.assign(process=process, label=method)
    by_length = summary["length"].nunique() > 1 and process.nunique() <= MAX_LINE_ROWS
    figure = _lines_by_length(named) if by_length else _dots_by_process(named)
    figure.suptitle(plain(title))
    legend_below(figure, figure.axes, columns=4 if method.str.len().max() < 25 else 3)
    return figure


def _log_if_possible(values: pd.Series) -> str:
    return "log" if (values > 0).any() else "linear"


def _tick_lengths(axes: Axes, lengths: pd.Series) -> None:
    """Matplotlib's own labels collide on an axis of about one decade."""
    ticks = np.unique(np.geomspace(lengths.min(), lengths.max(), 3))
    ticks = np.unique([lengths.iloc[np.abs(np.log(lengths / tick)).argmin()] for tick in ticks])
    axes.set_xticks(ticks, [f"{tick:,}" for tick in ticks])
    axes.set_xticks([], minor=True)


def _lines_by_length(summary: pd.DataFrame) -> Figure:
    labels = list(summary["label"].unique())
    processes = summary.groupby("process", sort=False)
    figure = new_figure(0.9 + 0.07 * len(labels) + 2.1 * len(processes))
    grid = figure.subplots(len(processes), 3, squeeze=False, sharex=True)
    for panels, (process, cells) in zip(grid, processes, strict=True):
        # Independent series have no true value to measure a bias from.
        known = cells["truth"].notna().any()
        cells = cells if known else cells.assign(bias=cells["mean"])
        names = {"bias": "bias" if known else "mean estimate", "sd": "SD", "mse": "MSE"}
        for axes, (measure, name) in zip(panels, names.items(), strict=True):
            for label, rows in cells.groupby("label", sort=False):
                band_line(axes, rows, measure, labels.index(label), label)
            axes.set_ylabel(name)
        panels[0].axhline(0, color="0.6", linewidth=0.8)
        panels[1].set_title(plain(process))
        panels[2].set_yscale(_log_if_possible(cells["mse"]))
        readable_log_y(panels[2])
        panels[2].set_visible(known)
    _tick_lengths(grid[-1, 0], summary["length"])  # the panels share this axis
    return figure


def _dots_by_process(summary: pd.DataFrame) -> Figure:
    if summary["length"].nunique() > 1:
        lengths = summary["length"].map(", T = {:,}".format)
        summary = summary.assign(process=summary["process"] + lengths)
    labels, processes = list(summary["label"].unique()), list(summary["process"].unique())
    measures = {"bias": "bias", "mse": "MSE"}
    measures |= {name: name for name in ("rejected", "coverage") if name in summary}
    figure = new_figure(min(1.6 + 0.3 * len(processes), 60))
    panels = figure.subplots(1, len(measures), sharey=True)
    for axes, (measure, name) in zip(panels, measures.items(), strict=True):
        for index, label in enumerate(labels):
            rows = summary[summary["label"] == label]
            height = rows["process"].map(processes.index) + 0.6 * (
                (index + 0.5) / len(labels) - 0.5
            )
            axes.plot(rows[measure], height, label=plain(label), **marker_style(index))
        for row in range(0, len(processes), 2):
            axes.axhspan(row - 0.5, row + 0.5, color="0.94", zorder=0)
        axes.set_xlabel(name)
    panels[0].axvline(0, color="0.6", linewidth=0.8)
    panels[0].set_yticks(range(len(processes)), map(plain, processes))
    panels[0].set_ylim(len(processes) - 0.5, -0.5)
    panels[1].set_xscale(_log_if_possible(summary["mse"]))
    return figure
