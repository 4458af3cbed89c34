"""A mean for the kernels of DCCA and DMCA."""

from plcoherency._core.compile import vectorised
from plcoherency._core.types import Floats


@vectorised
def mean_of(values: Floats) -> float:
    """Adds in any order, for speed, in kernels whose other arithmetic must keep its order."""
    return float(values.mean())
