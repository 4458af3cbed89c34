"""A study's keys `table` and `figure`, each of which holds one exhibit or a list of them."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from plcoherency._core import registry

KINDS = ("table", "figure")


class Exhibit(NamedTuple):
    kind: str
    name: str  # "" for the one that is named after the study
    key: str  # within the study, such as `table[1]`
    keys: Mapping[str, Any]


def exhibits_of(study: Mapping[str, Any]) -> Iterator[Exhibit]:
    for kind in KINDS:
        written = study.get(kind, [])
        for index, keys in enumerate(written if isinstance(written, list) else [written]):
            key = f"{kind}[{index}]" if isinstance(written, list) else kind
            yield Exhibit(kind, keys.get("name", ""), key, keys)


def own_measures_of(study: Mapping[str, Any]) -> list[str]:
    """Those of the folder's measures that a table or a figure names."""
    lists = (each.keys.get(key, []) for each in exhibits_of(study) for key in ("measures", "log"))
    return sorted({name for names in lists for name in names if registry.is_own("measures", name)})
