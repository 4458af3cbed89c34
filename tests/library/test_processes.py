import inspect
import pickle

import numpy as np
import pytest

import plcoherency as plc
import reference
from plcoherency._core import registry
from plcoherency._simulation.arfima import checked_model
from plcoherency._simulation.circulant import Embedding, fast_length
from plcoherency._simulation.moving_average import MovingAverage
from plcoherency.processes.mixed_arfima import _sampler

FULL = [[2, 0.3, 0.1, 0.5], [0.3, 1, 0.6, 0], [0.1, 0.6, 1, -0.2], [0.5, 0, -0.2, 3]]
MODELS = [
    ((0.4, 0.2, 0.2, 0.4), {"correlation": 1}),
    ((0.3, 0.35, -0.2, 0), {"correlation": -1}),
    ((-0.45, 0.49, 0.1, -0.45), {"correlation": 1}),
    ((0.1, 0.3, -0.3, 0.4), {"covariance": FULL}),
    ((0.4, 0.1, -0.3, 0.2), {"covariance": np.ones((4, 4))}),
]


class OneNormal:
    """Gives normals that are all 0 but one, to read off a sampler's linear map."""

    def __init__(self, position):
        self.position, self.used = position, 0

    def standard_normal(self, shape):
        values = np.zeros(shape)
        if 0 <= self.position - self.used < values.size:
            values.flat[self.position - self.used] = 1
        self.used += values.size
        return values


def implied_covariance(sampler):
    counter = OneNormal(-1)
    sampler(counter)
    columns = np.array([sampler(OneNormal(i)).ravel() for i in range(counter.used)])
    return columns.T @ columns


@pytest.mark.parametrize(("d", "coupling"), MODELS)
@pytest.mark.parametrize("length", [2, 37, pytest.param(330, marks=pytest.mark.slow)])
def test_both_samplers_have_exactly_the_closed_form_covariance(d, coupling, length):
    model = checked_model(d, **coupling)
    expected = reference.pair_covariance(d, model.covariance, length)
    for sampler in (_sampler(model, length), MovingAverage(model, length)):
        np.testing.assert_allclose(implied_covariance(sampler), expected, rtol=0, atol=1e-10)


def test_an_invalid_embedding_is_never_used():
    assert isinstance(_sampler(checked_model(correlation=1), 500), Embedding)
    assert isinstance(_sampler(checked_model(MODELS[2][0], 1), 500), MovingAverage)


@pytest.mark.parametrize(("d", "coupling"), MODELS[:4])
def test_sample_covariances_match_the_closed_form(d, coupling):
    count, length = 6000, 8
    draws = np.hstack(plc.mixed_arfima(length, d, replications=count, rng=1, **coupling))
    expected = reference.pair_covariance(d, checked_model(d, **coupling).covariance, length)
    error = np.sqrt((np.outer(expected.diagonal(), expected.diagonal()) + expected**2) / count)
    assert np.abs((draws.T @ draws / count - expected) / error).max() < 4.5


@pytest.mark.parametrize(
    ("arguments", "truth"),
    [
        ({}, (0.9, 0.9, 0.7, -0.2)),
        ({"d": (0.45, 0.1, 0.2, 0.3)}, (0.95, 0.8, 0.65, -0.225)),
        ({"d": (0.1, 0.3, 0.2, 0)}, (0.8, 0.7, 0.75, 0)),
        ({"correlation": 0}, (0.9, 0.9, np.nan, np.nan)),
        ({"covariance": FULL}, (0.9, 0.9, 0.9, 0)),
        ({"covariance": np.outer([0, 1, 1, 1], [0, 1, 1, 1])}, (0.7, 0.9, 0.8, 0)),
    ],
)
def test_truth_follows_from_the_parameters(arguments, truth):
    found = pickle.loads(pickle.dumps(plc.mixed_arfima(10, **arguments))).truth
    np.testing.assert_allclose([found.h_x, found.h_y, found.h_xy, found.h_rho], truth)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"d": (0.5, 0, 0, 0)}, r"\(-0.5, 0.5\)"),
        ({"d": (0.1, 0.2)}, "4 numbers"),
        ({"correlation": 1.01}, r"\[-1, 1\]"),
        ({"correlation": np.nan}, "correlation"),
        ({"correlation": 0.5, "covariance": FULL}, "not both"),
        ({"covariance": np.eye(3)}, "4 x 4"),
        ({"covariance": np.triu(FULL)}, "symmetric"),
        ({"covariance": 2 * np.ones((4, 4)) - np.eye(4)}, "semi-definite"),
        ({"length": 10**12}, "limit of 100,000,000"),
        ({"replications": 10**12}, "limit of 1,000,000,000"),
        ({"length": 10.5}, "whole number"),
    ],
)
def test_bad_parameters_name_the_cause(arguments, cause):
    with pytest.raises(plc.SettingError, match=cause):
        plc.mixed_arfima(**{"length": 10} | arguments)


