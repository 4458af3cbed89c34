"""Shifts, filters and interpolation give no wrong verdict, and intervals hold what they claim."""

import re
from itertools import combinations

import numpy as np
import pytest
from scipy import interpolate, ndimage, signal

import plcoherency as plc
from library.test_data_warnings import raised
from library.test_wavelet import with_coherency
from library.test_wavelet_answer import words
from plcoherency._spectral.wavelet import shifts

LENGTH = 4000
TIMES = np.arange(LENGTH)


def flat(correlation=0.7, d=0, replications=150, **options):
    pairs = np.array(
        plc.flat_coherency(
            LENGTH, (d, d), correlation, replications=replications, rng=81, **options
        )
    )
    return pairs / pairs.std(axis=-1, keepdims=True)


def share(verdict, *pair):
    return np.mean(plc.wavelet(*pair).verdict == verdict)


def steps(count, size, replications=150):
    rng = np.random.default_rng(82)
    jumps = rng.choice([-size, size], (replications, LENGTH)) * (count > TIMES)
    return rng.permuted(jumps, axis=1).cumsum(axis=1)


@pytest.mark.slow
@pytest.mark.parametrize(("count", "size", "d"), [(2, 1.5, 0), (10, 1, 0), (5, 1.5, 0.2)])
def test_several_shifts_are_no_fall(count, size, d):
    xs, ys = flat(d=d)
    assert share("falls", xs, ys + steps(count, size)) <= 0.08


def test_a_lone_shared_shift_relates_no_series_and_many_do():
    noises = flat(0, replications=30)
    assert share("unrelated", *(noises + 2 * (TIMES > 1500))) >= 0.85
    assert share("unrelated", *(noises + steps(10, 3, 30))) <= 0.15


def test_it_does_not_matter_which_series_is_x():
    xs, ys = flat(0.3, 0.3, 15) + np.array([steps(4, 2, 15), steps(6, 1, 15)])
    for one, other in zip(plc.wavelet(xs, ys)._rows, plc.wavelet(ys, xs)._rows, strict=True):
        assert one.measured.removed.terms.keys() == other.measured.removed.terms.keys()


def test_each_shift_is_named_with_its_series_and_its_point():
    x, y = flat(replications=None)
    starts = [700, 1500, 1900, 3333]
    text = words(
        x, y + sum(size * (at <= TIMES) for at, size in zip(starts, [6, -7, 8, 6], strict=True))
    )
    (listed,) = re.findall(r"4 apparent level shifts in y at points (.*?) of those used", text)
    assert listed == "701, 1501, 1901 and 3334"


def test_the_partitions_are_the_best_of_all():
    values = np.random.default_rng(83).normal(size=14)

    def squares(cuts):
        return sum(((part - part.mean()) ** 2).sum() for part in np.split(values, list(cuts)))

    found = shifts._partitions(np.append(0, values.cumsum()), np.arange(15.0))
    for count in (1, 2, 5):
        best = min(combinations(range(1, 14), count), key=squares)
        assert tuple(found[count - 1, -count - 1 : -1]) == best


def test_a_series_of_a_few_levels_keeps_them():
    rng = np.random.default_rng(85)
    fit = plc.wavelet(rng.normal(size=(20, 10)).repeat(12, axis=1), rng.normal(size=(20, 120)))
    assert np.mean(fit.verdict == "unrelated") >= 0.8


def test_a_shift_is_taken_out_beside_a_sparse_series():
    rng, shape = np.random.default_rng(86), (30, LENGTH)
    rain = (rng.random(shape) < 0.02) * rng.exponential(size=shape)
    assert share("falls", rain, rain + rng.normal(0, 0.2, shape) + (TIMES > 2000)) <= 0.1


def test_bursts_of_volatility_are_not_called_shifts():
    rows = plc.wavelet(*flat(replications=40, volatility=(0.98, 0.7)))._rows
    assert sum(bool(row.measured.removed.terms) for row in rows) <= 6


def test_a_shift_in_one_series_puts_no_jumps_into_a_random_walk():
    xs, ys = flat(replications=10)
    fit = plc.wavelet(xs + steps(8, 2, 10), ys.cumsum(axis=1))
    np.testing.assert_allclose(np.abs(fit.rho[:, :3]).mean(axis=0), 0.7, atol=0.03)


