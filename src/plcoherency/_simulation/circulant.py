"""Exact draws of a stationary Gaussian pair by circulant embedding."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from plcoherency._core.types import Complexes, Floats


@lru_cache(maxsize=256)
def fast_length(minimum: int) -> int:
    """The first product of 2, 3 and 5 from `minimum` up.

    Importing scipy's would double the 0.24 s of a process that draws 250 pairs of 5,000 points.
    """
    odd = (3**i * 5**j for i in range(minimum.bit_length()) for j in range(minimum.bit_length()))
    return int(min(each << (-(-minimum // each) - 1).bit_length() for each in odd))


@dataclass(frozen=True)
class Embedding:
    """The Cholesky factor [[own_x, 0], [shared, own_y]] of the spectrum at each frequency."""

    length: int
    own_x: Floats
    shared: Complexes
    own_y: Floats

    @classmethod
    def of(cls, covariances: Floats, length: int) -> Self | None:
        """Embed covariances [a, b, k] for lags k = 0 .. m >= length; None if that is not valid."""
        circle = np.concatenate([covariances, covariances.swapaxes(0, 1)[..., -2:0:-1]], axis=-1)
        f_x, f_y = np.fft.rfft(circle[0, 0]).real, np.fft.rfft(circle[1, 1]).real
        if min(f_x.min(), f_y.min()) <= 0:
            return None
        shared = np.fft.rfft(circle[1, 0]) / np.sqrt(f_x)
        remainder = f_y - np.abs(shared) ** 2
        if (remainder < -1e-13 * f_y).any():
            return None
        # A complex normal splits its variance in two, but the first and last terms are real.
        scale = np.full(len(f_x), np.sqrt(circle.shape[-1] / 2))
        scale[[0, -1]] *= np.sqrt(2)
        return cls(length, scale * np.sqrt(f_x), scale * shared, scale * np.sqrt(remainder.clip(0)))

    def __call__(self, rng: np.random.Generator) -> Floats:
        noise = rng.standard_normal((2, 2 * len(self.own_x))).view(np.complex128)
        noise.imag[:, [0, -1]] = 0
        noise[1] *= self.own_y
        noise[1] += self.shared * noise[0]
        noise[0] *= self.own_x
        return np.fft.irfft(noise)[:, : self.length]
