"""A mean for the kernels of DCCA and DMCA."""

from plcoherency._core.compile import vectorised
from plcoherency._core.types import Floats


@vectorised
def mean_of(values: Floats) -> float:
    """For kernels that must otherwise keep their arithmetic in order, which is slower."""
    return float(values.mean())
