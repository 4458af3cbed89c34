"""Series with a given periodogram and other phases."""

import math

import numpy as np

from plcoherency._core.compile import vectorised
from plcoherency._core.types import Complexes, Floats

# Taylor's series of cos(a) and sin(a) / a in a^2, which are exact to rounding up to a = pi / 4.
_COSINE = tuple((-1) ** k / math.factorial(2 * k) for k in range(8, -1, -1))
_SINE = tuple((-1) ** k / math.factorial(2 * k + 1) for k in range(8, -1, -1))


def with_phases(spectra: Complexes, turns: Floats, length: int) -> tuple[Floats, Floats]:
    """The two series whose transforms are `spectra`, with each term rotated by its `turns`."""
    from scipy import fft  # unlike NumPy's, it keeps its plans

    turned = _turned(spectra, turns)
    turned[:, 0] = turned[:, 0].real
    if length % 2 == 0:  # the Nyquist term is real: only its sign can change
        turned[:, -1] = spectra[:, -1].real * np.sign(np.cos(2 * np.pi * turns[:, -1]))
    if fft.next_fast_len(length) == length:
        x, y = fft.irfft(turned, length, overwrite_x=True)
        return x, y
    # At an awkward length a complex transform costs no more than a real one, and does for both.
    # They are brought to one size, so that neither is lost in the other's rounding.
    size_x, size_y = np.abs(turned.view(np.float64)).max(axis=1)
    both = fft.ifft(_packed(turned, size_x / size_y, length), overwrite_x=True)
    return both.real.copy(), both.imag * (size_y / size_x)


@vectorised
def _turned(spectra: Complexes, turns: Floats) -> Complexes:
    """``spectra * exp(2j * pi * turns)``. A polynomial runs on vectors, which `exp` does not."""
    turned = np.empty_like(spectra)
    for side in range(2):
        for k in range(spectra.shape[1]):
            angle = (turns[side, k] - 0.5) * (np.pi / 2)
            cosine = sine = 0.0
            for term in range(len(_COSINE)):
                cosine = cosine * (angle * angle) + _COSINE[term]
                sine = sine * (angle * angle) + _SINE[term]
            quarter = complex(cosine, sine * angle)
            half = quarter * quarter
            turned[side, k] = -(half * half) * spectra[side, k]
    return turned


@vectorised
def _packed(halves: Complexes, factor: float, length: int) -> Complexes:
    """The whole transform of x + i factor y, from the halves that real series need."""
    whole = np.empty(length, np.complex128)
    for k in range(halves.shape[1]):
        x, y = halves[0, k], halves[1, k] * (1j * factor)
        whole[-k] = (x - y).conjugate()
        whole[k] = x + y
    return whole