@pytest.mark.parametrize("process", registry.names("processes"))
def test_every_process_is_seeded_and_knows_its_truth(process):
    draw = registry.find("processes", process)
    try:
        inspect.signature(draw).bind(101, rng=1)
    except TypeError:
        assert "rng" in inspect.signature(draw).parameters
        pytest.skip("give each parameter a default, so that the process can be drawn without any")
    first, again, other = (draw(101, rng=np.random.default_rng(seed)) for seed in (1, 1, 2))
    assert np.shape(first) == (2, 101)
    np.testing.assert_array_equal(first, again)
    assert not np.allclose(first, other)
    if process not in plc.__all__ and np.isnan([first.truth.h_x, first.truth.h_y]).any():
        return  # a process of one's own may know other truths, or none
    assert np.isfinite([first.truth.h_x, first.truth.h_y]).all()
    if np.isnan(first.truth.h_rho):  # only independent series have none
        x, y = np.diff(draw(20_000, rng=np.random.default_rng(1)))
        assert abs(np.corrcoef(x, y)[0, 1]) < 0.05
    else:
        assert first.truth.h_rho <= 0


def test_a_batch_starts_with_the_single_draw():
    xs, _ = plc.mixed_arfima(50, replications=3, rng=1)
    assert xs.shape == (3, 50)
    np.testing.assert_array_equal(xs[0], plc.mixed_arfima(50, rng=1)[0])


def lagged_mean(a, b, lag):
    return np.mean(a[..., lag:] * b[..., : a.shape[-1] - lag])


def test_disturbances_have_their_textbook_moments():
    white = {"length": 2000, "d": (0, 0, 0, 0), "replications": 100, "rng": 1}
    x, y = plc.disturbed_arfima(**white, ar=(0.5, -0.3))
    assert lagged_mean(x, x, 1) == pytest.approx(2 * 0.5 / 0.75, abs=0.04)
    assert lagged_mean(y, y, 1) == pytest.approx(2 * -0.3 / 0.91, abs=0.04)
    x, y = plc.disturbed_arfima(**white, delay=3, noise=2)
    assert lagged_mean(y, x, 3) == pytest.approx(0.9, abs=0.06)
    assert x.var() == pytest.approx(6, abs=0.1)
    x, y = plc.disturbed_arfima(**white, student_df=10)
    assert lagged_mean(x, y, 0) == pytest.approx(0.9, abs=0.04)
    assert np.mean(x**4) / x.var() ** 2 > 3.2


def test_fgn_sums_scale_exactly():
    x, y = (side.sum(axis=1) for side in plc.mixed_fgn(16, replications=20_000, rng=1))
    assert np.mean(x * x) == pytest.approx(16**1.8 + 16**1.4, rel=0.04)
    assert np.mean(x * y) == pytest.approx(0.9 * 16**1.4, rel=0.12)


def test_a_truncated_sum_forgets_after_its_lags():
    x, _ = plc.truncated_arfima(2000, d=(0.4, 0.2, 0, 0), lags=1, replications=100, rng=1)
    found = [lagged_mean(x, x, lag) for lag in range(3)]
    np.testing.assert_allclose(found, [2.2, 0.6, 0], atol=0.03)


def test_fast_length_matches_scipy():
    from scipy.fft import next_fast_len

    assert all(fast_length(n) == next_fast_len(n, real=True) for n in (*range(1, 300), 100_001))


@pytest.mark.parametrize("name", [n for n in registry.names("processes") if n in plc.__all__])
def test_whole_floats_give_the_series_of_their_integers(name):
    process = getattr(plc, name)
    counts = {"length": 50, "replications": 10, "lags": 20, "delay": 3, "interpolated": 2}
    given = {key: counts[key] for key in counts.keys() & inspect.signature(process).parameters}
    drawn = process(**{key: float(value) for key, value in given.items()}, rng=1)
    assert np.shape(drawn) == (2, 10, 50)
    assert np.array_equal(drawn, process(**given, rng=1))
