"""Put into words the design that a study's rows do not show: what is fixed, and the truth."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from plcoherency._stored.record import CellRecord
from plcstudy.config.spelling import as_written
from plcstudy.config.whole_numbers import ENTRY_KEYS
from plcstudy.exhibits.names import Names
from plcstudy.summary.rows import estimand_symbol

# A longer list of true values would fill several lines of the note.
MAX_LISTED = 10


def design_lines(
    study: Mapping[str, Any], cells: Sequence[CellRecord], summary: pd.DataFrame
) -> list[str]:
    """A line for each entry, such as `Process mixed_arfima: d = [0.4, 0.2, 0.2, 0.4]`."""
    described = []
    for kind, (function, fixed) in ENTRY_KEYS.items():
        keys = [cell.entries.get(kind, "") for cell in cells]
        for index, entry in enumerate(study[kind]):
            own = [row for row, key in enumerate(keys) if key.endswith(f"[{index}]")]
            values = {name: as_written(value) for name, value in entry.get(fixed, {}).items()}
            values |= _shared([cells[row].defaults.get(kind, {}) for row in own])
            parts = [f"{name} = {value}" for name, value in values.items()]
            parts += [f"clipped to {as_written(entry['clip'])}"] if "clip" in entry else []
            parts += _truth(summary.iloc[own]) if kind == "processes" else []
            name = f"{entry['label']} ({entry[function]})" if "label" in entry else entry[function]
            described.append((f"{function.title()} {name}", "; ".join(parts), entry.get("lengths")))
    versions = Counter(name for name, _ in {each[:2] for each in described})
    lines = []
    for name, design, lengths in described:
        if versions[name] > 1 and lengths:
            name += f" at T = {', '.join(map(str, lengths))}"
        lines.append(f"{name}: {design}" if design else name)
    return list(dict.fromkeys(lines))


def _shared(defaults: Sequence[Mapping[str, str]]) -> dict[str, str]:
    """The defaults that all of an entry's cells have in common."""
    pairs = (pair for each in defaults[:1] for pair in each.items())
    return dict(pair for pair in pairs if all(pair in each.items() for each in defaults))


def _truth(cells: pd.DataFrame) -> list[str]:
    """The true value. If it varies, list it by the one name that decides it, or give its range."""
    if cells["truth"].isna().all():
        return []
    subject = f"true {estimand_symbol(cells)}"
    truths = ["unknown" if pd.isna(each) else f"{round(each, 12):z.6g}" for each in cells["truth"]]
    if len(set(truths)) == 1:
        return [f"{subject} = {truths[0]}"]
    names = Names(cells)
    for tier in map(names.tier, [*names.parameters, "length"]):
        pairs = dict.fromkeys(zip(names.texts(tier, bare=True), truths, strict=True))
        values, its_truths = zip(*pairs, strict=True)
        if values == its_truths:
            return [f"{subject} = the parameter {tier.heading}"]
        if all(values) and len(set(values)) == len(values) <= MAX_LISTED:
            return [f"{subject} = {', '.join(its_truths)} at {tier.heading} = {', '.join(values)}"]
    low, high = cells["truth"].round(12).agg(["min", "max"])
    return [f"{subject} from {low:z.6g} to {high:z.6g}"]
