"""Simulated curves and errors over exact theory."""

from collections.abc import Mapping
from textwrap import fill

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter

from plcoherency._core.plots import plain, readable_log_y
from plcoherency._simulation.arfima import Model
from plcstudy.exhibits.figures.style import (
    legend_below,
    line_style,
    marker_style,
    new_figure,
)
from plcstudy.further import population
from plcstudy.replication.convergence import band_line

GUIDE = {"color": "0.55", "linestyle": "--", "linewidth": 1}


def _sparse(curves: pd.DataFrame) -> pd.DataFrame:
    return curves.iloc[np.unique(np.geomspace(1, len(curves), 25).round().astype(int) - 1)]


def exact_figure(model: Model, curves: pd.DataFrame) -> Figure:
    curves = curves[curves["length"] == curves["length"].max()]
    methods = curves.groupby("label", sort=False)
    figure = new_figure(3.0)
    spectral, *panels = figure.subplots(1, 1 + len(methods))
    omega, h_rho = np.geomspace(1e-5, np.pi), model.truth().h_rho
    coherency = population.squared_coherency(model, omega)
    spectral.loglog(omega, coherency, color="k")
    spectral.plot(omega, coherency[0] * (omega / omega[0]) ** (-4 * h_rho), **GUIDE)
    spectral.set(title="Squared coherency", xlabel=r"frequency $\omega$", ylabel=r"$K^2(\omega)$")
    spectral.set_ylim(top=1)
    for axes, (label, rows) in zip(panels, methods, strict=True):
        scale, few = rows["scale"], _sparse(rows)
        axes.loglog(scale, rows["exact"].abs(), color="k", label="exact")
        law = abs(rows["exact"].iloc[-1]) * (scale / scale.iloc[-1]) ** (2 * h_rho)
        axes.plot(scale, law, label="slope of the true $H_\\rho$", **GUIDE)
        if (rows["expected"] != rows["exact"]).any():
            axes.plot(scale, rows["expected"].abs(), "k:", label="exact, sample mean removed")
        axes.plot(few["scale"], few["pooled"].abs(), label="simulated, pooled", **marker_style(1))
        axes.plot(few["scale"], few["typical"], label="simulated, mean of logs", **marker_style(2))
        axes.set(title=f"{plain(label)}, T = {rows['length'].iloc[0]:,}", xlabel="scale $s$")
        readable_log_y(axes)
        axes.xaxis.set_major_formatter(LogFormatter())
        axes.xaxis.set_minor_formatter(LogFormatter(minor_thresholds=(1.1, 0.4)))
    panels[0].set_ylabel(r"$|\rho(s)|$")
    legend_below(figure, panels, columns=3)
    return figure


def floor_figure(table: pd.DataFrame, curves: pd.DataFrame) -> Figure:
    figure = new_figure(3.2)
    *panels, biases = figure.subplots(1, 3)
    first = curves[curves["label"] == curves["label"].iloc[0]]
    for axes, correlation in zip(panels, first["correlation"].agg(["max", "min"]), strict=True):
        lengths = first[first["correlation"] == correlation].groupby("length")
        for index, (length, rows) in enumerate(lengths):
            few, style = _sparse(rows), marker_style(index + 3)
            axes.loglog(few["scale"], few["typical"], label=f"simulated, T = {length:,}", **style)
            axes.plot(rows["scale"], rows["predicted"], color=style["color"], linewidth=1)
        axes.plot(rows["scale"], rows["expected"].abs(), "k--", label="exact, no noise")
        axes.plot([], [], color="0.4", linewidth=1, label="exact plus independent noise")
        title = f"{plain(rows['label'].iloc[0])}, correlation {correlation:g}"
        axes.set(title=title, xlabel="scale $s$", ylabel=r"geometric mean of $|\rho(s)|$")
        readable_log_y(axes)
    for index, (label, rows) in enumerate(table.groupby("label", sort=False)):
        style = marker_style(index) | {"label": plain(label)}
        biases.plot(rows["predicted_bias"], rows["simulated_bias"], **style)
    biases.axline((0, 0), slope=1, color="0.6", linewidth=0.8, zorder=0)
    title = f"The {len(table)} cells with a correlation"
    biases.set(title=title, xlabel="predicted bias", ylabel="simulated bias")
    biases.legend()
    legend_below(figure, panels, columns=3)
    return figure


def bound_figure(table: pd.DataFrame, looks: Mapping[str, int]) -> Figure:
    """Whittle's MSE and that of the paper's methods, by length and by process, over the bound."""
    figure = new_figure(3.0)
    by_length, by_process = figure.subplots(1, 2, width_ratios=(2, 3), sharey=True)
    table = table[table["method"].isin(["dcca", "hxa", "dmca", "whittle"])]
    lengths, contest = (table[table["study"] == name] for name in ("efficiency", "contest"))
    labels = list(lengths["label"].unique())
    contest = contest[contest["label"].isin(labels)]  # not the clipped forms
    lengths = lengths[lengths["correlation"] == lengths["correlation"].min()]
    for label, rows in lengths.groupby("label", sort=False):
        band_line(by_length, rows, "mse", line_style(looks[label]), label)
    bound = {"color": "0.6", "linewidth": 3.5, "zorder": 1}
    by_length.plot(lengths["length"], lengths["bound"], label="Cramér–Rao bound", **bound)
    title = f"The paper's process, correlation {lengths['correlation'].min():g}"
    by_length.set(title=title, ylabel="MSE", yscale="log")
    processes = list(contest["process"].unique())
    for label, rows in contest.groupby("label", sort=False):
        index = labels.index(label)
        across = rows["process"].map(processes.index) + 0.7 * ((index + 0.5) / len(labels) - 0.5)
        by_process.plot(across, rows["mse"], label=plain(label), **marker_style(looks[label]))
    middle = contest["process"].map(processes.index)
    by_process.hlines(contest["bound"], middle - 0.42, middle + 0.42, **bound)
    for edge in np.arange(0.5, len(processes) - 1):
        by_process.axvline(edge, color="0.9", linewidth=0.8)
    names = [fill(plain(process), 12).replace("H_rho", r"$H_\rho$") for process in processes]
    by_process.set_xticks(range(len(processes)), names)
    by_process.tick_params(axis="x", labelsize=8)
    by_process.set_title(f"Other processes of the family, T = {contest['length'].max():,}")
    legend_below(figure, [by_process, by_length], columns=6)
    return figure
