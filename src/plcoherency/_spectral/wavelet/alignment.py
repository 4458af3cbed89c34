"""Take delays and the phases of each series' own dynamics out of the cross-spectrum.

A phase that turns within an octave would lower its coherency. Each correction is made only if
it gains more than chance would, so that most pairs are left as they are.
"""

import math
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from plcoherency._core.types import Complexes, Floats, Integers
from plcoherency._spectral.wavelet.grid import Grid

# In log likelihood: what a correction of the whole spectrum must gain. By judgement: one free
# parameter gains that much by chance in 1 sample of 200.
PENALTY = 4.0
# Times `PENALTY`, by judgement. A delay costs more, as a phase near a right angle can mimic one.
DELAY_COST = 3
# Chance gives the largest of m cross-correlations a square of about 2 log m standard errors.
# It passes that by this margin in about 1 sample of 300. A false lag also makes a false
# correlation, so it must be much rarer than the errors of the tests in `relation`.
DELAY_MARGIN = 8.0
# In radians, by judgement: filters whose phases differ by less show the same delay.
ALIKE = 0.5
# Coherent over incoherent power, times the frequencies in a band. By judgement: from here on the
# band's phase is known to about 0.3 radians.
CLEAR_PHASE = 5.0


@dataclass(frozen=True)
class Alignment:
    """What was taken out.

    Attributes
    ----------
    lag
        The steps by which y trails x.
    dynamics
        Whether the series' own dynamics had put them clearly out of phase.
    fitted_phases
        How many phases were fitted within each octave.
    """

    lag: int
    dynamics: bool
    fitted_phases: Floats


class _Option(NamedTuple):
    """One way to turn the DFT of y, with the coherency that it gives in each band."""

    y: Complexes
    by_band: Complexes
    lag: int = 0


def aligned(
    whitened: Complexes, filters: Floats, residuals: Floats, grid: Grid, redundancy: float
) -> tuple[Complexes, Alignment]:
    """Turn the phase of y to suit x. `whitened` holds the DFTs of both `residuals`.

    Prewhitening with `filters` took out the phase that causal dynamics would have had. It is put
    back, unless the pair is clearly more coherent, or more nearly in phase, without it.
    `redundancy` is a factor by which the noise is known to exceed that of independent frequencies.
    """
    x, y = whitened
    starts, burstiness = grid.bands[:-1], max(_burstiness(*residuals), redundancy)
    norms = np.sqrt(math.prod(np.add.reduceat(v.real**2 + v.imag**2, starts) for v in (x, y)))
    conjugate, price = x.conj(), PENALTY * burstiness
    turn = cache(partial(_turn, grid=grid))  # both options mostly try the same lag

    def option(y: Complexes, lag: int = 0) -> _Option:
        return _Option(y, np.asarray(np.add.reduceat(y * conjugate, starts) / norms), lag)

    def delayed_if_better(y: Complexes, lag: int) -> _Option:
        plain = option(y)
        if not lag:
            return plain
        delayed = option(y * turn(lag), lag)
        gain = _by_octaves(delayed.by_band, grid) - _by_octaves(plain.by_band, grid)
        return delayed if gain > price else plain

    def score(each: _Option) -> float:
        coherent = _likelihood(each.by_band, grid.bands).sum()
        # Only a pair in phase, or in opposite phase, has a sign.
        in_phase = _by_octaves(each.by_band.real, grid)
        corrections = DELAY_COST if each.lag else 0
        if _turning(each.by_band, grid, burstiness).any():
            corrections += 1
        return float(coherent + in_phase - price * corrections)

    phase = _phase_between(filters, grid)
    restored, unlike = y * phase, bool(phase.real.min() < math.cos(ALIKE))
    lag = _delay(restored * conjugate, residuals, grid, redundancy)
    with_dynamics = delayed_if_better(restored, lag)
    if unlike:
        lag = _delay(y * conjugate, residuals, grid, redundancy)
    without_dynamics = delayed_if_better(y, lag)
    leave_out = score(without_dynamics) - price > score(with_dynamics)
    y, by_band, lag = without_dynamics if leave_out else with_dynamics

    turning = _turning(by_band, grid, burstiness)
    for octave in np.flatnonzero(turning):
        _straighten(y, by_band, grid, int(octave))
    return y, Alignment(lag, leave_out and unlike, np.where(turning, grid.splits - 1.0, 0))


