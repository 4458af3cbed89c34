"""Simulate the table in `null.csv`. After any change to the likelihood or the search, run

python -m plcoherency._spectral.whittle.calibration
"""

from itertools import product

import numpy as np

from plcoherency._core.types import Floats
from plcoherency._spectral.periodogram import band_means
from plcoherency._spectral.whittle.bands import Banding
from plcoherency._spectral.whittle.likelihood import COUNT, LOG_LAMBDA
from plcoherency._spectral.whittle.null import COHERENCIES, LENGTHS, TABLE, TAILS
from plcoherency._spectral.whittle.search import Search
from plcoherency.processes.mixed_arfima import mixed_arfima

DRAWS, SEED = 4000, 1953
# Long memory is the cautious case: it leaks power into the lowest frequencies, and near
# d = 0 the short-run model's white noise can stand in for a gap.
MEMORY = 0.4
# Leakage is the same at the j-th frequency of any length, so longer series borrow it from this.
LONGEST_DRAWN = 4096


def null_statistics(short_run: bool, length: int, coherency: float, draws: int) -> Floats:
    """Ratios for pairs of one constant coherency."""
    rng = np.random.default_rng([SEED, short_run, length, round(100 * coherency)])
    banding, drawn = Banding(length), Banding(min(length, LONGEST_DRAWN))
    edges = banding.edges[banding.edges <= len(drawn.omega)]
    lowest, drawn_lowest = (np.sin(each.omega[: edges[-1]] / 2) for each in (banding, drawn))
    # Each simulated series is the sum of two components.
    rescale = (lowest / drawn_lowest) ** -MEMORY / np.sqrt(2)
    spectrum = np.exp(-2 * MEMORY * banding.grid[LOG_LAMBDA])
    statistics = np.empty(draws)
    for draw in range(draws):
        means = spectrum * _wishart_means(banding.grid[COUNT], coherency, rng)
        pair = np.array(mixed_arfima(drawn.length, [MEMORY] * 4, correlation=0, rng=rng))
        x, other = rescale * np.fft.rfft(pair, norm="ortho")[:, 1 : edges[-1] + 1]
        y = coherency * x + np.sqrt(1 - coherency**2) * other
        cross = x * y.conj()
        ordinates = np.array([np.abs(x) ** 2, np.abs(y) ** 2, cross.real, cross.imag])
        means[:, : len(edges) - 1] = band_means(ordinates, edges)
        statistics[draw] = Search(np.vstack([banding.grid, means]), short_run).statistic
    return statistics


def _wishart_means(count: Floats, coherency: float, rng: np.random.Generator) -> Floats:
    """Band means of a flat spectrum's periodogram, by Bartlett's decomposition."""
    apart = np.sqrt(1 - coherency**2)
    x = np.sqrt(rng.gamma(count))
    noise = rng.standard_normal(2 * len(count)).view(np.complex128) / np.sqrt(2)
    y = coherency * x + apart * noise
    own_y = np.abs(y) ** 2 + apart**2 * rng.gamma(count - 1)
    return np.asarray(np.array([x**2, own_y, x * y.real, x * y.imag]) / count)


def _table_line(cell: tuple[bool, int, float]) -> str:
    short_run, length, coherency = cell
    quantiles = np.quantile(null_statistics(*cell, DRAWS), 1 - np.array(TAILS))
    return f"{short_run:d},{length},{coherency}," + ",".join(f"{q:.3f}" for q in quantiles)


def write_table() -> None:
    from tqdm.contrib.concurrent import process_map

    header = ",".join(["short_run", "length", "coherency", *(f"tail_{tail}" for tail in TAILS)])
    lines = process_map(_table_line, list(product((False, True), LENGTHS, COHERENCIES)))
    TABLE.write_text("\n".join([header, *lines, ""]))


if __name__ == "__main__":
    write_table()
