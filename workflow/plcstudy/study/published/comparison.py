"""Compare our summaries with published ones, allowing for the Monte Carlo error of both."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from plcstudy.study.columns import PARAMETER
from plcstudy.study.published.matching import matched_rows
from plcstudy.study.published.reading import RATES, rounding_steps
from plcstudy.study.rows import measured
from plcstudy.study.summary import WITHOUT

# The chance that some value of a table differs although the two studies are the same.
FAMILY_LEVEL = 0.05
NOT_RUN, NOT_COMPARED = "not run", "not compared"
_NEEDED = ["replications", "failures", "sd", *WITHOUT.values()]


def published_table(
    summary: pd.DataFrame, cells: Sequence[Mapping[str, Any]], path: Path, replications: int
) -> pd.DataFrame:
    """The file's rows in order: their keys as typed, then what `compare` gives."""
    rows, positions = zip(*matched_rows(path, cells), strict=True)
    values = {name: [row.values[name] for row in rows] for name in rows[0].values}
    theirs = pd.DataFrame(values).astype(float)
    steps = pd.DataFrame({name: rounding_steps(column) for name, column in values.items()})
    ours = measured(summary).reindex([-1 if each is None else each for each in positions])
    table = compare(theirs, ours.reset_index(drop=True), replications, list(theirs), steps)
    keys = pd.DataFrame([row.keys for row in rows], index=table.index)
    return keys.rename(columns=lambda name: PARAMETER + name if name in table else name).join(table)


def compare(
    theirs: pd.DataFrame,
    ours: pd.DataFrame,
    replications: int,
    judged: Sequence[str],
    steps: pd.DataFrame | None = None,
    reasons: Sequence[str] | None = None,
) -> pd.DataFrame:
    """Their measures beside ours, with a z score for each of those `judged`, and a verdict.

    The tables have the same rows, and ours is empty where no cell was run. `replications` are
    theirs, and `steps` those to which they rounded. A row with one of `reasons` is not compared.
    """
    ours = ours.reindex(columns=list(dict.fromkeys([*ours, *_NEEDED, *theirs])))
    reason = pd.Series(reasons or "", theirs.index)
    table = pd.DataFrame(index=theirs.index)
    for name in theirs:
        table[f"published_{name}"], table[name] = theirs[name], ours[name]
    scores = pd.DataFrame(index=theirs.index)
    for name in judged:
        rounding = 0 if steps is None else steps[name] / np.sqrt(12)  # a uniform error's SD
        error = np.hypot(_monte_carlo_error(name, theirs, ours, replications), rounding)
        scores[name] = ((ours[name] - theirs[name]) / error).where(reason == "")
    was_run, given = ours["replications"].notna(), theirs[judged].notna()
    bound = NormalDist().inv_cdf(1 - FAMILY_LEVEL / (2 * given.to_numpy().sum()))  # Bonferroni's
    for row in theirs.index[was_run & (reason == "")]:
        reason[row] = _lack([name for name in judged if given.loc[row, name]], scores.loc[row])
    verdict = np.select(
        [~was_run, (scores.abs() >= bound).any(axis=1), reason != ""],
        [NOT_RUN, "differs", NOT_COMPARED],
        "agrees",
    )
    table = table.join(scores.add_prefix("z_"))
    table = table.assign(z_bound=bound, replications=ours["replications"], verdict=verdict)
    return table.assign(reason=reason) if (reason != "").any() else table


def _lack(published: Sequence[str], scores: pd.Series) -> str:
    if missing := [name for name in published if np.isnan(scores[name])]:
        return f"the study gives no {' or '.join(missing)} here"
    return "" if published else "no value is published"


def _monte_carlo_error(
    name: str, theirs: pd.DataFrame, ours: pd.DataFrame, count: int
) -> pd.Series:
    """That of the difference. Theirs is seldom printed, and is worked out from what is."""
    if name in RATES:
        own_count = ours["replications"] - ours[WITHOUT[name]].fillna(0)
        pooled = (own_count * ours[name] + count * theirs[name]) / (own_count + count)
        return np.sqrt(pooled * (1 - pooled) * (1 / own_count + 1 / count))
    if name in ("mean", "bias"):
        spread = theirs.reindex(columns=["sd", "variance"])
        sd = spread["sd"].fillna(np.sqrt(spread["variance"])).fillna(ours["sd"])
        return np.hypot(ours.get("bias_mcse", np.nan), sd / np.sqrt(count))
    # No kurtosis is published, so their value is taken to be as hard to estimate as ours.
    own = ours.get(f"{name}_mcse", np.nan)
    relative = (own / ours[name]).fillna(0)
    fitted = ours["replications"] - ours["failures"]
    return np.hypot(own, theirs[name] * relative * np.sqrt(fitted / count))
