"""How often a true published table is called different, and how often a wrong SD is found."""

import argparse
from collections.abc import Callable, Iterable
from statistics import NormalDist

import numpy as np
import pandas as pd

from plcoherency._core.types import Floats
from plcstudy.published.comparison import FAMILY_LEVEL
from plcstudy.published.scores import z_scores
from plcstudy.summary.measures import measure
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
# The rules were chosen on none of these laws, sizes, or numbers of cells (of one method or apart).
OTHER_LAWS: dict[str, Law] = {
    "t(2.5)": lambda rng, size: rng.standard_t(2.5, size),
    "t(3.5)": lambda rng, size: rng.standard_t(3.5, size),
    "3% times 5": lambda rng, size: rng.normal(0, np.where(rng.random(size) < 0.03, 5, 1)),
    "0.5% times 10": lambda rng, size: rng.normal(0, np.where(rng.random(size) < 0.005, 10, 1)),
    "1% shifted by 10": lambda rng, size: rng.normal(10 * (rng.random(size) < 0.01)),
}
OTHER_CELLS, OTHER_SIZES = (
    [(2, False), (6, False), (20, False), (6, True)],
    [(50, 500), (300, 2000), (2000, 500)],
)
CELLS = 9
# Our replications and theirs.
SIZES = [(10, 10), (10, 1000), (100, 1000), (1000, 1000), (1000, 100), (1000, 10)]
TABLES = {
    "bias and SD": ["bias", "sd"],
    "the others": ["mean", "mse", "rejected", "quantile_0.5"],
    "robust": ["median_bias", "mae"],
}


def normal(sd: float) -> Law:
    return lambda rng, size: rng.normal(0, sd, size)


def ratio(rng: np.random.Generator, size: tuple[int, int]) -> Floats:
    """Like a just-identified instrumental-variable estimator, which has no moments."""
    return rng.standard_normal(size) / rng.normal(1.5, 1, size)


BESIDE = [
    ("normal cells of its method", LAWS["normal"], "method"),
    ("ratio cells of another method", ratio, "other"),
    ("ratio cells of its method", ratio, "method"),
]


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
    return table.assign(rejected=rejected, replications=count, label="method")


def differs(theirs: pd.DataFrame, ours: pd.DataFrame, count: int) -> pd.Series:
    """The rows that `compare` calls different, in a fraction of its time."""
    bound = NormalDist().inv_cdf(1 - FAMILY_LEVEL / (2 * theirs.size))
    scores = (z_scores(measure(name), theirs[name], theirs, ours, count) for name in theirs)
    return pd.concat(scores, axis=1).abs().ge(bound).any(axis=1)


def false_verdicts(
    law: Law, rng: np.random.Generator, sizes: tuple[int, int], names: list[str], tables: int
) -> float:
    return float(false_shares(law, rng, [sizes], [names], tables).item())


def false_shares(
    law: Law,
    rng: np.random.Generator,
    sizes: list[tuple[int, int]],
    measures: list[list[str]],
    tables: int,
    cells: int = CELLS,
    apart: bool = False,
) -> Floats:
    """A row for each list of measures. If the cells are `apart`, each has a method of its own."""
    differing = np.zeros((len(measures), len(sizes)))
    labels = np.arange(cells) if apart else "method"
    for _ in range(tables):
        ours, theirs = (
            {n: simulated(law, rng, cells, n).assign(label=labels) for n in dict.fromkeys(side)}
            for side in zip(*sizes, strict=True)
        )
        differing += [
            [differs(theirs[their][names], ours[own], their).any() for own, their in sizes]
            for names in measures
        ]
    return differing / tables


def found_beside(
    other: Law,
    rng: np.random.Generator,
    cells: int,
    tables: int,
    sds: tuple[float, float] = (1.25, 1),
    label: str = "method",
) -> float:
    """Of a normal cell with our SD and theirs, at 1,000 replications on both sides.

    With another `label`, the other cells are of another method.
    """
    found = 0
    for _ in range(tables):
        ours, theirs = (
            pd.concat(
                [
                    simulated(normal(sd), rng, 1, 1000),
                    simulated(other, rng, cells - 1, 1000).assign(label=label),
                ],
                ignore_index=True,
            )
            for sd in sds
        )
        found += differs(theirs[["bias", "sd"]], ours, 1000)[0]
    return found / tables


def show(title: str, shares: Iterable[float]) -> None:
    print(f"{title:<48}", *(f"{share:6.1%}" for share in shares), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", type=int, default=200)
    tables, rng = parser.parse_args().tables, np.random.default_rng(12)
    print(f"True tables of the bias and the SD that differ, by the two runs' sizes: {OTHER_SIZES}")
    for name, law in OTHER_LAWS.items():
        for cells, apart in OTHER_CELLS:
            (shares,) = false_shares(law, rng, OTHER_SIZES, [["bias", "sd"]], tables, cells, apart)
            show(f"{name}, {cells} {'methods' if apart else 'cells'}", shares)
    print("A normal SD a quarter too large is found, if it is ours and if it is theirs")
    for name, law, label in BESIDE:
        shares = [found_beside(law, rng, 81, tables, sds, label) for sds in [(1.25, 1), (1, 1.25)]]
        show(f"beside 80 {name}", shares)
    print(f"True tables of {CELLS} cells that differ, by the two runs' sizes: {SIZES}")
    for name, law in LAWS.items():
        by_kind = false_shares(law, rng, SIZES, list(TABLES.values()), tables)
        for kind, shares in zip(TABLES, by_kind, strict=True):
            show(f"{name}, {kind}", shares)


if __name__ == "__main__":
    main()
