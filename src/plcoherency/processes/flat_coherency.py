"""Filtered correlated noises: a pair whose coherency does not fall, whatever its spectra."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from plcoherency._core.settings import (
    checked_flag,
    checked_integer,
    checked_number,
    checked_numbers,
)
from plcoherency._core.types import Complexes, Floats, Seed
from plcoherency._simulation.circulant import fast_length
from plcoherency._simulation.sample import Sample, Truth, checked_size, draw_sample
from plcoherency.errors import SettingError

Polynomials = tuple[tuple[float, ...], ...]


def flat_coherency(
    length: int,
    d: Sequence[float] = (0.4, 0.4),
    correlation: float = 0.7,
    *,
    ar: Sequence[Sequence[float]] = ((), ()),
    ma: Sequence[Sequence[float]] = ((), ()),
    causal: bool = True,
    delay: int = 0,
    noise: float = 0.0,
    noise_correlation: float = 0.0,
    student_df: float | None = None,
    garch: Sequence[float] | None = None,
    volatility: Sequence[float] | None = None,
    trend: Sequence[float] = (0, 0),
    shift: float = 0.0,
    cycle: Sequence[float] | None = None,
    filled: Sequence[float] | None = None,
    interpolated: int = 1,
    replications: int | None = None,
    rng: Seed = None,
) -> Sample:
    """Pass each of two correlated white noises through an ARFIMA filter of its own.

    Filters leave the coherency at `correlation` at every frequency, so H_rho is 0. They act on
    a circle of twice the length, so no period is longer than that.

    Parameters
    ----------
    length
        Points per series.
    d
        The memory of x and of y, in (-2.5, 2.5); 1 gives a random walk, and -1 differenced noise.
    correlation
        Of the innovations.
    ar, ma
        The autoregressive and moving-average coefficients: a list for x and a list for y.
    causal
        If False, the filters shape the spectra and shift no phase.
    delay
        Make y trail x by this many steps.
    noise, noise_correlation
        Add white noises of this SD and correlation. The coherency at short scales moves
        towards theirs.
    student_df
        Make the innovations bivariate Student-t.
    garch
        (alpha, beta): give each series' innovations their own GARCH(1, 1) variance, which
        lowers the coherency alike at every frequency.
    volatility
        (persistence, SD): scale both innovations by the exponential of one Gaussian AR(1).
    trend
        (a, b): add a u + b u^2 to x, where u runs from -1 to 1.
    shift
        Add this to x from a random point on, between a fifth and four fifths of the way.
    cycle
        (amplitude, period): add a sine of random phase to x.
    filled
        (share, value): put this value in that share of the rows, the same in both series.
    interpolated
        Keep only every so many points, and join them by straight lines.
    replications
        If given, x and y have shape (replications, length).
    rng
        A seed or generator.

    Returns
    -------
    Sample
        Unpacks to ``x, y``.

    Examples
    --------
    >>> plc.flat_coherency(500, d=(1, 0.2), ar=([0.5], []), rng=1).truth.h_rho
    0.0
    """
    length, replications = checked_size(length, replications)
    d_x, d_y = checked_numbers("d", d, 2, -2.5, 2.5)
    correlation = checked_number("correlation", correlation, -1, 1, closed=True)
    noise = checked_number("noise", noise, 0, 1e100, closed=True)
    noise_correlation = checked_number("noise_correlation", noise_correlation, -1, 1, closed=True)
    if noise and min(d_x, d_y) <= 0:
        raise SettingError("with noise each d must be positive, or the noise sets the exponents")
    if student_df is not None:
        student_df = checked_number("student_df", student_df, 2, math.inf)
    if garch is not None and sum(garch := checked_numbers("garch", garch, 2, 0, 1)) >= 1:
        raise SettingError(f"garch must sum to less than 1, not {garch!r}")
    if volatility is not None:
        volatility = checked_numbers("volatility", volatility, 2, 0, 10)
        checked_number("the persistence of volatility", volatility[0], 0, 1)
    delay = checked_integer("delay", delay, 0, 1_000_000)
    spoil = _spoiler(length, trend, shift, cycle, filled, interpolated)
    circle = fast_length(2 * (length + delay))
    filters = _polynomials("ar", ar, -1), _polynomials("ma", ma, 1)
    response = _response(circle, (d_x, d_y), *filters, checked_flag("causal", causal))

    def draw(generator: np.random.Generator) -> Floats:
        shocks = _correlated(generator, correlation, circle)
        if student_df is not None:
            shocks *= np.sqrt((student_df - 2) / generator.chisquare(student_df, circle))
        if garch is not None:
            growth = garch[0] * np.roll(shocks, 1, axis=1) ** 2 + garch[1]
            shocks *= np.sqrt(_recurrence(growth, np.full_like(growth, 1 - sum(garch))))
        if volatility is not None:
            persistence, spread = volatility
            news = spread * math.sqrt(1 - persistence**2) * generator.standard_normal(circle)
            shocks *= np.exp(_recurrence(np.full(circle, persistence), news) - spread**2)
        x, y = np.fft.irfft(np.fft.rfft(shocks) * response, circle)
        pair = np.stack([x[delay : delay + length], y[:length]])
        if noise:
            pair += noise * _correlated(generator, noise_correlation, length)
        return spoil(pair, generator)

    h_xy = 0.5 + (d_x + d_y) / 2 if correlation else math.nan
    if not correlation and noise and noise_correlation:
        h_xy = 0.5
    return draw_sample(draw, length, replications, rng, Truth(0.5 + d_x, 0.5 + d_y, h_xy))


def _spoiler(
    length: int,
    trend: Sequence[float],
    shift: float,
    cycle: Sequence[float] | None,
    filled: Sequence[float] | None,
    interpolated: int,
) -> Callable[[Floats, np.random.Generator], Floats]:
    """What befalls a record after it is drawn. It draws nothing for what was not asked for."""
    slope, curve = checked_numbers("trend", trend, 2, -1e100, 1e100)
    shift = checked_number("shift", shift, -1e100, 1e100)
    interpolated = checked_integer("interpolated", interpolated, 1, length - 1)
    if cycle is not None:
        cycle = checked_numbers("cycle", cycle, 2, 0, 1e100)
    if filled is not None:
        filled = checked_numbers("filled", filled, 2, -1e100, 1e100)
        checked_number("the share that is filled", filled[0], 0, 1)
    times, u = np.arange(length), np.linspace(-1, 1, length)

    def spoil(pair: Floats, generator: np.random.Generator) -> Floats:
        if interpolated > 1:
            pair = np.array(
                [np.interp(times, times[::interpolated], v[::interpolated]) for v in pair]
            )
        pair[0] += slope * u + curve * u**2
        if shift:
            pair[0, times > length * generator.uniform(0.2, 0.8)] += shift
        if cycle is not None:
            pair[0] += cycle[0] * np.sin(2 * np.pi * (times / cycle[1] + generator.random()))
        if filled is not None:
            pair[:, generator.random(length) < filled[0]] = filled[1]
        return pair

    return spoil


def _polynomials(name: str, lists: Sequence[Sequence[float]], sign: int) -> Polynomials:
    try:
        for_x, for_y = (checked_numbers(name, each, len(each), -1e6, 1e6) for each in lists)
    except (TypeError, ValueError):
        raise SettingError(
            f"{name} must hold a list of numbers for x and one for y, such as [[0.5], []], "
            f"not {lists!r}"
        ) from None
    polynomials = tuple((1.0, *(sign * value for value in each)) for each in (for_x, for_y))
    if any((np.abs(np.roots(each)) > 1 - 1e-6).any() for each in polynomials):
        raise SettingError(f"{name} has a root on or inside the unit circle; use d for unit roots")
    return polynomials


@lru_cache(maxsize=1)
def _response(
    circle: int, d: tuple[float, float], ar: Polynomials, ma: Polynomials, causal: bool
) -> Complexes:
    shift = np.exp(-2j * np.pi * np.fft.rfftfreq(circle)[1:])
    response = np.zeros((2, len(shift) + 1), dtype=complex)
    for side in range(2):
        short_run = np.polyval(ma[side][::-1], shift) / np.polyval(ar[side][::-1], shift)
        response[side, 1:] = short_run * (1 - shift) ** -d[side]
    return response if causal else np.abs(response) + 0j


def _correlated(generator: np.random.Generator, correlation: float, count: int) -> Floats:
    noises = generator.standard_normal((2, count))
    noises[1] = correlation * noises[0] + math.sqrt(1 - correlation**2) * noises[1]
    return noises


def _recurrence(factor: Floats, term: Floats) -> Floats:
    """v_t = factor_t v_(t-1) + term_t around the circle, doubling the reach with each pass."""
    reach = 1
    while factor.max() > 1e-12 and reach < factor.shape[-1]:
        term = term + factor * np.roll(term, reach, axis=-1)
        factor = factor * np.roll(factor, reach, axis=-1)
        reach *= 2
    return term
