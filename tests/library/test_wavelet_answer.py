"""The wavelet answer claims only what holds: on flawed records, for the lag, and for the slope."""

import numpy as np
import pytest
from scipy import interpolate, signal

import plcoherency as plc
from library.test_data_warnings import raised, share_warned
from library.test_wavelet import with_coherency

TIMES = np.arange(3000)


def white(correlation=0.7, replications=200, **options):
    options = {"d": (0, 0)} | options
    pairs = plc.flat_coherency(
        3000, correlation=correlation, replications=replications, rng=41, **options
    )
    return np.array(pairs)


def words(*pair):
    return " ".join(repr(plc.wavelet(*pair)).split())


@pytest.mark.slow
@pytest.mark.parametrize(
    "flaw",
    [
        {"trend": (2, 0)},
        {"trend": (1, 3)},
        {"shift": 1.5},
        {"shift": -1.5, "trend": (1.5, 0)},
        {"cycle": (2, 230.5)},
        {"d": (-2, -1), "correlation": 0.95},
        {"ar": ([0.8], [0.8]), "filled": (0.1, -3)},
    ],
)
def test_a_flaw_in_the_record_is_no_fall(flaw):
    fit = plc.wavelet(*white(replications=400, **flaw))
    assert np.mean(fit.verdict == "falls") <= 0.07
    assert np.mean(fit.verdict == "no fall") >= 0.9


def test_a_true_fall_survives_a_trend_and_a_shift():
    xs, ys = plc.mixed_arfima(5000, replications=50, rng=42)
    times = np.arange(5000)
    fit = plc.wavelet(xs + times / 400, ys + 8 * (times > 2000))
    assert np.mean(fit.verdict == "falls") >= 0.9


def test_what_was_taken_out_is_said_and_a_clean_pair_loses_nothing():
    x, y = white(replications=None)
    assert "Taken out" not in words(x, y)
    assert "apparent level shift in y at point 1,235 " in words(x, y + 9 * (TIMES >= 1234))
    assert "apparent trend in x." in words(x + TIMES / 1000, y)


@pytest.mark.slow
def test_a_sharp_cycle_in_one_series_is_named_when_it_could_explain_the_verdict():
    xs, ys = white(replications=50)
    xs += 3 * (TIMES / 300 % 1)
    warnings = raised(plc.SeasonalWarning, xs, ys, method=plc.wavelet)
    (warning,) = (each for each in warnings if each.cause == "own cycle")
    assert warning.series == "x"
    assert warning.period == pytest.approx(300, rel=0.02)
    falls = np.flatnonzero(plc.wavelet(xs, ys).verdict == "falls")
    assert len(falls) > 10
    assert set(falls) <= set(warning._by_pair())


def test_a_fast_cycle_is_not_taken_for_the_slow_one_that_block_means_show():
    xs, ys = plc.mixed_arfima(5000, replications=10, rng=43)
    xs = xs + 20 * np.sin(2 * np.pi * np.arange(5000) / 24)
    (warning,) = raised(plc.SeasonalWarning, xs, ys, method=plc.wavelet)
    assert {round(each.period) for each in warning._by_pair().values()} == {24}


def test_a_faint_cycle_in_white_noise_is_found():
    xs, ys = white(replications=50, cycle=(0.25, 230.5))
    assert (
        np.mean(["apparent cycle in x" in words(x, y) for x, y in zip(xs, ys, strict=True)]) > 0.8
    )


def test_a_cycle_faster_than_the_whole_fall_cannot_explain_it():
    xs, ys = with_coherency(lambda period: np.where(period > 128, 0.2, 0.9), replications=1)
    xs += 3 * np.sin(2 * np.pi * np.arange(5000) / 3.3)
    assert plc.wavelet(xs, ys).falls_over[0, 0] > 3
    assert raised(plc.SeasonalWarning, xs, ys, method=plc.wavelet) == []


def band_passed(pairs):
    return signal.sosfilt(signal.butter(4, [0.05, 0.2], "bandpass", output="sos"), pairs)[..., 500:]


def splined(pairs):
    return interpolate.make_interp_spline(4 * TIMES, pairs, 3, axis=-1)(TIMES)


@pytest.mark.slow
@pytest.mark.parametrize("smoothed", [band_passed, splined])
def test_smoothing_relates_no_series_and_hides_no_relation(smoothed):
    assert np.mean(plc.wavelet(*smoothed(white(0))).verdict == "unrelated") >= 0.9
    assert np.mean(plc.wavelet(*smoothed(white(0.5, 30))).verdict == "unrelated") == 0


@pytest.mark.parametrize("method", [plc.dmca, plc.wavelet])
def test_gaps_filled_in_both_series_are_named_though_the_value_is_ordinary(method):
    x, y = white(0, None, ar=([0.9], [0.9]), filled=(0.1, -2))
    (warning,) = raised(plc.RepeatedValuesWarning, x, y, method=method)
    assert warning.cause == "filled"
    assert f"hold -2 in the same {np.sum(x == -2)} rows" in str(warning)


