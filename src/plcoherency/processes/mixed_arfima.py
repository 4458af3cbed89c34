"""The mixed-correlated ARFIMA process."""

from collections.abc import Sequence
from functools import lru_cache

from numpy.typing import ArrayLike

from plcoherency._core.types import Seed
from plcoherency._simulation.arfima import DEFAULT_D, Model, checked_model
from plcoherency._simulation.circulant import Embedding, fast_length
from plcoherency._simulation.moving_average import MovingAverage
from plcoherency._simulation.sample import Sample, checked_size, draw_sample


def mixed_arfima(
    length: int,
    d: Sequence[float] = DEFAULT_D,
    correlation: float | None = None,
    *,
    covariance: ArrayLike | None = None,
    replications: int | None = None,
    rng: Seed = None,
) -> Sample:
    """Draw from the exact stationary law of the mixed-correlated ARFIMA process.

    x is the sum of two ARFIMA(0, d, 0) processes with d[0] and d[1], and y that of two
    with d[2] and d[3].

    Parameters
    ----------
    length
        Points per series.
    d
        Four memory parameters in (-0.5, 0.5).
    correlation
        Between the second and third unit innovations, in [-1, 1]. The default is 0.9.
    covariance
        The 4 x 4 covariance of the innovations, in place of `correlation`.
    replications
        If given, x and y have shape (replications, length).
    rng
        A seed or generator.

    Returns
    -------
    Sample
        Unpacks to ``x, y``. Its ``truth`` holds h_x, h_y, h_xy and h_rho.

    References
    ----------
    Kristoufek (2013), as set out in Kristoufek (2017), section 4.1.

    Examples
    --------
    >>> plc.mixed_arfima(500, d=(0.4, 0.2, 0.2, 0.4), rng=1).truth.h_rho
    -0.2
    """
    length, replications = checked_size(length, replications)
    model = checked_model(d, correlation, covariance)
    return draw_sample(_sampler(model, length), length, replications, rng, model.truth())


@lru_cache(maxsize=1)
def _sampler(model: Model, length: int) -> Embedding | MovingAverage:
    # The embedding is faster, but where the coherency nears 1 and the d differ it is
    # invalid at any size, because the covariances are self-similar.
    covariances = model.covariances(fast_length(length) + 1)
    return Embedding.of(covariances, length) or MovingAverage(model, length)
