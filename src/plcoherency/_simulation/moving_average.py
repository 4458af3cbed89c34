"""Draws of the ARFIMA model from its moving-average form.

The innovations of the sample and of as many steps before it are filtered directly. What
all earlier ones add is a Gaussian function of time so smooth that its values at a few
dozen Chebyshev nodes fix it to rounding error, and its covariance there is the closed form
less the recent part. So nothing is truncated, and no embedding has to be valid.
"""

import numpy as np

from plcoherency._core.types import Floats
from plcoherency._simulation.arfima import Model, filter_weights, filtered_covariance, matrix_root
from plcoherency._simulation.circulant import fast_length

NODES = 24
# The interpolation error falls as 5.8^-NODES; past this length, rounded nodes are distinct.
ALL_POINTS_UP_TO = 300


class RecentPart:
    """Filters innovations of shape (4, lags + length) with the weights a_0 .. a_(terms - 1)."""

    def __init__(self, model: Model, length: int, lags: int, terms: int) -> None:
        self.shape = (4, lags + length)
        self._lags, self._size = lags, fast_length(length + terms)
        self._factor = model.innovation_factor()
        self._gains = np.fft.rfft([filter_weights(d, terms) for d in model.d], self._size)

    def __call__(self, innovations: Floats) -> Floats:
        mixed = np.einsum("ij,jt->it", self._factor, innovations)
        parts = np.fft.rfft(mixed, self._size) * self._gains
        return np.fft.irfft(parts[::2] + parts[1::2], self._size)[:, self._lags : self.shape[1]]


class MovingAverage:
    def __init__(self, model: Model, length: int) -> None:
        self.recent = RecentPart(model, length, lags=length, terms=2 * length)
        self._length = length
        self._nodes = np.arange(length)
        if length > ALL_POINTS_UP_TO:
            angles = np.linspace(np.pi, 0, NODES)
            self._nodes = np.rint((length - 1) * (1 + np.cos(angles)) / 2).astype(int)
        covariance = _remote_covariance(model, length, self._nodes)
        # Scaled by series, so that a small series keeps its digits beside a large one.
        spread = np.sqrt(np.diag(model.covariance).reshape(2, 2).sum(axis=1))
        spread = np.repeat(spread, len(self._nodes))
        self._root = spread[:, None] * matrix_root(covariance / np.outer(spread, spread))

    def remote(self, rng: np.random.Generator) -> Floats:
        at_nodes: Floats = (self._root @ rng.standard_normal(len(self._root))).reshape(2, -1)
        if len(self._nodes) == self._length:
            return at_nodes
        times = np.linspace(-1, 1, self._length)
        coefficients = np.polynomial.chebyshev.chebfit(times[self._nodes], at_nodes.T, NODES - 1)
        return np.asarray(np.polynomial.chebyshev.chebval(times, coefficients))

    def __call__(self, rng: np.random.Generator) -> Floats:
        return self.recent(rng.standard_normal(self.recent.shape)) + self.remote(rng)


def _remote_covariance(model: Model, length: int, nodes: np.ndarray) -> Floats:
    result = np.zeros((2, len(nodes), 2, len(nodes)))
    weights = {d: filter_weights(d, 2 * length) for d in model.d}
    for a, b in np.ndindex(2, 2):
        for d_i, d_j, covariance in model.terms(a, b):
            total = filtered_covariance(d_i, d_j, length)
            for later, earlier in zip(*np.tril_indices(len(nodes)), strict=True):
                lag, count = nodes[later] - nodes[earlier], length + nodes[earlier] + 1
                recent = weights[d_i][lag : lag + count] @ weights[d_j][:count]
                result[a, later, b, earlier] += covariance * (total[lag] - recent)
                if lag:
                    result[b, earlier, a, later] += covariance * (total[lag] - recent)
    return result.reshape(2 * len(nodes), -1)
