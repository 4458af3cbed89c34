"""Draw replications, each from a random stream of its own."""

from collections.abc import Callable

import numpy as np

from plcoherency import Sample
from plcstudy.runtime.jobs import atomic


def write_series(
    path: str, replication: Callable[[int], Sample], length: int, indices: range
) -> None:
    """Write an array of shape (replications, 2, length), holding one pair in memory at a time."""
    header = {"descr": "<f8", "fortran_order": False, "shape": (len(indices), 2, length)}
    with atomic(path, "wb") as file:
        np.lib.format.write_array_header_1_0(file, header)
        for index in indices:
            x, y = (np.ascontiguousarray(series, dtype="<f8") for series in replication(index))
            if x.shape != (length,) or y.shape != (length,):
                raise ValueError(f"the process gave shapes {x.shape}, {y.shape}, not ({length},)")
            file.write(x.data)
            file.write(y.data)
