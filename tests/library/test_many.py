"""All pairs of a table and rolling windows, against direct calls."""

import warnings
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
from false_discoveries import false_discoveries
from plcoherency._core import batches, registry
from support import documented, outside_file

DAYS = pd.date_range("2001-01-01", periods=1200)
X, Y = plc.mixed_arfima(1200, rng=3)
NOISE = np.random.default_rng(4).standard_normal((2, 1200))
FRAME = pd.DataFrame({"a": X, "b": Y, "c": X + NOISE[0], "d": NOISE[1]}, DAYS)
NUMBERS = ["n", "h_rho", "h_x", "h_y", "h_xy", "p_value", "verdict"]


@plc.estimator
def own(x, y, power=1):
    return {"h_rho": plc.dmca(x, y).h_rho ** power, "p_value": abs(np.corrcoef(x, y)[0, 1])}


def one_pair_only(x, y):
    return plc.Fit(method="plain", n=len(x), h_x=x.std(), h_y=y.std(), h_xy=float(np.mean(x * y)))


METHODS = [*(getattr(plc, name) for name in registry.names("methods")), own, one_pair_only]


def raised(call, *arguments, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        return call(*arguments, **options), [each.message for each in caught]


def assert_is_direct(row, method, x, y):
    both = x.notna() & y.notna()
    fit, doubts = raised(method, x[both].to_numpy(), y[both].to_numpy())
    for name in (name for name in NUMBERS if hasattr(fit, name)):
        np.testing.assert_array_equal(row[name], getattr(fit, name), name)
    assert all(doubt.problem in row["warnings"] for doubt in doubts)
    assert len([text for text in row["warnings"].split(" | ") if text]) == len(
        set(map(str, doubts))
    )


@pytest.mark.parametrize("method", METHODS)
def test_each_pair_equals_a_direct_call_on_the_rows_that_both_have(method):
    frame = FRAME.assign(late=FRAME["b"].iloc[300:], holed=FRAME["c"].mask(DAYS.day == 9))
    table = plc.pairwise(frame, method, nan_policy="omit")
    assert list(zip(table["x"], table["y"], strict=True)) == list(combinations(frame, 2))
    assert table["n"][:4].tolist() == [1200, 1200, 1200, 900]
    for _, row in table.iterrows():
        assert_is_direct(row, method, frame[row["x"]], frame[row["y"]])


@pytest.mark.parametrize("method", METHODS)
def test_each_window_equals_a_direct_call_and_is_labelled_by_its_last_time(method):
    x, y = FRAME["a"].mask(DAYS == "2003-06-01"), FRAME["b"]
    table = plc.rolling(x, y, window=400, step=130, method=method, nan_policy="omit")
    assert table.index.equals(DAYS[399::130])
    assert set(table["n"]) == {399, 400}
    for end, row in table.iterrows():
        assert_is_direct(row, method, x[:end].iloc[-400:], y[:end].iloc[-400:])


def test_the_size_of_a_batch_changes_nothing(monkeypatch):
    def both():
        return plc.pairwise(FRAME, "hxa", scales=iter(range(1, 9))), plc.rolling(X, Y, 500, 90)

    whole = both()
    monkeypatch.setattr(batches, "BATCH_POINTS", 1500)
    for found, expected in zip(both(), whole, strict=True):
        pd.testing.assert_frame_equal(found, expected, check_exact=True)


def test_rows_are_put_in_time_order():
    shuffled = FRAME.sample(frac=1, random_state=1)
    pd.testing.assert_frame_equal(plc.pairwise(shuffled), plc.pairwise(FRAME))
    found, expected = (plc.rolling(each["a"], each["b"], 600, 300) for each in (shuffled, FRAME))
    pd.testing.assert_frame_equal(found, expected, check_freq=False)


def test_a_pair_that_fails_gets_its_reason_and_the_call_warns_once():
    frame = FRAME.assign(flat=1.0, brief=FRAME["a"].iloc[:30], empty=np.nan)
    table, (warning,) = raised(plc.pairwise, frame, nan_policy="omit")
    errors = table.set_index(["x", "y"])["error"]
    assert "flat is constant" in errors["a", "flat"]
    assert "30 points are too short" in errors["a", "brief"]
    assert "0 points" in errors["a", "empty"]
    assert "15 that could not be estimated" in str(warning)
    good = table[table["error"] == ""].reset_index(drop=True)
    pd.testing.assert_frame_equal(good, plc.pairwise(FRAME))


def test_good_data_warn_of_nothing_and_a_short_window_once():
    assert raised(plc.pairwise, FRAME[["a", "c"]], "dmca")[1] == []
    table, (warning,) = raised(plc.rolling, X, Y, window=100, method="dmca")
    assert type(warning) is plc.ShortSeriesWarning
    assert table["warnings"].str.contains("100 points are few").all()


def test_an_outlier_is_placed_by_its_time():
    frame = FRAME[["a", "b"]].copy()
    frame.loc[DAYS[:50], "a"], frame.loc["2003-01-05", "b"] = np.nan, -999
    assert "b has" in (text := plc.pairwise(frame, "dmca", nan_policy="omit")["warnings"].item())
    assert "at 2003-01-05" in text
    table = plc.rolling(frame["a"], frame["b"], 750, 225, "dmca", nan_policy="omit")
    assert table["warnings"].str.contains("at 2003-01-05").all()


def test_adjusted_p_values_are_benjamini_and_hochbergs():
    table = (
        plc.pairwise(FRAME.assign(flat=0.0), own).dropna(subset="p_value").sort_values("p_value")
    )
    scaled = table["p_value"].to_numpy() * 6 / np.arange(1, 7)
    np.testing.assert_allclose(table["p_adjusted"], [min(scaled[k:]) for k in range(6)])


def test_the_rho_matrix_holds_each_pairs_curve_at_the_scales_that_it_has():
    frame = FRAME.assign(late=FRAME["b"].iloc[600:])
    matrices = plc.rho_matrix(frame, nan_policy="omit")
    assert matrices.loc[20].equals(
        matrices.loc[20].T.rename_axis("series").rename_axis(columns=None)
    )
    np.testing.assert_array_equal(np.diag(matrices.loc[20]), 1)
    curves = matrices.xs("a", level="series")
    np.testing.assert_array_equal(curves["b"], plc.dcca(X, Y).rho)
    np.testing.assert_array_equal(curves["late"], [*plc.dcca(X[600:], Y[600:]).rho, *[np.nan] * 12])


def test_the_rho_matrix_gives_zebendes_252_values():
    frame = pd.read_csv(outside_file("zebende_eeg.csv")).iloc[:-1]
    n, *expected = np.loadtxt(outside_file("zebende_eeg_expected_rho.txt"), skiprows=1).T
    matrices = plc.rho_matrix(frame, "dcca", scales=n + 1, overlap=True)
    found = [matrices.xs(a, level="series")[b] for a, b in combinations(frame, 2)]
    assert np.size(expected) == 252
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-6)