@pytest.mark.parametrize(
    "pairs",
    [
        white(0.99, 20).clip(0.5) - 0.5,  # rain at two near stations
        white(0.99, 20).round(),
        white(0.99, 20).round(1),
        white(replications=20, filled=(0.04, 0)),  # returns on holidays
    ],
)
def test_values_that_repeat_together_by_nature_are_no_fill(pairs):
    assert share_warned(plc.RepeatedValuesWarning, *pairs) == 0


def test_the_lag_is_given_with_its_sign():
    xs, ys = white(replications=5, delay=30)
    assert plc.wavelet(xs, ys).lag.tolist() == [30] * 5
    assert plc.wavelet(ys[0], xs[0]).lag == -30
    assert "x trails y by 30 steps" in words(ys[0], xs[0])
    assert not plc.wavelet(*white(replications=50)).lag.any()


@pytest.mark.parametrize(("differences", "sign"), [(0, 1), (1, 1), (1, -1)])
def test_a_level_that_follows_its_input_keeps_one_sign(differences, sign):
    rain, other = white(0, 40)
    level = signal.lfilter([0, 1], [1, -0.95], sign * rain + other)
    fit = plc.wavelet(*np.diff(np.array([rain, level]), differences))
    assert (fit.lag == 1).all()
    assert (sign * fit.rho[:, :5] > 0.3).all()
    np.testing.assert_allclose(fit.rho[:, :6].mean(axis=0), sign * 0.5**0.5, atol=0.05)


def test_a_quarter_cycle_apart_has_no_sign():
    x, y = white(replications=None)
    assert "cannot be told there" in words(x, signal.hilbert(y).imag)
    assert "cannot be told there" not in words(x, -y)


@pytest.mark.slow
def test_a_fall_has_a_negative_slope_and_ends_below_its_start():
    rises_then_drops = with_coherency(
        lambda p: np.interp(np.log2(p), [2, 6, 9], [0.1, 0.9, 0.4]), 3000, 200
    )
    weak = plc.mixed_arfima(3000, correlation=0.4, replications=200, rng=44)
    fit = plc.wavelet(*np.concatenate([rises_then_drops, weak], axis=1))
    falls = fit.verdict == "falls"
    ends = np.take_along_axis(fit.rho[falls], fit.scales.searchsorted(fit.falls_over[falls]), 1)
    assert falls.sum() > 100
    assert (fit.h_rho[falls] < 0).all()
    assert (np.diff(np.abs(ends)) < 0).all()


@pytest.mark.slow
@pytest.mark.parametrize("h_rho", [0, -0.1, -0.3])
def test_the_interval_holds_the_slope_of_an_exact_power_law(h_rho):
    fit = plc.wavelet(*with_coherency(lambda period: 0.9 * (period / 2) ** (2 * h_rho), 3000, 300))
    lower, upper = fit.confidence_interval(0.95)
    assert 0.9 <= np.mean((lower <= h_rho) & (h_rho <= upper)) <= 0.99
    assert np.nanmedian(upper - lower) < 0.3


def test_intervals_for_the_slope_nest_and_need_a_power_law():
    fit = plc.wavelet(*plc.mixed_arfima(5000, rng=1))
    (low, high), (lower, higher) = fit.confidence_interval(0.8), fit.confidence_interval(0.99)
    assert lower < low < fit.h_rho < high < higher
    assert type(low) is float
    assert np.isnan(plc.wavelet(*white(0, None)).confidence_interval()).all()
    with pytest.raises(plc.SettingError, match="level"):
        fit.confidence_interval(95)


@pytest.mark.parametrize(
    ("coherencies", "phrase", "said"),
    [
        ([0.99, 0.99, 0.95, 0.95], "falls only slightly, by 0.0", True),
        ([0.9, 0.9, 0.3, 0.3], "slightly", False),
        ([0.3, 0.3, 0.8, 0.8], "rises in strength, from 0.", True),
        ([0.9, 0.9, 0.3, 0.3], "rises", False),
        # From a coherency nearer 1, the drop would leak into the octave before the last.
        ([0.95, 0.95, 0.95, 0.3], "Without the longest octave", True),
        ([0.9, 0.9, 0.3, 0.3], "Without the longest octave", False),
    ],
)
def test_the_words_give_the_size_and_the_shape(coherencies, phrase, said):
    def of_period(period):
        return np.array(coherencies)[np.searchsorted([8, 32, 256], period)]

    xs, ys = with_coherency(of_period, replications=10)
    assert np.mean([(phrase in words(x, y)) == said for x, y in zip(xs, ys, strict=True)]) >= 0.7


def test_a_batch_names_its_member_apart_from_the_place_of_the_largest_spike():
    x, y = pair = np.random.default_rng(3).normal(size=(2, 1, 2000))
    pair[..., 50::97] -= 9
    pair[..., 51::97] += 9
    with pytest.warns(plc.OutlierWarning, match=r"^\(batch member 0\) the fall .* being at pos"):
        plc.wavelet(x, y)
