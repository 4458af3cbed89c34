"""The mixed-correlated ARFIMA model: its parameters and what follows from them.

Components u_i = sum_n a_n(d_i) e_(i, t-n) are summed as x = u_1 + u_2 and y = u_3 + u_4.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from plcoherency._core.settings import checked_number, checked_numbers
from plcoherency._core.types import Complexes, Floats
from plcoherency._simulation.sample import Truth
from plcoherency.errors import SettingError

DEFAULT_D = (0.4, 0.2, 0.2, 0.4)
DEFAULT_CORRELATION = 0.9


def filter_weights(d: float, count: int) -> Floats:
    """a_n(d) = Gamma(n + d) / (Gamma(n + 1) Gamma(d)) for n = 0 .. count - 1."""
    n = np.arange(count - 1)
    return np.concatenate([[1.0], np.cumprod((n + d) / (n + 1))])


def filtered_covariance(d_later: float, d_earlier: float, count: int) -> Floats:
    """cov(u_(t+k), v_t) for k = 0 .. count - 1, where u and v filter one unit innovation."""
    at_zero = math.gamma(1 - d_later - d_earlier) / (
        math.gamma(1 - d_later) * math.gamma(1 - d_earlier)
    )
    k = np.arange(count - 1)
    ratios: Floats = np.concatenate([[1.0], np.cumprod((k + d_later) / (k + 1 - d_earlier))])
    return ratios * at_zero


@dataclass(frozen=True)
class Model:
    d: tuple[float, ...]
    covariance: tuple[tuple[float, ...], ...]

    def terms(self, later: int, earlier: int) -> Iterator[tuple[float, float, float]]:
        """(d_i, d_j, covariance) of what links two series, 0 being x and 1 being y."""
        totals: dict[tuple[float, float], float] = defaultdict(float)
        gross: dict[tuple[float, float], float] = defaultdict(float)
        for i in (2 * later, 2 * later + 1):
            for j in (2 * earlier, 2 * earlier + 1):
                totals[self.d[i], self.d[j]] += self.covariance[i][j]
                gross[self.d[i], self.d[j]] += abs(self.covariance[i][j])
        for key, total in totals.items():
            if abs(total) > 1e-12 * gross[key]:  # components of equal d can cancel
                yield *key, total

    def truth(self) -> Truth:
        """Each exponent belongs to the term that dominates at low frequencies."""
        h_x, h_y, h_xy = (
            max((0.5 + (d_i + d_j) / 2 for d_i, d_j, _ in self.terms(*sides)), default=math.nan)
            for sides in ((0, 0), (1, 1), (0, 1))
        )
        return Truth(h_x, h_y, h_xy)

    def covariances(self, count: int, of: Callable[..., Floats] = filtered_covariance) -> Floats:
        """[a, b, k] is cov(series a at t + k, series b at t). `of` gives that of two components."""
        result = np.zeros((2, 2, count))
        for a, b in np.ndindex(2, 2):
            for d_i, d_j, covariance in self.terms(a, b):
                result[a, b] += covariance * of(d_i, d_j, count)
        return result

    def spectra(self, frequencies: Floats) -> Complexes:
        """[a, b] is 2 pi times the cross-spectrum of series a and b."""
        difference = 1 - np.exp(-1j * frequencies)
        result = np.zeros((2, 2, len(frequencies)), dtype=complex)
        for a, b in np.ndindex(2, 2):
            for d_i, d_j, covariance in self.terms(a, b):
                result[a, b] += covariance * difference**-d_i * difference.conj() ** -d_j
        return result

    def innovation_factor(self) -> Floats:
        """L with L L' = covariance, which may be singular."""
        covariance = np.array(self.covariance)
        spread = np.sqrt(np.diag(covariance))
        divisor = np.where(spread > 0, spread, 1)
        return np.asarray(spread[:, None] * matrix_root(covariance / np.outer(divisor, divisor)))


def matrix_root(matrix: Floats) -> Floats:
    """The symmetric square root, which unlike an eigenbasis is the same on every machine."""
    values, vectors = np.linalg.eigh(matrix)
    return np.asarray((vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T)


def checked_model(
    d: Sequence[float] = DEFAULT_D,
    correlation: float | None = None,
    covariance: ArrayLike | None = None,
) -> Model:
    memory = checked_numbers("d", d, 4, -0.5, 0.5)
    if covariance is None:
        matrix = np.eye(4)
        matrix[1, 2] = matrix[2, 1] = checked_number(
            "correlation", DEFAULT_CORRELATION if correlation is None else correlation, -1, 1, True
        )
    elif correlation is not None:
        raise SettingError("give correlation or covariance, not both")
    else:
        matrix = _checked_covariance(covariance)
    return Model(memory, tuple(map(tuple, matrix.tolist())))


def _checked_covariance(covariance: ArrayLike) -> Floats:
    try:
        matrix = np.array(covariance, dtype=float)
    except (TypeError, ValueError):
        matrix = np.empty(0)
    if matrix.shape != (4, 4) or not np.isfinite(matrix).all():
        raise SettingError("covariance must be a 4 x 4 matrix of finite numbers")
    spread = np.sqrt(np.abs(np.diag(matrix)))
    divisor = np.where(spread > 0, spread, 1)
    scaled = matrix / np.outer(divisor, divisor)
    if np.abs(scaled - scaled.T).max() > 1e-12 or np.linalg.eigvalsh(scaled)[0] < -1e-12:
        raise SettingError("covariance must be symmetric and positive semi-definite")
    if not (spread[:2].any() and spread[2:].any()):
        raise SettingError("covariance must give each series an innovation of positive variance")
    return np.asarray((matrix + matrix.T) / 2)
