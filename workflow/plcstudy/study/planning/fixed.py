"""Put into words the settings that a study does not vary, and that its rows do not show."""

from collections import Counter
from collections.abc import Mapping
from typing import Any


def fixed_settings(study: Mapping[str, Any]) -> list[str]:
    """A line for each entry, such as `Process mixed_arfima: d = [0.4, 0.2, 0.2, 0.4]`."""
    processes = _lines(study["processes"], "process", "parameters")
    return [*processes, *_lines(study["methods"], "method", "options")]


def _lines(entries: list[Mapping[str, Any]], kind: str, key: str) -> list[str]:
    described = [(_name(entry, kind), _values(entry, key)) for entry in entries]
    versions = Counter(name for name, _ in set(described))
    lines = []
    for entry, (name, values) in zip(entries, described, strict=True):
        if versions[name] > 1 and "lengths" in entry:
            name += f" at T = {', '.join(map(str, entry['lengths']))}"
        lines.append(f"{kind.title()} {name}: {values}")
    return list(dict.fromkeys(lines))


def _name(entry: Mapping[str, Any], kind: str) -> str:
    return f"{entry['label']} ({entry[kind]})" if "label" in entry else str(entry[kind])


def _values(entry: Mapping[str, Any], key: str) -> str:
    parts = [f"{name} = {_written(value)}" for name, value in entry.get(key, {}).items()]
    if "clip" in entry:
        parts.append(f"clipped to {_written(entry['clip'])}")
    return "; ".join(parts) or "defaults"


def _written(value: Any) -> str:
    """A value in the configuration's own notation."""
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{key}: {_written(item)}' for key, item in value.items())}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(_written, value))}]"
    return str(value)
