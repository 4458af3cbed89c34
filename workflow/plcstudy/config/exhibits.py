"""What a study asks to be shown. Its keys `table` and `figure` each hold one exhibit or a list."""

from collections.abc import Mapping
from typing import Any

from plcoherency._core import registry

KINDS = ("table", "figure")


def exhibits_of(study: Mapping[str, Any], kind: str) -> dict[str, Mapping[str, Any]]:
    """By their keys in the study, such as `table[1]`."""
    if isinstance(written := study.get(kind, []), list):
        return {f"{kind}[{index}]": keys for index, keys in enumerate(written)}
    return {kind: written}


def own_measures_of(study: Mapping[str, Any]) -> list[str]:
    """Those of the folder's measures that a table or a figure names."""
    shown = (keys for kind in KINDS for keys in exhibits_of(study, kind).values())
    names = {name for keys in shown for key in ("measures", "log") for name in keys.get(key, [])}
    return sorted(name for name in names if registry.is_own("measures", name))
