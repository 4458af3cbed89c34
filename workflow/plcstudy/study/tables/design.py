"""Put into words the design that a study's rows do not show: what is fixed, and the truth."""

import json
from collections import Counter
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from plcstudy.study.names import Names
from plcstudy.study.planning.naming import as_written
from plcstudy.study.rows import estimand_symbol

Entry = Mapping[str, Any]
# A longer list of true values would fill several lines of the note.
MAX_LISTED = 10


def stored_defaults(cells_path: str) -> dict[str, Any]:
    """Results of format 5 and before have none."""
    return dict(json.loads(Path(cells_path).read_bytes()).get("defaults", {}))


def design_lines(
    study: Mapping[str, Any], defaults: Mapping[str, Any], summary: pd.DataFrame
) -> list[str]:
    """A line for each entry, such as `Process mixed_arfima: d = [0.4, 0.2, 0.2, 0.4]`."""

    def process(entry: Entry) -> list[str]:
        values = _values(entry, "process", "parameters", defaults.get("processes", {}))
        cells = summary[summary["process"] == entry.get("label", entry["process"])]
        cells = cells[cells["length"].isin(entry.get("lengths", cells["length"]))]
        return [*values, *_truth(cells)]

    def method(entry: Entry) -> list[str]:
        values = _values(entry, "method", "options", defaults.get("methods", {}))
        return [*values, f"clipped to {as_written(entry['clip'])}"] if "clip" in entry else values

    processes = _lines(study["processes"], "process", process)
    return [*processes, *_lines(study["methods"], "method", method)]


def _lines(entries: list[Entry], kind: str, parts: Callable[[Entry], list[str]]) -> list[str]:
    described = [(_name(entry, kind), "; ".join(parts(entry))) for entry in entries]
    versions = Counter(name for name, _ in set(described))
    lines = []
    for entry, (name, values) in zip(entries, described, strict=True):
        if versions[name] > 1 and "lengths" in entry:
            name += f" at T = {', '.join(map(str, entry['lengths']))}"
        lines.append(f"{kind.title()} {name}" + (f": {values}" if values else ""))
    return list(dict.fromkeys(lines))


def _name(entry: Entry, kind: str) -> str:
    return f"{entry['label']} ({entry[kind]})" if "label" in entry else str(entry[kind])


def _values(entry: Entry, kind: str, key: str, defaults: Mapping[str, Any]) -> list[str]:
    values = {name: as_written(value) for name, value in entry.get(key, {}).items()}
    usual = defaults.get(entry.get("label", entry[kind]), {}).get(entry[kind], {})
    values |= {n: usual[n] for n in usual if n not in values and n not in entry.get("vary", {})}
    return [f"{name} = {value}" for name, value in values.items()]


def _truth(cells: pd.DataFrame) -> list[str]:
    """The true value; if it moves, then by the one name that moves it, or else its range."""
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
