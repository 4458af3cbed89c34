"""When the rows were observed, however a provider writes it, and what follows for a join."""

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
from plcoherency_cli.files.options import ReadOptions
from plcoherency_cli.files.pairing import load_series

VALUES = np.random.default_rng(5).normal(size=(3, 2000)).round(4)


def frame(freq, periods=400, start="2019-11-01", tz=None):
    index = pd.date_range(start, periods=periods, freq=freq, tz=tz, name="Date")
    return pd.DataFrame({"a": VALUES[0, :periods], "b": VALUES[1, :periods]}, index)


def stamped(table, header, form):
    """The table under time columns of another spelling."""
    stamps = table.index.strftime(form) if isinstance(form, str) else map(form, table.index)
    rows = [",".join(map(str, [s, *row])) for s, row in zip(stamps, table.to_numpy(), strict=True)]
    return "\n".join(rows if header is None else [",".join([header, *table]), *rows])


def assert_holds(data, table):
    np.testing.assert_allclose([data.x, data.y], table.to_numpy().T, rtol=0, atol=1e-12)


@pytest.mark.parametrize(
    ("freq", "header", "form"),
    [
        ("YS", "Jahr", "%Y"),
        ("YS", None, "%Y"),
        ("QS", "year,quarter", lambda t: f"{t.year},{t.quarter}"),
        ("QS", "Year,Period", lambda t: f"{t.year},Q0{t.quarter}"),
        ("MS", "", "%Y%m"),
        ("MS", "Date", "%Y.%m"),
        ("MS", "Date", lambda t: f"{t.year + (t.month - 0.5) / 12:.3f}"),
        ("MS", None, "%Y,%m"),
        ("MS", "Year,Month", "%Y,%b"),
        ("MS", "Year,Period", "%Y,M%m"),
        ("MS", "rok,mesic", "%Y,%m"),
        ("W-MON", "year,week", "%G,%V"),
        ("D", "YEAR,MO,DY", "%Y,%m,%d"),
        ("D", "Day,Month,Year", "%d,%m,%Y"),
        ("D", "yr,mo,da", "%y,%m,%d"),
        ("D", "YEAR,DOY", "%Y,%j"),
        ("D", "year,day", "%Y,%j"),
        ("D", "obs", "%Y%j"),
        ("D", None, "%Y,%j"),
        ("D", None, "%Y,%m,%d"),
        ("D", None, "%d,%m,%Y"),
        ("D", None, "%m,%d,%Y"),
        ("h", "MESS_DATUM", "%Y%m%d%H"),
        ("h", None, "%Y%m%d%H"),
        ("h", "YEAR,MO,DY,HR", "%Y,%m,%d,%H"),
        ("h", None, "%Y,%m,%d,%H"),
        ("h", None, "%Y,%j,%H"),
        ("h", "date,hour", "%F,%H"),
        ("h", "Date,Time", "%m/%d/%Y,%I:%M %p"),
        ("30min", "TIMESTAMP_START", "%Y%m%d%H%M"),
        ("30min", "#YY,MM,DD,hh,mm", "%Y,%m,%d,%H,%M"),
        ("30min", "<DATE>,<TIME>", "%Y%m%d,%H%M%S"),
        ("30min", "date,time", "%F,%H%M"),
        ("30min", None, "%Y%m%d %H%M%S"),
        ("10s", "when", "%Y%m%d%H%M%S"),
        ("250ms", "when", "%F %T.%f"),
    ],
)
def test_a_time_in_any_layout_joins_with_plain_dates(load, freq, header, form):
    table = frame(freq, 200, "1850") if freq == "YS" else frame(freq, 400, "1989-12-25")
    text = stamped(table[["a"]][:-3], header, form)
    data = load(text, table[["b"]][2:])
    assert_holds(data, table[2:-3])
    assert list(data.times) == list(table.index[2:-3])
    assert (data.unmatched, data.understood["gaps"]) == (5, 0)


