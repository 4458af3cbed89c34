"""Tables with a row for each series, as the World Bank, the BIS and Johns Hopkins publish them."""

import json

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
from plcoherency_cli.main import main
from support import saved

VALUES = np.random.default_rng(11).normal(size=(6, 120)).round(3)
YEARS = pd.date_range("1901", periods=120, freq="YS")
LABELS = pd.MultiIndex.from_arrays(
    [
        np.repeat(["Spain", "Korea, Rep.", "Indonesia"], 2),
        np.repeat(["ES", "KR", "ID"], 2),
        ["GDP", "CPI"] * 3,
    ],
    names=["Country Name", "Country Code", "Indicator"],
)
BOTH = pd.DataFrame(VALUES, LABELS, YEARS.year)
GDP = BOTH[::2]
TWO = ["Spain", "Indonesia"]


def assert_holds(data, rows=(0, 4), times=slice(None)):
    np.testing.assert_array_equal([data.x, data.y], VALUES[list(rows)][:, times])


@pytest.mark.parametrize(
    ("freq", "form"),
    [
        ("YS", "%Y"),
        ("YS", "%Y [YR%Y]"),
        ("YS", "X%Y"),
        ("YS", "%Y.0"),
        ("QS", lambda time: f"{time.year}-Q{time.quarter}"),
        ("MS", "%YM%m"),
        ("MS", "%Y%m"),
        ("D", "%F"),
        ("D", lambda time: f"{time.month}/{time.day}/{time:%y}"),
        ("D", lambda time: (time - pd.Timestamp("1899-12-30")).days),
        ("MS", lambda time: (time - pd.Timestamp("1899-12-30")).days),
        ("h", "%F %T"),
    ],
)
@pytest.mark.parametrize("direction", [1, -1])
def test_any_times_run_across_and_join_with_times_down(load, freq, form, direction):
    times = YEARS if freq == "YS" else pd.date_range("1990-01-01", periods=120, freq=freq)
    header = times.strftime(form) if isinstance(form, str) else list(map(form, times))
    across = GDP.set_axis(header, axis="columns").iloc[:, ::direction]
    data = load(across, columns=TWO)
    assert_holds(data)
    assert (data.names, list(data.times)) == (tuple(TWO), list(times))
    down = pd.DataFrame({"v": VALUES[1]}, times)[9:]
    assert_holds(load(across, down, columns=["es", "v"]), (0, 1), slice(9, None))


EMPTY = GDP[:2].set_axis(LABELS[:2].set_levels(["A", "B", "C"], level=0)) * np.nan
DOWNLOAD = pd.concat([EMPTY, GDP]).to_csv(quoting=1).replace("\n", ",\n")
PLAIN = GDP.droplevel([1, 2]).rename({"Korea, Rep.": "Korea"})
FORMS = {
    "titles and empty rows": f'"Data Source","A bank",\n\n"Updated","2024-03-28",\n\n{DOWNLOAD}',
    "a footer": GDP.to_csv() + ",,,\nData from a database\nLast updated: 2024\n",
    "decimal commas": GDP.to_csv(sep=";", decimal=","),
    "a time's name in the corner": PLAIN.rename_axis("Year").to_csv(),
    "no name in the corner": PLAIN.to_csv(sep=" ", index_label=False),
    "codes and coordinates": GDP.reset_index().set_axis([7, 9, 8]).to_csv(),
    "a column of remarks": GDP.assign(Remark="none").to_csv(),
    "labels on the right": GDP.reset_index().iloc[:, ::-1].to_csv(index=False),
    "a second table": GDP.to_csv() + "\nLater\n" + GDP.rename(columns=lambda y: y + 1).to_csv(),
    "workbook": saved(lambda file: GDP.reset_index().to_excel(file, startrow=3, index=False)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_numbers(load, form):
    assert_holds(load(FORMS[form], columns=TWO))


def test_parquet(load):
    pytest.importorskip("pyarrow")
    assert_holds(load(saved(GDP.rename(columns=str).to_parquet), columns=TWO))


def test_rows_are_named_by_any_label_or_numbered(load):
    assert_holds(load(GDP, columns=["1", "ID"]))
    assert_holds(load(GDP[::2]))
    assert_holds(load(GDP[::2].to_csv(index=False)))
    assert_holds(load(BOTH, columns=TWO, where=["Indicator=CPI"]), (1, 5))
    assert_holds(load(BOTH, where=["Country Code=KR"]), (2, 3))
    assert_holds(load(BOTH, columns=["Spain:CPI", "ID:GDP"]), (1, 4))


def with_cell(table, text):
    changed = table.astype(object)
    changed.iloc[2, 9] = text
    return changed


QUARTERS = pd.MultiIndex.from_product([range(1990, 2020), ["Q1", "Q2", "Q3", "Q4"]])


@pytest.mark.parametrize(
    ("content", "columns", "message"),
    [
        (BOTH, TWO, "2 rows for 'Spain'; give one in full, such as Spain:ES:GDP"),
        (GDP, ["1990", "2000"], "no row '1990'"),
        (GDP.iloc[:, :5], ["1901", "1902"], "no row '1901'"),
        (with_cell(GDP, "oops"), TWO, "row 'Indonesia', column 13: 'oops'"),
        (GDP.to_csv().replace('"', ""), TWO, "line 3: the cells do not fit"),
        (with_cell(PLAIN, np.nan).to_string(na_rep=""), TWO, "line 5: the cells"),
        (PLAIN.set_axis(QUARTERS, axis="columns"), TWO, "several columns share one"),
        (saved(PLAIN.set_axis(QUARTERS, axis="columns").to_excel), TWO, "several columns share"),
    ],
)
def test_a_fault_names_its_cause(load, content, columns, message):
    with pytest.raises(plc.DataError, match=message):
        load(content, columns=columns)


@pytest.mark.parametrize("names", [[2001, 2002, 2003], ["2020-03", "2020-06", "2020-09"]])
@pytest.mark.parametrize("times", [YEARS, YEARS.year, pd.RangeIndex(120, name="doy")])
def test_times_down_win_over_times_as_names(load, names, times):
    table = pd.DataFrame(VALUES[:3].T, times, names)
    assert_holds(load(table, columns=list(map(str, names[:2]))), (0, 1))


@pytest.mark.parametrize("names", [range(43831, 43851), range(10001, 10021)])
def test_times_down_win_over_codes_that_could_be_day_counts(load, names):
    table = pd.DataFrame(np.resize(VALUES, (20, 120)).T, YEARS, names)
    assert_holds(load(table, columns=list(map(str, names[:2]))), (0, 1))


def test_readings_near_2000_are_no_header(load):
    readings = (2000 + 3 * VALUES.T).astype(int)
    data = load(pd.DataFrame(readings).to_csv(header=False, index=False), columns=["1", "2"])
    np.testing.assert_array_equal([data.x, data.y], readings.T[:2])


def test_pairwise_takes_every_row_that_holds_numbers(files, capsys):
    assert main(["pairwise", str(*files(DOWNLOAD)), "--method", "dmca", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["columns"] == ["Spain", "Korea, Rep.", "Indonesia"]
    expected = [plc.dmca(VALUES[i], VALUES[j]).h_rho for i, j in [(0, 2), (0, 4), (2, 4)]]
    assert [pair["h_rho"] for pair in found["pairs"]] == pytest.approx(expected)
