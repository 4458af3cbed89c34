import numpy as np
import pytest
from scipy import signal, stats

import plcoherency as plc
from plcoherency.processes.flat_coherency import _recurrence

WHITE = {"length": 4000, "d": (0, 0), "replications": 50, "rng": 1}


@pytest.mark.parametrize("causal", [True, False])
def test_spectra_and_coherency_are_scipys(causal):
    x, y = plc.flat_coherency(**WHITE, ar=([0.5, -0.3], []), ma=([], [0.6]), causal=causal, delay=2)
    (f, own_x), (_, own_y), (_, cross) = (
        signal.csd(a, b, nperseg=128, detrend=False) for a, b in ((x, x), (y, y), (x, y))
    )
    omega = 2 * np.pi * f
    gain_x, gain_y = signal.freqz(1, [1, -0.5, 0.3], omega)[1], signal.freqz([1, 0.6], 1, omega)[1]
    gain_x, gain_y = (gain_x, gain_y) if causal else np.abs([gain_x, gain_y])
    shared = 0.7 * gain_x.conj() * gain_y * np.exp(-2j * omega)
    for found, expected in ((own_x, abs(gain_x) ** 2), (own_y, abs(gain_y) ** 2), (cross, shared)):
        np.testing.assert_allclose(found.mean(axis=0)[1:-1] / 2, expected[1:-1], rtol=0.1)


def test_a_memory_of_one_is_a_random_walk():
    steps = np.diff(plc.flat_coherency(1000, d=(1, 1), rng=2))
    shocks = np.array(plc.flat_coherency(1000, d=(0, 0), rng=2))
    np.testing.assert_allclose(steps, shocks[:, 1:], atol=1e-9)


@pytest.mark.parametrize(
    ("innovations", "kurtosis", "clusters"),
    [
        ({"student_df": 10}, 4, False),
        ({"garch": (0.1, 0.8)}, 3 * 0.19 / 0.17, True),
        ({"volatility": (0.9, 0.3)}, 3 * np.exp(0.36), True),
    ],
)
def test_innovations_have_their_textbook_moments(innovations, kurtosis, clusters):
    x = plc.flat_coherency(**WHITE, **innovations)[0].ravel()
    assert x.var() == pytest.approx(1, abs=0.03)
    assert stats.kurtosis(x, fisher=False) == pytest.approx(kurtosis, rel=0.05)
    assert (np.corrcoef(x[1:] ** 2, x[:-1] ** 2)[0, 1] > 0.05) == clusters


def test_the_recurrence_is_the_plain_loop():
    factor, term = np.random.default_rng(3).uniform(0.5, 1, (2, 500))
    value, expected = 0, []
    for t in range(1000):
        expected.append(value := factor[t % 500] * value + term[t % 500])
    np.testing.assert_allclose(_recurrence(factor, term), expected[500:])


def test_added_noise_has_its_own_correlation():
    x, y = plc.flat_coherency(**WHITE | {"d": (0.01, 0.01)}, noise=2, noise_correlation=-0.5)
    assert np.mean(x * y) == pytest.approx(0.7 - 2, abs=0.05)


def test_what_befalls_a_record_is_added_to_the_same_noise():
    def pair(**options):
        return np.array(plc.flat_coherency(1001, rng=4, **options))

    plain, u = pair(), np.linspace(-1, 1, 1001)
    np.testing.assert_allclose(pair(trend=(2, 3)) - plain, [2 * u + 3 * u**2, 0 * u], atol=1e-12)
    jumps = np.diff(pair(shift=1.5) - plain).round(9)
    assert jumps[jumps != 0].tolist() == [1.5]
    wave = (pair(cycle=(2, 13)) - plain)[0]
    assert np.abs(np.fft.rfft(wave))[77] == pytest.approx(1001)
    filled = pair(filled=(0.2, -9))
    assert np.mean(filled == -9) == pytest.approx(0.2, abs=0.04)
    assert ((filled == -9).all(axis=0) | (filled == plain).all(axis=0)).all()
    halves = pair(interpolated=2)
    np.testing.assert_allclose(halves[:, 1::2], (plain[:, :-1:2] + plain[:, 2::2]) / 2)


def test_the_exact_power_law_has_scipys_spectra_and_coherency():
    x, y = plc.power_law_coherency(4000, -0.3, 0.2, -0.8, replications=100, rng=5)
    (f, own_x), (_, own_y), (_, cross) = (
        signal.csd(a, b, nperseg=128, detrend=False) for a, b in ((x, x), (y, y), (x, y))
    )
    sine = np.sin(np.pi * f[3:-1])
    own_x, own_y, cross = (each.mean(axis=0)[3:-1] / 2 for each in (own_x, own_y, cross))
    np.testing.assert_allclose([own_x, own_y], [(2 * sine) ** -0.4] * 2, rtol=0.06)
    np.testing.assert_allclose(cross / np.sqrt(own_x * own_y), -0.8 * sine**0.6, atol=0.04)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"ar": (0.5, 0.3)}, "a list of numbers for x and one for y"),
        ({"ma": ([0.5],)}, "a list of numbers for x and one for y"),
        ({"ar": ([1], [])}, "unit circle"),
        ({"garch": (0.2, 0.8)}, "sum to less than 1"),
        ({"volatility": (1, 0.5)}, "persistence"),
        ({"filled": (1.5, 0)}, "share that is filled"),
        ({"cycle": (1, 0)}, "cycle"),
        ({"interpolated": 100}, "interpolated"),
        ({"d": (0, 0.4), "noise": 1}, "must be positive"),
    ],
)
def test_bad_parameters_name_the_cause(arguments, cause):
    with pytest.raises(plc.SettingError, match=cause):
        plc.flat_coherency(100, **arguments)