@pytest.mark.parametrize("header", ["open_time", "t", "xyz", None])
@pytest.mark.parametrize("per_second", [1, 10**3, 10**6, 10**9])
@pytest.mark.parametrize("freq", ["min", "B", "MS"])
def test_epoch_times_in_any_unit_under_any_name(load, header, per_second, freq):
    table = frame(freq, 100, tz="UTC")
    text = stamped(table[["a"]][:0:-1], header, lambda t: int(t.timestamp()) * per_second)
    assert_holds(load(text, table[["b"]][:-1].tz_convert("Asia/Tokyo")), table[1:-1])


ORDINARY = np.random.default_rng(6)


@pytest.mark.parametrize(
    ("name", "numbers"),
    [
        ("volume", ORDINARY.integers(1.0e9, 1.7e9, 400)),
        ("population", 10**9 + ORDINARY.integers(10**5, 10**6, 400).cumsum()),
        ("debt", 10**9 + 70_001 * np.arange(400)),
        ("count", ORDINARY.integers(200101, 200113, 400)),
        ("index", np.arange(1601, 2001)),
        ("price", ORDINARY.integers(1900, 2020, 400)),
        ("response_time", ORDINARY.integers(200, 900, 400)),
        ("time", ORDINARY.random(400)),
        ("period", ORDINARY.integers(3, 20, 400)),
        ("T", np.arange(400) // 10 / 10),
    ],
)
def test_ordinary_numbers_are_not_times(load, name, numbers):
    table = frame("D").reset_index(drop=True)
    text = table.assign(**{name: numbers})[[name, "a", "b"]].to_csv(index=False)
    data = load(text, columns=["a", "b"])
    assert_holds(data, table)
    assert data.understood is None
    np.testing.assert_array_equal(load(text, columns=[name, "b"]).x, numbers)


def test_date_column_takes_several_and_leaves_other_files_alone(load):
    table = frame("MS")
    text = stamped(table[["a"]], None, "7,%Y,0.5,%m")
    for given in ("2,4", "4, 2"):
        assert_holds(load(text, table[["b"]][9:], columns=["5", "b"], date_column=given), table[9:])
    with pytest.raises(plc.DataError, match="do not make a date"):
        load(text, table[["b"]], columns=["5", "b"], date_column="2,3")


def test_what_was_understood_is_stated(load):
    table = frame("B").drop(pd.to_datetime(["2019-12-25", "2020-04-10", "2020-04-13"]))
    data = load(table[::-1], transform="diff")
    assert data.description == [
        "time (Date): 2019-11-01 to 2021-05-13, every 1 weekday, 2 gaps, the longest from "
        "2020-04-09 to 2020-04-14"
    ]
    assert list(data.times) == list(table.index[1:])
    assert data.place(1, 0).startswith("line 397 of ")


def panel(name, labels, order="stacked"):
    units = [frame("D", 100).assign(a=VALUES[i, :100]) for i in range(3)]
    if order == "disjoint":
        units = [unit.shift(100 * i, "D") for i, unit in enumerate(units)]
    whole = pd.concat(u.assign(**{name: label}) for u, label in zip(units, labels, strict=True))
    whole = whole.sort_index(kind="stable") if order == "interleaved" else whole
    return whole.sample(frac=1, random_state=1) if order == "shuffled" else whole


@pytest.mark.parametrize(
    ("name", "labels", "order"),
    [
        *[("Land", "ABC", order) for order in ("stacked", "interleaved", "shuffled")],
        *[("wmo", (10384, 10385, 7), order) for order in ("stacked", "interleaved")],
        ("station_id", (1, 2, 3), "disjoint"),
        ("Ticker", "ABC", "disjoint"),
    ],
)
def test_a_panel_is_refused_until_a_unit_is_picked(load, name, labels, order):
    table = panel(name, labels, order)
    with pytest.raises(plc.DataError, match=f"3 units, told apart by column '{name}'"):
        load(table, columns=["a", "b"])
    data = load(table, where=[f"{name.upper()}={labels[1]}"])
    np.testing.assert_array_equal([data.x, data.y], [VALUES[1, :100]] * 2)


def test_a_panel_without_times_is_refused_or_noted(load):
    with pytest.raises(plc.DataError, match="column 'subject'"):
        load(panel("subject", "ABC").to_csv(index=False))
    for order in ("stacked", "interleaved"):
        assert "'phase' changes" in load(panel("phase", "ABC", order).to_csv(index=False)).notes[0]


def test_seasons_and_flags_are_no_units(load):
    table = frame("QS")
    seasons = stamped(
        table, "YR,SEAS", lambda t: f"{t.year},{['DJF', 'MAM', 'JJA', 'SON'][t.quarter - 1]}"
    )
    assert_holds(load(seasons), table)
    assert_holds(load(table.assign(flag=np.where(table["a"] > 1, "E", "ok"))), table)


def test_units_of_a_long_table_are_series(load, files):
    table = panel("id", (101, 205, 309), "shuffled")
    for data in (
        load(table.drop(columns="b"), columns=["309", "101"]),
        load(table, columns=["309:a", "101:a"]),
    ):
        np.testing.assert_array_equal([data.x, data.y], VALUES[[2, 0], :100])
    every = load_series(files(table), ["a"], ReadOptions()).frame
    np.testing.assert_array_equal(every[["101", "205", "309"]].T, VALUES[:, :100])


def test_many_files_are_joined_without_losing_a_row(files):
    table = frame("D")
    loaded = load_series(files(table[:300], table[100:], table[::-1]), ["b"], ReadOptions())
    assert list(loaded.frame) == ["file0.csv: b", "file1.csv: b", "file2.csv: b"]
    assert list(loaded.frame.count()) == [300, 300, 400]
    np.testing.assert_array_equal(loaded.frame.max(axis="columns"), table["b"])


@pytest.mark.parametrize("how", ["last", "mean", "sum"])
@pytest.mark.parametrize(
    ("fine", "start", "periods", "rule", "words"),
    [
        ("4h", "2021-01-01", 600, {"rule": "D"}, "4 hours.*1 day"),
        ("h", "2021-01-01", 600, {"rule": "4h"}, "1 hour.*4 hours"),
        ("B", "2021-01-04", 500, {"rule": "W-FRI"}, "1 day.*1 week"),
        ("D", "2021-01-04", 490, {"rule": "W-SUN"}, "1 day.*1 week"),
        ("D", "2021-01-04", 490, {"rule": "W-MON", "label": "left", "closed": "left"}, "1 week"),
        ("D", "2021-01-03", 490, {"rule": "W-SUN", "label": "left", "closed": "left"}, "1 week"),
        ("D", "2021-01-01", 730, {"rule": "MS"}, "1 day.*1 month"),
        ("B", "2021-01-01", 521, {"rule": "BME"}, "1 day.*1 month"),
        ("MS", "1990-01-01", 360, {"rule": "QE"}, "1 month.*3 months"),
        ("ME", "1990-07-01", 360, {"rule": "YE-JUN"}, "1 month.*1 year"),
    ],
)
def test_intervals_are_not_mixed_but_resampled(load, how, fine, start, periods, rule, words):
    table = frame(fine, periods, start)
    coarse = table.resample(**rule).agg(how)
    with pytest.raises(plc.DataError, match=words):
        load(table[["a"]], coarse[["b"]])
    data = load(table[["a"]], coarse[["b"]], resample=how)
    assert_holds(data, coarse)
    assert list(data.times) == list(coarse.index)


def test_incomplete_periods_are_left_out_or_noted(load):
    table = frame("h", 24 * 30, "2021-01-01")
    daily = table.resample("D").sum()
    data = load(table[["a"]][5:-5], daily[["b"]], resample="sum")
    assert_holds(data, daily[1:-1])
    assert "2 incomplete period(s)" in data.notes[0]
    assert len(load(table[["a"]][5:-5], daily[["b"]], resample="last").x) == 29
    holed = load(table[["a"]].drop(table.index[100]), daily[["b"]], resample="sum")
    assert "1 period(s) lack readings" in holed.notes[0]


def test_days_are_those_of_the_coarser_files_zone(load):
    table = frame("h", 24 * 30 - 1, "2021-03-01", "America/New_York")
    daily = table.resample("D").mean()
    assert_holds(load(table[["a"]].tz_convert("UTC"), daily[["b"]], resample="mean"), daily)


def test_stamps_says_which_end_of_a_period_is_meant(load):
    table = frame("h", 600, "2021-01-01 01:00")
    coarse = table.resample("6h", label="right", closed="right").sum()
    assert "--stamps end" in load(table[["a"]], coarse[["b"]], resample="sum").notes[0]
    assert_holds(load(table[["a"]], coarse[["b"]], resample="sum", stamps="end"), coarse)


def test_what_counts_as_one_interval(load):
    table, months = frame("D"), frame("MS")
    weekdays = table[table.index.day_of_week < 5]
    assert_holds(load(table[["a"]], weekdays[["b"]]), weekdays)
    assert_holds(load(table[["a"]], table[["b"]][::7], resample="none"), table[::7])
    assert_holds(load(months[["a"]], frame("BME")[["b"]]), months)
    padded = months[["a"]][:30].asfreq("D")
    assert_holds(load(padded, months[["b"]]), months[:30])


def after_steps(steps, unit):
    times = pd.Timestamp("2020-01-06") + pd.to_timedelta(np.cumsum(steps), unit)
    return frame("D", len(steps)).set_axis(times.rename("Date"))


@pytest.mark.parametrize(
    ("table", "uneven"),
    [
        (after_steps(np.geomspace(60, 1200, 400).round(), "s"), True),
        (after_steps(np.random.default_rng(2).geometric(0.5, 400), "D"), True),
        (after_steps([30] * 25 + [1] * 375, "D"), True),
        (frame("D").set_axis(pd.Index(np.exp(VALUES[2, :400]).cumsum(), name="time")), True),
        (frame("D").mask(np.outer(VALUES[2, :400] > 0, [True, False])), True),
        (after_steps(np.random.default_rng(2).integers(58, 63, 400), "s"), False),
        (frame("B").drop(frame("B").index[::25]), False),
        (frame("D").query("Date.dt.day_of_week not in (4, 5)"), False),
        (frame("bh"), False),
        (frame("BME"), False),
        (frame("D").drop(frame("D").index[100:200]), False),
    ],
)
def test_uneven_times_are_noted_but_ordinary_gaps_are_not(load, files, table, uneven):
    for data in (load(table), load_series(files(table), None, ReadOptions())):
        assert bool(data.uneven) == uneven
        assert any("unevenly spaced" in note for note in data.notes) == uneven


def on_the_clock(freq, start, periods, zone="Europe/Berlin"):
    return frame(freq, periods, start, zone).tz_localize(None)


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(
    ("freq", "start", "zone"),
    [
        ("h", "2021-10-20", "Europe/Berlin"),
        ("15min", "2021-10-29", "Europe/London"),
        ("h", "2005-10-20", "America/New_York"),
        ("30min", "2022-03-30", "Australia/Sydney"),
    ],
)
def test_the_repeated_hour_of_a_local_clock_is_kept(load, freq, start, zone, direction):
    table = on_the_clock(freq, start, 400, zone)
    data = load(table[["a"]][:-5][::direction], table[["b"]][9:])
    assert_holds(data, table[9:-5])
    assert list(data.times) == list(table.index[9:-5])
    assert (data.understood["first"], data.understood["gaps"]) == (str(table.index[9]), 0)
    assert "local clock time" in data.notes[0]


def test_a_year_on_the_clock_is_read_and_resampled(load):
    hours = pd.date_range("2021", periods=8760, freq="h", tz="Europe/Berlin", name="Date")
    table = pd.DataFrame(np.resize(VALUES, (8760, 2)), hours.tz_localize(None), ["a", "b"])
    assert load(table).understood["gaps"] == 0
    assert_holds(load(table.assign(clock=hours.strftime("%Z"))), table)
    daily = table.resample("D").mean()
    assert_holds(load(table[["a"]], daily[["b"]], resample="mean"), daily)
    skipped = pd.DataFrame({"a": np.nan, "b": np.nan}, pd.to_datetime(["2021-03-28 02:00"]))
    assert_holds(load(pd.concat([table[:2066], skipped, table[2066:]])), table)
    steady = table[["b"]].set_axis(pd.date_range("2021", periods=8760, freq="h"))
    with pytest.raises(plc.DataError, match="do not follow that clock"):
        load(table[["a"]], steady)
    with pytest.raises(plc.DataError, match="only one of the files gives time zones"):
        load(table[["a"]], steady.tz_localize("UTC"))


def doubled(table, time):
    return pd.concat([table, table.loc[[time]]]).sort_index(kind="stable")


@pytest.mark.parametrize(
    "table",
    [
        doubled(frame("h", 400, "2021-10-20"), "2021-10-24 02:00"),
        doubled(frame("h", 400, "2021-10-20"), "2021-10-31 14:00"),
        doubled(frame("15min", 400, "2021-10-29"), "2021-10-31 02:15"),
        doubled(frame("D", 400, "2021-01-01"), "2021-10-31 00:00"),
        doubled(on_the_clock("h", "2021-10-20", 400), "2021-10-22 02:00"),
        doubled(on_the_clock("h", "2021-10-20", 400), "2021-10-31 02:00"),
        on_the_clock("h", "2021-10-20", 400).sample(frac=1, random_state=1),
    ],
)
def test_other_repeated_times_are_still_refused(load, table):
    with pytest.raises(plc.DataError, match="duplicate date"):
        load(table)


@pytest.mark.parametrize(
    ("freq", "header", "form"),
    [
        ("h", "MTU", "{0:%d.%m.%Y %H:%M} - {1:%d.%m.%Y %H:%M}"),
        ("15min", "MTU", "{0:%d/%m/%Y %T} (CEST) - {1:%d/%m/%Y %T} (CET)"),
        ("h", "span", "{0:%F %H:%M} - {1:%H:%M}"),
        ("h", "Date,Hours", "{0:%F,%H:%M} - {1:%H:%M}"),
        ("W-MON", "Week", "{0:%F} - {1:%F}"),
        ("W-MON", "Week", "{0:%F}/{1:%F}"),
        ("MS", "Period", "{0:%b %Y} to {1:%b %Y}"),
    ],
)
def test_a_span_stands_for_its_start(load, freq, header, form):
    table = frame(freq, start="2021-06-12")
    text = stamped(table[["a"]], header, lambda time: form.format(time, time + table.index.freq))
    assert_holds(load(text, table[["b"]][9:]), table[9:])


@pytest.mark.parametrize(
    "labels",
    [["NORD"] + ["Nord"] * 399, ["NORD"] * 200 + ["Nord"] * 200, ["Nord"] * 398 + ["", "Nrod"]],
)
def test_one_station_spelled_two_ways_is_no_panel(load, labels):
    assert_holds(load(frame("D").assign(Station=labels)), frame("D"))


def test_units_that_differ_only_in_case_are_a_panel_if_times_repeat(load):
    with pytest.raises(plc.DataError, match="3 units"):
        load(panel("Station", ["NORD", "Nord", "nord"]))


def test_a_unit_that_is_a_panel_itself_is_refused(load):
    long = pd.concat(frame("D")[["a"]].assign(country=c, site=s) for c in "PQ" for s in "RS")
    with pytest.raises(plc.DataError, match="2 units, told apart by column 'site'"):
        load(long, columns=["P", "Q"])


def by_clock(table, form="%H:%M:%S"):
    return stamped(table, "Time", form)


@pytest.mark.parametrize("form", ["%H:%M:%S", "%I:%M:%S %p", "[%H:%M:%S.000]", "%H:%M:%S+02:00"])
@pytest.mark.parametrize("start", ["10:00", "23:57", "23:59:30", "00:00"])
@pytest.mark.parametrize("direction", [1, -1])
def test_times_of_day_are_joined_on_the_clock_even_past_midnight(load, form, start, direction):
    table = frame("s", start=f"2020-01-01 {start}")
    texts = by_clock(table[["a"]][:-60][::direction], form), by_clock(table[["b"]][60:], form)
    data = load(*texts, date_column=None if direction == 1 else "Time")
    assert_holds(data, table[60:-60])
    assert (data.understood["interval"], data.understood["gaps"]) == ("1 second", 0)
    assert "+" in form or data.understood["first"] == f"{table.index[60]:%H:%M:%S}"


@pytest.mark.parametrize("freq", ["s", "250ms", "1500ms", "10min"])
def test_a_clock_does_not_displace_elapsed_time_or_the_rows_of_units(load, freq):
    table = frame(freq)
    sides = table[["a"]], table[["b"]].shift(7, freq)
    elapsed = [by_clock(side.assign(sec=np.arange(400))) for side in sides]
    long = pd.concat(side.set_axis(["v"], axis=1).assign(sensor=side.columns[0]) for side in sides)
    for data in (load(*elapsed), load(by_clock(long), columns=["a", "b"])):
        assert_holds(data, table)
        assert "give --date-column 1 to join on them" in data.notes[0]


def test_a_named_clock_joins_units_too_and_comes_before_elapsed_seconds(load):
    table = frame("s")
    sides = table["a"][:-60].to_frame("v"), table["b"][60:].to_frame("v")
    elapsed = [by_clock(side.assign(sec=np.arange(340))) for side in sides]
    assert_holds(load(*elapsed, date_column="1"), table[60:-60])
    long = pd.concat(side.assign(sensor=name) for side, name in zip(sides, "AB", strict=True))
    assert_holds(load(by_clock(long), columns=["A", "B"], date_column="1"), table[60:-60])
    two = [stamped(side, "On,Off", "00:00:00,%H:%M:%S") for side in sides]
    with pytest.raises(plc.DataError, match="--date-column"):
        load(*two)
    assert_holds(load(*two, date_column="Off"), table[60:-60])


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        (frame("10min"), frame("10min")[9:], "within 24 hours"),
        (frame("min"), frame("10min", 145), "within 24 hours"),
        (frame("10min", 140), frame("10min", 100, "2020-01-01 20:00"), "within 24 hours"),
        (frame("min"), frame("min").iloc[np.r_[200:400, :100]], "within 24 hours"),
        (frame("min"), frame("min", start="2020-01-01 12:00"), "run 00:00:00 to 06:39:00 and 12:"),
    ],
)
def test_times_of_day_that_leave_the_day_open_are_refused(load, first, second, message):
    with pytest.raises(plc.DataError, match=message) as error:
        load(by_clock(first[["a"]]), by_clock(second[["b"]]))
    assert "--ignore-dates" not in str(error.value)


def test_times_of_day_are_not_joined_to_dates_or_read_from_minutes_and_seconds(load):
    table = frame("s")
    with pytest.raises(plc.DataError, match=r"none were found in \S*file1"):
        load(table[["a"]], by_clock(table[["b"]]))
    with pytest.raises(plc.DataError, match=r"line 2.*'00:00\.5' is not a time of day"):
        load(*(by_clock(table[[name]], "%M:%S.5") for name in "ab"))


def test_beats_that_share_a_time_stamp_can_be_taken_as_they_stand(load):
    beats = frame("800ms")
    beats.index = beats.index.floor("s")
    with pytest.raises(plc.DataError, match="or give --ignore-dates to take the rows"):
        load(beats)
    assert_holds(load(beats, ignore_dates=True), beats)
    with pytest.raises(plc.DataError, match="sort them oldest first"):
        load(beats[::-1])
    with pytest.raises(plc.DataError, match="only if the rows already pair up"):
        load(beats[["a"]], beats[["b"]][9:])