def _by_octaves(by_band: np.ndarray, grid: Grid) -> float:
    """The log likelihood ratio if each octave has one coherency."""
    return float(_likelihood(grid.by_octave(by_band), grid.edges).sum())


def _likelihood(coherency: np.ndarray, edges: Integers) -> Floats:
    """The log likelihood ratio of each range of frequencies, against independence."""
    return np.asarray(-np.diff(edges) * np.log1p(1e-9 - np.abs(coherency) ** 2))


def _turn(lag: int, grid: Grid) -> Complexes:
    """What undoes a delay, as the powers of one exponential.

    An exponential for each frequency adds about 7% to a fit to 100,000 points with a delay.
    """
    powers = np.full(grid.edges[-1] - 1, np.exp(2j * np.pi * lag / grid.padded)).cumprod()
    return powers[grid.edges[0] - 1 :]


def _phase_between(filters: Floats, grid: Grid) -> Complexes:
    """The phase of x's filter less that of y's."""
    both = np.zeros(grid.padded)
    both[np.arange(1 - filters.shape[1], filters.shape[1])] = np.convolve(
        filters[0], filters[1, ::-1]
    )
    response = np.fft.rfft(both)[grid.edges[0] : grid.edges[-1]]
    return np.asarray(response * (1 / np.sqrt(response.real**2 + response.imag**2 + 1e-300)))


def _delay(cross: Complexes, residuals: Floats, grid: Grid, redundancy: float) -> int:
    """The steps by which y trails x, or 0 if no lag stands out from chance."""
    spectrum = np.zeros(grid.padded // 2 + 1, dtype=np.complex64)
    spectrum[grid.edges[0] : grid.edges[-1]] = cross
    lags = np.arange(-grid.longest_lag, grid.longest_lag + 1)
    strength = (grid.padded * np.fft.irfft(spectrum, grid.padded)[lags]) ** 2
    lag = int(lags[strength.argmax()])
    if not lag:
        return 0
    # Measure the noise at that lag: some lag always lines up the largest values of x and y.
    burstiness = max(_burstiness(residuals[0], np.roll(residuals[1], -lag)), redundancy)
    chance = 2 * burstiness * (cross.real**2 + cross.imag**2).sum()
    return lag if strength.max() > chance * (2 * np.log(len(lags)) + DELAY_MARGIN) else 0


def _burstiness(x: Floats, y: Floats) -> float:
    """By how much large values that come together widen the noise in the products of x and y."""
    products = x * y
    if_gaussian = (x @ x) * (y @ y) + 2 * products.sum() ** 2
    return max(float(len(x) * (products @ products) / if_gaussian), 1.0)


def _turning(by_band: Complexes, grid: Grid, burstiness: float) -> NDArray[np.bool_]:
    """Which octaves' bands clearly differ in phase."""
    counts, extra = np.diff(grid.edges), grid.splits - 1
    together, apart = grid.by_octave(by_band), grid.by_octave(np.abs(by_band))
    ratio = 2 * (_likelihood(apart, grid.edges) - _likelihood(together, grid.edges)) / burstiness
    known = counts / grid.splits * apart**2 > CLEAR_PHASE * burstiness * (1 - apart**2)
    return np.asarray(known & (extra > 0) & (ratio > extra + 2 * np.sqrt(2 * extra)))


def _straighten(y: Complexes, by_band: Complexes, grid: Grid, octave: int) -> None:
    """Turn each band of one octave of `y` to that octave's mean phase."""
    bands = slice(grid.lowest_bands[octave], grid.lowest_bands[octave] + grid.splits[octave])
    phases = np.unwrap(np.angle(by_band[bands] * by_band[bands].sum().conj()))
    inside = slice(*(grid.edges[octave : octave + 2] - grid.edges[0]))
    y[inside] *= np.exp(-1j * np.interp(grid.log_omega[inside], grid.knots[bands], phases))
