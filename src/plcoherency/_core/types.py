"""Type aliases shared across the library."""

from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Complexes: TypeAlias = NDArray[np.complex128]
NanPolicy: TypeAlias = Literal["raise", "omit"]
Seed: TypeAlias = int | np.random.SeedSequence | np.random.Generator | None
# A float for one pair and an array for a batch. A union would make callers narrow it.
PerPair: TypeAlias = Any
