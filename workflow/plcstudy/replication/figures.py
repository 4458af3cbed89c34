"""Replicated against published values."""

import pandas as pd
from matplotlib.figure import Figure

from plcoherency._core.plots import plain
from plcstudy.exhibits.figures.style import legend_below, marker_style, new_figure


def replication_figure(comparison: pd.DataFrame) -> Figure:
    figure = new_figure(3.3)
    bias, sd, scores = figure.subplots(1, 3)
    for index, (method, rows) in enumerate(comparison.groupby("method", sort=False)):
        style = marker_style(index) | {"label": method.upper()}
        bias.plot(rows["published_bias"], rows["bias"], **style)
        sd.plot(rows["published_sd"], rows["sd"], **style)
        scores.plot(rows["z_bias"], rows["z_sd"], **style)
    for axes, title in ((bias, "(a) Bias"), (sd, "(b) SD")):
        axes.axline((0, 0), slope=1, color="0.6", linewidth=0.8, zorder=0)
        axes.set(title=title, xlabel="published", ylabel="replicated")
    bound = comparison["z_bound"].iloc[0]
    square = [-bound, bound, bound, -bound, -bound], [-bound, -bound, bound, bound, -bound]
    scores.plot(*square, color="0.5", linestyle="--", linewidth=0.8, label="Bonferroni bound")
    scores.set(title="(c) Differences in standard errors", xlabel="z of bias", ylabel="z of SD")
    legend_below(figure, [scores])
    return figure


def sensitivity_figure(comparison: pd.DataFrame) -> Figure:
    """The z scores of every cell under each reading of the paper."""
    readings = list(comparison["reading"].unique())
    figure = new_figure(2.3)
    panels = figure.subplots(1, 2, sharey=True)
    bound = comparison["z_bound"].iloc[0]
    for axes, (score, name) in zip(panels, {"z_bias": "bias", "z_sd": "SD"}.items(), strict=True):
        for index, (method, rows) in enumerate(comparison.groupby("method", sort=False)):
            height = rows["reading"].map(readings.index) + 0.2 * (index - 1)
            axes.plot(rows[score], height, label=method.upper(), **marker_style(index))
        axes.axvspan(-bound, bound, color="0.92", zorder=0, label="within the Bonferroni bound")
        axes.set_xlabel(f"z of {name}, against the published value")
    panels[0].set_yticks(range(len(readings)), map(plain, readings))
    panels[0].set_ylim(len(readings) - 0.5, -0.5)
    legend_below(figure, panels)
    return figure