HUGE = np.broadcast_to(1.0, 2_000_000)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plc.pairwise(FRAME.to_numpy()), "a pandas DataFrame, not a numpy.ndarray"),
        (lambda: plc.pairwise(FRAME[["a"]]), "two columns"),
        (lambda: plc.pairwise(FRAME[["a", "b", "a"]]), "named 'a'"),
        (lambda: plc.pairwise(FRAME.reset_index(names="day")), "'day'.*make it the index"),
        (lambda: plc.pairwise(FRAME.shift()), "'a' has NaN at 2001-01-01; .*omit"),
        (lambda: plc.pairwise(FRAME, nan_policy="drop"), "nan_policy must"),
        (lambda: plc.pairwise(FRAME, "nope"), "not among the methods"),
        (lambda: plc.pairwise(FRAME, "dcca", order=-1), "order must"),
        (lambda: plc.pairwise(pd.DataFrame(np.ones((9, 5000)))), "limit of 1,000,000 pairs"),
        (lambda: plc.rho_matrix(FRAME, "ape"), "no rho by scale"),
        (lambda: plc.rolling(X, Y, 1201), "longer than the series"),
        (lambda: plc.rolling(X, Y, 100, 0), "step must"),
        (lambda: plc.rolling(X, Y, "30D"), "window must be a whole number"),
        (lambda: plc.rolling(X, Y, 50, method="dcca"), "too short"),
        (lambda: plc.rolling([X, X], [Y, Y], 100), "one pair at a time"),
        (lambda: plc.rolling(X, FRAME["b"].shift(), 100), "y has NaN at position 0"),
        (lambda: plc.rolling(FRAME["a"][1:], FRAME["b"][:-1], 100), "different indexes"),
        (lambda: plc.rolling(HUGE, HUGE, 1000), "limit of 1,000,000 windows"),
        (lambda: plc.rolling(HUGE, HUGE, 1_500_000), "10,000,000,000 points"),
    ],
)
def test_a_bad_request_names_the_cause(call, message):
    with pytest.raises((plc.DataError, plc.SettingError), match=message):
        call()


