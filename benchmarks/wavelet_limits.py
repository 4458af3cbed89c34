"""The figures in docs/methods.md and docs/warnings.md on wavelet's errors, and on intervals.

The test's constants were set on other variants, and with other seeds.
"""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from typing import Any

import numpy as np
from scipy import interpolate, ndimage, signal

import plcoherency as plc
from plcoherency._core.types import Floats

PAIRS, SEED, LENGTH = 400, 71, 5000
SEEDS = count(SEED)


def flat(correlation: float = 0.7, d: float = 0, length: int = LENGTH) -> Floats:
    """Pairs with a flat coherency, and an SD of 1."""
    sample = plc.flat_coherency(length, (d, d), correlation, replications=PAIRS, rng=next(SEEDS))
    return np.asarray(sample / np.std(sample, axis=-1, keepdims=True))


def share(verdict: str, pairs: Floats) -> float:
    return float(np.mean(plc.wavelet(*pairs).verdict == verdict))


def unwarned_fall(x: Floats, y: Floats) -> bool:
    with warnings.catch_warnings(record=True, action="always") as caught:
        return bool(plc.wavelet(x, y).verdict == "falls" and not caught)


def power() -> Iterator[str]:
    for length in (2000, 5000):
        pairs = np.array(plc.mixed_arfima(length, replications=5 * PAIRS, rng=SEED))
        yield f"The paper's process, T = {length:,}: {share('falls', pairs):.1%} fall"


def shifts() -> Iterator[str]:
    """At random times, up or down, in x."""
    rng = np.random.default_rng(SEED)
    for number, size, correlation, d, length in [
        (1, 0.7, 0.9, 0, 5000),
        (3, 2, 0.6, 0, 3000),
        (4, 0.6, 0.8, 0, 8000),
        (7, 1.2, -0.7, 0, 5000),
        (8, 1, 0.5, 0.1, 2000),
        (10, 0.8, 0.7, 0, 4000),
        (10, 1.5, 0.9, 0, 12_000),
        (6, 1.5, 0.7, 0.3, 5000),
        (10, 1.2, 0.8, 0.35, 5000),
        (20, 1, 0.7, 0, 5000),
    ]:
        pairs = flat(correlation, d, length)
        jumps = rng.choice([-size, size], (PAIRS, length)) * (np.arange(length) < number)
        pairs[0] += rng.permuted(jumps, axis=1).cumsum(axis=1)
        yield (
            f"{number} shifts of {size} SD, correlation {correlation}, d = {d}, T = {length:,}: "
            f"{share('falls', pairs):.1%} fall"
        )


def butterworth(order: int, period: int, values: Floats) -> Floats:
    sections = signal.butter(order, 2 / period, "highpass", output="sos")
    return np.asarray(signal.sosfiltfilt(sections, values))


def brick_wall(period: int, values: Floats) -> Floats:
    return np.fft.irfft(np.fft.rfft(values) * (np.fft.rfftfreq(values.shape[-1]) > 1 / period))


def less_its(smoothed: Callable[..., Floats], points: int, values: Floats) -> Floats:
    return np.asarray(values - [smoothed(row, points) for row in values])


def filters() -> Iterator[str]:
    chosen: dict[str, Callable[[Floats], Floats]] = {}
    for order, period in [(2, 14), (6, 30), (3, 60), (2, 300), (6, 600), (3, 1200), (4, 2400)]:
        chosen[f"Butterworth of order {order}, period {period}"] = partial(
            butterworth, order, period
        )
    chosen["Fourier cut-off, period 250"] = partial(brick_wall, 250)
    chosen["less a moving average of 91"] = partial(less_its, ndimage.uniform_filter1d, 91)
    for points in (7, 15, 31, 41, 75, 151, 301):
        chosen[f"less a running median of {points}"] = partial(
            less_its, ndimage.median_filter, points
        )
    for name, filtered in chosen.items():
        (x, y), (long_x, long_y) = flat(), flat(0.85, 0.3)
        kinds = {
            "x alone": [filtered(x), y],
            "both, rounded": [filtered(x).round(2), filtered(y).round(2)],
            "x alone, d = 0.3, correlation 0.85": [filtered(long_x), long_y],
        }
        shares = (f"{share('falls', np.array(pairs)):.1%} ({k})" for k, pairs in kinds.items())
        yield f"{name}: falls in {', '.join(shares)}"


def cycles() -> Iterator[str]:
    for size, d in [(0.1, 0), (0.4, 0.4)]:
        pairs = flat(d=d)
        pairs[0] += size * np.sin(2 * np.pi * np.arange(LENGTH) / 300 + np.arange(PAIRS)[:, None])
        yield f"A sine of {size} SD in x, d = {d}: {share('falls', pairs):.1%} fall"


def long_scales(length: int = 3500, burn_in: int = 1000) -> Iterator[str]:
    shocks, *noises = np.random.default_rng(SEED).standard_normal((3, PAIRS, length + burn_in))
    for spread in (0.04, 0.05, 0.06):
        pairs = (noises + signal.lfilter([spread], [1, -0.98], shocks))[..., burn_in:]
        yield f"A shared AR(1), innovations' SD {spread}: {share('unrelated', pairs):.1%} unrelated"


