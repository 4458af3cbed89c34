"""Does a curve of coherencies fall towards the long scales?"""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, i0e, i1e, ndtr, ndtri, owens_t

from plcoherency._core.types import Floats
from plcoherency._spectral.wavelet.curve import Curve

VERDICTS = ("falls", "no fall", "unrelated", "irregular")
LEVEL = 0.05
POWER = 0.8
# For each of two tests of independence.
UNRELATED_LEVEL = 0.02
# In standard errors. Rises, dips and signs are sought in many places, so they must be clear.
RISE = 2.7
CLEAR = 3.2
SAME = 0.5
# The coarsest octaves alone give wild exponents, so only a certain rise leaves the others out.
CERTAIN = 4.0
FEWEST_FITTED = 4
# A fall is said to end where it has this share of its largest z.
EVIDENCE = 0.95


@dataclass(frozen=True)
class Judgement:
    """`first` and `last` are the octaves of the clearest fall, or else those that were tested.

    The exponents are to be fitted from octave `fitted_from` on.
    """

    verdict: str
    p_value: float
    first: int
    last: int
    fitted_from: int
    detectable_fall: float
    changes_sign: bool


class Slopes:
    """For each stretch of octaves [first, last], the weighted slope of the coherency.

    The modulus is biased upwards where there are few coefficients, so each octave is compared
    with what it would show if the whole stretch had one coherency.
    """

    def __init__(self, curve: Curve) -> None:
        octave = np.arange(len(curve.size))
        inside = (octave[:, None, None] <= octave) & (octave <= octave[:, None])
        inside |= octave[:, None, None] == octave  # so that no stretch is empty
        noise = 0.5 / (curve.counts - 1)
        precision = inside / curve.variance
        unbiased = np.sqrt(np.maximum(curve.size**2 - noise, noise / 4))
        self.level = (precision * unbiased).sum(axis=-1) / precision.sum(axis=-1)
        mean, gain, spread = _modulus_moments(self.level[..., None], noise)
        weights = precision * gain**2 / spread
        self.centre = (weights * octave).sum(axis=-1) / weights.sum(axis=-1)
        offsets = (octave - self.centre[..., None]) * (octave[:, None] < octave)[..., None]
        self.error = 1 / np.sqrt((weights * offsets**2).sum(axis=-1) + 1e-300)
        self.contrasts = offsets * np.sqrt(weights) * self.error[..., None]
        self.z = (self.contrasts * np.sqrt(weights) * (curve.size - mean) / gain).sum(axis=-1)


def _modulus_moments(level: Floats, noise: Floats) -> tuple[Floats, Floats, Floats]:
    """The mean of artanh |c| (after Rice), its derivative in `level`, and its variance / noise."""
    ratio = level**2 / (4 * noise)
    even, odd = i0e(ratio), i1e(ratio)
    mean = np.sqrt(np.pi * noise / 2) * ((1 + 2 * ratio) * even + 2 * ratio * odd)
    spread = 2 + 4 * ratio - mean**2 / noise
    curvature = noise * (1 / np.tanh(2 * level) - 1 / (2 * level))
    return mean + curvature, np.sqrt(np.pi * ratio / 2) * (even + odd), spread


def judge(curve: Curve) -> Judgement:
    slopes, last = Slopes(curve), len(curve.size) - 1
    rises = np.flatnonzero((slopes.z > RISE).any(axis=1))
    # A fall counts only if the coherency does not recover from it.
    first = min(int(rises[-1]) + 1 if len(rises) else 0, last - 1)
    starts = np.arange(first, max(last - 1, first + 1))
    p_value = _tail(-slopes.z[starts, last].min(), slopes.contrasts[starts, last])
    in_phase = curve.coherency.real / np.sqrt(curve.chance)
    signs = in_phase * (np.abs(curve.coherency.real) > np.abs(curve.coherency.imag) / 2)
    changes_sign = bool(signs.min() < -CLEAR and signs.max() > CLEAR)
    detectable = _detectable(slopes, first, len(starts))
    certain = np.flatnonzero((slopes.z > CERTAIN).any(axis=1))
    fitted_from = int(certain[-1]) + 1 if len(certain) else 0
    if _unrelated(curve):
        verdict = "unrelated"
    elif changes_sign:
        verdict = "irregular"
    elif p_value <= LEVEL:
        verdict = "falls"
        # The earliest start that the data cannot tell from the best.
        falls = slopes.z[starts, last]
        first = fitted_from = int(starts[np.argmax(falls <= falls.min() + SAME)])
        # Longer stretches go on gaining a little evidence after the curve has levelled off.
        last = int(np.argmax(slopes.z[first] <= EVIDENCE * slopes.z[first].min()))
    elif (slopes.z[:, rises] < -CLEAR).any():
        verdict = "irregular"
    else:
        verdict = "no fall"
    fitted_from = min(fitted_from, max(len(curve.size) - FEWEST_FITTED, 0))
    return Judgement(verdict, p_value, first, last, fitted_from, detectable, changes_sign)


def _tail(largest: float, contrasts: Floats) -> float:
    """The chance that any of the contrasts is that large: Hunter's bound, on neighbours."""
    correlation = (contrasts[1:] * contrasts[:-1]).sum(axis=-1).clip(0, 1)
    crossings = 2 * owens_t(max(largest, 0), np.sqrt((1 - correlation) / (1 + correlation)))
    return min(float(ndtr(-largest) + crossings.sum()), 1.0)


def _detectable(slopes: Slopes, first: int, tests: int) -> float:
    """The steady fall from octave `first` on that the test would find with chance `POWER`."""
    step = (ndtri(POWER) - ndtri(LEVEL / tests)) * slopes.error[first, -1]
    ends = slopes.level[first, -1] - step * (
        np.array([first, len(slopes.z) - 1]) - slopes.centre[first, -1]
    )
    start, end = np.tanh(np.maximum(ends, 0))
    return float(start - end)


def _unrelated(curve: Curve) -> bool:
    """Neither the octaves one by one nor their mean show a correlation."""
    each = (np.abs(curve.coherency) ** 2 / curve.chance).sum()
    pooled = (curve.coherency.real / curve.chance).sum() ** 2 / (1 / curve.chance).sum()
    return bool(min(chdtrc(2 * len(curve.chance), each), chdtrc(1, pooled)) > UNRELATED_LEVEL)
