"""Arrange a comparison for reading."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from plcstudy.exhibits.tables.block import Block
from plcstudy.published.comparison import DETECTABLE, FAMILY_LEVEL
from plcstudy.published.wording import weak_checks
from plcstudy.summary.measures import measure


def comparison_block(table: pd.DataFrame, estimand: str, replications: int) -> Block:
    """A row per published row, with theirs, ours and z under each measure."""
    names = [name.removeprefix("published_") for name in table if name.startswith("published_")]
    keys = list(table.loc[:, : f"published_{names[0]}"].columns[:-1])
    rows, faults = [], [name for name in ("failures", "warned") if name in table]
    for row in table.to_dict("records"):
        cell = ", ".join(f"{key} = {row[key]}" for key in keys if row[key])
        reason = f": {row['reason']}" if row.get("reason") else ""
        rows.append([cell, row["verdict"] + ("*" if row["too_small"] else "") + reason])
        for name in names:
            decimals = max(0, -round(np.log10(row[f"rounding_{name}"])))
            forms = {f"published_{name}": decimals, name: max(decimals, 4), f"z_{name}": 2}
            rows[-1] += ["" if pd.isna(row.get(k)) else f"{row[k]:z.{forms[k]}f}" for k in forms]
        rows[-1] += ["" if pd.isna(row[name]) else _whole(row[name]) for name in faults]
    groups = [measure(name).heading for name in names]
    roundings = []
    for name, group in zip(names, groups, strict=True):
        steps = sorted(set(table.loc[table[f"published_{name}"].notna(), f"rounding_{name}"]))
        roundings += [f"{' or '.join(f'{step:g}' for step in steps)} ({group})"] if steps else []
    caveat = weak_checks(table.to_dict("records"))
    note = (
        f"Published from {replications:,} replications{_our_size(table)}. The published values are "
        f"taken as rounded to {', '.join(roundings)}. A z score is the difference beyond that "
        "rounding, in Monte Carlo errors of both studies. A row differs if one reaches "
        f"±{table['z_bound'].iloc[0]:.2f}, the {FAMILY_LEVEL:.0%} Bonferroni bound for "
        f"all the published values.{_reach(table, names)} {'*' if caveat else ''}{caveat}"
    ).rstrip()
    subject = f"Estimates of {estimand}, beside the published ones"
    columns = [(group, side) for group in groups for side in ("theirs", "ours", "z")]
    columns += [("our fits", name) for name in faults]
    return Block(subject, ["cell", "verdict"], columns, rows, note)


def _our_size(table: pd.DataFrame) -> str:
    tried, fits = table["replications"].max(), table["successful_fits"].dropna()
    if pd.isna(tried):
        return ""
    if (fits == tried).all():
        return f", and ours from {tried:,.0f}"
    return f", and ours from the {_range(fits, _whole)} fits of {_whole(tried)} that succeeded"


def _reach(table: pd.DataFrame, names: Sequence[str]) -> str:
    parts = []
    for each in map(measure, names):
        if len(sizes := table.reindex(columns=[DETECTABLE + each.name]).iloc[:, 0].dropna()):
            kind = "a factor" if each.is_spread else "a difference"
            subject = "rate of rejections" if each.name == "rejected" else each.full_heading
            size = _range(sizes, _factor if each.is_spread else _two_digits)
            parts.append(f"{kind} of {size} in the {subject}")
    found = f" Beyond the rounding, this run would probably have found {', or '.join(parts)}"
    depends = ", depending on the row" if " to " in found else ""
    return f"{found}{depends}." if parts else ""


def _range(values: pd.Series, form: Callable[[float], str]) -> str:
    return " to ".join(dict.fromkeys(map(form, (values.min(), values.max()))))


def _whole(value: float) -> str:
    return f"{value:,.0f}"


def _two_digits(value: float) -> str:
    return np.format_float_positional(value, 2, fractional=False, trim="-")


def _factor(value: float) -> str:
    return f"{value:.2f}" if value < 10 else f"{value:,.0f}" if value < 1e6 else "over a million"
