"""A readable folder name for a set of parameters."""

import re
from collections.abc import Mapping
from typing import Any

from plcoherency._internal import digest

MAX_FOLDER_NAME = 110


def folder_name(parameters: Mapping[str, Any]) -> str:
    """Such as `correlation=0.9+d=0.4_0.2_0.2_0.4`. A hash ends a name that had to be altered."""
    # No commas: Snakemake splits wildcards on them when it sends a job to a cluster.
    name = "+".join(f"{key}={_spelled(parameters[key])}" for key in sorted(parameters))
    safe = re.sub(r"[^A-Za-z0-9=+._-]", "-", name)[:MAX_FOLDER_NAME]
    return (name or "defaults") if safe == name else f"{safe}-{digest(parameters)[:10]}"


def _spelled(value: Any) -> str:
    if isinstance(value, Mapping):
        return "-".join(f"{key}{_spelled(item)}" for key, item in value.items())
    if isinstance(value, list):
        return "_".join(_spelled(item) for item in value)
    return str(value)
