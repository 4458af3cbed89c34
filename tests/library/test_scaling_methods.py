import warnings

import numpy as np
import pytest
from matplotlib.figure import Figure

import plcoherency as plc
import reference
from plcoherency._core import batches
from plcoherency._scaling.boxes import box_moments
from plcoherency._scaling.moving_windows import centred_moments
from plcoherency.methods import dcca, dmca

X, Y = plc.mixed_arfima(600, rng=11)
VARIANTS = [
    *[("dcca", {"order": k, "overlap": o}) for k in range(6) for o in (False, True)],
    *[("dmca", {"window": window}) for window in ("centred", "backward", "forward")],
    *[("hxa", {"overlap": overlap}) for overlap in (False, True)],
]


def slope(scales, values):
    return np.polyfit(np.log(scales), np.log(values), 1)[0]


@pytest.mark.parametrize("name", ["dcca", "dmca", "hxa"])
def test_defaults_match_the_papers_equations_as_loops(name):
    fit = getattr(plc, name)(X, Y)
    for curve, (a, b) in (("cov_xy", (X, Y)), ("var_x", (X, X)), ("var_y", (Y, Y))):
        loops = [reference.loop_covariance(name, a, b, scale) for scale in fit.scales]
        np.testing.assert_allclose(getattr(fit, curve), loops, rtol=1e-9)


def test_default_scales_are_the_papers_best():
    assert list(plc.dcca(X, Y).scales) == list(range(10, 121, 10))
    assert list(plc.dmca(X, Y).scales) == list(range(3, 22, 2))
    assert list(plc.hxa(X, Y).scales) == list(range(1, 21))


