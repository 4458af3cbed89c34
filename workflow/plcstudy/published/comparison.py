"""Compare our summaries with published ones, allowing for the Monte Carlo error of both."""

from collections.abc import Sequence
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pandas as pd

from plcoherency._stored.record import CellRecord
from plcstudy.config.columns import PARAMETER
from plcstudy.published.matching import matched_rows
from plcstudy.published.reading import rounding_steps
from plcstudy.published.scores import detectable, fits_behind, z_scores
from plcstudy.published.wording import LARGE_FACTOR
from plcstudy.summary.measures import Error, fewest_fits, measure
from plcstudy.summary.rows import measured

# The chance that some value of a table differs although the two studies are the same.
FAMILY_LEVEL = 0.05
NOT_RUN, NOT_COMPARED = "not run", "not compared"
# The columns that start with this are for the sentence under a table, and go into no file.
DETECTABLE = "detectable "
_NEEDED = ["label", "replications", "bias", "sd", "mse", "sd_mcse", "mse_mcse"]


def published_table(
    summary: pd.DataFrame, cells: Sequence[CellRecord], path: Path, replications: int
) -> pd.DataFrame:
    """The file's rows in order: their keys as typed, what `compare` gives, and the rounding."""
    rows, positions = zip(*matched_rows(path, cells), strict=True)
    values = {name: [row.values[name] for row in rows] for name in rows[0].values}
    theirs = pd.DataFrame(values).astype(float)
    steps = pd.DataFrame({name: rounding_steps(values[name], name) for name in values})
    ours = measured(summary).assign(label=summary.get("label"))
    ours = ours.reindex([-1 if each is None else each for each in positions])
    table = compare(theirs, ours.reset_index(drop=True), replications, list(theirs), steps)
    shared = pd.Series(positions).duplicated(keep=False) & table["replications"].notna()
    if shared.any():
        notes = shared.map({True: "another row has the same cell; ", False: ""})
        table["reason"] = (notes + table.get("reason", "")).str.removesuffix("; ")
    faults = ours.filter(["failures", "warned"]).reset_index(drop=True)
    table = table.join(steps.add_prefix("rounding_")).join(faults.loc[:, faults.any()])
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
    errors = [f"{name}_mcse" for name in theirs]
    ours = ours.reindex(columns=list(dict.fromkeys([*ours, *_NEEDED, *theirs, *errors])))
    reason = pd.Series(reasons or "", theirs.index)
    was_run, given = ours["replications"].notna(), theirs[judged].notna()
    halves = pd.DataFrame(0, theirs.index, theirs.columns) if steps is None else steps / 2
    table, scores, lacks = (pd.DataFrame(index=theirs.index) for _ in range(3))
    for name in theirs:
        table[f"published_{name}"], table[name] = theirs[name], ours[name]
    for name in judged:
        # Of the values that round to the published one, the nearest to ours.
        half = halves[name]
        value = np.clip(ours[name], theirs[name] - half, theirs[name] + half).where(given[name])
        lacks[name] = _lack(name, ours, replications).where(given[name] & was_run, "")
        score = z_scores(measure(name), value, theirs, ours, replications)
        scores[name] = score.where((reason == "") & (lacks[name] == ""))
    lacks["any"] = np.where(was_run & ~given.any(axis=1), "no value is published", "")
    lacking = ["; ".join(filter(None, row)) for row in lacks.to_numpy()]
    reason = reason.where(reason != "", lacking)
    bound = NormalDist().inv_cdf(1 - FAMILY_LEVEL / (2 * given.to_numpy().sum()))  # Bonferroni's
    verdict = np.select(
        [~was_run, (scores.abs() >= bound).any(axis=1), reason != ""],
        [NOT_RUN, "differs", NOT_COMPARED],
        "agrees",
    )
    table = table.join(scores.add_prefix("z_"))
    table = table.assign(z_bound=bound, replications=ours["replications"], verdict=verdict)
    if (reason != "").any():
        table["reason"] = reason
    sensitivity = _sensitivity(scores.notna(), theirs, halves, ours, replications, bound)
    sensitivity["too_small"] &= verdict == "agrees"
    return table.join(sensitivity)


def _sensitivity(
    scored: pd.DataFrame,
    theirs: pd.DataFrame,
    halves: pd.DataFrame,
    ours: pd.DataFrame,
    count: int,
    bound: float,
) -> pd.DataFrame:
    """By row: its fits, what would be found, and whether an SD off by `LARGE_FACTOR` could pass.

    `halves` are half the steps to which their values were rounded.
    """
    found = pd.DataFrame({"successful_fits": fits_behind("mean", ours)})
    passes = pd.DataFrame(index=ours.index)
    for name, each in zip(scored, map(measure, scored), strict=True):
        found[DETECTABLE + name] = detectable(each, theirs, ours, count, bound).where(scored[name])
        if each.is_spread:
            # Of an MSE, only the variance's share grows with the SD.
            share = 1 if each.error is Error.SPREAD else ours["sd"] ** 2 / ours["mse"]
            growth = (1 + (LARGE_FACTOR**2 - 1) * share) ** (1 if each.is_squared else 0.5)
            needed = found[DETECTABLE + name] * (theirs[name] + halves[name])
            passes[name] = ~scored[name] | (growth * theirs[name] < needed)
    # Where no spread is published, the size of the runs decides, as it would for normal estimates.
    fits = pd.DataFrame({name: fits_behind(name, ours).where(scored[name]) for name in scored})
    normal = ours.assign(replications=fits.min(axis=1), failures=0, sd_mcse=np.nan)
    by_size = detectable(measure("sd"), theirs, normal, count, bound) > LARGE_FACTOR
    return found.assign(
        too_small=passes.all(axis=1).where(scored[list(passes)].any(axis=1), by_size)
    )


def for_file(table: pd.DataFrame) -> pd.DataFrame:
    return table.loc[:, ~table.columns.str.startswith(DETECTABLE)]


def _lack(name: str, ours: pd.DataFrame, replications: int) -> pd.Series:
    """By row, why the measure cannot be judged, or ""."""
    lack = pd.Series("", ours.index)
    if measure(name).error is Error.QUANTILE:
        needed = fewest_fits(measure(name).probability)
        too_few = np.minimum(fits_behind(name, ours), replications) < needed
        lack[too_few] = f"too few replications for {name}, which needs {needed:,} in both studies"
    return lack.mask(ours[name].isna(), f"the study gives no {name} here")
