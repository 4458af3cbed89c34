"""Take delays and the phases of each series' own dynamics out of the cross-spectrum.

A phase that turns within an octave would lower its coherency. Each correction is made only if
it gains more than chance would, so that most pairs are left as they are.
"""

import math

import numpy as np
from numpy.typing import NDArray

from plcoherency._core.compile import vectorised
from plcoherency._core.types import Complexes, Floats, Integers
from plcoherency._spectral.wavelet.grid import Grid

# In log likelihood: what a correction of the whole spectrum must gain.
PENALTY = 4.0
# In corrections. A phase near a right angle also looks like a delay of a step, of either sign.
DELAY_COST = 3
# Chance gives the largest of m cross-correlations a square of about 2 log m standard errors.
DELAY_MARGIN = 6.0
# In radians: filters whose phases differ by less show the same delay.
ALIKE = 0.5
# Coherent over incoherent power, times the frequencies in a band, for its phase to be known.
CLEAR_PHASE = 5.0
# The share of a parameter that a band's phase costs, when the phases are interpolated.
INTERPOLATED = 5 / 6


def aligned(
    x: Complexes, y: Complexes, filters: Floats, residuals: Floats, grid: Grid
) -> tuple[Complexes, Floats]:
    """Turn the phase of `y` to suit `x`, and count the phases fitted within each octave.

    Both are whitened DFTs of the `residuals`. Prewhitening with `filters` took out the phase that
    causal dynamics would have had; it is put back unless the pair is clearly more coherent without.
    """
    starts, burstiness = grid.bands[:-1], _burstiness(*residuals)
    norms = np.sqrt(math.prod(np.add.reduceat(v.real**2 + v.imag**2, starts) for v in (x, y)))
    phase = _phase_between(filters, grid)
    options: list[tuple[float, Complexes, Complexes, NDArray[np.bool_]]] = []
    lag, conjugate = 0, x.conj()
    for corrections, candidate in enumerate((y * phase, y)):
        cross = candidate * conjugate
        if not options or phase.real.min() < math.cos(ALIKE):
            lag = _delay(cross, residuals, grid)
            turn = _turn(lag, grid)
        by_band = _by_band(cross, norms, grid)
        if lag:
            turned = _by_band(cross * turn, norms, grid)
            before, after = _likelihood(grid.by_octave(np.array([by_band, turned])), grid.edges)
            if (after - before).sum() > PENALTY * burstiness:
                candidate, by_band, corrections = candidate * turn, turned, corrections + DELAY_COST
        turning = _turning(by_band, grid, burstiness)
        cost = PENALTY * burstiness * (corrections + turning.any())
        options.append((_likelihood(by_band, grid.bands).sum() - cost, candidate, by_band, turning))
    _, y, by_band, turning = max(options, key=lambda option: option[0])
    for octave in np.flatnonzero(turning):
        _straighten(y, by_band, grid, int(octave))
    return y, INTERPOLATED * (grid.splits - 1) * turning


def _by_band(cross: np.ndarray, norms: Floats, grid: Grid) -> Complexes:
    return np.asarray(np.add.reduceat(cross, grid.bands[:-1]) / norms)


def _likelihood(coherency: np.ndarray, edges: Integers) -> Floats:
    """The log likelihood ratio of each stretch of frequencies, against independence."""
    return np.asarray(-np.diff(edges) * np.log1p(1e-9 - np.abs(coherency) ** 2))


def _turn(lag: int, grid: Grid) -> Complexes:
    """What undoes a delay. Powers of one number cost far less than an exponential each."""
    if not lag:
        return np.ones(1, dtype=complex)
    powers = np.full(grid.edges[-1] - 1, np.exp(2j * np.pi * lag / grid.size)).cumprod()
    return powers[grid.edges[0] - 1 :]


def _phase_between(filters: Floats, grid: Grid) -> Complexes:
    """The phase of x's filter less that of y's."""
    both = np.zeros(grid.size)
    both[np.arange(1 - filters.shape[1], filters.shape[1])] = np.convolve(
        filters[0], filters[1, ::-1]
    )
    response = np.fft.rfft(both)[grid.edges[0] : grid.edges[-1]]
    return np.asarray(response * (1 / np.sqrt(response.real**2 + response.imag**2 + 1e-300)))


def _delay(cross: Complexes, residuals: Floats, grid: Grid) -> int:
    """The steps by which y trails x, or 0 if no lag stands out from chance."""
    spectrum = np.zeros(grid.size // 2 + 1, dtype=np.complex64)
    spectrum[grid.edges[0] : grid.edges[-1]] = cross
    lags = np.arange(-(grid.size // 10), grid.size // 10 + 1)
    strength = (grid.size * np.fft.irfft(spectrum, grid.size)[lags]) ** 2
    lag = int(lags[strength.argmax()])
    if not lag:
        return 0
    # Judged at that lag, since some lag always brings the largest values of x and y together.
    burstiness = _burstiness(residuals[0], np.roll(residuals[1], -lag))
    chance = 2 * burstiness * (cross.real**2 + cross.imag**2).sum()
    return lag if strength.max() > chance * (2 * np.log(len(lags)) + DELAY_MARGIN) else 0


@vectorised
def _burstiness(x: Floats, y: Floats) -> float:
    """By how much large values that come together widen the noise in the products of x and y."""
    power_x = power_y = cross = fourth = 0.0
    for t in range(len(x)):
        power_x += x[t] * x[t]
        power_y += y[t] * y[t]
        cross += x[t] * y[t]
        fourth += (x[t] * y[t]) ** 2
    return max(len(x) * fourth / (power_x * power_y + 2 * cross**2), 1.0)


def _turning(by_band: Complexes, grid: Grid, burstiness: float) -> NDArray[np.bool_]:
    """Which octaves' bands clearly differ in phase."""
    counts, extra = np.diff(grid.edges), grid.splits - 1
    together, apart = grid.by_octave(by_band), grid.by_octave(np.abs(by_band))
    ratio = 2 * (_likelihood(apart, grid.edges) - _likelihood(together, grid.edges)) / burstiness
    known = counts / grid.splits * apart**2 > CLEAR_PHASE * burstiness * (1 - apart**2)
    return np.asarray(known & (extra > 0) & (ratio > extra + 2 * np.sqrt(2 * extra)))


def _straighten(y: Complexes, by_band: Complexes, grid: Grid, octave: int) -> None:
    """Turn each band of one octave of `y` to that octave's mean phase."""
    bands = slice(grid.first_bands[octave], grid.first_bands[octave] + grid.splits[octave])
    phases = np.unwrap(np.angle(by_band[bands] * by_band[bands].sum().conj()))
    inside = slice(*(grid.edges[octave : octave + 2] - grid.edges[0]))
    y[inside] *= np.exp(-1j * np.interp(grid.log_omega[inside], grid.knots[bands], phases))
