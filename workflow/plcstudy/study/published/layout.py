"""Arrange a comparison for reading."""

from collections.abc import Sequence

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
            forms = {f"published_{name}": "z.10g", name: "z.4f", f"z_{name}": "z.2f"}
            rows[-1] += ["" if pd.isna(row[k]) else format(row[k], forms[k]) for k in forms]
    ours = table["replications"].max()
    note = (
        f"Published from {replications:,} replications"
        f"{f', and ours from {ours:,.0f}' if pd.notna(ours) else ''}. A z score allows for the "
        "Monte Carlo error of both and for the published rounding. A row differs if one reaches "
        f"±{table['z_bound'].iloc[0]:.2f}, the {FAMILY_LEVEL:.0%} Bonferroni bound for the table."
    )
    groups = [MEASURES.get(name, name) for name in names]
    subject = f"Estimates of {estimand}, beside the published ones"
    return Block(
        subject, ["cell", "verdict"], groups, ["theirs", "ours", "z"], rows, note, settings
    )
