import pickle
import warnings
from functools import partial

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import plcoherency as plc
from plcstudy.further.band_level import crossing_rates
from support import ROOT

X, Y = plc.mixed_arfima(20_000, rng=8)
METHODS = [plc.dcca, plc.dmca, plc.hxa, plc.ape, plc.whittle]


def raised(call, *arguments):
    with warnings.catch_warnings(record=True, action="always") as caught:
        call(*arguments)
    return caught


def categories(call, *arguments):
    return [warning.category for warning in raised(call, *arguments)]


@pytest.mark.parametrize("method", [plc.dmca, plc.hxa, plc.whittle])
def test_good_data_raise_nothing(method):
    assert categories(method, X, Y) == []


@pytest.mark.parametrize("method", METHODS)
def test_levels_are_noticed(method):
    steps = np.random.default_rng(1).standard_normal((2, 5000))
    assert categories(method, steps[0].cumsum(), steps[1]).count(plc.LevelsWarning) == 1


def test_a_faint_component_with_a_large_exponent_is_not_called_levels():
    xs, ys = plc.mixed_arfima(500, replications=40, rng=6)
    assert plc.whittle(xs, ys).h_x.max() > 1.2
    assert plc.LevelsWarning not in categories(plc.whittle, xs, ys)


@pytest.mark.parametrize("method", [plc.dcca, plc.dmca, plc.ape, plc.whittle])
def test_independent_series_are_mostly_called_noise(method):
    xs, ys = plc.mixed_arfima(2000, correlation=0, replications=40, rng=2)
    warned = [
        plc.WeakCorrelationWarning in categories(method, *pair) for pair in zip(xs, ys, strict=True)
    ]
    assert np.mean(warned) >= 0.85


def test_a_change_of_sign_is_named():
    fast = np.random.default_rng(3).standard_normal(len(X))
    jitter = np.diff(fast, prepend=0)
    with pytest.warns(plc.WeakCorrelationWarning, match="changes sign"):
        fit = plc.dmca(X + jitter, X - jitter)
    assert fit.rho[0] < 0 < fit.rho[-1]


def test_the_surrogates_catch_what_white_noise_misses():
    xs, ys = plc.mixed_arfima(2000, (0.4,) * 4, 0, replications=30, rng=4)
    fits = [plc.hxa(*pair) for pair in zip(xs, ys, strict=True)]
    assert np.mean([bool(raised(fit.significance_band)) for fit in fits]) >= 0.8
    assert raised(plc.dmca(X[:2000], Y[:2000]).significance_band) == []


def test_the_band_holds_its_level_at_h_of_0_9():
    rates = crossing_rates(1, 400, 300, 19, [0.4] * 4).set_index(["band", "method"])["crossed"]
    assert rates["surrogates"].between(0.025, 0.08).all()
    assert rates["white noise", "hxa"] > 0.08


def test_too_few_surrogates_are_refused():
    with pytest.raises(plc.SettingError, match="at least 99"):
        plc.dmca(X, Y).significance_band(0.99, surrogates=50)


@pytest.mark.parametrize(
    ("where", "value", "message"),
    [(slice(5, None, 4000), -999, "holds -999 5 times"), (slice(100, 150), 0, "repeats 0 for 50")],
)
def test_codes_and_runs_are_noticed(where, value, message):
    x = X.copy()
    x[where] = value
    with pytest.warns(plc.RepeatedValuesWarning, match=message):
        plc.dmca(x, Y)


@pytest.mark.parametrize("x", [np.round(X, 1), np.abs(np.round(X, 2)), np.rint(X).clip(-4, 4)])
def test_coarse_measurement_is_no_code(x):
    assert plc.RepeatedValuesWarning not in categories(plc.dmca, x, Y)


def test_a_batch_warns_once_and_at_the_callers_line():
    caught = raised(plc.dmca, *plc.mixed_arfima(200, correlation=0, replications=300, rng=5))
    assert len(caught) == len({warning.category for warning in caught}) == 2
    assert {warning.filename for warning in caught} == {__file__}


@pytest.mark.parametrize("label", ["DCCA", "DMCA", "HXA", "APE", "Whittle", "Whittle short-run"])
def test_too_short_means_too_short_by_our_own_table(label):
    rows = pd.read_csv(ROOT / "tables/efficiency.csv").query("correlation == 0.9")
    rows = rows[rows["label"] == label]
    if rows["replications"].max() < 1000:
        pytest.skip("the tables come from a quick run")
    options = {"short_run": True} if "short-run" in label else {}
    method = partial(getattr(plc, rows["method"].iloc[0]), **options)
    enough = min([*rows.loc[4 * rows["sd"] < 0.5, "length"], rows["length"].max()])
    assert plc.ShortSeriesWarning in categories(method, X[: enough - 1], Y[: enough - 1])
    assert plc.ShortSeriesWarning not in categories(method, X[:enough], Y[:enough])


def test_a_warning_keeps_its_series_method_and_cause_even_when_pickled():
    caught, *_ = raised(plc.dmca, X, X.cumsum())
    for warning in (caught.message, pickle.loads(pickle.dumps(caught.message))):
        assert (warning.series, warning.method, warning.cause) == ("y", "dmca", "levels")
        assert str(warning).startswith("y looks like levels")


def test_weighted_dcca_is_judged_on_the_scales_that_carry_its_weight():
    def warned_of_100(correlation, **options):
        pairs = plc.mixed_arfima(5000, correlation=correlation, replications=100, rng=9)
        return sum(len(w.message._by_pair()) for w in raised(partial(plc.dcca, **options), *pairs))

    assert warned_of_100(1) > 60
    assert warned_of_100(1, weighted=True) <= 10
    assert warned_of_100(0, weighted=True) >= 85


def test_the_plot_of_weighted_dcca_says_so_and_calls_it_no_noise():
    x, y, figure = X[:5000], Y[:5000], Figure()
    assert categories(plc.dcca(x, y).significance_band) == [plc.WeakCorrelationWarning]
    assert categories(plc.dcca(x, y, weighted=True).plot, "xy", figure) == []
    assert "weighted" in figure.axes[1].get_legend_handles_labels()[1][-1]


def test_weighted_dcca_needs_fewer_points():
    weighted = partial(plc.dcca, weighted=True)
    assert plc.ShortSeriesWarning in categories(weighted, X[:999], Y[:999])
    assert plc.ShortSeriesWarning not in categories(weighted, X[:1000], Y[:1000])
