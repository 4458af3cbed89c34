"""Data that would fool every method: outliers, a shared cycle, and zeros that are no code."""

import pickle
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import plcoherency as plc
from plcoherency._diagnostics import checks, outliers
from plcoherency._diagnostics.repeats import filled_in_both
from support import ROOT

X, Y = plc.mixed_arfima(5000, rng=31)
METHODS = [plc.dcca, plc.dmca, plc.hxa, plc.ape, plc.whittle, plc.wavelet]
METHODS += [plc.estimator(lambda x, y: 0.0)]


def raised(category, *pair, method=plc.dmca, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        method(*pair, **options)
    return [each.message for each in caught if issubclass(each.category, category)]


def share_warned(category, xs, ys):
    return len({row for each in raised(category, xs, ys) for row in each._by_pair()}) / len(xs)


def changed(values, where, new):
    values = np.array(values, dtype=float)
    values[where] = new
    return values


def noise(*shape, seed=32):
    return np.random.default_rng(seed).standard_normal((2, *shape))


def rain(*shape, seed=33):
    generator = np.random.default_rng(seed)
    wet = lfilter([1], [1, -0.8], generator.standard_normal((2, *shape))) > 1
    return np.round(generator.gamma(0.7, 8, wet.shape) * wet, 1)


def garch(*shape):
    returns, variance = noise(*shape), 1.0
    for t in range(shape[-1]):
        returns[..., t] *= np.sqrt(variance)
        variance = 0.05 + 0.1 * returns[..., t] ** 2 + 0.88 * variance
    return returns


def cycle(length, period, amplitude=1.0):
    return amplitude * np.cos(2 * np.pi * np.arange(length) / period + 1)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_points_at_a_spike(method):
    (warning,) = raised(plc.OutlierWarning, X, changed(Y, 1234, -999), method=method)
    assert (warning.series, warning.position, warning.cause) == ("y", 1234, "outlier")
    assert "-999 at position 1234; " in str(warning)
    assert "-999 on line 7; " in warning._worded("y", warning.remedy, "on line 7")
    assert "1234" not in warning.problem


@pytest.mark.parametrize(
    ("where", "values", "largest"),
    [
        ([0], [100], 0),
        ([4999], [-100], 4999),
        ([10, 2000, 3000], [80, -200, 60], 2000),
        ([700, 701, 702], [150, 150, 160], 702),
        (range(100, 5000, 600), [50] * 8 + [60], 4900),
    ],
)
def test_a_few_spikes_are_found_in_both_series(where, values, largest):
    found = raised(plc.OutlierWarning, changed(X, where, values), changed(Y, where, values))
    assert [(each.series, each.position) for each in found] == [("x", largest), ("y", largest)]


def test_a_spike_is_found_inside_the_range_of_a_wandering_series():
    x = noise(5000)[0].cumsum()
    (warning,) = raised(plc.OutlierWarning, changed(x, 50, x[50] + 40), Y)
    assert np.ptp(x) > 40
    assert warning.position == 50


@pytest.mark.parametrize("method", [plc.dmca, METHODS[-1]])
def test_the_position_is_the_callers_after_omission_and_sorting(method):
    x, y = changed(X, 300, 9999), changed(Y, slice(10, 60), np.nan)
    (warning,) = raised(plc.OutlierWarning, x, y, method=method, nan_policy="omit")
    assert warning.position == 300
    x, y = (pd.Series(side, pd.date_range("2001", periods=len(X))) for side in (x, y))
    (warning,) = raised(plc.OutlierWarning, x[::-1], y, method=method, nan_policy="omit")
    assert x[::-1].iloc[warning.position] == 9999


@pytest.mark.parametrize(
    "draw",
    [
        lambda *shape: np.random.default_rng(34).standard_t(4, (2, *shape)),
        lambda *shape: np.exp(noise(*shape)),
        lambda *shape: np.abs(garch(*shape)),
        garch,
        rain,
    ],
)
def test_ordinary_heavy_tails_are_no_outliers(draw):
    assert share_warned(plc.OutlierWarning, *draw(200, 3000)) <= 0.02


@pytest.mark.parametrize("name", ["sp500", "nasdaq", "wti"])
def test_daily_returns_have_no_outliers_and_no_cycle(name):
    table = pytest.importorskip(f"arch.data.{name}").load()
    returns = np.diff(np.log(table.get("Close", table.iloc[:, 0]).dropna()))
    for values in (returns, np.abs(returns)):
        assert raised((plc.OutlierWarning, plc.SeasonalWarning), values, values) == []


@pytest.mark.parametrize("method", METHODS)
def test_every_method_names_a_shared_cycle(method):
    (warning,) = raised(plc.SeasonalWarning, *noise(1200) + cycle(1200, 12), method=method)
    assert (warning.period, warning.series, warning.cause) == (12, None, "season")
    assert "about 12 steps" in str(warning)


@pytest.mark.parametrize(
    ("length", "period"),
    [(300, 2), (500, 4), (1001, 52.18), (4000, 365.25), (99_999, 7), (99_999, 168), (99_999, 8766)],
)
def test_the_period_is_accurate(length, period):
    (warning,) = raised(plc.SeasonalWarning, *noise(length) + cycle(length, period, 1.5))
    assert warning.period == pytest.approx(period, rel=0.005)


@pytest.mark.parametrize(
    "shape", [cycle(600, 12) + cycle(600, 6, 2), 8.0 * (np.arange(600) % 12 == 11)]
)
def test_the_cycle_is_named_and_not_its_harmonic(shape):
    (warning,) = raised(plc.SeasonalWarning, *noise(600) + shape)
    assert warning.period == 12


def test_cycles_that_are_not_shared_pass():
    x, y = noise(3000)
    assert raised(plc.SeasonalWarning, x + cycle(3000, 12), y + cycle(3000, 7)) == []


@pytest.mark.parametrize("poles", [[1], [1, -1], [1, -0.9], [1, 0.7], [1, -1.4, 0.8]])
def test_bends_peaks_and_random_walks_are_no_cycle(poles):
    xs = lfilter([1], poles, noise(300, 1000)[0])
    assert share_warned(plc.SeasonalWarning, xs, xs) <= 0.01


def test_long_memory_is_no_cycle():
    sample = plc.mixed_arfima(5000, (0.45,) * 4, replications=200, rng=35)
    assert share_warned(plc.SeasonalWarning, *sample) <= 0.01


@pytest.mark.parametrize("period", [12, 52.18])
def test_the_documented_remedy_restores_the_estimate(period):
    (snippet,) = re.findall(
        r"```python\n(def without.*?)```", (ROOT / "docs/warnings.md").read_text(), re.S
    )
    season = cycle(len(X), period, 3) + cycle(len(X), period / 2)
    (warning,) = raised(plc.SeasonalWarning, X + season, Y + season)
    names = {"np": np, "plc": plc, "x": X + season, "y": Y + season, "period": warning.period}
    assert raised(plc.CoherencyWarning, snippet, names, method=exec) == []
    right = plc.dmca(X, Y).h_rho
    assert abs(plc.dmca(X + season, Y + season).h_rho - right) > 0.05
    assert names["fit"].h_rho == pytest.approx(right, abs=0.003)


@pytest.mark.parametrize(
    "x",
    [
        rain(5000)[0],
        changed(rain(5000)[0], slice(1000, 1400), 0),
        np.diff(rain(5001)[0]),
        np.random.default_rng(36).poisson(0.05, 5000),
        np.random.default_rng(36).random(5000) < 0.05,
        changed(1e6 * np.exp(0.3 * noise(5000)[0]), slice(None, None, 30), 0),
    ],
)
def test_a_natural_zero_is_no_code(x):
    assert raised(plc.RepeatedValuesWarning, x, Y) == []


@pytest.mark.parametrize(
    ("x", "where", "value", "message"),
    [
        (rain(5000)[0], slice(5, None, 100), -999, "holds -999"),
        (rain(5000)[0], slice(5, None, 100), 9999, "holds 9999"),
        (rain(5000)[0], slice(100, 130), 2.5, "repeats 2.5 for 30"),
        (X, slice(5, None, 100), -200, "holds -200"),
        (1013 + X, slice(5, None, 100), 0, "holds 0"),
        (np.rint(X), slice(100, 300), 0, "repeats 0 for 20"),
        (np.abs(X), slice(100, 300), 0, "repeats 0 for 200"),
    ],
)
def test_codes_and_stuck_sensors_are_still_caught(x, where, value, message):
    (warning,) = raised(plc.RepeatedValuesWarning, changed(x, where, value), Y)
    assert message in str(warning)


@pytest.mark.parametrize("method", [plc.dmca, plc.ape, plc.wavelet])
def test_a_batch_knows_what_each_pair_would_raise_alone(method):
    xs, ys = (side.copy() for side in plc.mixed_arfima(480, replications=8, rng=37))
    xs[0, 17], xs[5, 99], ys[1, 5::50], ys[2, 40:80], xs[3] = -999, 500, -200, 1.5, xs[3].cumsum()
    for row, period in ((4, 12), (6, 7)):
        xs[row], ys[row] = xs[row] + cycle(480, period, 4), ys[row] + cycle(480, period, 4)
    batch = raised(plc.CoherencyWarning, xs.reshape(2, 4, -1), ys.reshape(2, 4, -1), method=method)
    batch = pickle.loads(pickle.dumps(batch))
    assert len(batch) == len({(type(each), each.series, each.cause) for each in batch}) >= 5

    def described(each):
        fields = {key: value for key, value in vars(each).items() if key != "_pairs"}
        return type(each), str(each), fields

    for row in range(8):
        alone = raised(plc.CoherencyWarning, xs[row], ys[row], method=method)
        own = [each._by_pair()[row] for each in batch if row in each._by_pair()]
        assert list(map(described, own)) == list(map(described, alone))


def test_silenced_checks_are_skipped_until_someone_listens(monkeypatch):
    screened = []
    monkeypatch.setattr(checks, "_check_seasons", lambda *_: screened.append(True))
    pair = plc.mixed_arfima(500, rng=1)
    with warnings.catch_warnings(action="ignore", category=plc.CoherencyWarning):
        plc.dmca(*pair)
        assert not screened
        warnings.simplefilter("error", plc.SeasonalWarning)
        plc.dmca(*pair)
        assert screened


def heartbeats(shape=(1, -1), lag=0):
    """A flat correlation of 0.4, and 16 spikes in both series, of which the largest is at 500."""
    x, other = lfilter([1], [1, -0.8], noise(2000, seed=38))
    spikes = changed(np.zeros(2000), 100 + 4 * np.arange(5, 21) ** 2, 10)
    spikes = np.convolve(changed(spikes, 500, 18), shape, "same")
    return x + spikes, np.roll(0.4 * x + 0.9 * other + spikes, lag)


@pytest.mark.parametrize(
    ("shape", "lag"), [((1,), 0), ((0, 1, -0.5), 0), (np.hanning(5), 0), ((1,), 9), ((1,), -9)]
)
def test_a_fall_that_rests_on_shared_spikes_is_doubted(shape, lag):
    x, y = heartbeats(shape, lag)
    x[:5] = np.nan
    (warning,) = raised(plc.OutlierWarning, x, y, method=plc.wavelet, nan_policy="omit")
    assert "around 16 spikes that both series share" in str(warning)
    assert (warning.series, warning.cause) == (None, "outlier")
    assert abs(warning.position - 500) <= (len(shape) > 3)


def test_a_true_fall_survives_its_spikes():
    spikes = changed(np.zeros(len(X)), 7 * np.arange(5, 25) ** 2, 15)
    assert outliers.shared_spikes(X + spikes, Y + spikes)
    assert plc.wavelet(X + spikes, Y + spikes).verdict == "falls"
    assert raised(plc.CoherencyWarning, X + spikes, Y + spikes, method=plc.wavelet) == []


def test_a_floor_that_is_approached_slowly_is_no_fill():
    """Solar power, without the crowding near zero that rain has."""
    hours = np.arange(4800) % 24
    day = np.clip(np.minimum(hours - 5, 19 - hours) / 4, 0, 1)
    x, y = day * (1 + 0.05 * noise(4800))
    assert filled_in_both(x, y) is None
    gaps = np.random.default_rng(39).random(4800) < 0.1
    assert filled_in_both(*(1 + 0.05 * noise(4800)) * ~gaps).tolist() == gaps.tolist()