def independent() -> Iterator[str]:
    band = signal.butter(4, [0.05, 0.2], "bandpass", output="sos")
    kinds = {"as drawn": flat(0), "band-passed both ways": signal.sosfiltfilt(band, flat(0))}
    times = np.arange(LENGTH)
    for every in (1.7, 2.5, 3.4, 7, 24, 60):
        for degree in (0, 1, 2, 3):
            knots = flat(0, 0.2)[..., : int(LENGTH / every) + 5]
            spline = interpolate.make_interp_spline(
                every * np.arange(knots.shape[-1]), knots, degree, axis=-1
            )
            kinds[f"interpolated {every} times, degree {degree}"] = spline(times)
    for name, pairs in kinds.items():
        yield f"Independent, {name}: {1 - share('unrelated', pairs):.1%} related"


def spikes() -> Iterator[str]:
    """15 spikes of 5 to 9 SDs, in both of two series with long memory and a flat correlation."""
    rng = np.random.default_rng(SEED)
    pairs = np.array(plc.flat_coherency(2000, (0.4, 0.3), 0.4, replications=PAIRS, rng=rng))
    pairs /= pairs.std(axis=-1, keepdims=True)
    heights = rng.permuted(rng.uniform(5, 9, (PAIRS, 2000)) * (np.arange(2000) < 15), axis=1)
    shapes = {"one point": [1.0], "down and up": [-1.0, 1.0], "rounded": [0.3, 0.7, 1.0, 0.7, 0.3]}
    for name, shape in shapes.items():
        xs, ys = pairs + signal.lfilter(shape, [1], heights)
        falls = np.mean(plc.wavelet(xs, ys).verdict == "falls")
        unwarned = np.mean(list(map(unwarned_fall, xs, ys)))
        yield f"Shared spikes, {name}: {falls:.1%} fall, and {unwarned:.1%} with no warning"


def covered(fit: plc.WaveletFit, truth: Floats | float) -> Floats:
    lower, upper = fit.confidence_interval(0.95)
    return np.asarray((lower <= truth) & (truth <= upper))


def with_coherency(coherency: Callable[[Floats], Floats], length: int, pairs: int) -> Floats:
    noises = np.random.default_rng(next(SEEDS)).standard_normal((2, pairs, 2 * length))
    (x, other), rho = np.fft.rfft(noises), coherency(2 * np.pi * np.fft.rfftfreq(2 * length))
    return np.fft.irfft([x, rho * x + np.sqrt(1 - rho**2) * other])[..., :length]


def power_law(top: float, h_rho: float, omega: Floats) -> Floats:
    return np.asarray(top * (omega / np.pi) ** (-2 * h_rho))


def laws() -> Iterator[str]:
    for h_rho, length in [(-0.12, 8000), (-0.05, 30_000), (-0.12, 30_000), (-0.25, 30_000)]:
        fit = plc.wavelet(*with_coherency(partial(power_law, 0.9, h_rho), length, PAIRS))
        held = covered(fit, h_rho).mean()
        yield f"A law in omega, H_rho = {h_rho}, T = {length:,}: {held:.1%} of intervals hold it"
    fit = plc.wavelet(*plc.power_law_coherency(30_000, -0.12, replications=PAIRS, rng=SEED))
    yield f"A law in sin(omega / 2), H_rho = -0.12: the median slope is {np.median(fit.h_rho):.3f}"


def only_just() -> Iterator[str]:
    for top, h_rho, length in [(0.7, -0.02, 3000), (0.4, -0.06, 2000), (0.5, -0.15, 600)]:
        law = partial(power_law, top, h_rho)
        fit = plc.wavelet(*with_coherency(law, length, 10 * PAIRS))
        found = (fit.verdict == "falls") & (fit.p_value >= 0.001)
        yield (
            f"H_rho = {h_rho} from {top}, T = {length:,}: {found.mean():.0%} only just fall; their "
            f"median slope is {np.median(fit.h_rho[found]):.2f}, and "
            f"{covered(fit, h_rho)[found].mean():.1%} of their intervals hold H_rho"
        )


def volatility(correlation: float = 0.7, burn_in: int = 1000) -> Iterator[str]:
    """White noises, each with a GARCH variance of its own."""
    for alpha, beta in [(0.05, 0.9), (0.09, 0.9), (0.15, 0.84)]:
        shocks = flat(correlation, length=LENGTH + burn_in)
        variances = np.ones_like(shocks)
        for time in range(1, shocks.shape[-1]):
            growth = beta + alpha * shocks[..., time - 1] ** 2
            variances[..., time] = 1 - alpha - beta + growth * variances[..., time - 1]
        shocks, variances = shocks[..., burn_in:], variances[..., burn_in:]
        overlaps, powers = np.sqrt(variances.prod(axis=0)).mean(axis=-1), variances.mean(axis=-1)
        own = correlation * overlaps / np.sqrt(powers.prod(axis=0))
        long_run = correlation * overlaps.mean()  # both variances have a mean of 1
        methods: dict[str, Callable[..., Any]] = {
            "wavelet": plc.wavelet,
            "dmca": plc.dmca,
            "dcca": partial(plc.dcca, scales=[10, 40, 160]),
        }
        for name, method in methods.items():
            lower, upper = method(*shocks * np.sqrt(variances)).rho_interval()
            for kind, truth in (("the period's", own[:, None]), ("the long-run", long_run)):
                held = ((lower <= truth) & (truth <= upper)).mean(axis=0)
                yield (
                    f"GARCH({alpha}, {beta}): {name} holds {kind} correlation in "
                    f"{held.min():.0%} to {held.max():.0%} of samples, by scale"
                )


PARTS = (
    power,
    shifts,
    filters,
    cycles,
    long_scales,
    independent,
    spikes,
    laws,
    only_just,
    volatility,
)


def main() -> None:
    warnings.simplefilter("ignore", plc.CoherencyWarning)
    for part in PARTS:
        print(*part(), sep="\n", flush=True)


if __name__ == "__main__":
    main()
