"""The wavelet test: its level and power, its verdicts, and its intervals."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy import signal, stats

import plcoherency as plc
from plcoherency._core.sharing import sharing_fits
from plcoherency._spectral.wavelet import verdict
from plcoherency._spectral.wavelet.whitening import prewhitened
from support import outside_file

PEAK = [1.874, -0.941]  # a resonance with a period of 24 steps


def with_coherency(of_period, length=5000, replications=40):
    """Long-memory pairs whose coherency is a given function of the period."""
    noise = np.fft.rfft(np.random.default_rng(1).standard_normal((2, replications, 2 * length)))
    period = 2 * length / np.arange(length + 1).clip(1)
    noise[1] = of_period(period) * noise[0] + np.sqrt(1 - of_period(period) ** 2) * noise[1]
    return np.fft.irfft(noise * period**0.4)[..., :length]


@pytest.mark.slow
@pytest.mark.parametrize(
    "null",
    [
        {"d": (1, 0), "correlation": -0.9},
        {"d": (0.45, -0.45), "correlation": 0.95},
        {"ar": (PEAK, []), "correlation": 0.9},
        {"ar": (PEAK, [0.95]), "causal": False, "delay": 3},
        {"volatility": (0.98, 0.7)},
        {"student_df": 4},
    ],
)
def test_a_flat_coherency_is_measured_and_not_called_a_fall(null):
    fit = plc.wavelet(*plc.flat_coherency(2003, replications=400, rng=1, **null))
    assert np.mean(fit.p_value <= 0.05) <= 0.07
    assert np.mean(fit.verdict == "no fall") >= 0.9
    lower, upper = np.array(fit.rho_interval())[..., :-1]
    truth = null.get("correlation", 0.7)
    assert 0.92 <= np.mean((lower <= truth) & (truth <= upper)) <= 0.98


@pytest.mark.slow
@pytest.mark.parametrize(
    ("process", "power"),
    [({}, 0.95), ({"delay": 3, "ar": (0.5, 0.3)}, 0.95), ({"correlation": -0.5}, 0.4)],
)
def test_the_papers_process_falls(process, power):
    fit = plc.wavelet(*plc.disturbed_arfima(5000, replications=150, rng=2, **process))
    assert np.mean(fit.verdict == "falls") >= power
    assert -0.2 < fit.h_rho.mean() < -0.1


@pytest.mark.slow
@pytest.mark.parametrize("null", [{}, {"d": (1, 1)}, {"volatility": (0.98, 0.7)}])
def test_independent_series_are_unrelated(null):
    with pytest.warns(plc.WeakCorrelationWarning, match="told from zero"):
        fit = plc.wavelet(*plc.flat_coherency(1000, correlation=0, replications=200, rng=3, **null))
    assert np.mean(fit.verdict == "unrelated") >= 0.9


def test_two_unrelated_extremes_are_not_aligned_into_a_correlation():
    noises = np.random.default_rng(3).standard_t(2, (2, 200, 1000))
    assert np.mean(plc.wavelet(*noises).verdict == "unrelated") >= 0.9


@pytest.mark.parametrize(
    ("of_period", "expected", "words"),
    [
        (lambda p: np.where(p > 16, 0.8, 0.3), "rises", "rises in strength"),
        (lambda p: 0.6 + 0 * p, "no fall", "could have been missed"),
        (lambda p: np.where(p > 64, 0.2, 0.8), "falls", "this sample only"),
        (lambda p: np.where((p > 8) & (p < 32), 0.3, 0.8), "irregular", "dips"),
        (lambda p: np.where(p > 16, -0.5, 0.5), "irregular", "changes sign"),
        (lambda p: 0 * p, "unrelated", "told from zero"),
    ],
)
def test_each_shape_gets_its_verdict(of_period, expected, words):
    xs, ys = with_coherency(of_period)
    fit = plc.wavelet(xs, ys)
    assert np.mean(fit.verdict == expected) >= 0.85
    np.testing.assert_array_equal(np.isfinite(fit.falls_over).all(1), fit.verdict == "falls")
    row = np.argmax(fit.verdict == expected)
    one = plc.wavelet(xs[row], ys[row])
    assert (type(one.verdict), one.p_value) == (str, fit.p_value[row])
    assert words in " ".join(repr(one).split())


def test_an_irregular_pair_warns():
    xs, ys = with_coherency(lambda p: np.where(p > 16, -0.5, 0.5), replications=1)
    with pytest.warns(plc.WeakCorrelationWarning, match="changes sign"):
        plc.wavelet(xs[0], ys[0])


def test_a_fall_is_placed_where_it_happens():
    def of_period(period):
        return np.interp(np.log2(period), [5, 7], [0.9, 0.3])

    first, last = np.median(plc.wavelet(*with_coherency(of_period, 20_000)).falls_over, axis=0)
    assert 11 <= first <= 43
    assert 171 <= last <= 683


@pytest.mark.slow
def test_the_detectable_fall_is_found_four_times_in_five():
    flat = plc.wavelet(*with_coherency(lambda p: 0.6 + 0 * p))
    size, ends = np.median(flat.detectable_fall), np.log2(flat.scales[[0, -1]])
    # Steady on the artanh scale, with the same weighted mean as the flat curve.
    top = np.arctanh(0.6 + size / 9)
    heights = [top, np.arctanh(np.tanh(top) - size)]
    pairs = with_coherency(lambda p: np.tanh(np.interp(np.log2(p), ends, heights)), 5000, 200)
    assert 0.7 <= np.mean(plc.wavelet(*pairs).verdict == "falls") <= 0.9


def test_rho_is_the_correlation_of_scipys_band_passed_series():
    x, y = plc.mixed_arfima(2**16, correlation=-0.9, rng=4)
    fit = plc.wavelet(x, y)
    for octave in range(1, 5):
        edges = [2.0 ** -(octave + 1), 2.0**-octave]
        passed = signal.sosfiltfilt(signal.butter(12, edges, "bandpass", output="sos"), [x, y])
        assert fit.rho[octave] == pytest.approx(np.corrcoef(passed)[0, 1], abs=0.012)


def test_exponents_of_pure_power_laws():
    fit = plc.wavelet(*plc.flat_coherency(20_000, d=(1, 0.2), replications=20, rng=5))
    found = [fit.h_x.mean(), fit.h_y.mean(), fit.h_rho.mean()]
    np.testing.assert_allclose(found, [1.5, 0.7, 0], atol=0.015)


def test_intervals_nest_and_are_nan_where_stretches_are_few():
    fit = plc.wavelet(*plc.mixed_arfima(3000, rng=6))
    (low, high), (lower, higher) = fit.rho_interval(0.8), fit.rho_interval(0.99)
    assert (np.diff([lower, low, fit.rho, high, higher], axis=0)[:, :-1] > 0).all()
    assert np.isnan([low[-1], high[-1]]).all()
    with pytest.raises(plc.SettingError, match="level"):
        fit.rho_interval(95)
    assert "rho" in fit.plot(figure=Figure()).axes[0].get_ylabel()


@pytest.mark.parametrize("length", [64, 79, 80, 127, 257])
def test_short_series_keep_the_level(length):
    fit = plc.wavelet(*plc.flat_coherency(length, replications=300, rng=7))
    assert np.isfinite([fit.h_rho, fit.p_value, fit.detectable_fall]).all()
    assert np.mean(fit.p_value <= 0.05) <= 0.07


def test_wavelet_refuses_what_it_cannot_use():
    x, y = plc.mixed_arfima(1000, rng=8)
    with pytest.raises(plc.SettingError, match="at least 64"):
        plc.wavelet(x[:63], y[:63])
    with pytest.raises(plc.DataError, match="y leaves no residual"):
        plc.wavelet(x, np.tile([0.1, 0.7], 500))
    assert plc.wavelet(np.empty((0, 100)), np.empty((0, 100))).rho.shape == (0, 3)


def test_prewhitening_finds_the_filter_and_applies_it():
    x, _ = plc.flat_coherency(50_000, d=(0, 0), ar=(PEAK, []), rng=9)
    residuals, weights = prewhitened(x)
    np.testing.assert_allclose(weights[:4], [1, -PEAK[0], -PEAK[1], 0], atol=0.03)
    filtered = np.convolve(x, weights, "valid")
    np.testing.assert_allclose(residuals, filtered - filtered.mean(), atol=1e-9)


@pytest.mark.parametrize(("true", "count"), [(0.1, 10), (0.3, 40), (1.5, 10)])
def test_the_moments_of_the_modulus_match_a_simulation(true, count):
    a, b = np.random.default_rng(10).standard_normal((2, 20_000, 2 * count)).view(complex)
    b = np.tanh(true) * a + b / np.cosh(true)
    norms = np.linalg.norm(a, axis=1) * np.linalg.norm(b, axis=1)
    moduli, noise = np.arctanh(np.abs((a * b.conj()).sum(axis=1)) / norms), 0.5 / (count - 1)
    mean, _, spread = verdict._modulus_moments(true, noise)
    assert mean == pytest.approx(moduli.mean(), abs=0.01)
    assert spread * noise == pytest.approx(moduli.var(), rel=0.08)


def test_the_p_value_is_a_close_bound_on_scipys_normal_maximum():
    contrasts = np.linalg.cholesky(0.7 ** np.abs(np.subtract.outer(range(5), range(5))))
    exact = 1 - stats.multivariate_normal(cov=contrasts @ contrasts.T).cdf(np.full(5, 2.2))
    assert exact <= verdict._tail(2.2, contrasts) <= 1.15 * exact


def without_cycles(values, periods):
    angles = 2 * np.pi * np.arange(len(values))[:, None] / periods
    design = np.column_stack([np.ones(len(values)), np.sin(angles), np.cos(angles)])
    return (values - design @ np.linalg.lstsq(design, values, rcond=None)[0]).T


HOURLY = np.concatenate([24 / np.arange(1, 4), 8766 / np.arange(1, 4)])
REAL = [
    ("irish_wind_shannon_dublin.csv", np.sqrt, 365.25 / np.arange(1, 4), "falls"),
    ("jfk_lga_temperature.csv", np.asarray, HOURLY, "rises"),
    ("jfk_temperature_humidity.csv", np.asarray, HOURLY, "irregular"),
]


def assert_verdict_and_level(pair, expected):
    """Flat pairs with the spectra of this one must keep the test's level."""
    assert plc.wavelet(*pair).verdict == expected
    length = pair.shape[1]
    gains = np.sqrt(signal.convolve(np.abs(np.fft.rfft(pair)) ** 2, np.ones((1, 15)), "same"))
    noises = plc.flat_coherency(length, d=(0, 0), replications=200, rng=11)
    flat = plc.wavelet(*np.fft.irfft(np.fft.rfft(noises) * gains[:, None], length))
    assert np.mean(flat.p_value <= 0.05) <= 0.07


