"""Compare replicated cells with the published ones."""

from collections.abc import Mapping
from statistics import NormalDist

import numpy as np
import pandas as pd

KEYS = ["method", "length", "setting", "value", "correlation"]
FAMILY_LEVEL = 0.05


def z_bound(published: pd.DataFrame) -> float:
    """The Bonferroni bound over the bias and the SD of every published cell."""
    return NormalDist().inv_cdf(1 - FAMILY_LEVEL / (2 * 2 * len(published)))


def compare(ours: pd.DataFrame, published: pd.DataFrame, published_count: int) -> pd.DataFrame:
    """A row per published cell, with z scores that allow for both studies' Monte Carlo errors."""
    ours = ours.reindex(columns=list(dict.fromkeys([*KEYS, *ours])))
    ours = ours.assign(value=pd.to_numeric(ours["value"], errors="coerce"))
    # Where a user has added rival entries for a cell, the first is the paper's.
    ours = ours.drop_duplicates(KEYS)
    theirs = published.rename(columns=lambda name: name if name in KEYS else f"published_{name}")
    both = theirs.merge(ours, on=KEYS, how="left", validate="one_to_one")

    fitted = both["replications"] - both["failures"]
    their_bias_mcse = both["published_sd"] / np.sqrt(published_count)
    # The paper gives no kurtosis, so its SD is taken to be as hard to estimate as ours.
    relative_sd_mcse = both["sd_mcse"] / both["sd"]
    their_sd_mcse = both["published_sd"] * relative_sd_mcse * np.sqrt(fitted / published_count)
    for name, their_mcse in (("bias", their_bias_mcse), ("sd", their_sd_mcse)):
        error = np.hypot(both[f"{name}_mcse"], their_mcse)
        both[f"z_{name}"] = (both[name] - both[f"published_{name}"]) / error
    both["z_bound"] = z_bound(published)
    inside = both[["z_bias", "z_sd"]].abs().lt(z_bound(published)).all(axis=1)
    both["verdict"] = np.select(
        [both["replications"].isna(), inside], ["not run", "agrees"], "differs"
    )
    pairs = [f"{who}{name}" for name in ("bias", "sd", "mse") for who in ("published_", "")]
    return both[[*KEYS, *pairs, "z_bias", "z_sd", "z_bound", "replications", "verdict"]]


def compare_readings(
    readings: Mapping[str, pd.DataFrame], published: pd.DataFrame, published_count: int
) -> pd.DataFrame:
    """`compare` for each reading of the paper, on the cells that it ran."""
    tables = {name: compare(ours, published, published_count) for name, ours in readings.items()}
    table = pd.concat(tables, names=["reading"]).reset_index("reading")
    return table[table["verdict"] != "not run"].reset_index(drop=True)


def rms_z(comparison: pd.DataFrame) -> float:
    return float(np.sqrt((comparison[["z_bias", "z_sd"]].stack() ** 2).mean()))