def high_passed(period):
    return lambda v: signal.sosfiltfilt(signal.butter(4, 2 / period, "highpass", output="sos"), v)


def less_its_median(points):
    return lambda values: values - [ndimage.median_filter(row, points) for row in values]


@pytest.mark.slow
@pytest.mark.parametrize(
    "filtered", [*map(high_passed, (20, 150, 1300)), *map(less_its_median, (5, 21, 61))]
)
def test_a_filter_is_no_fall(filtered):
    xs, ys = flat()
    assert share("falls", filtered(xs), ys) <= 0.1


@pytest.mark.parametrize("filtered", [high_passed(10), less_its_median(9)])
def test_with_too_few_octaves_left_there_is_no_fall_and_no_slope(filtered):
    xs, ys = flat(replications=1)
    x, y = filtered(xs)[0], ys[0]
    fit = plc.wavelet(x, y)
    assert (fit.verdict, fit.p_value) == ("irregular", 1)
    assert np.isnan([*fit.confidence_interval(), *fit.falls_over]).all()
    assert "Too few scales are left" in words(x, y)
    assert "local slope" not in words(x, y)
    assert [each.cause for each in raised(Warning, x, y, method=plc.wavelet)] == ["high-pass"]


@pytest.mark.slow
@pytest.mark.parametrize(("every", "degree"), [(5, 0), (30, 1), (30, 3)])
def test_interpolation_relates_no_series(every, degree):
    pairs = interpolate.make_interp_spline(every * TIMES, flat(0), degree, axis=-1)(TIMES)
    assert share("unrelated", *pairs) >= 0.91


def test_a_relation_beyond_the_coarsest_octave_counts():
    pairs = with_coherency(lambda period: np.where(period > 32, 0.9, 0), length=600)
    assert share("unrelated", *pairs) <= 0.3  # the coarsest octave alone is too little to show it


def test_unrelated_names_the_scales_that_it_speaks_for():
    x, y = flat(0, replications=None)
    lower, upper = plc.wavelet(x, y).rho_interval()
    assert (upper - lower)[4] < 0.4 < (upper - lower)[5]
    assert "That speaks for scales up to 43: at longer ones" in words(x, y)
    assert "At every scale there are too few data" in words(x[:100], y[:100])


def held(fit, truth):
    lower, upper = fit.confidence_interval()
    return (lower <= truth) & (truth <= upper)


@pytest.mark.slow
def test_the_interval_holds_a_power_law_in_omega():
    pairs = with_coherency(lambda period: 0.9 * (period / 2) ** -0.24, 30_000, 150)
    assert held(plc.wavelet(*pairs), -0.12).mean() >= 0.92


@pytest.mark.slow
def test_a_fall_that_is_only_just_found_has_an_interval_that_holds_and_no_estimate():
    xs, ys = with_coherency(lambda period: 0.4 * (period / 2) ** -0.1, 1500, 800)
    fit = plc.wavelet(xs, ys)
    found = np.flatnonzero((fit.verdict == "falls") & (fit.p_value >= 0.001))
    assert len(found) >= 50
    assert held(fit, -0.05)[found].mean() >= 0.92
    text = words(xs[found[0]], ys[found[0]])
    assert "H_rho between -" in text
    assert "H_rho = " not in text


def test_a_rise_is_a_verdict_with_a_warning_and_no_interval():
    x, y = with_coherency(lambda period: np.where(period > 16, 0.8, 0.3), replications=1)[:, 0]
    with pytest.warns(plc.WeakCorrelationWarning, match="rises"):
        fit = plc.wavelet(x, y)
    assert fit.verdict == "rises"
    assert np.isnan(fit.confidence_interval()).all()


@pytest.mark.parametrize("method", [plc.wavelet, plc.dmca])
def test_the_intervals_for_rho_hold_that_of_the_samples_own_period(method):
    slow = signal.lfilter(
        [0.03], [1, -0.999], np.random.default_rng(84).normal(size=(2, 100, LENGTH))
    )
    sizes = np.exp(slow)
    own = 0.7 * sizes.prod(axis=0).sum(axis=1) / np.linalg.norm(sizes, axis=2).prod(axis=0)
    lower, upper = np.array(method(*flat(replications=100) * sizes).rho_interval())[..., :4]
    assert np.mean((lower <= own[:, None]) & (own[:, None] <= upper)) >= 0.92
