"""What each step of the wavelet estimator is for: the answer is right only with it."""

import numpy as np
import pytest
from scipy import signal

import plcoherency as plc
from library.test_data_warnings import raised
from library.test_wavelet import PEAK
from library.test_wavelet_answer import words
from plcoherency._spectral.wavelet import (
    alignment,
    curve,
    deterministic,
    octaves,
    pair_fit,
    whitening,
)


def flat(length=3000, replications=40, d=(0, 0), **options):
    return np.array(plc.flat_coherency(length, d, replications=replications, rng=61, **options))


def high_passed(values, period=100):
    return signal.sosfiltfilt(signal.butter(4, 2 / period, "highpass", output="sos"), values)


def x_high_passed(period=100, **options):
    xs, ys = flat(5000, **options)
    return high_passed(xs, period), ys


def with_a_line():
    xs, ys = flat(correlation=0.9)
    return xs + 0.5 * np.sin(2 * np.pi * np.arange(3000) / 7.3), ys


def falls(fit):
    return np.mean(fit.verdict == "falls")


def error_of(correlation):
    """The largest error of the mean rho, over the five finest octaves."""
    return lambda fit: np.abs(fit.rho[:, :5].mean(axis=0) - correlation).max()


def misses(fit):
    lower, upper = np.array(fit.rho_interval())[..., :4]
    return np.mean((lower > 0.7) | (upper < 0.7))


def unwhitened(values):
    return values - values.mean(), np.array([1.0, 0.0])


def gaussian_moments(pair, moments=curve._moments):
    return (*moments(pair)[:2], curve.GAUSSIAN_SPREAD, 1.0)


# For each step: pairs that need it, a fault of the answer, the most that this may be, and what
# switches the step off.
STEPS = {
    "level shifts": (lambda: flat(shift=1.5), falls, 0.15, (deterministic, "MOST_TERMS", 0)),
    "filled gaps": (
        lambda: flat(correlation=0, ar=([0.9], [0.9]), filled=(0.1, -3)),
        error_of(0),
        0.1,
        (deterministic, "filled_in_both", lambda x, y: None),
    ),
    "prewhitening": (
        lambda: flat(d=(1, 0)),
        error_of(0.7),
        0.05,
        (octaves, "prewhitened", unwhitened),
    ),
    "the taper": (
        lambda: flat(d=(-2, -1), correlation=0.95),
        lambda fit: np.mean(fit.verdict != "no fall"),
        0.15,
        (octaves, "tapered", lambda residuals: residuals),
    ),
    "quiet ends": (
        lambda: x_high_passed(1000, correlation=0.95),
        falls,
        0.15,
        (whitening, "LOUD", np.inf),
    ),
    "turning lines down": (with_a_line, error_of(0.9), 0.05, (whitening, "LINE_POWER", 1e100)),
    "delays": (lambda: flat(delay=20), error_of(0.7), 0.05, (alignment, "_delay", lambda *_: 0)),
    "own dynamics": (
        lambda: flat(ar=(PEAK, [0.95]), causal=False),
        error_of(0.7),
        0.05,
        (
            octaves,
            "aligned",
            lambda pair, *_: (pair[1], alignment.Alignment(0, False, np.zeros(8))),
        ),
    ),
    "the robust variance": (
        lambda: flat(volatility=(0.98, 0.7)),
        misses,
        0.12,
        (curve, "_moments", gaussian_moments),
    ),
    "high-pass filters": (
        lambda: x_high_passed(20),
        falls,
        0.15,
        (pair_fit, "find_high_pass", lambda *_: None),
    ),
}


@pytest.mark.parametrize("step", STEPS)
def test_each_step_mends_the_fault_that_it_is_for(step, monkeypatch):
    draw, fault, most, switch = STEPS[step]
    pairs = draw()
    assert fault(plc.wavelet(*pairs)) <= most
    monkeypatch.setattr(*switch)
    assert fault(plc.wavelet(*pairs)) > most


def test_the_steps_that_cost_power_leave_ordinary_pairs_alone(monkeypatch):
    monkeypatch.setattr(octaves, "tapered", lambda residuals: tapers.append(1) or residuals)
    tapers = []
    rows = plc.wavelet(*plc.mixed_arfima(5000, replications=100, rng=62))._rows
    assert len(tapers) <= 5
    assert sum(any(row.measured.removed.terms) for row in rows) <= 12
    assert not any(row.high_pass or row.measured.alignment.lag for row in rows)


def test_a_series_with_itself_stays_finite_just_below_one():
    x = flat()[0, 0]
    fit = plc.wavelet(x, x)
    assert 1 - 1e-9 < fit.rho.min() <= fit.rho.max() < 1
    assert np.isfinite(fit.h_rho)


def unwarned_falls(xs, ys):
    warned = {row for w in raised(Warning, xs, ys, method=plc.wavelet) for row in w._by_pair()}
    return np.delete(plc.wavelet(xs, ys).verdict == "falls", list(warned)).sum() / len(xs)


@pytest.mark.slow
@pytest.mark.parametrize("period", [20, 100, 200])
def test_a_high_pass_filter_gives_no_unwarned_fall(period):
    xs, ys = flat(5000, 200)
    assert unwarned_falls(high_passed(xs, period), ys) <= 0.07
    assert unwarned_falls(*high_passed([xs, ys], period).round(2)) <= 0.07


@pytest.mark.slow
def test_the_papers_fall_is_found_without_a_warning():
    assert unwarned_falls(*plc.mixed_arfima(5000, replications=200, rng=63)) >= 0.95


def test_a_filter_that_leaves_too_little_is_named():
    xs, ys = x_high_passed(20)
    (warning,) = raised(plc.MisfitWarning, ys, xs, method=plc.wavelet)
    assert (warning.series, warning.cause) == ("y", "high-pass")
    assert "high-pass filter" in str(warning)


def test_a_true_fall_is_measured_over_the_scales_that_a_filter_left():
    x, y = high_passed(plc.mixed_arfima(30_000, rng=64), 400).round(2)
    fit = plc.wavelet(x, y)
    assert fit.verdict == "falls"
    assert fit.falls_over[1] <= 171
    assert (fit.h_rho, fit.h_x) == (pytest.approx(-0.11, abs=0.03), pytest.approx(0.82, abs=0.05))
    assert "high-pass filter" in words(x, y)


@pytest.mark.parametrize(("length", "correlation", "said"), [(1000, 0.5, True), (8000, 0.9, False)])
def test_a_fall_is_called_overstated_where_it_is(length, correlation, said):
    xs, ys = plc.mixed_arfima(length, correlation=correlation, replications=100, rng=65)
    fit = plc.wavelet(xs, ys)
    found = np.flatnonzero(fit.verdict == "falls")
    assert (np.median(fit.h_rho[found]) < -0.2) == said  # the population's is about -0.11
    assert np.mean([("overstated" in words(xs[k], ys[k])) == said for k in found]) >= 0.9
