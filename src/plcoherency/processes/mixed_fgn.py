"""Sums of fractional Gaussian noises, coupled as in the mixed-correlated ARFIMA process."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from plcoherency._core.types import Floats, Seed
from plcoherency._simulation.arfima import DEFAULT_D, Model, checked_model
from plcoherency._simulation.circulant import Embedding, fast_length
from plcoherency._simulation.sample import Sample, checked_size, draw_sample
from plcoherency.errors import SettingError


def mixed_fgn(
    length: int,
    d: Sequence[float] = DEFAULT_D,
    correlation: float | None = None,
    *,
    replications: int | None = None,
    rng: Seed = None,
) -> Sample:
    """Draw x and y as sums of two unit fractional Gaussian noises each, with H = d + 1/2.

    The second and third form a time-reversible bivariate noise with this `correlation`.
    Unless their d are equal, not every correlation is possible.

    Returns
    -------
    Sample
        Unpacks to ``x, y``, and holds the ``truth``.
    """
    length, replications = checked_size(length, replications)
    model = checked_model(d, correlation)
    return draw_sample(_embedding(model, length), length, replications, rng, model.truth())


def _noise_covariance(d_later: float, d_earlier: float, count: int) -> Floats:
    """(|k + 1|^2H - 2 |k|^2H + |k - 1|^2H) / 2, in a form that keeps its digits at long lags."""
    hurst = 0.5 + (d_later + d_earlier) / 2
    k = np.arange(2, count)
    power = 2 * hurst
    tail = k**power * (np.expm1(power * np.log1p(1 / k)) + np.expm1(power * np.log1p(-1 / k))) / 2
    return np.concatenate([[1.0, 2 ** (power - 1) - 1], tail])


@lru_cache(maxsize=1)
def _embedding(model: Model, length: int) -> Embedding:
    covariances = model.covariances(fast_length(length) + 1, of=_noise_covariance)
    embedding = Embedding.of(covariances, length)
    if embedding is None:
        raise SettingError("these d and this correlation have no valid embedding; lower the latter")
    return embedding
