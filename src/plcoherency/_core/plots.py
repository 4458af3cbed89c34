"""The panels that `plot()` draws."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.ticker import LogFormatter, LogLocator, NullFormatter

from plcoherency._core.types import Floats
from plcoherency.errors import DataError

ROW_SIZE = (9.0, 3.3)
_CURVES = (("#000000", "o"), ("#d55e00", "s"), ("#0072b2", "^"))
_MOST_POINTS = 2000
_MOST_BARS = 40


def plain(text: object) -> str:
    """Keep matplotlib from reading text as mathematics, or hiding it from a legend."""
    escaped = str(text).replace("$", r"\$")
    return f" {escaped}" if escaped.startswith("_") else escaped


def canvas(figure: FigureBase | None, size: tuple[float, float], is_batch: bool) -> FigureBase:
    if is_batch:
        raise DataError("a plot shows one pair, and this is a batch; fit one pair of it")
    if figure is not None:
        return figure
    from matplotlib import pyplot  # so that notebooks and pyplot.show() display it

    return pyplot.figure(figsize=size, layout="constrained")


def _dots(index: int) -> dict[str, Any]:
    colour, marker = _CURVES[index]
    return {"color": colour, "marker": marker, "ms": 3.5, "mfc": "none", "ls": "none", "mew": 0.7}


def _thinned(count: int) -> Any:
    """Every point, or log-spaced ones where there are too many to draw."""
    if count <= _MOST_POINTS:
        return slice(None)
    return np.unique(np.geomspace(1, count, _MOST_POINTS).astype(int) - 1)


def _power_law(
    at: Any,
    values: Floats,
    slope: float,
    anchor: slice = slice(None),
    weights: Floats | None = None,
) -> Floats:
    level = np.average((np.log(values) - slope * np.log(at))[anchor], weights=weights)
    return np.asarray(np.exp(level + slope * np.log(at)))


def readable_log_y(axes: Axes) -> None:
    """On a short log axis, label a few plain numbers rather than many powers, or none."""
    low, high = axes.get_ylim()
    if axes.get_yscale() == "log" and high < 300 * low:
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high > 6 * low else "all"))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter(NullFormatter())


def _finish(axes: Axes) -> None:
    axes.set_xscale("log")
    readable_log_y(axes)
    if axes.get_xlim()[1] > 4:  # scales read better as whole numbers
        axes.xaxis.set_major_formatter(LogFormatter())
        axes.xaxis.set_minor_formatter(LogFormatter(minor_thresholds=(1.5, 0.4)))
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize="small", framealpha=0.7)


def draw_power_laws(
    axes: Axes,
    at: Any,
    curves: Floats,
    slopes: Sequence[float],
    labels: Sequence[str],
    anchor: slice = slice(None),
    weights: Floats | None = None,
) -> None:
    drawn = _thinned(len(at))
    for index, label in enumerate(labels):
        axes.loglog(at[drawn], curves[index, drawn], label=label, **_dots(index))
        line = _power_law(at, curves[index], slopes[index], anchor, weights)
        axes.plot(at[[0, -1]], line[[0, -1]], color=_CURVES[index][0], linewidth=1)
    _finish(axes)


def draw_correlation(
    axes: Axes,
    scales: Any,
    rho: Floats,
    band: Floats | None,
    h_rho: float,
    interval: tuple[Floats, Floats] | None = None,
    fitted: slice | None = slice(None),
    weights: Floats | None = None,
) -> None:
    """The power law is anchored and drawn on the `fitted` scales; None leaves it out."""
    drawn = _thinned(len(scales))
    at = scales[drawn]
    if band is not None and len(at) == 1:
        axes.vlines(at, -band, band, color="0.87", linewidth=12, label="95% if independent")
    elif band is not None:
        axes.fill_between(at, -band[drawn], band[drawn], color="0.87", label="95% if independent")
    if interval is not None and np.isfinite(interval).any():
        limits = at, interval[0][drawn], interval[1][drawn]
        if len(at) <= _MOST_BARS:
            axes.vlines(*limits, color=_CURVES[2][0], linewidth=1, label="95% interval")
        else:
            axes.fill_between(*limits, color=_CURVES[2][0], alpha=0.3, lw=0, label="95% interval")
    axes.plot(at, rho[drawn], **_dots(0))
    if fitted is not None and np.isfinite(h_rho):
        at, rho = scales[fitted], rho[fitted]
        sign = np.median(rho) if weights is None else weights @ rho
        line = np.copysign(_power_law(at, np.abs(rho), 2 * h_rho, weights=weights), sign)
        label = "fitted power law" if weights is None else "power law, weighted to small scales"
        drawn = _thinned(len(at))
        axes.plot(at[drawn], line[drawn].clip(-1, 1), color=_CURVES[1][0], label=label)
    axes.set(xlabel="scale $s$", ylabel=r"correlation $\rho(s)$")
    _finish(axes)


def draw_spectra(
    axes: Axes, omega: Floats, observed: Floats, fitted: Floats, labels: Sequence[str]
) -> None:
    for index, label in enumerate(labels[:2]):
        axes.loglog(omega, observed[index] / (2 * np.pi), label=label, **_dots(index))
        axes.plot(omega, fitted[index] / (2 * np.pi), color=_CURVES[index][0], linewidth=1)
    axes.set(xlabel=r"frequency $\omega$", ylabel="spectrum")
    _finish(axes)


def draw_coherency(
    axes: Axes, omega: Floats, values: Floats, counts: Any, model: tuple[Floats, Floats] | None
) -> None:
    chance = 1 - 0.05 ** (1 / (counts - 1))
    axes.loglog(omega, values, label="smoothed periodogram", **_dots(0))
    axes.plot(omega, chance, color="0.5", linestyle="--", label="95% if independent")
    if model is not None:
        axes.plot(*model, color=_CURVES[1][0], label="fitted model")
    axes.set(xlabel=r"frequency $\omega$", ylabel=r"squared coherency $K^2(\omega)$")
    _finish(axes)
