"""The result of the wavelet estimator."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import ndtri

from plcoherency._core.fit import Fit
from plcoherency._core.settings import checked_number
from plcoherency._core.types import Floats, Integers, PerPair
from plcoherency._spectral.wavelet.verdict import POWER, VERDICTS

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class WaveletFit(Fit):
    """A `Fit` with the coherency by octave, and a test of whether it falls.

    Attributes
    ----------
    scales
        Each octave's central period, in steps: 3, 5, 11, 21, ...
    rho
        The coherency at each scale, negative where the series move against each other.
        Scales run along its last axis.
    p_value
        Of "the coherency does not fall with the scale".
    verdict
        "falls", "no fall", "unrelated" (the correlation cannot be told from zero) or
        "irregular" (it changes sign, or dips and recovers).
    falls_over
        The first and last scale of the fall, along the last axis; NaN for any other verdict.
    detectable_fall
        The steady fall in the size of `rho`, from the end of any rise to the longest scale,
        that the test would find four times in five.
    """

    scales: Integers
    rho: Floats
    p_value: PerPair
    verdict: PerPair
    falls_over: Floats
    detectable_fall: PerPair
    _error: Floats
    _chance: Floats
    _fluctuations: Floats
    _first: PerPair
    _fitted_from: PerPair
    _changes_sign: PerPair

    def rho_interval(self, level: float = 0.95) -> tuple[Floats, Floats]:
        """The lower and upper limits for `rho`, at each scale separately.

        They allow for long memory, heavy tails and volatility. They are NaN at a scale with
        fewer than 8 independent coefficients.
        """
        reach = ndtri((1 + checked_number("level", level, 0, 1)) / 2) * self._error
        centre = np.arctanh(self.rho)
        return np.tanh(centre - reach), np.tanh(centre + reach)

    def _sentence(self) -> str:
        """The verdict on one pair, in plain words."""
        if self.verdict == "falls":
            first, last = self.falls_over
            return (
                f"The correlation falls between scales {first:,.0f} and {last:,.0f} "
                f"({self._p()}). That speaks for the scales in this sample only: it may level "
                "off at longer ones."
            )
        if self.verdict == "no fall":
            return (
                f"There is no evidence that the correlation falls at long scales ({self._p()}). "
                f"A fall of less than {max(self.detectable_fall, 0.01):.2f} between scales "
                f"{self.scales[self._first]:,} and {self.scales[-1]:,} could have been missed; "
                f"a larger, steady one is found in at least {POWER:.0%} of samples."
            )
        if self.verdict == "unrelated":
            return "The series look unrelated: their correlation cannot be told from zero."
        shape = "changes sign across scales" if self._changes_sign else "dips and then recovers"
        return f"The correlation is irregular: it {shape}, so it follows no power law."

    def _p(self) -> str:
        return "p < 0.001" if self.p_value < 0.001 else f"p = {self.p_value:.3f}"

    def _basis(self) -> list[str]:
        octaves = f"{len(self.scales)} octaves from {self.scales[0]} to {self.scales[-1]:,}"
        return [*super()._basis(), octaves]

    def _draw(self, left: Axes, right: Axes, names: tuple[str, str]) -> None:
        from plcoherency._core.plots import draw_correlation, draw_power_laws

        fitted, band = slice(self._fitted_from, None), ndtri(0.975) * self._chance
        law = fitted if self.verdict in ("falls", "no fall") else None
        draw_correlation(left, self.scales, self.rho, band, self.h_rho, self.rho_interval(), law)
        x, y = self._fluctuations
        curves = np.array([x, y, np.sqrt(x * np.abs(self.rho) * y)])
        slopes = [self.h_x, self.h_y, self.h_xy]
        draw_power_laws(right, self.scales, curves, slopes, self._legend(names), fitted)
        right.set(xlabel="scale $s$", ylabel="fluctuation $F(s)$")

    def __repr__(self) -> str:
        if np.ndim(self.p_value):
            counts = (f"{name} {np.count_nonzero(self.verdict == name):,}" for name in VERDICTS)
            return f"{super().__repr__()}\n  verdicts: {', '.join(counts)}"
        return f"{super().__repr__()}\n  verdict: {self.verdict} ({self._p()})\n" + textwrap.fill(
            self._sentence(), 80, initial_indent="  ", subsequent_indent="  "
        )
