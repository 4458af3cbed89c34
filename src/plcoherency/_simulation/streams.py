"""A random stream of its own for each replication of a study."""

import hashlib
import json
from collections.abc import Callable, Mapping
from copy import deepcopy
from typing import Any

import numpy as np

from plcoherency._core import registry
from plcoherency._simulation.sample import Sample


def canonical(value: Any) -> Any:
    """For seeds and paths: 1.0 becomes 1, and a tuple a list."""
    if isinstance(value, Mapping):
        return {key: canonical(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [canonical(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=str).encode()).hexdigest()


def design_key(process: str, parameters: Mapping[str, Any], length: int) -> int:
    # Defaults are left out, so that spelling one out, or adding a parameter, moves no stream.
    known = registry.signature(registry.find("processes", process)).parameters
    defaults = {name: canonical(parameter.default) for name, parameter in known.items()}
    chosen = {k: v for k, v in canonical(parameters).items() if v != defaults.get(k)}
    return int(digest([process, chosen, length])[:32], 16)


def replayer(
    seed: int, process: str, parameters: Mapping[str, Any], length: int
) -> Callable[[int], Sample]:
    """A function from a replication's index to its series, which depend on nothing else."""
    draw, design = registry.find("processes", process), design_key(process, parameters, length)

    def replication(index: int) -> Sample:
        stream = np.random.SeedSequence(seed, spawn_key=(design, index))
        own = deepcopy(parameters)  # a process may change a list or a dict
        sample: Sample = draw(length, rng=np.random.default_rng(stream), **own)
        return sample

    return replication


def signature(pair: Any) -> list[float]:
    """A few numbers that tell one pair from another, and survive another processor's rounding."""
    x, y = np.asarray(pair, dtype=float)
    return [float(np.abs(values).mean()) for values in (x, y, x + y, np.diff(x), np.diff(y))]
