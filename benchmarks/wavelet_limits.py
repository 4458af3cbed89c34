"""The figures in docs/methods.md on long scales, filters, shared spikes and wavelet's slope."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import interpolate, ndimage, signal

import plcoherency as plc
from plcoherency._core.types import Floats
from plcoherency._spectral.wavelet.grid import Grid
from plcoherency._spectral.wavelet.slope import Slope

PAIRS, SEED, LENGTH = 400, 71, 5000


def butterworth(period: int, values: Floats) -> Floats:
    sections = signal.butter(4, 2 / period, "highpass", output="sos")
    return np.asarray(signal.sosfiltfilt(sections, values))


def less_its_average(points: int, values: Floats) -> Floats:
    return np.asarray(values - ndimage.uniform_filter1d(values, points))


def unwarned_fall(x: Floats, y: Floats) -> bool:
    with warnings.catch_warnings(record=True, action="always") as caught:
        return bool(plc.wavelet(x, y).verdict == "falls" and not caught)


def unrelated(pairs: Floats) -> float:
    return float(np.mean(plc.wavelet(*pairs).verdict == "unrelated"))


def long_scales(length: int = 3500, burn_in: int = 1000) -> Iterator[str]:
    shocks, *noises = np.random.default_rng(SEED).standard_normal((3, PAIRS, length + burn_in))
    for spread in (0.04, 0.05, 0.06):
        pairs = (noises + signal.lfilter([spread], [1, -0.98], shocks))[..., burn_in:]
        yield f"A shared AR(1) with innovations of SD {spread}: {unrelated(pairs):.1%} unrelated"


def independent(every: int = 30) -> Iterator[str]:
    noises = np.random.default_rng(SEED).standard_normal((2, PAIRS, LENGTH))
    band = signal.butter(4, [0.05, 0.2], "bandpass", output="sos")
    kinds = {"band-passed both ways": signal.sosfiltfilt(band, noises)}
    times = np.arange(LENGTH)
    for degree in (1, 3):
        spline = interpolate.make_interp_spline(every * times, noises, degree, axis=-1)
        kinds[f"interpolated {every} times, degree {degree}"] = spline(times)
    for name, pairs in kinds.items():
        yield f"Independent, {name}: {1 - unrelated(pairs):.1%} related"


def filters() -> Iterator[str]:
    xs, ys = plc.flat_coherency(LENGTH, d=(0, 0), replications=PAIRS, rng=SEED)
    chosen: dict[str, Callable[[Floats], Floats]] = {
        f"Butterworth, period {period}": partial(butterworth, period)
        for period in (20, 100, 400, 800, 1600)
    }
    chosen["less a moving average of 51"] = partial(less_its_average, 51)
    for name, filtered in chosen.items():
        one = np.mean(list(map(unwarned_fall, filtered(xs), ys)))
        both = np.mean(list(map(unwarned_fall, filtered(xs).round(2), filtered(ys).round(2))))
        yield f"{name}: unwarned falls in {one:.1%} (x alone), {both:.1%} (both, rounded)"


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


def population_slopes(fit: plc.WaveletFit, coherency: Callable[[Floats], Floats]) -> Floats:
    """For each pair, the population's slope over the octaves that were fitted."""
    grid = Grid(fit.n)
    edges = grid.edges - grid.edges[0]
    rho = (np.add.reduceat(coherency(np.exp(grid.log_omega)), edges[:-1]) / np.diff(edges))[::-1]
    slopes = (Slope.of(row.measured.curve, rho, row.judgement.fitted) for row in fit._rows)
    return np.array([slope.h_rho() for slope in slopes])


def covered(fit: plc.WaveletFit, truth: Floats | float) -> Floats:
    lower, upper = fit.confidence_interval(0.95)
    return np.asarray((lower <= truth) & (truth <= upper))


def laws(h_rho: float = -0.12) -> Iterator[str]:
    """White noises whose coherency is 0.9 at the shortest period, and a power law from there."""
    shapes: dict[str, Callable[[Floats], Floats]] = {
        "sin(omega / 2)": lambda omega: 0.9 * np.sin(omega / 2) ** (-2 * h_rho),
        "omega": lambda omega: 0.9 * (omega / np.pi) ** (-2 * h_rho),
    }
    for length in (8000, 30_000):
        shape = (2, PAIRS, 2 * length)
        x, other = np.fft.rfft(np.random.default_rng(SEED).standard_normal(shape))
        for name, coherency in shapes.items():
            rho = coherency(2 * np.pi * np.fft.rfftfreq(2 * length))
            pair = np.fft.irfft([x, rho * x + np.sqrt(1 - rho**2) * other])[..., :length]
            fit = plc.wavelet(*pair)
            yield (
                f"T = {length:,}, a law in {name} with H_rho = {h_rho}: the population's slope is "
                f"{np.median(population_slopes(fit, coherency)):.3f}, the median estimate "
                f"{np.median(fit.h_rho):.3f}; {covered(fit, h_rho).mean():.0%} of intervals hold "
                "H_rho"
            )


def main() -> None:
    warnings.simplefilter("ignore", plc.CoherencyWarning)
    for lines in (long_scales(), independent(), filters(), spikes(), laws()):
        print(*lines, sep="\n")


if __name__ == "__main__":
    main()
