"""The mixed-correlated ARFIMA process as a finite sum, for the sensitivity study."""

from collections.abc import Sequence
from functools import lru_cache

from plcoherency._core.settings import MAX_LENGTH, checked_integer
from plcoherency._core.types import Seed
from plcoherency._simulation.arfima import DEFAULT_D, checked_model
from plcoherency._simulation.moving_average import RecentPart
from plcoherency._simulation.sample import Sample, checked_size, draw_sample

_filter = lru_cache(maxsize=1)(RecentPart)


def truncated_arfima(
    length: int,
    d: Sequence[float] = DEFAULT_D,
    correlation: float | None = None,
    *,
    lags: int = 100,
    replications: int | None = None,
    rng: Seed = None,
) -> Sample:
    """Imitate `mixed_arfima` with each moving-average sum cut after `lags` lags.

    The truth is that of the process imitated: a finite sum has no long memory of its own.

    Returns
    -------
    Sample
        Unpacks to ``x, y``, and holds the ``truth``.
    """
    length, replications = checked_size(length, replications)
    lags = checked_integer("lags", lags, 1, MAX_LENGTH)
    model = checked_model(d, correlation)
    apply = _filter(model, length, lags, lags + 1)
    return draw_sample(
        lambda generator: apply(generator.standard_normal(apply.shape)),
        length,
        replications,
        rng,
        model.truth(),
    )
