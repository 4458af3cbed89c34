"""Keep each replication's curves under its own scales."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from plcoherency._core.batches import padded_rows

CURVES = ("rho", "cov_xy", "var_x", "var_y")
# The replications of a batch, as positions in their chunk, and their curves by name.
Batch = tuple[slice, dict[str, Any]]


def curves_of(fit: Any, count: int) -> dict[str, Any]:
    """The curves and their `scales`, with a row per pair. Empty if the fit has no scales."""
    if not hasattr(fit, "scales"):
        return {}
    shape = (count, np.shape(fit.scales)[-1])
    curves = {name: getattr(fit, name) for name in CURVES if hasattr(fit, name)}
    for name, values in curves.items():
        if np.shape(values) != shape:
            raise TypeError(f"the method must return one {name} per scale and pair of a batch")
    return {"scales": np.broadcast_to(fit.scales, shape), **curves}


def joined(batches: Sequence[Batch], count: int) -> dict[str, Any]:
    """A row per replication, padded with NaN. Scales that all share are kept once."""
    names = dict.fromkeys(name for _, curves in batches for name in curves)
    whole = {
        name: padded_rows(count, [(rows, each[name]) for rows, each in batches if name in each])
        for name in names
    }
    scales = [row for _, curves in batches for row in curves.get("scales", ())]
    if scales and all(np.array_equal(row, scales[0]) for row in scales):
        whole["scales"] = scales[0]
    return whole