@pytest.mark.slow
@pytest.mark.parametrize(
    ("coherencies", "expected"),
    [([0.65, 0.85, 0.4], "falls"), ([0.05, 0.9, 0.97], "rises"), ([-0.5, 0, 0.5], "irregular")],
)
def test_pairs_like_the_weather_and_flat_pairs_with_their_spectra(coherencies, expected):
    pair = with_coherency(lambda p: np.interp(np.log2(p), [2, 4, 8], coherencies), 6500, 1)[:, 0]
    pair = [
        signal.lfilter([1], np.r_[1, -np.array(ar)], v)
        for ar, v in zip(([0.5], [0.6]), pair, strict=True)
    ]
    season = 5 * np.sin(2 * np.pi * np.arange(6500) / 24)
    assert_verdict_and_level(without_cycles(np.transpose(pair + season), HOURLY[:3]), expected)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "transform", "periods", "expected"), REAL)
def test_real_pairs_and_flat_pairs_with_their_spectra(name, transform, periods, expected):
    values = pd.read_csv(outside_file(name)).iloc[:, 1:].to_numpy()
    assert_verdict_and_level(without_cycles(transform(values), periods), expected)


@pytest.mark.parametrize("short_run", [False, True])
def test_whittle_warns_of_every_decay_that_the_coherency_does_not_show(short_run):
    sample = plc.flat_coherency(3000, (0.3, 0.3), ar=([-0.1], [-0.1]), replications=100, rng=12)
    with pytest.warns(plc.MisfitWarning) as caught:
        fit = plc.whittle(*sample, short_run=short_run)
    assert "unsupported decay" in [each.message.cause for each in caught]
    unwarned = (fit.p_value <= 0.05) & ~fit.misfit
    assert (plc.wavelet(*sample).verdict[unwarned] == "falls").all()
    assert unwarned.mean() <= 0.05


def test_a_shared_fit_is_made_once_and_for_the_same_series_only():
    x, y = plc.mixed_arfima(500, rng=1)
    pairs = [(x, y), (y, x), (x, 2 * y), (x, y[::-1]), (x[1:], y[1:])]
    with sharing_fits():
        first, again = ([plc.wavelet(*pair)._rows[0] for pair in pairs] for _ in range(2))
    assert list(map(id, first)) == list(map(id, again))
    assert len(set(map(id, first))) == len(pairs)
    alone = plc.wavelet(x, y)._rows[0]
    assert alone is not first[0]
    assert alone.judgement == first[0].judgement
