"""Fit the Whittle model to one pair's bands: with no gaps, with free gaps, and along a profile."""

import math
from dataclasses import dataclass

import numpy as np

from plcoherency._core.types import Floats
from plcoherency._spectral.whittle import likelihood as lk
from plcoherency._spectral.whittle.likelihood import (
    AR,
    CORRELATION,
    GAP,
    LEVEL,
    MEMORY,
    NOISE,
    ODDS,
)
from plcoherency._spectral.whittle.optimiser import minimise

MAX_COHERENCY = 1 - 1e-8
# A private component must carry this share of the incoherent power at lambda = 1.
# Without a floor, a vanishing one with a huge gap fits the first ordinate or two by chance.
SMALLEST_PRIVATE_SHARE = 0.05
# (gap of x, gap of y) from which the search starts.
STARTS = ((0.2, 0.2), (0.35, 0.0), (0.0, 0.35))


@dataclass(frozen=True)
class Optimum:
    theta: Floats
    cost: float
    converged: bool

    @property
    def gap_sum(self) -> float:
        return float(self.theta[GAP] + self.theta[GAP + 1])


class Search:
    """`null` is the best fit with both gaps zero (H_rho = 0), and `free` the best of all."""

    def __init__(self, bands: Floats, short_run: bool) -> None:
        self.bands = bands
        self.short_run = short_run
        self.null = self._fit_null()
        self.coherency = abs(float(self.null.theta[CORRELATION]))
        self._low, self._high = _bounds(SMALLEST_PRIVATE_SHARE * (1 - self.coherency))
        self.free = self.null
        self._optima: list[Optimum] = []
        if self.coherency < MAX_COHERENCY:  # else one series is a multiple of the other
            self._optima = [self._descend(self._start(gaps)) for gaps in STARTS]
            self.free = min([self.null, *self._optima], key=lambda optimum: optimum.cost)

    @property
    def statistic(self) -> float:
        """The likelihood ratio for H_rho = 0."""
        return 2 * (self.null.cost - self.free.cost)

    def evaluate(self, theta: Floats) -> tuple[Floats, Floats]:
        """The model's A, B and |C| per band, and the whitened residuals."""
        count = self.bands.shape[1]
        spectrum, residuals = np.empty((3, count)), np.empty((1, 4 * count))
        lk.evaluate(theta, self.bands, spectrum, residuals, np.empty((len(theta), 4 * count)))
        return spectrum, residuals.reshape(count, 4)

    def short_run_gain(self) -> float:
        """The likelihood ratio for adding short-run terms to a fit without them."""
        if not self._optima:
            return 0.0
        start = np.zeros(lk.SHORT_RUN_SIZE)
        start[: lk.PLAIN_SIZE] = self._start(STARTS[0])
        return max(2 * (self.free.cost - self._descend(start).cost), 0.0)

    def shared_noise_gain(self) -> float:
        """The likelihood ratio for letting a short-run fit's two series share white noise."""
        if self.free is self.null:
            return 0.0
        start = np.append(self._start((0.02, 0.02)), 0.0)
        start[lk.SHARED_NOISE] = self.coherency * start[NOISE : NOISE + 2].min()
        start[NOISE : NOISE + 2] -= start[lk.SHARED_NOISE]
        return max(2 * (self.free.cost - self._descend(start).cost), 0.0)

    def gap_limit(self, cutoff: float, direction: int) -> float:
        """The sum of gaps, below or above the best, where the profile ratio reaches `cutoff`."""
        if not self._optima:
            return 0.0
        limit, target = (2.0 if direction > 0 else 0.0), math.sqrt(cutoff)
        # Any local optimum that the data allow belongs inside the interval.
        allowed = [o for o in (self.free, *self._optima) if self._height(o) < target]
        inside = max(allowed, key=lambda optimum: direction * optimum.gap_sum)
        near, near_height = inside.gap_sum, self._height(inside)
        far, far_height = math.nan, math.nan
        step = 8 / math.sqrt(self.bands[lk.COUNT].sum())
        # The root of the ratio is nearly linear in the gap, so secants find it in a few fits.
        for _ in range(30):
            if math.isnan(far):
                guess = min(max(near + direction * step, 0.0), 2.0)
            else:
                fraction = (target - near_height) / (far_height - near_height)
                guess = near + min(max(fraction, 0.1), 0.9) * (far - near)
            optimum = self._profile(guess, inside, target)
            height = self._height(optimum)
            if abs(height - target) < 0.02 or abs(far - near) < 1e-3:
                break
            if height > target:
                far, far_height = guess, height
            elif guess == limit:
                break
            else:
                rise = max(height - near_height, 1e-9)
                step *= min((target - height) / rise, 2.0)
                inside, near, near_height = optimum, guess, height
        return guess

    def _height(self, optimum: Optimum) -> float:
        return math.sqrt(max(2 * (optimum.cost - self.free.cost), 0.0))

    def _profile(self, gap_sum: float, neighbour: Optimum, target: float) -> Optimum:
        """The best fit at one sum of gaps. Before ruling that out, try one-sided gaps too."""
        if neighbour is self.null:
            theta = self._start((gap_sum / 2, gap_sum / 2))
        else:
            theta = neighbour.theta.copy()
        best = self._descend(theta, gap_sum)
        for side in range(2):
            lopsided = min(best.theta[GAP : GAP + 2]) < 0.25 * gap_sum or best.theta[ODDS] < -2
            if lopsided and self._height(best) > target:
                rival = self._start((gap_sum * (1 - side), gap_sum * side), faint=True)
                best = min(best, self._descend(rival, gap_sum), key=lambda optimum: optimum.cost)
        return best

    def _descend(self, start: Floats, gap_sum: float = math.nan) -> Optimum:
        low, high = self._low[: len(start)], self._high[: len(start)]
        theta = np.minimum(np.maximum(start, low), high)
        return Optimum(theta, *minimise(theta, low, high, self.bands, gap_sum))

    def _fit_null(self) -> Optimum:
        """With no gaps and no private parts, the correlation is the constant coherency."""
        self._low, self._high = _bounds(1e-15)
        for first in (GAP, ODDS):
            self._high[first : first + 2] = self._low[first : first + 2]
        self._low[CORRELATION], self._high[CORRELATION] = -MAX_COHERENCY, MAX_COHERENCY
        count, log_lambda, _, own_x, own_y, cross, _ = self.bands
        theta = np.zeros(lk.SHORT_RUN_SIZE if self.short_run else lk.PLAIN_SIZE)
        centred = log_lambda - count @ log_lambda / count.sum()
        for side, log_own in enumerate(np.log([own_x + 1e-12, own_y + 1e-12])):
            slope = (count * centred) @ log_own / ((count * centred) @ centred)
            theta[MEMORY + side] = -slope / 2
            theta[LEVEL + side] = count @ (log_own - slope * log_lambda) / count.sum()
        theta[CORRELATION] = count @ (cross / np.sqrt(own_x * own_y + 1e-24)) / count.sum()
        starts = [theta]
        if self.short_run:  # a bend can be read as an AR term or as noise
            starts.append(theta.copy())
            starts[1][NOISE : NOISE + 2] = np.exp(theta[LEVEL : LEVEL + 2]) / 2
            starts[1][LEVEL : LEVEL + 2] -= 1
        return min(map(self._descend, starts), key=lambda optimum: optimum.cost)

    def _start(self, gaps: tuple[float, float], faint: bool = False) -> Floats:
        """The null fit with gaps opened, keeping its slopes and coherency at lambda = 1."""
        theta = self.null.theta.copy()
        share = max((1 - self.coherency) * (SMALLEST_PRIVATE_SHARE if faint else 0.7), 1e-12)
        theta[GAP : GAP + 2] = gaps
        theta[MEMORY : MEMORY + 2] -= share * np.array(gaps)
        theta[ODDS : ODDS + 2] = math.log(share / (1 - share))
        theta[CORRELATION] /= 1 - share
        return theta


def _bounds(smallest_share: float) -> tuple[Floats, Floats]:
    low, high = np.empty((2, lk.FULL_SIZE))
    for first, bounds in (
        (GAP, (0, 1)),
        (MEMORY, (-1, 1.5)),
        (LEVEL, (-30, 30)),
        (ODDS, (math.log(smallest_share / (1 - smallest_share)), 5)),
        (AR, (-0.9, 0.9)),
        (NOISE, (0, 100)),
    ):
        low[first : first + 2], high[first : first + 2] = bounds
    low[CORRELATION], high[CORRELATION] = -1, 1
    low[lk.SHARED_NOISE], high[lk.SHARED_NOISE] = 0, 100
    return low, high
