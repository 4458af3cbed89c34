"""The mixed-correlated ARFIMA process with disturbances that leave its exponents alone."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from plcoherency._core.settings import checked_integer, checked_number, checked_numbers
from plcoherency._core.types import Floats, Seed
from plcoherency._simulation.arfima import DEFAULT_D, checked_model
from plcoherency._simulation.circulant import fast_length
from plcoherency._simulation.moving_average import MovingAverage
from plcoherency._simulation.sample import Sample, checked_size, draw_sample
from plcoherency.errors import SettingError
from plcoherency.processes.mixed_arfima import mixed_arfima

_moving_average = lru_cache(maxsize=1)(MovingAverage)


def disturbed_arfima(
    length: int,
    d: Sequence[float] = DEFAULT_D,
    correlation: float | None = None,
    *,
    ar: Sequence[float] = (0.0, 0.0),
    noise: float = 0.0,
    student_df: float | None = None,
    delay: int = 0,
    replications: int | None = None,
    rng: Seed = None,
) -> Sample:
    """Draw `mixed_arfima`, then disturb it.

    Parameters
    ----------
    ar
        Pass x and y through AR(1) filters with these two coefficients.
    noise
        Add independent white noise of this SD to each.
    student_df
        Build the innovations from unit-variance Student-t variables. Those more than
        `length` steps before the sample, each of tiny weight, enter as their Gaussian limit.
    delay
        Make y trail x by this many steps.

    Returns
    -------
    Sample
        Unpacks to ``x, y``, and holds the ``truth``.
    """
    length, replications = checked_size(length, replications)
    model = checked_model(d, correlation)
    truth = model.truth()
    coefficients = np.array(checked_numbers("ar", ar, 2, -0.999, 0.999))
    noise = checked_number("noise", noise, 0, 1e100, closed=True)
    delay = checked_integer("delay", delay, 0, 1_000_000)
    if student_df is not None:
        student_df = checked_number("student_df", student_df, 2, math.inf)
    if noise and min(truth.h_x, truth.h_y) < 0.5:
        raise SettingError("white noise would change a Hurst exponent below 0.5; use a larger d")
    # Long enough for the filters to forget their start to rounding error.
    largest = np.abs(coefficients).max()
    burn_in = math.ceil(math.log(1e-16) / math.log(largest)) if largest else 0
    total = fast_length(length + delay + burn_in)

    def draw(generator: np.random.Generator) -> Floats:
        if student_df is None:
            pair = np.array(mixed_arfima(total, d, correlation, rng=generator))
        else:
            average = _moving_average(model, total)
            innovations = generator.standard_t(student_df, average.recent.shape)
            pair = average.recent(innovations * math.sqrt(1 - 2 / student_df))
            pair += average.remote(generator)
        if largest:
            shift = np.exp(-2j * np.pi * np.fft.rfftfreq(total))
            pair = np.fft.irfft(np.fft.rfft(pair) / (1 - np.outer(coefficients, shift)), total)
        pair = np.stack([pair[0, -length:], pair[1, total - delay - length : total - delay]])
        return pair + noise * generator.standard_normal(pair.shape) if noise else pair

    return draw_sample(draw, length, replications, rng, truth)
