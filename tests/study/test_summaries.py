"""Each summary, on a case small enough to work out here."""

from math import hypot, nan, sqrt
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import foldnorm, norm

from plcstudy.config.columns import INTERVAL_OF
from plcstudy.summary import intervals
from plcstudy.summary.statistics import computed, mse_difference, summarise, variance_slope

# Four estimates, and two fits that failed. Their deviations from the mean of 3 are -2, -1, 0 and 3.
ESTIMATES = [1, 2, 3, 6, nan, np.inf]


def test_accuracy():
    variance_mcse = sqrt(((16 + 1 + 0 + 81) / 4 - (14 / 3) ** 2 / 3) / 4)
    expected = {
        "truth": 2,
        "mean": 3,
        "bias": 1,
        "sd": sqrt(14 / 3),
        "variance": 14 / 3,
        "mse": (1 + 0 + 1 + 16) / 4,
        "bias_mcse": sqrt(14 / 3 / 4),
        "sd_mcse": variance_mcse / (2 * sqrt(14 / 3)),
        "variance_mcse": variance_mcse,
        "mse_mcse": sqrt((3.5**2 + 4.5**2 + 3.5**2 + 11.5**2) / 3 / 4),
        "replications": 6,
        "failures": 2,
        "warned": 0,
        "rmse": sqrt(4.5),
        "median_bias": 0.5,
        "mae": 1.5,
    }
    found = summarise(pd.DataFrame({"h_rho": ESTIMATES}), {"h_rho": 2})
    assert {name: found.pop(name) for name in expected} == pytest.approx(expected)
    assert list(found) == ["rmse_mcse", "median_bias_mcse", "mae_mcse"]
    found = summarise(pd.DataFrame({"d": 0.0, "h_x": ESTIMATES}), {"d": 0, "h_x": 2})
    for name in ("truth", "mean", "bias", "sd", "mse", "bias_mcse", "sd_mcse", "mse_mcse"):
        assert found[f"h_x_{name}"] == pytest.approx(expected[name])
    assert (found["estimand"], found["failures"], found["sd"]) == ("d", 0, 0)


def test_with_no_truth_there_is_a_mean_and_an_sd():
    found = summarise(pd.DataFrame({"d": ESTIMATES, "lower": 0, "upper": 9}), {"d": nan})
    assert (found["mean"], found["sd"]) == (3, pytest.approx(sqrt(14 / 3)))
    assert np.isnan([found["bias"], found["mse"]]).all()
    assert "coverage" not in found


def test_a_rate_is_over_the_fits_that_have_what_it_needs():
    rows = pd.DataFrame(
        {
            "h_rho": [0.0] * 5,
            "p_value": [0.01, 0.05, 0.051, 0.5, nan],
            "misfit": [0, 1, 0, 0, 1],
            "converged": [1, 0, 1, 1, 0],
            "lower": [-1, 0, 0.5, nan, -1],
            "upper": [1, 3, 1.5, nan, nan],
        }
    )
    expected = {"rejected": 2 / 4, "rejected_mcse": 1 / 4, "no_p_value": 1, "unwarned": 1 / 4}
    expected |= {"coverage": 2 / 3, "coverage_mcse": sqrt(2 / 27), "width": 2, "no_interval": 2}
    expected |= {"misfit": 2 / 5, "unconverged": 2, "failures": 0}
    found = summarise(rows, {"h_rho": 0})
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def summaries_of(cells, estimand, truth):
    """For the fits of one method in several cells, as `aggregate` makes them."""
    summaries = {index: summarise(rows, {estimand: truth}) for index, rows in enumerate(cells)}
    record = SimpleNamespace(columns={"label": "m", "setting": "", "value": ""}, scored=[estimand])
    distances = {index: intervals.distances(rows, estimand) for index, rows in enumerate(cells)}
    intervals.drop_misplaced_coverage([record] * len(cells), summaries, distances)
    return list(summaries.values())


def fits_of_ten_points(mu):
    """Each fit has much to confuse: with mu near 1, all but `se` lie inside sigma's interval."""
    x = np.random.default_rng(1).normal(mu, 1, (200, 10))
    mean, sd = x.mean(axis=1), x.std(axis=1, ddof=1)
    names = {"mu": mean, "sigma": sd, "var": sd**2, "se": sd / sqrt(10), "extras.lower": 1.2}
    return pd.DataFrame(names | {"h_rho": np.median(x, axis=1)})


@pytest.mark.parametrize("mu", [0, 1, 1.25])
@pytest.mark.parametrize(
    ("subject", "lower", "upper"),
    [
        ("mu", "mu - 2.262 * se", "mu + 2.262 * se"),
        ("h_rho", "h_rho - 0.7", "h_rho + 0.7"),
        ("sigma", "0.688 * sigma", "1.826 * sigma"),  # chi-square's, which is lopsided
    ],
)
def test_an_interval_is_scored_against_its_own_estimate_alone(mu, subject, lower, upper):
    rows = fits_of_ten_points(mu)
    rows = rows.assign(lower=rows.eval(lower), upper=rows.eval(upper))
    rows.loc[0, "upper"] = 1e9
    for estimand, truth in {"mu": mu, "sigma": 1, "h_rho": mu, "var": 1, "absent": 0}.items():
        (found,) = summaries_of([rows.assign(p_value=0.5)], estimand, truth)
        if estimand == subject:
            assert found["coverage"] == rows.eval(f"lower <= {truth} <= upper").mean()
        else:
            assert "coverage" not in found
            assert f"nearer to {subject.replace('h_', 'H_')})" in found["coverage_of"]


