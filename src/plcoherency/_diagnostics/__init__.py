"""Reasons not to trust an estimate. Each warns once per call, however large the batch.

The checks and causes are imported only when someone listens. A study's jobs silence them, and run
again whenever a file that they imported changes, so an edit to a check must not be among those.
"""

from plcoherency._core.fit import Fit
from plcoherency._core.pair import Pair
from plcoherency._core.types import PerPair
from plcoherency._diagnostics.raising import is_silenced, warn

__all__ = ["check_fit", "is_silenced", "warn"]


def check_fit(
    fit: Fit, pair: Pair, reliable_from: int, overall: tuple[PerPair, PerPair] | None = None
) -> None:
    """The checks that apply to every method.

    `overall` replaces H_x and H_y where those may belong to a faint part of the series.
    """
    if len(pair.x.values) and not is_silenced():
        from plcoherency._diagnostics.checks import check_series

        check_series(fit.method, pair, reliable_from, overall or (fit.h_x, fit.h_y))
