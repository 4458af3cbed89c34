"""A MultiIndex may label one series, such as by year and month, or stack several."""

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
from plcoherency._core import registry

VALUES = np.transpose(plc.mixed_arfima(1200, rng=3))
DAYS = pd.date_range("2001", periods=1200)
MONTHS = pd.date_range("1901", periods=1200, freq="MS")
product, arrays = pd.MultiIndex.from_product, pd.MultiIndex.from_arrays
PANELS = [
    product([DAYS[:600], ["A", "B"]], names=["date", "firm"]),
    product([["A", "B"], DAYS[:600]]),
    product([DAYS[:400], [10107, 14593, 93436]], names=["date", "permno"]),
    product([range(1901, 2001), range(1, 13)], names=["year", "firm"]),
    product([range(1, 13), range(1901, 2001)], names=["firm_id", "year"]),
    product([range(1951, 2001), range(1, 13), ["A", "B"]]),
    product([DAYS[:600], DAYS[-2:]], names=["date", "expiry"]),
    product([["A", "B"], range(600)]),
]
SINGLE = [
    arrays([MONTHS.year, MONTHS.month], names=["year", "month"]),
    arrays([MONTHS.year, MONTHS.month], names=["Date", "Date"]),
    arrays([MONTHS.year, MONTHS.month_name()]),
    arrays([DAYS.year, DAYS.month, DAYS.day]),
    product([DAYS[:50], range(24)]),
    product([DAYS[:200], range(10, 16)], names=["date", "hour"]),
    product([DAYS, ["A"]], names=["date", "firm"]),
    arrays([DAYS.year, DAYS]),
]


def calls(frame, methods):
    x, y = frame["x"], frame["y"]
    yield from (lambda m=m: registry.find("methods", m)(x, y).h_rho for m in methods)
    yield lambda: plc.pairwise(frame, "dmca")["h_rho"]
    yield lambda: plc.rho_matrix(frame, "dmca")
    yield lambda: plc.rolling(x, y, window=600, step=300, method="dmca")["h_rho"]
    yield lambda: plc.dmca(x.to_numpy(), y).h_rho


@pytest.mark.parametrize("index", PANELS)
def test_a_panel_is_refused_by_every_function(index):
    for call in calls(pd.DataFrame(VALUES, index, ["x", "y"]), registry.names("methods")):
        with pytest.raises(plc.DataError, match="seems to tell several series apart"):
            call()


@pytest.mark.filterwarnings("ignore::plcoherency.CoherencyWarning")
@pytest.mark.parametrize("index", SINGLE)
def test_one_series_gives_the_numbers_of_a_plain_index(index):
    labelled, plain = (calls(pd.DataFrame(VALUES, i, ["x", "y"]), ["dmca"]) for i in (index, None))
    for ours, expected in zip(labelled, plain, strict=True):
        np.testing.assert_array_equal(ours(), expected())


def test_the_remedy_gives_one_firm():
    x, y = (pd.Series(values, PANELS[0]) for values in VALUES.T)
    with pytest.raises(plc.DataError, match=r"\.xs\('A', level='firm'\)"):
        plc.dmca(x, y)
    one = plc.dmca(x.xs("A", level="firm"), y.xs("A", level="firm"))
    assert one.h_rho == plc.dmca(*VALUES[::2].T).h_rho


def test_rows_out_of_time_order_are_sorted_or_refused():
    x, y = (pd.Series(values, SINGLE[-2]).sample(frac=1, random_state=1) for values in VALUES.T)
    assert plc.dmca(x, y).h_rho == plc.dmca(*VALUES.T).h_rho
    by_month = [pd.Series(values, SINGLE[0]).sort_index(level="month") for values in VALUES.T]
    with pytest.raises(plc.DataError, match="out of time order"):
        plc.dmca(*by_month)