@pytest.mark.parametrize(("name", "options"), VARIANTS)
@pytest.mark.parametrize("seed", range(8))
def test_random_lengths_and_scales_match_brute_force(name, options, seed):
    rng = np.random.default_rng(seed)
    length = int(rng.integers(60, 700))
    x, y = plc.mixed_arfima(length, rng=rng)
    largest = {"dcca": length, "dmca": length - 1, "hxa": (length - 1) // 2}[name]
    if options.get("window") == "centred":
        candidates = np.arange(3, largest + 1, 2)
    else:
        grain = int(rng.choice([1, 1, 2, 7]))
        candidates = np.arange(grain, largest + 1, grain)
        candidates = candidates[candidates >= options.get("order", 0) + 2]
    scales = np.unique([*rng.choice(candidates, 6), candidates[0], candidates[-1]])
    fit = getattr(plc, name)(x, y, rng.permutation(scales), **options)
    cov, var_x, var_y, rho = reference.curves(name, x, y, scales, **options)
    np.testing.assert_allclose(fit.rho, rho, atol=1e-9)
    np.testing.assert_allclose([fit.var_x, fit.var_y], [var_x, var_y], rtol=1e-8)
    np.testing.assert_allclose(fit.cov_xy, cov, rtol=1e-6)


@pytest.mark.parametrize("order", range(4))
@pytest.mark.parametrize("overlap", [False, True])
def test_dccas_kernel_equals_its_plain_definition(order, overlap):
    scales = np.array([5, 10, 37, 120, 450, 600])
    plain = [dcca.plain_moments(X, Y, scale, overlap, order) for scale in scales]
    np.testing.assert_allclose(box_moments(X, Y, scales, overlap, order).T, plain, rtol=1e-8)


def test_dmcas_kernel_equals_its_plain_definition():
    sizes = np.array([3, 5, 23, 101, 599])
    plain = dmca.plain_moments(X, Y, sizes, position=0.5)
    np.testing.assert_allclose(centred_moments(X, Y, sizes), plain, rtol=1e-10)


def test_plain_dcca_adds_up_boxes_that_it_takes_a_few_at_a_time(monkeypatch):
    monkeypatch.setattr(batches, "BATCH_POINTS", 1000)
    exact = reference.dcca(X, Y, 70, overlap=True).astype(float)
    np.testing.assert_allclose(dcca.plain_moments(X, Y, 70, True, 1), exact, rtol=1e-10)


@pytest.mark.parametrize("batch_points", [100, 3 * 301])
@pytest.mark.parametrize(
    ("name", "options"),
    [
        *[("hxa", {"overlap": o, "detrend": d}) for o in (False, True) for d in (False, True)],
        ("dmca", {"window": "backward"}),
    ],
)
def test_pairs_worked_together_get_their_own_bits(name, options, batch_points, monkeypatch):
    monkeypatch.setattr(batches, "BATCH_POINTS", batch_points)
    xs, ys = plc.mixed_arfima(301, replications=7, rng=12)
    alone = [getattr(plc, name)(x, y, **options).rho for x, y in zip(xs, ys, strict=True)]
    np.testing.assert_array_equal(getattr(plc, name)(xs, ys, **options).rho, alone)


def test_exponents_are_ordinary_least_squares():
    for fit in (plc.dcca(X, Y), plc.dmca(X, Y), plc.hxa(X, Y, jackknife_from=None)):
        assert fit.h_rho == pytest.approx(slope(fit.scales, fit.rho**2) / 4)
        assert fit.h_x == pytest.approx(slope(fit.scales, fit.var_x) / 2)
        assert fit.h_xy == pytest.approx(slope(fit.scales, np.abs(fit.cov_xy)) / 2)


def test_jackknife_is_the_mean_of_nested_fits():
    nested = [plc.hxa(X, Y, range(1, top + 1), jackknife_from=None).h_rho for top in range(5, 21)]
    assert plc.hxa(X, Y).h_rho == pytest.approx(np.mean(nested))


def test_rho_keeps_its_sign():
    np.testing.assert_allclose(plc.dmca(X, -Y).rho, -plc.dmca(X, Y).rho)


def test_white_noise_dfa_matches_its_closed_form():
    noise = np.random.default_rng(1).standard_normal(400_000)
    s = np.array([4, 8, 16])
    expected = (s**2 - 4) / (15 * s) * s / (s - 1)
    np.testing.assert_allclose(plc.dcca(noise, noise, s).var_x, expected, rtol=0.02)


@pytest.fixture(scope="module", params=["H = 0.9", "random walk", "offset", "trend"])
def hard_pair(request):
    x, y = plc.mixed_arfima(10**6, rng=3)
    time = np.arange(len(x))
    return {
        "H = 0.9": (x, y),
        "random walk": (x.cumsum(), y.cumsum()),
        "offset": (x + 1e9, y - 1e12),
        "trend": (x + time, y - 0.01 * time),
    }[request.param]


@pytest.mark.slow
@pytest.mark.skipif(np.finfo(np.longdouble).eps > 1e-18, reason="no extended precision here")
@pytest.mark.parametrize(
    ("name", "scales", "options"),
    [
        # Each pair of scales spans a whole band, the worst case for cancellation.
        ("dcca", [3, 12, 13, 52, 12_500, 50_000, 50_001, 200_000], {}),
        ("dcca", [10, 20, 100_000, 200_000], {"order": 3}),
        ("dcca", [3, 12], {"overlap": True}),
        ("dmca", [3, 23, 101], {}),
        ("dmca", [2, 16], {"window": "backward"}),
        ("hxa", [1, 2, 20, 1000], {}),
        ("hxa", [1, 20], {"overlap": True}),
    ],
)
def test_rho_is_exact_on_a_million_hard_points(hard_pair, name, scales, options, monkeypatch):
    monkeypatch.delattr(dcca, "plain_moments")  # its kernel must manage alone
    rho = getattr(plc, name)(*hard_pair, scales, **options).rho
    exact = reference.curves(name, *hard_pair, scales, **options)[3]
    np.testing.assert_allclose(rho, exact, rtol=0, atol=1e-9)


def test_a_spike_that_no_box_sees_costs_no_digits():
    x = X.copy()
    x[120] = 1e9
    exact = reference.curves("dcca", x, Y, [10, 20, 30])[3]
    np.testing.assert_allclose(plc.dcca(x, Y, [10, 20, 30]).rho, exact, rtol=0, atol=1e-9)


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("dcca", {"scales": [2, 10]}, "too small"),
        ("dcca", {"scales": [4, 10], "order": 3}, "too small"),
        ("dmca", {"scales": [1, 3]}, "too small"),
        ("hxa", {"scales": [0, 5]}, "too small"),
        ("dcca", {"scales": [10, 601]}, "too large"),
        ("dmca", {"scales": [3, 601]}, "too large"),
        ("hxa", {"scales": [1, 300]}, "too large"),
        ("dcca", {"scales": [10, np.inf]}, "too large"),
        ("dcca", {"scales": [10, 20, 10]}, "repeated"),
        ("dmca", {"scales": [3, 4]}, "even"),
        ("dcca", {"scales": []}, "at least one"),
        ("dcca", {"scales": 10}, "must be a list"),
        ("dcca", {"scales": [10, 20.5]}, "whole numbers"),
        ("dcca", {"scales": range(10, 10**15)}, "limit"),
        ("dcca", {"order": -1}, "order"),
        ("dcca", {"overlap": "no"}, "True or False"),
        ("dmca", {"window": "left"}, "window"),
        ("hxa", {"scales": [1, 2, 3]}, "jackknife_from"),
        ("hxa", {"nan_policy": "drop"}, "nan_policy"),
    ],
)
def test_bad_settings_name_the_cause(name, options, cause):
    with pytest.raises(plc.SettingError, match=cause):
        getattr(plc, name)(X, Y, **options)


