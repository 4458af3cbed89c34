"""Check weighted DCCA against the paper's estimators. The criteria were set on another seed."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Literal

import pandas as pd

from plcstudy.further.findings import catalogue as c
from plcstudy.further.findings.ranges import Rows, range_claim
from plcstudy.replication.checks import CLEAR, Claim, Outcome, ends, select, span
from plcstudy.replication.identity import Method, Process
from plcstudy.replication.original import FIGURE_PROCESS

PAPERS = [c.DCCA, c.HXA, c.DMCA]
SHORT, LONG = 1000, 20_000
HELPED = [c.PAPER, c.WEAK, c.VERY_WEAK, c.NO_FALL, c.SLOW_FALL, c.FAST_FALL, c.STEEP_LAW]
HELPED += [c.POSITIVE_AR, c.NOISY]


def repair(tables: c.Tables) -> Iterator[Claim]:
    yield from _on_the_figures_process(tables)
    yield from _elsewhere(tables)


def _on_the_figures_process(tables: c.Tables) -> Iterator[Claim]:
    def beside(
        rivals: Sequence[Method], lengths: str = "length > 0", study: str = "repair"
    ) -> Rows:
        return lambda: _beside(select(select(tables[study], FIGURE_PROCESS).query(lengths)), rivals)

    def gain(rival: Method) -> pd.DataFrame:
        own, plain = (beside([m], "length == 100000", "discounting")() for m in (rival, c.DCCA))
        return own.assign(gain=(plain["rival"] - own["rival"]) / (plain["rival"] - own["mse"]))

    yield _ranking("mse", "below", "DCCA's at the figure's lengths", beside([c.DCCA]))
    all_three = "that of all three of the paper's estimators from T = 2,000 to 100,000"
    yield _ranking("best", "below", all_three, beside(PAPERS, "2000 <= length <= 100000"))
    yield _ranking("short", "above", "DMCA's at T = 500", beside([c.DMCA], "length == 500"))
    longest = beside([c.HXA], "length == 1000000", "million")
    yield _ranking("million", "above", "HXA's at T = 1,000,000", longest)
    claim = "Weighted DCCA's MSE over that on log-spaced scales, at the figure's lengths"
    yield range_claim("repair_log", claim, beside([c.LOG_SPACED]), "ratio", (0.5, 2))
    claim = "The bias that weighted DCCA keeps from T = 5,000 on"
    yield range_claim("repair_bias", claim, beside([c.DCCA], "length >= 5000"), "bias", (0.03, 0.1))
    for name, scales, rival, least in (
        ("cut", "scales up to 200", c.UP_TO_200, 0.95),
        ("spaced", "log-spaced scales up to T/5", c.LOG_SPACED_TO_FIFTH, 0.75),
    ):
        claim = f"The share of the weights' gain in MSE that DCCA makes on {scales}"
        yield range_claim(f"repair_{name}", claim, partial(gain, rival), "gain", (least, 1.05))
    claim = "DCCA's bias still grows on log-spaced scales up to T/5"
    check = partial(_spaced_bias_grows, tables["discounting"])
    yield "repair_spaced_bias", claim, "a clear rise from the shortest T to the longest", check


def _spaced_bias_grows(discounting: pd.DataFrame) -> Outcome:
    rows = select(discounting, FIGURE_PROCESS, c.LOG_SPACED_TO_FIFTH).sort_values("length")
    first, last = rows.iloc[0], rows.iloc[-1]
    error = math.hypot(first["bias_mcse"], last["bias_mcse"])
    numbers = {"first": first["bias"], "last": last["bias"], "mse": last["mse"]}
    numbers |= {"shortest": first["length"], "longest": last["length"]}
    measured = f"from {first['bias']:.3f} to {last['bias']:.3f}"
    return Outcome(measured, last["bias"] - first["bias"] > CLEAR * error, numbers)


def _elsewhere(tables: c.Tables) -> Iterator[Claim]:
    def beside(rival: Method, processes: Sequence[Process], *lengths: int) -> Rows:
        rows = partial(select, tables["repair_elsewhere"], length=list(lengths))
        return lambda: pd.concat(_beside(rows(process), [rival]) for process in processes)

    step, *delays = (c.disturbed(delay=steps) for steps in (1, 3, 20))
    claim = "DCCA's at T = 20,000 on the other processes without a delay"
    yield _ranking("elsewhere", "below", claim, beside(c.DCCA, HELPED, LONG))
    claim = "DCCA's at T = 20,000 with a delay of 1"
    yield _ranking("step", "below", claim, beside(c.DCCA, [step], LONG))
    claim = "DCCA's at T = 1,000, at correlation 0.1 and with a delay of 1"
    yield _ranking("weak", "above", claim, beside(c.DCCA, [c.VERY_WEAK, step], SHORT))
    claim = "DCCA's with delays of 3 and 20"
    yield _ranking("delay", "above", claim, beside(c.DCCA, delays, SHORT, LONG))
    claim = "DMCA's at Hρ = 0 and on an exact power law"
    yield _ranking("flat", "above", claim, beside(c.DMCA, [c.NO_FALL, c.STEEP_LAW], SHORT, LONG))
    claim = "DMCA's at T = 1,000, at Hρ = −0.1 and on the paper's process at correlation 0.9"
    yield _ranking("slow", "above", claim, beside(c.DMCA, [c.SLOW_FALL, c.PAPER], SHORT))
    claim = "Weighted DCCA's bias on an exact power law at T = 20,000"
    law = beside(c.DCCA, [c.STEEP_LAW], LONG)
    yield range_claim("repair_unbiased", claim, law, "bias", (-0.01, 0.01))


def _beside(rows: pd.DataFrame, rivals: Sequence[Method]) -> pd.DataFrame:
    """Weighted DCCA's rows on one process, with the least MSE of the `rival`s, and the `ratio`."""
    least = pd.concat(select(rows, rival) for rival in rivals).groupby("length")["mse"].min()
    own = select(rows, c.WEIGHTED).sort_values("length")
    return own.assign(rival=own["length"].map(least)).eval("ratio = mse / rival")


def _ranking(name: str, side: Literal["below", "above"], rival: str, rows: Rows) -> Claim:
    def check() -> Outcome:
        cells = rows()
        factors = 1 / cells["ratio"] if side == "below" else cells["ratio"]
        numbers = cells.iloc[-1][["mse", "rival", "length"]].to_dict()
        numbers |= ends(factors) | {"count": len(cells)}
        return Outcome(f"ratio {span(cells['ratio'], '.2f')}", (factors > 1).all(), numbers)

    return f"repair_{name}", f"Weighted DCCA's MSE is {side} {rival}", "in every cell", check
