"""Arrange a comparison for reading."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from plcstudy.study.published.comparison import FAMILY_LEVEL
from plcstudy.study.tables.block import Block
from plcstudy.study.tables.layouts import MEASURES


def comparison_block(
    table: pd.DataFrame, estimand: str, replications: int, settings: Sequence[str]
) -> Block:
    """A row per published row, with theirs, ours and z under each measure."""
    names = [name.removeprefix("published_") for name in table if name.startswith("published_")]
    keys = list(table.loc[:, : f"published_{names[0]}"].columns[:-1])
    rows = []
    for row in table.to_dict("records"):
        cell = ", ".join(f"{key} = {row[key]}" for key in keys if row[key])
        reason = f": {row['reason']}" if row.get("reason") else ""
        rows.append([cell, row["verdict"] + reason])
        for name in names:
            decimals = max(0, -round(np.log10(row[f"rounding_{name}"])))
            forms = {f"published_{name}": decimals, name: max(decimals, 4), f"z_{name}": 2}
            rows[-1] += ["" if pd.isna(row.get(k)) else f"{row[k]:z.{forms[k]}f}" for k in forms]
    groups = [(MEASURES | {"rmse": "RMSE"}).get(name, name) for name in names]
    roundings = []
    for name, group in zip(names, groups, strict=True):
        steps = sorted(set(table.loc[table[f"published_{name}"].notna(), f"rounding_{name}"]))
        roundings += [f"{' or '.join(f'{step:g}' for step in steps)} ({group})"] if steps else []
    ours = table["replications"].max()
    note = (
        f"Published from {replications:,} replications"
        f"{f', and ours from {ours:,.0f}' if pd.notna(ours) else ''}. The published values are "
        f"taken as rounded to {', '.join(roundings)}. A z score is the difference beyond that "
        "rounding, in Monte Carlo errors of both studies. A row differs if one reaches "
        f"±{table['z_bound'].iloc[0]:.2f}, the {FAMILY_LEVEL:.0%} Bonferroni bound for "
        "all the published values."
    )
    subject = f"Estimates of {estimand}, beside the published ones"
    return Block(
        subject, ["cell", "verdict"], groups, ["theirs", "ours", "z"], rows, note, settings
    )
