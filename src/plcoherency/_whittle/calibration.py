"""The null distribution of the likelihood ratio for H_rho = 0, by simulation.

The null lies on a boundary and leaves parameters unidentified, so the ratio is not
chi-squared. Its distribution depends on the length and the coherency, and not on the
variances. `calibration.csv` holds its quantiles; rewrite it after any change to the
likelihood or the search with

    python -m plcoherency._whittle.calibration
"""

from functools import cache
from itertools import product
from pathlib import Path

import numpy as np

from plcoherency._types import Floats
from plcoherency._whittle.bands import Banding
from plcoherency._whittle.likelihood import COUNT, LOG_LAMBDA
from plcoherency._whittle.search import Search

TABLE = Path(__file__).with_suffix(".csv")
LENGTHS = (64, 512, 4096, 32_768, 262_144, 2_097_152, 16_777_216)
COHERENCIES = (0.0, 0.25, 0.5, 0.75, 0.9, 0.99)
TAILS = (0.7, 0.5, 0.3, 0.2, 0.1, 0.05, 0.025, 0.01, 0.005)
DRAWS, SEED = 4000, 1953
# The plain ratio does not depend on the memory. With short-run terms it shrinks near d = 0,
# where the white noise can stand in for a gap; long memory is the cautious case.
MEMORY = 0.4


def p_value(statistic: float, length: int, coherency: float, short_run: bool) -> float:
    by_length = [
        [np.interp(coherency, COHERENCIES, column) for column in block.T]
        for block in _table()[int(short_run)]
    ]
    quantiles = [np.interp(np.log(length), np.log(LENGTHS), q) for q in np.transpose(by_length)]
    if statistic < 1e-3:
        return 1.0
    # Past the table, the tail is taken to fall like that of chi-squared with two degrees.
    beyond = max(statistic - quantiles[-1], 0) / 2
    return float(np.exp(np.interp(statistic, [0, *quantiles], np.log([1, *TAILS])) - beyond))


@cache
def _table() -> Floats:
    rows = np.loadtxt(TABLE, delimiter=",", skiprows=1)
    return rows[:, 3:].reshape(2, len(LENGTHS), len(COHERENCIES), len(TAILS))


def null_statistics(short_run: bool, length: int, coherency: float, draws: int) -> Floats:
    """Ratios for pairs of one constant coherency, whose band means are complex Wishart."""
    rng = np.random.default_rng([SEED, short_run, length, round(100 * coherency)])
    grid = Banding(length).grid
    count, apart = grid[COUNT], np.sqrt(1 - coherency**2)
    statistics = np.empty(draws)
    for draw in range(draws):  # Bartlett's decomposition
        x = np.sqrt(rng.gamma(count))
        noise = rng.standard_normal(2 * len(count)).view(np.complex128) / np.sqrt(2)
        y = coherency * x + apart * noise
        own_y = np.abs(y) ** 2 + apart**2 * rng.gamma(count - 1)
        means = np.array([x**2, own_y, x * y.real, x * y.imag]) / count
        means *= np.exp(-2 * MEMORY * grid[LOG_LAMBDA])
        statistics[draw] = Search(np.vstack([grid, means]), short_run).statistic
    return statistics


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
