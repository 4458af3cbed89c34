"""Check weighted DCCA against the paper's estimators. The criteria were set on another seed."""

from collections.abc import Iterator, Sequence
from functools import partial

import pandas as pd

from plcstudy.further.findings import catalogue as c
from plcstudy.further.findings.ranges import range_claim
from plcstudy.replication.checks import Claim, Outcome, ends, select, span
from plcstudy.replication.identity import Method, Process
from plcstudy.replication.original import FIGURE_PROCESS

PAPERS = [c.DCCA, c.HXA, c.DMCA]
SHORT, LONG = 1000, 20_000
HELPED = [c.PAPER, c.WEAK, c.VERY_WEAK, c.NO_FALL, c.SLOW_FALL, c.FAST_FALL, c.STEEP_LAW]
HELPED += [c.POSITIVE_AR, c.NOISY]


def repair(tables: c.Tables) -> Iterator[Claim]:
    def on_figure(rivals: Sequence[Method], lengths: str = "length > 0") -> pd.DataFrame:
        rows = select(tables["repair"], FIGURE_PROCESS).query(lengths)
        return _beside(rows, rivals)

    def elsewhere(rival: Method, processes: Sequence[Process], *lengths: int) -> pd.DataFrame:
        rows = select(tables["repair_elsewhere"], length=list(lengths))
        return pd.concat(_beside(select(rows, process), [rival]) for process in processes)

    for name, claim, rows, lower in (
        ("mse", "below DCCA's at the figure's lengths", partial(on_figure, [c.DCCA]), True),
        (
            "best",
            "below that of all three of the paper's estimators from T = 2,000 on",
            partial(on_figure, PAPERS, "length >= 2000"),
            True,
        ),
        ("short", "above DMCA's at T = 500", partial(on_figure, [c.DMCA], "length == 500"), False),
        (
            "elsewhere",
            "below DCCA's at T = 20,000 on the other processes without a delay",
            partial(elsewhere, c.DCCA, HELPED, LONG),
            True,
        ),
        (
            "flat",
            "above DMCA's at Hρ = 0",
            partial(elsewhere, c.DMCA, [c.NO_FALL], SHORT, LONG),
            False,
        ),
        (
            "slow",
            "above DMCA's at T = 1,000, at Hρ = −0.1 and on an exact power law",
            partial(elsewhere, c.DMCA, [c.SLOW_FALL, c.STEEP_LAW], SHORT),
            False,
        ),
        (
            "weak",
            "above DCCA's at correlation 0.1 and T = 1,000",
            partial(elsewhere, c.DCCA, [c.VERY_WEAK], SHORT),
            False,
        ),
        (
            "delay",
            "above DCCA's where one series is delayed",
            partial(elsewhere, c.DCCA, [c.DELAYED], SHORT, LONG),
            False,
        ),
    ):
        check = partial(_ranked, rows, lower)
        yield f"repair_{name}", f"Weighted DCCA's MSE is {claim}", "in every cell", check
    claim = "Weighted DCCA's MSE over that on log-spaced scales, at the figure's lengths"
    yield range_claim("repair_log", claim, partial(on_figure, [c.LOG_SPACED]), "ratio", (0.5, 2))
    claim = "The bias that weighted DCCA keeps from T = 5,000 on"
    rows = partial(on_figure, [c.DCCA], "length >= 5000")
    yield range_claim("repair_bias", claim, rows, "bias", (0.03, 0.1))


def _beside(rows: pd.DataFrame, rivals: Sequence[Method]) -> pd.DataFrame:
    """Weighted DCCA's rows on one process, with the least MSE of the `rival`s, and the `ratio`."""
    least = pd.concat(select(rows, rival) for rival in rivals).groupby("length")["mse"].min()
    own = select(rows, c.WEIGHTED).sort_values("length")
    return own.assign(rival=own["length"].map(least)).eval("ratio = mse / rival")


def _ranked(rows: partial[pd.DataFrame], lower: bool) -> Outcome:
    cells = rows()
    holds = (cells["ratio"] < 1 if lower else cells["ratio"] > 1).all()
    last = cells.iloc[-1]
    numbers = {"mse": last["mse"], "rival": last["rival"], "length": last["length"]}
    numbers |= ends(1 / cells["ratio"] if lower else cells["ratio"]) | {"count": len(cells)}
    return Outcome(f"ratio {span(cells['ratio'], '.2f')}", holds, numbers)
