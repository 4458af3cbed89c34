"""Spell values for folders and tables. Different values never get the same name."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from numbers import Number
from typing import Any

from plcoherency._simulation.streams import canonical, digest

# File systems allow 255 characters, and Snakemake's own records lengthen a name.
MAX_FOLDER_NAME = 110


def folder_name(values: Mapping[str, Any]) -> str:
    """Such as `correlation=0.9+d=0.4_0.2_0.2_0.4`. A hash ends a name that had to be altered."""
    # No commas: Snakemake splits wildcards on them when it sends a job to a cluster.
    name = "+".join(f"{key}={_as_text(values[key])}" for key in sorted(values))
    safe = re.sub(r"[^A-Za-z0-9=+._-]", "-", name)[:MAX_FOLDER_NAME]
    return (name or "defaults") if safe == name else f"{safe}-{digest(values)[:10]}"


def _as_text(value: Any) -> str:
    if isinstance(value, Mapping):
        return "-".join(f"{key}{_as_text(item)}" for key, item in value.items())
    if isinstance(value, list):
        return "_".join(_as_text(item) for item in value)
    return str(value)


def fingerprint(values: Mapping[str, Any]) -> str:
    """Unlike a folder name, this tells 1 from 1.0 and "1", and [[1, 2], [3]] from [[1], [2, 3]]."""
    return digest(repr(sorted(values.items())))[:16]


def distinct_names(calls: Iterable[tuple[str, Mapping[str, Any]]]) -> list[str]:
    """`function/folder_name` for each call, with a fingerprint where two would be alike."""
    named = [
        (f"{name}/{folder_name(canonical(values))}", fingerprint(values)) for name, values in calls
    ]
    # Some file systems ignore the letters' case.
    uses = Counter(name.lower() for name, _ in set(named))
    return [name if uses[name.lower()] == 1 else f"{name}-{mark}" for name, mark in named]


def indices(chunk: str) -> range:
    """The replications of a chunk named `first-last`."""
    first, last = map(int, chunk.split("-"))
    return range(first, last + 1)


def table_values(values: Sequence[Any]) -> list[Any]:
    """Numbers and text for a table. Text that would be read back as another value is quoted."""
    plain = [value if isinstance(value, int | float | str) else str(value) for value in values]
    uses = Counter(map(str, plain))
    return [
        repr(value) if isinstance(value, str) and (uses[value] > 1 or _is_misread(value)) else entry
        for value, entry in zip(values, plain, strict=True)
    ]


def _is_misread(text: str) -> bool:
    with suppress(ValueError):
        float(text)
        return True
    return text.strip().lower() in ("", "true", "false")


def in_brief(numbers: Iterable[float]) -> str:
    """Such as `10 to 100 in steps of 10`."""
    values = list(numbers)
    texts, steps = [f"{value:.10g}" for value in values], {b - a for a, b in pairwise(values)}
    if len(values) > 3 and len(steps) == 1:
        return f"{texts[0]} to {texts[-1]}" + ("" if steps == {1} else f" in steps of {min(steps)}")
    return ", ".join(texts) if len(values) <= 12 else f"{len(texts)} from {texts[0]} to {texts[-1]}"


def as_written(value: Any) -> str:
    """A value in the configuration's own notation."""
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{key}: {as_written(item)}' for key, item in value.items())}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(as_written, value))}]"
    if value is None or isinstance(value, int | float | str):
        return str(value)
    # A function's default can be anything, and may print as an address in memory.
    return str(value if isinstance(value, Number) else getattr(value, "__name__", "default"))
