import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import plcoherency as plc
from plcoherency._scaling import intervals
from plcoherency._simulation.arfima import Model
from plcstudy.further.population import correlation, population_moments

X, Y = plc.mixed_arfima(2000, rng=21)


def draw(d, tails, seed, length=1000, pairs=300):
    """Pairs with one memory, whose correlation is 0.7 at every scale."""
    generator, lags = np.random.default_rng(seed), np.arange(1, length)
    e = generator.standard_t(tails, (2, pairs, 2 * length))
    e[1] = 0.7 * e[0] + np.sqrt(1 - 0.7**2) * e[1]
    weights = np.r_[1, np.cumprod((lags - 1 + d) / lags)]
    return np.fft.irfft(np.fft.rfft(e) * np.fft.rfft(weights, 2 * length))[..., length:]


@pytest.mark.parametrize(
    ("method", "options", "d"),
    [
        (plc.dcca, {}, 0.45),
        (plc.dcca, {"overlap": True, "order": 2}, 0.45),
        (plc.dcca, {"order": 0}, 0),
        (plc.dmca, {}, 0.45),
        (plc.dmca, {"window": "backward"}, 0),
    ],
)
def test_intervals_cover_with_long_memory_and_heavy_tails(method, options, d):
    lower, upper = method(*draw(d, 4, seed=22), [5, 15, 49], **options).rho_interval()
    given = np.isfinite(lower)
    assert given.mean() > 0.97
    assert 0.92 <= ((lower < 0.7) & (upper > 0.7))[given].mean() <= 0.98


@pytest.mark.parametrize("method", [plc.dcca, plc.dmca])
def test_intervals_cover_when_both_series_share_a_clustered_volatility(method):
    xs, ys = plc.flat_coherency(1000, (0, 0), 0.7, volatility=(0.99, 1), replications=400, rng=24)
    lower, upper = method(xs, ys, [5, 15]).rho_interval()
    assert 0.92 <= ((lower < 0.7) & (upper > 0.7)).mean() <= 0.98


def test_intervals_cover_a_correlation_that_falls():
    covariance = ((1, 0, 0, 0), (0, 1, 0.9, 0), (0, 0.9, 1, 0), (0, 0, 0, 1))
    scales = [5, 21, 45]
    truth = correlation(
        population_moments(Model((0.4, 0.2, 0.2, 0.4), covariance), "dmca", scales, {})
    )
    xs, ys = plc.mixed_arfima(1000, replications=400, rng=23)
    lower, upper = plc.dmca(xs, ys, scales).rho_interval(0.8)
    assert 0.75 <= ((lower < truth) & (truth < upper)).mean() <= 0.87


def test_the_interval_is_a_plain_jackknife_of_the_residuals():
    rx, ry = (p[3:-3] - np.convolve(p, np.ones(7) / 7, "valid") for p in (X.cumsum(), Y.cumsum()))
    stretch = np.searchsorted(np.arange(1, 13) * len(rx) // 12, np.arange(len(rx)), "right")
    kept = [(rx[stretch != k], ry[stretch != k]) for k in range(12)]
    z = np.arctanh([a @ b / np.sqrt((a @ a) * (b @ b)) for a, b in kept])
    error = np.sqrt(11 * z.var() * (1 + 7 * 6 / len(X)))
    shares = np.bincount(stretch, rx**2 / (rx @ rx) + ry**2 / (ry @ ry)) / 2
    freedom = 1 / (shares**2).sum() - 1
    fit = plc.dmca(X, Y, [7, 9])
    expected = np.tanh(stats.t.interval(0.9, freedom, np.arctanh(fit.rho[0]), error))
    np.testing.assert_allclose(np.array(fit.rho_interval(0.9))[:, 0], expected, rtol=1e-9)


def test_long_scales_have_no_interval():
    fit = plc.dcca(X, Y)
    for limit in fit.rho_interval():
        np.testing.assert_array_equal(np.isnan(limit), fit.scales > len(X) / 20)


def test_no_interval_is_given_where_it_would_not_cover():
    own = plc.fit_scaling(
        "own", plc.checked_pair(X, Y), np.array([1, 2]), lambda *_: np.ones((3, 2))
    )
    fits = [own, plc.hxa(X, Y), plc.dcca(X, Y, order=0), plc.dmca(X, Y, window="forward")]
    assert all(np.isnan(fit.rho_interval()).all() for fit in fits)


def test_many_scales_share_their_errors_closely(monkeypatch):
    fit = plc.dmca(X, Y, range(3, 100, 2))
    exact = np.diff(fit.rho_interval(), axis=0)
    monkeypatch.setattr(intervals, "MOST_SCALES", 40)
    np.testing.assert_allclose(np.diff(fit.rho_interval(), axis=0), exact, rtol=0.05)


def test_a_batch_gives_each_pair_its_own_interval():
    xs, ys = (side.reshape(2, 2, -1) for side in (X, Y))
    together = np.array(plc.dmca(xs, ys).rho_interval())
    np.testing.assert_array_equal(together[:, 1, 0], plc.dmca(xs[1, 0], ys[1, 0]).rho_interval())


@pytest.mark.parametrize("sign", [1, -1])
def test_a_perfect_correlation_has_a_point_for_its_interval(sign):
    np.testing.assert_allclose(plc.dmca(X, sign * X).rho_interval(), sign, atol=1e-9)


def test_a_series_that_varies_in_one_stretch_has_no_interval():
    x = np.zeros(len(X))
    x[60:100] = X[:40]
    assert np.isnan(plc.dmca(x, Y).rho_interval()).all()


@pytest.mark.parametrize("level", [0, 1, 95, "0.9"])
def test_a_level_must_be_a_probability(level):
    with pytest.raises(plc.SettingError, match="level"):
        plc.dmca(X, Y).rho_interval(level)


@pytest.mark.parametrize(
    ("method", "drawn"), [(plc.dcca, True), (plc.dmca, True), (plc.hxa, False)]
)
def test_the_plot_shows_the_interval_where_there_is_one(method, drawn):
    figure = method(X, Y).plot(figure=Figure(), band=False)
    assert ("95% interval" in figure.axes[1].get_legend_handles_labels()[1]) == drawn
