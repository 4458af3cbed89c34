"""How often a true published table is called different, and how often a wrong SD is found."""

import argparse
from collections.abc import Callable

import numpy as np
import pandas as pd

from plcoherency._core.types import Floats
from plcstudy.published.comparison import compare
from plcstudy.summary.statistics import accuracy, computed

Law = Callable[[np.random.Generator, tuple[int, int]], Floats]
# The rules were chosen on the first five.
LAWS: dict[str, Law] = {
    "normal": lambda rng, size: rng.standard_normal(size),
    "exponential": lambda rng, size: rng.exponential(size=size) - 1,
    "t(5)": lambda rng, size: rng.standard_t(5, size),
    "t(3)": lambda rng, size: rng.standard_t(3, size),
    "1% outliers": lambda rng, size: rng.normal(0, np.where(rng.random(size) < 0.01, 8, 1)),
    "Laplace": lambda rng, size: rng.laplace(size=size),
    "lognormal": lambda rng, size: rng.lognormal(0, 0.5, size) - 1,
    "chi-squared(1)": lambda rng, size: rng.chisquare(1, size) - 1,
    "Pareto(6)": lambda rng, size: rng.pareto(6, size) - 0.2,
    "2% shifted": lambda rng, size: rng.normal(6 * (rng.random(size) < 0.02)),
}
CELLS = 9
# Our replications and theirs.
SIZES = [(10, 10), (10, 1000), (100, 1000), (1000, 1000), (1000, 100), (1000, 10)]
TABLES = {
    "bias and SD": ["bias", "sd"],
    "the others": ["mean", "mse", "rejected", "quantile_0.5"],
}


def ratio(rng: np.random.Generator, size: tuple[int, int]) -> Floats:
    """Like a just-identified instrumental-variable estimator, which has no moments."""
    return rng.standard_normal(size) / rng.normal(1.5, 1, size)


def simulated(law: Law, rng: np.random.Generator, cells: int, count: int) -> pd.DataFrame:
    """A study's summary, with rates of rejection from 5% to 95%."""
    table = pd.DataFrame(
        accuracy(each, 0)
        | computed("quantile_0.5", each)
        | computed("median_bias", each, 0)
        | computed("mae", each, 0)
        for each in law(rng, (cells, count))
    )
    rejected = rng.binomial(count, np.linspace(0.05, 0.95, cells)) / count
    return table.assign(rejected=rejected, replications=count)


def false_verdicts(
    law: Law, rng: np.random.Generator, sizes: tuple[int, int], names: list[str], tables: int
) -> float:
    differing = 0
    for _ in range(tables):
        ours, theirs = (simulated(law, rng, CELLS, count) for count in sizes)
        differing += (compare(theirs[names], ours, sizes[1], names)["verdict"] == "differs").any()
    return differing / tables


def found_beside(other: Law, rng: np.random.Generator, cells: int, tables: int) -> float:
    """Of a normal cell whose SD is a quarter too large, at 1,000 replications on both sides."""
    found = 0
    for _ in range(tables):
        ours, theirs = (
            pd.concat(
                [simulated(law, rng, 1, 1000), simulated(other, rng, cells - 1, 1000)],
                ignore_index=True,
            )
            for law in (lambda rng, size: 1.25 * rng.standard_normal(size), LAWS["normal"])
        )
        found += (
            compare(theirs[["bias", "sd"]], ours, 1000, ["bias", "sd"])["verdict"][0] == "differs"
        )
    return found / tables


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", type=int, default=200)
    tables, rng = parser.parse_args().tables, np.random.default_rng(12)
    print(f"True tables of {CELLS} cells that differ, by our replications and theirs: {SIZES}")
    for name, law in LAWS.items():
        for kind, names in TABLES.items():
            shares = (false_verdicts(law, rng, sizes, names, tables) for sizes in SIZES)
            print(f"{name:<15}{kind:<12}", *(f"{share:6.1%}" for share in shares), flush=True)
    for name, law in {"normal": LAWS["normal"], "t(3)": LAWS["t(3)"], "ratio": ratio}.items():
        share = found_beside(law, rng, 81, tables)
        print(f"A normal SD a quarter too large is found beside 80 {name} cells in {share:.1%}")
    further_measures(tables)


def further_measures(tables: int) -> None:
    rng, names = np.random.default_rng(13), ["median_bias", "mae"]
    print("True tables of the median bias and the MAE that differ")
    for name, law in LAWS.items():
        shares = (false_verdicts(law, rng, sizes, names, tables) for sizes in SIZES)
        print(f"{name:<27}", *(f"{share:6.1%}" for share in shares), flush=True)


if __name__ == "__main__":
    main()
