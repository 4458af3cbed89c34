"""Levels, series that are only persistent, and series without fast content are told apart."""

import numpy as np
import pytest
from scipy import interpolate, signal

import plcoherency as plc
from library.test_data_warnings import METHODS, cycle, noise, raised

TIMES = np.arange(4096)
X, SLOW = noise(4096)


def share_called_levels(xs, ys, method):
    found = raised(plc.LevelsWarning, xs, ys, method=method)
    return sum(len(each._by_pair()) for each in found) / (2 * len(xs))


def causes(*pair, method):
    found = raised(plc.CoherencyWarning, *pair, method=method)
    return [(each.series, each.cause) for each in found if each.series]


@pytest.mark.parametrize("method", [plc.dmca, plc.wavelet])
@pytest.mark.parametrize("length", [1000, 5000])
def test_short_run_persistence_is_not_called_levels(method, length):
    pairs = signal.lfilter([1], [1, -0.7], plc.mixed_arfima(length + 100, replications=50, rng=66))
    assert share_called_levels(*pairs[..., 100:], method) <= 0.05


@pytest.mark.parametrize(
    ("method", "length"), [(plc.dmca, 300), (plc.dmca, 5000), (plc.hxa, 1000), (plc.wavelet, 1000)]
)
def test_random_walks_are_called_levels(method, length):
    assert share_called_levels(*noise(50, length).cumsum(axis=-1), method) >= 0.95


def test_levels_with_persistent_steps_are_still_levels():
    walk = signal.lfilter([1], [1, -0.8], SLOW).cumsum()
    assert causes(X, walk, method=plc.dmca) == [("y", "levels")]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("degree", [1, 3])
def test_an_interpolated_series_has_no_fast_content(method, degree):
    y = interpolate.make_interp_spline(8 * TIMES, SLOW, degree)(TIMES)
    assert causes(X, y, method=method) == [("y", "smooth")]


def test_so_has_one_at_twice_its_rate():
    assert causes(X, signal.resample(SLOW[:2048], 4096), method=plc.wavelet) == [("y", "smooth")]


def test_a_strong_cycle_is_not_called_smoothing():
    assert causes(X, SLOW + cycle(4096, 24, 30), method=plc.dmca) == []


@pytest.mark.parametrize("method", [plc.wavelet, plc.whittle])
@pytest.mark.parametrize(
    ("y", "message"),
    [
        (signal.resample(SLOW[:256], 4096), "y has no fast content"),
        (cycle(4096, 256), "y leaves no residual"),
    ],
)
def test_an_empty_spectrum_is_refused_for_its_cause(method, y, message):
    with pytest.raises(plc.DataError, match=message):
        method(X, y)