@pytest.mark.parametrize(("lower", "upper"), [(-1, 1), (0, 0), (-np.inf, 1), (-np.inf, np.inf)])
def test_an_interval_of_any_width_is_scored_beside_a_copy_of_the_estimand(lower, upper):
    d = np.array([0.4, 0.5])
    rows = pd.DataFrame({"h_rho": d, "d": d, "lower": d + lower, "upper": d + upper})
    assert summaries_of([rows], "d", 0.4)[0]["coverage"] == (1 if upper else 0.5)


@pytest.mark.parametrize("open_end", [-np.inf, -9])
def test_a_one_sided_interval_is_the_estimands_whatever_lies_nearer(open_end):
    rows = fits_of_ten_points(0).eval("upper = mu + 1.833 * se").eval("lowest = mu - 4")
    (found,) = summaries_of([rows.assign(lower=open_end)], "mu", 0)
    assert 0.9 < found["coverage"] == (rows["upper"] >= 0).mean() < 1
    assert "coverage_of" not in found


def test_a_fixed_limit_does_not_make_another_numbers_interval_the_estimands():
    rows = fits_of_ten_points(-1).eval("lower = mu - 1.833 * se").assign(upper=0.0)
    assert "coverage" not in summaries_of([rows], "sigma", 1)[0]


def test_what_an_interval_is_for_is_decided_once_for_all_of_a_methods_cells():
    rows = fits_of_ten_points(1).eval("lower = sigma - 0.3").eval("upper = sigma + 0.5")
    misleading = rows.eval("mu = sigma + 0.1")
    assert "coverage" not in summaries_of([misleading], "sigma", 1)[0]
    assert all("coverage" in each for each in summaries_of([misleading, rows], "sigma", 1))
    assert not any("coverage" in each for each in summaries_of([misleading, rows], "mu", 1))


def test_an_interval_whose_fit_says_what_it_is_for_needs_no_guess():
    rows = pd.DataFrame({"h_rho": [0.2, -0.3], "h_x": 0.05, "lower": [-1, -0.9], "upper": [1, 0.9]})
    assert "coverage" not in summaries_of([rows], "h_rho", 0)[0]
    assert summaries_of([rows.assign(**{INTERVAL_OF: "H_rho"})], "h_rho", 0)[0]["coverage"] == 1


def test_the_paired_difference():
    own, baseline = pd.Series([1, 3, 5, nan]), pd.Series([2, 2, 2, 2])
    expected = [(-1 + 3 + 15) / 3, sqrt((400 + 64 + 784) / 9 / 2 / 3), 3]
    assert list(mse_difference(own, baseline, 1).values()) == pytest.approx(expected)


def test_a_quantile_of_evenly_spaced_estimates():
    found = computed("quantile_0.2", np.linspace(0, 10, 101))
    assert found == pytest.approx({"quantile_0.2": 2, "quantile_0.2_mcse": 10 * sqrt(0.16 / 101)})


@pytest.mark.parametrize("probability", [0.025, 0.5, 0.95])
def test_a_quantiles_error_is_its_spread_over_studies(probability):
    rng = np.random.default_rng(1)
    for draws in (rng.standard_normal((800, 2000)), rng.exponential(size=(800, 2000))):
        value, error = pd.DataFrame(
            computed(f"quantile_{probability}", each) for each in draws
        ).T.to_numpy()
        assert error.mean() == pytest.approx(value.std(), rel=0.1)
    normal = computed(f"quantile_{probability}", rng.standard_normal(10**6))[
        f"quantile_{probability}"
    ]
    assert normal == pytest.approx(norm.ppf(probability), abs=0.01)


def test_the_further_measures_of_normal_estimates_have_their_closed_forms():
    estimates = np.random.default_rng(2).normal(0.3, 0.4, 10**6)
    expected = {"rmse": hypot(0.2, 0.4), "median_bias": 0.2, "mae": foldnorm.mean(0.5, scale=0.4)}
    for name, value in expected.items():
        found = computed(name, estimates, 0.1)
        assert found[name] == pytest.approx(value, abs=3 * found[f"{name}_mcse"])
        assert np.isnan(computed(name, estimates, nan)[name])


@pytest.mark.parametrize("name", ["rmse", "median_bias", "mae"])
@pytest.mark.parametrize("truth", [0, 1])
def test_a_further_measures_error_is_its_spread_over_studies(name, truth):
    rng, size = np.random.default_rng(3), (800, 1000)
    for draws in (rng.standard_normal(size), rng.exponential(size=size), rng.laplace(size=size)):
        value, error = pd.DataFrame(computed(name, each, truth) for each in draws).T.to_numpy()
        assert error.mean() == pytest.approx(value.std(), rel=0.1)


def test_the_slope_of_the_variance():
    rows = pd.DataFrame({"length": [100, 400, 1600], "variance": [1, 0.5, 0.25]})
    assert variance_slope(rows) == pytest.approx(-0.5)