@pytest.mark.parametrize(
    ("name", "x", "options"),
    [
        ("dcca", 0.1 * np.arange(600), {"order": 2}),
        ("dcca", 0.1 * np.arange(600) ** 2, {"order": 3, "overlap": True}),
        ("dcca", np.repeat(X[:60], 10), {}),
        ("hxa", np.tile([0.1, 0.7], 300), {}),
    ],
)
def test_no_residual_is_an_error(name, x, options):
    with pytest.raises(plc.DataError, match="x leaves no residual"):
        getattr(plc, name)(x, Y, **options)


def test_weighted_dcca_is_a_weighted_line_through_the_same_curves():
    pair, scales = plc.mixed_arfima(2000, rng=3), np.array([10, 20, 30, 80, 400])
    usual, fit = plc.dcca(*pair, scales), plc.dcca(*pair, scales, weighted=True)
    np.testing.assert_array_equal(fit.rho, usual.rho)
    shares = np.log([2, 3**0.5, 2, (400 / 30) ** 0.5, 5])  # of log s: to each neighbour, halfway
    for value, curve in ((4 * fit.h_rho, fit.rho**2), (2 * fit.h_x, fit.var_x)):
        line = np.polyfit(np.log(scales), np.log(curve), 1, w=np.sqrt(shares / scales))
        assert value == pytest.approx(line[0], rel=1e-10)
    assert "5 weighted scales" in repr(fit)
    drawn = fit.plot(band=False).axes[0].lines[1].get_ydata()
    line = np.polyfit(np.log(scales), np.log(fit.var_x) / 2, 1, w=np.sqrt(shares / scales))
    np.testing.assert_allclose(np.log(drawn), np.polyval(line, np.log([10, 400])))
    with pytest.raises(plc.SettingError, match="weighted"):
        plc.dcca(*pair, weighted="no")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("dcca", {}),
        ("dcca", {"weighted": True}),
        ("dmca", {}),
        ("hxa", {}),
        ("hxa", {"detrend": True}),
    ],
)
def test_one_scale_gives_the_rho_of_a_longer_list_and_no_exponents(method, options):
    xs, ys = np.random.default_rng(3).normal(size=(2, 3, 400))
    estimate = getattr(plc, method)
    fit = estimate(xs, ys, [3], **options)
    with warnings.catch_warnings(action="ignore", category=plc.CoherencyWarning):
        longer = estimate(xs, ys, [3, 9], **options)
        band = longer.significance_band(surrogates=19)
    assert np.isnan([fit.h_rho, fit.h_x, fit.h_y, fit.h_xy]).all()
    np.testing.assert_allclose(fit.rho, longer.rho[:, :1])
    np.testing.assert_allclose(fit.significance_band(surrogates=19), band[:, :1])
    np.testing.assert_allclose(fit.rho_interval(), np.array(longer.rho_interval())[..., :1])
    assert "need at least two scales" in repr(fit)
    alone = estimate(xs[0], ys[0], [3], **options)
    assert f"{fit.rho[0, 0]:.4f}" in repr(alone)
    assert "nan" not in alone.plot(figure=Figure()).get_suptitle()


def test_one_scale_still_warns_of_levels():
    x, y = np.random.default_rng(3).normal(size=(2, 1000))
    with pytest.warns(plc.LevelsWarning):
        plc.dcca(x.cumsum(), y, [10])


def test_a_method_that_fits_its_own_slope_still_needs_two_scales():
    with pytest.raises(plc.SettingError, match="at least two"):
        plc.checked_scales([10], 1, 100)


def test_a_whole_float_is_a_whole_number():
    assert plc.dcca(X, Y, order=2.0).h_rho == plc.dcca(X, Y, order=2).h_rho
    for order in (2.5, np.nan, np.inf, np.float64("inf"), True):
        with pytest.raises(plc.SettingError, match="whole number"):
            plc.dcca(X, Y, order=order)