@pytest.mark.slow
def test_the_false_discovery_rate_holds_among_dependent_pairs():
    rates, power = false_discoveries(tables=100, length=2000, seed=31)
    assert rates["p_adjusted"] <= 0.05 < rates["p_value"]
    assert power > 0.3


def test_the_documented_example_runs():
    names = {}
    exec(documented("docs/your-data.md", "many"), names)
    assert (len(names["pairs"]), names["matrices"].shape, len(names["windows"])) == (3, (9, 3), 7)


class Lazy:
    """Like a dask array, it loses its mask when NumPy converts it."""

    def __init__(self, values):
        self.values = values

    def __len__(self):
        return len(self.values)

    def __array__(self, dtype=None, copy=None):
        return self.values.data

    def __dask_graph__(self):
        return {}

    def compute(self):
        return self.values


def test_a_mask_counts_in_a_lazy_array_and_in_any_row_of_a_list():
    x, y = plc.mixed_arfima(600, rng=4)
    masked = np.ma.array(x, mask=np.arange(600) % 50 == 0)
    expected = plc.dmca(x[~masked.mask], y[~masked.mask]).h_rho
    assert plc.dmca(Lazy(masked), y, nan_policy="omit").h_rho == expected
    windows = plc.rolling(Lazy(masked), y, 600, method="dmca", nan_policy="omit")
    assert windows["h_rho"].tolist() == [expected]
    for pair in ((Lazy(masked), y), ([x, Lazy(masked)], [y, y]), ([x, masked], [y, y])):
        with pytest.raises(plc.DataError, match="x has masked values"):
            plc.dmca(*pair)


@pytest.mark.filterwarnings("error")
def test_a_matrix_at_one_scale_is_no_failure():
    x, y = plc.mixed_arfima(5000, rng=1)
    matrix = plc.rho_matrix(pd.DataFrame({"a": x, "b": y}), scales=[16]).loc[16]
    assert matrix.loc["a", "b"] == pytest.approx(plc.dcca(x, y, [16, 32]).rho[0])


@pytest.mark.filterwarnings("error")
def test_pairs_at_one_scale_give_its_rho_and_no_error():
    table = plc.pairwise(FRAME, "dmca", scales=[11])
    expected = [plc.dmca(FRAME[x], FRAME[y], [11]).rho[0] for x, y in combinations(FRAME, 2)]
    assert table["rho"].tolist() == pytest.approx(expected)
    assert (set(table["scale"]), set(table["error"])) == ({11}, {""})
