import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import optimize, signal

import plcoherency as plc
from plcoherency._simulation.arfima import Model, checked_model
from plcoherency._spectral.whittle import calibration, null
from plcoherency._spectral.whittle import likelihood as lk
from plcoherency._spectral.whittle.optimiser import minimise
from plcoherency._spectral.whittle.search import Search
from plcstudy.further import population

X, Y = plc.mixed_arfima(5000, d=(0.45, 0.1, 0.2, 0.35), rng=21)
THETA = np.array([0.3, 0.1, 0.1, 0.25, 0.2, -0.1, 0.4, -0.6, 0.7, 0.3, -0.2, 0.1, 0.3])
NULL = (0.4, 0.4, 0.4, 0.4)


def evaluate(theta, bands):
    width = 4 * bands.shape[1]
    residuals, jacobian = np.empty((1, width)), np.empty((len(theta), width))
    cost = lk.evaluate(theta, bands, np.empty((3, width // 4)), residuals, jacobian)
    return cost, -jacobian @ residuals[0]


@pytest.fixture(scope="module")
def search():
    return plc.whittle(X, Y)._rows[0].search


def test_cost_is_whittles_likelihood_in_matrix_form():
    omega = np.linspace(0.01, 3, 40)
    z = np.random.default_rng(0).standard_normal((40, 4)).view(complex)
    cross, own = z[:, 0] * z[:, 1].conj(), np.abs(z.T) ** 2
    bands = np.array([omega**0, np.log(2 * np.sin(omega / 2)), omega, *own, cross.real, cross.imag])
    g1, g4, d2, d3, level_x, level_y, odds_x, odds_y, r = THETA[:9]
    v2, v3 = np.exp([level_x, level_y]) / (1 + np.exp([odds_x, odds_y]))
    covariance = np.diag([v2 * np.exp(odds_x), v2, v3, v3 * np.exp(odds_y)])
    covariance[1, 2] = covariance[2, 1] = r * np.sqrt(v2 * v3)
    spectra = Model((d2 + g1, d2, d3, d3 + g4), covariance).spectra(omega).transpose(2, 0, 1)
    gain = 1 / (1 - np.outer(np.exp(-1j * omega), THETA[9:11]))
    filtered = gain[:, :, None] * spectra * gain[:, None].conj() + np.diag(THETA[11:])
    shared = filtered + 0.3 * np.array([[1, np.sign(r)], [np.sign(r), 1]])
    for theta, f in ((THETA[:9], spectra), (THETA, filtered), (np.append(THETA, 0.3), shared)):
        quadratic = np.einsum("wa,wab,wb->", z.conj(), np.linalg.inv(f), z).real
        assert evaluate(theta, bands)[0] == pytest.approx(np.linalg.slogdet(f)[1].sum() + quadratic)


@pytest.mark.parametrize("size", [9, 13, 14])
def test_analytic_gradient_matches_differences(search, size):
    theta = np.append(THETA, 0.3)[:size]
    steps = 1e-6 * np.eye(size)
    costs = np.array([[evaluate(theta + s * e, search.bands)[0] for e in steps] for s in (1, -1)])
    np.testing.assert_allclose(evaluate(theta, search.bands)[1], (costs[0] - costs[1]) / 2e-6, 1e-5)


def test_scipy_finds_no_better_optimum_and_the_same_interval(search):
    bounds = optimize.Bounds(search._low[:9], search._high[:9])

    def best(start, constraints=()):
        def scaled(theta):
            return tuple(part / 1000 for part in evaluate(theta, search.bands))

        options = {"jac": True, "method": "SLSQP", "bounds": bounds, "tol": 1e-12}
        return 1000 * optimize.minimize(scaled, start, constraints=constraints, **options).fun

    assert best(THETA[:9]) == pytest.approx(search.free.cost, abs=1e-3)
    for limit in plc.whittle(X, Y).confidence_interval():
        held = optimize.LinearConstraint([1, 1, *[0] * 7], -2 * limit, -2 * limit)
        assert 2 * (best(search.free.theta, held) - search.free.cost) == pytest.approx(
            3.84, abs=0.1
        )


def test_whittle_converges_where_d_and_variances_are_unequal():
    covariance = [[0.25, 0, 0, 0], [0, 1, -1.8, 0], [0, -1.8, 4, 0], [0, 0, 0, 9]]
    sample = plc.mixed_arfima(2**19, (0.45, 0.1, 0.2, 0.4), covariance=covariance, rng=2)
    fit, truth = plc.whittle(*sample), sample.truth
    np.testing.assert_allclose(
        [fit.h_x, fit.h_y, fit.h_rho], [truth.h_x, truth.h_y, truth.h_rho], atol=0.03
    )


@pytest.mark.slow
def test_size_power_and_coverage():
    null = plc.whittle(*plc.mixed_arfima(2000, NULL, replications=600, rng=3))
    assert 0.02 <= np.mean(null.p_value <= 0.05) <= 0.08
    assert (null.h_rho[null.p_value > 0.05] == 0).all()
    assert null.misfit[null.p_value > 0.05].mean() < 0.03
    fit = plc.whittle(*plc.mixed_arfima(5000, replications=400, rng=4))
    lower, upper = fit.confidence_interval()
    assert np.mean(fit.p_value <= 0.05) >= 0.95
    assert 0.92 <= np.mean((lower <= -0.2) & (upper >= -0.2)) <= 0.98
    assert np.mean((fit.h_rho + 0.2) ** 2) <= 0.0025


@pytest.mark.parametrize("correlation", [0.1, 0.9])
@pytest.mark.parametrize("short_run", [False, True])
def test_intervals_nest_and_hold_the_estimate(correlation, short_run):
    sample = plc.mixed_arfima(500, correlation=correlation, replications=60, rng=5)
    fit = plc.whittle(*sample, short_run=short_run)
    (low, high), (lower, higher) = fit.confidence_interval(0.8), fit.confidence_interval(0.99)
    assert (np.diff([lower, low, fit.h_rho, high, higher, 0 * low], axis=0) >= -1e-9).all()


@pytest.mark.parametrize("disturbance", [{"ar": (-0.3, -0.3)}, {"noise": 2}, {"delay": 3}])
def test_a_misled_fit_warns_and_short_run_terms_mend_it(disturbance):
    sample = plc.disturbed_arfima(50_000, rng=6, **disturbance)
    with pytest.warns(plc.MisfitWarning, match="short_run=True"):
        plc.whittle(*sample)
    mended = plc.whittle(*sample, short_run=True)
    lower, upper = mended.confidence_interval(0.99)
    assert lower < -0.2 < upper < 0
    assert (mended._rows[0].misfit, mended.delay) == (False, disturbance.get("delay", 0))


@pytest.mark.parametrize("sign", [1, -1])
def test_noise_shared_by_both_series_is_a_misfit(sign):
    covariance = [[1, 0, 0, 0.9], [0, 9, 8.1, 0], [0, 8.1, 9, 0], [0.9, 0, 0, 1]]
    xs, ys = plc.mixed_arfima(
        20_000, (0.4, 0, 0, 0.4), covariance=covariance, replications=30, rng=7
    )
    assert plc.whittle(xs, sign * ys, short_run=True).misfit.mean() >= 0.8


def test_non_convergence_is_reported(monkeypatch):
    monkeypatch.setattr(
        "plcoherency._spectral.whittle.search.minimise", lambda *given: (minimise(*given)[0], False)
    )
    with pytest.warns(plc.ConvergenceWarning):
        fit = plc.whittle(X, Y)
    assert fit.converged is False
    assert "not converged" in repr(fit)


@pytest.mark.slow
def test_the_calibration_table_is_what_the_code_simulates():
    statistics = calibration.null_statistics(False, 4096, 0.5, calibration.DRAWS)
    stored = null._table()[0, null.LENGTHS.index(4096), 2]
    np.testing.assert_allclose(np.quantile(statistics, 1 - np.array(null.TAILS)), stored, atol=0.05)


def test_p_values_fall_steadily():
    distribution, ratios = null.NullDistribution(3000, 0.4, False), np.linspace(0, 40, 200)
    values = [distribution.p_value(ratio) for ratio in ratios]
    assert values[0] == 1
    assert (np.diff(values) < 0).all()
    np.testing.assert_allclose([distribution.critical_value(p) for p in values[1:]], ratios[1:])


def test_perfect_coherency_needs_no_search(monkeypatch):
    monkeypatch.delattr(Search, "_start")
    fit = plc.whittle(X, -2 * X)
    assert (fit.h_rho, fit.p_value, fit.confidence_interval()) == (0, 1, (0, 0))


def test_ape_is_its_formula_on_scipys_periodogram():
    def exponent(a, b):
        spectrum = signal.csd(a, b, window="boxcar", nperseg=len(a))[1][1:]
        return 1 - np.log(abs(spectrum[:150].sum()) / abs(spectrum[:300].sum())) / (2 * np.log(0.5))

    fit = plc.ape(X, Y, bandwidth=300)
    expected = [exponent(X, X), exponent(Y, Y), exponent(X, Y)]
    np.testing.assert_allclose([fit.h_x, fit.h_y, fit.h_xy], expected)


def test_squared_coherency_follows_the_closed_form():
    found = plc.squared_coherency(*plc.mixed_arfima(2**18, rng=7), smoothing=2000)
    exact = (0.9 / (1 + (2 * np.sin(found.frequencies / 2)) ** -0.4)) ** 2
    np.testing.assert_allclose(found.values, exact, atol=0.02)
    np.testing.assert_allclose(
        population.squared_coherency(checked_model(), found.frequencies), exact
    )
    assert found.plot(Figure()).axes[0].get_yscale() == "log"


@pytest.mark.parametrize("function", [plc.whittle, plc.ape, plc.squared_coherency])
def test_spectral_methods_refuse_what_they_cannot_use(function):
    with pytest.raises(plc.SettingError, match="too short"):
        function(X[:10], Y[:10])
    with pytest.raises(plc.DataError, match="no residual"):
        function(np.tile([0.1, 0.7], 2500), Y)
