"""The paper's three-panel figure."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from plcoherency._core.plots import plain
from plcstudy.exhibits.figures.style import BAND_Z, legend_below, line_style, new_figure
from plcstudy.summary.rows import describe, estimand_symbol
from plcstudy.summary.statistics import variance_slope


def band_line(
    axes: Axes, rows: pd.DataFrame, measure: str, style: dict[str, Any], label: str
) -> None:
    """A measure over length, with its 95% Monte Carlo band."""
    rows = rows.sort_values("length")
    value, reach = rows[measure], BAND_Z * rows[f"{measure}_mcse"]
    axes.plot(rows["length"], value, label=plain(label), **style)
    # A band that reaches zero would stretch a log axis without end.
    low = value - reach if measure == "bias" else np.maximum(value - reach, value / 10)
    axes.fill_between(rows["length"], low, value + reach, color=style["color"], alpha=0.18, lw=0)
    axes.set(xscale="log", xlabel="length $T$")


def convergence_figure(summary: pd.DataFrame) -> Figure:
    figure = new_figure(3.3)
    # The narrow, empty panel keeps the second axis of (a) apart from (b).
    panels = figure.subplot_mosaic("a.bc", width_ratios=[1, 0.06, 1, 1])
    bias, variance, mse = panels.values()
    process, method = describe(summary)
    names = method if process.nunique() == 1 else method + "; " + process
    for index, (name, rows) in enumerate(summary.groupby(names, sort=False)):
        style = line_style(index)
        slope = variance_slope(rows)
        rate = f": variance slope {slope:.2f}".replace("-", "−") if np.isfinite(slope) else ""
        for axes, measure in ((bias, "bias"), (variance, "variance"), (mse, "mse")):
            band_line(axes, rows, measure, style, name + rate)
        if np.isfinite(slope):
            log_length = np.log(rows["length"])
            fitted = np.log(rows["variance"]).mean() + slope * (log_length - log_length.mean())
            variance.plot(rows["length"], np.exp(fitted), color="0.45", linewidth=0.6)
    bias.axhline(0, color="0.35", linewidth=3.5, label="true value")
    if summary["truth"].nunique() == 1:
        truth = summary["truth"].iloc[0]
        mean = bias.secondary_yaxis("right", functions=(lambda b: b + truth, lambda m: m - truth))
        symbol = estimand_symbol(summary)
        mean.set_ylabel("mean estimate of " + (r"$H_\rho$" if symbol == "H_rho" else plain(symbol)))
    bias.set(title="(a) Bias", ylabel="bias")
    bias.set_ylim(bottom=bias.get_ylim()[0] - 0.015)
    variance.set(title="(b) Variance", ylabel="variance", yscale="log")
    mse.set(title="(c) Mean squared error", ylabel="MSE", ylim=(0, None))
    fits_one_line = names.nunique() <= 3 and names.str.len().max() <= 5
    legend_below(figure, [bias], columns=4 if fits_one_line else 2)
    return figure
