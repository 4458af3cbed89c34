"""A file whose only time is a clock: read as it would be with dates, or as it stands."""

import re
import shlex

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
from command.test_time_axis import assert_holds, by_clock, frame, stamped

AS_THEY_STAND = "taken as they stand"


def said(data):
    return " ".join(data.notes)


def sorted_on_request(load, *texts, **options):
    """Read as the error advises."""
    with pytest.raises(plc.DataError, match=r"countdown.*--ignore-dates") as error:
        load(*texts, **options)
    (column,) = shlex.split(re.search(r"--date-column (.+) to sort", str(error.value))[1])
    return load(*texts, date_column=column, **options)


def sessions(freq, days, opening="09:30", closing="15:59"):
    table = frame(freq, 2000, "2020-01-06").between_time(opening, closing)
    return table[table.index.day < 6 + days]


ORDERS = {
    "in order": lambda table: table,
    "newest first": lambda table: table[::-1],
    "by value": lambda table: table.sort_values("a"),
    "by a rounded value": lambda table: table.iloc[np.argsort(table["a"] > 0, kind="stable")],
}


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("start", ["09:30", "22:00"])
@pytest.mark.parametrize("header", ["Time", "LocalTime", None])
def test_a_clock_orders_the_rows_and_shows_gaps_as_dates_do(load, order, start, header):
    table = frame("min", start=f"2020-01-01 {start}")
    table = table.drop(table.index[[100, 200, 201]])
    text = stamped(ORDERS[order](table), header, "%H:%M:%S")
    data = load(text) if order == "in order" else sorted_on_request(load, text)
    dated = load(ORDERS[order](table))
    assert_holds(data, table)
    assert (data.understood["gaps"], data.understood["interval"]) == (2, "1 minute")
    np.testing.assert_array_equal(data.steps, dated.steps)
    assert ("put in time order" in said(data)) == (order != "in order")


def test_shuffled_files_are_joined_on_the_clock(load):
    table = frame("min")
    shuffled = by_clock(table.sort_values("a")[["a"]])
    assert_holds(sorted_on_request(load, shuffled, by_clock(table[["b"]][60:])), table[60:])


SEVERAL_DAYS = {
    "hourly": frame("h"),
    "no time twice": frame("7min"),
    "sessions": sessions("10min", 9),
    "short sessions": sessions("h", 20),
    "two to a second": frame("500ms"),
}


@pytest.mark.parametrize("name", SEVERAL_DAYS)
def test_a_clock_that_goes_round_or_repeats_gives_only_the_direction(load, name):
    table = SEVERAL_DAYS[name]
    forwards, backwards = load(by_clock(table)), sorted_on_request(load, by_clock(table[::-1]))
    for data in forwards, backwards:
        assert_holds(data, table)
        np.testing.assert_array_equal(data.steps[:, 0], np.arange(len(table)))  # cycles count rows
    assert AS_THEY_STAND in said(forwards)
    assert "in reverse" in said(backwards)
    assert_holds(load(by_clock(table[::-1]), ignore_dates=True), table[::-1])


@pytest.mark.parametrize(
    ("table", "form"),
    [
        (frame("min").iloc[np.r_[200:400, :200]], "%H:%M:%S"),  # may go on the next morning
        (frame("min", start="2020-01-01 09:30"), "%I:%M:%S"),
        (frame("10s"), "%M:%S"),
        (frame("745min"), "%H:%M"),  # high tides
        (frame("min").iloc[np.r_[300:360, :60, 180:240, 60:120, 240:300, 120:180]], "%H:%M"),
        (frame("min"), lambda time: "--:--" if time.minute == 7 else f"{time:%H:%M}"),
        (frame("h").sort_values("a"), "%H:%M"),
        (frame("min"), lambda time: "" if time.minute % 10 else f"{time:%H:%M}"),
        (frame("10min"), lambda time: f"{24 * (time.day - 1) + time.hour}:{time:%M:%S}"),
    ],
)
def test_where_the_order_cannot_be_known_the_rows_stand_and_a_note_says_so(load, table, form):
    data = load(by_clock(table, form))
    assert_holds(data, table)
    assert AS_THEY_STAND in said(data)
    assert data.understood is None


def test_a_measurement_that_is_spelled_like_a_clock_orders_nothing(load):
    table = frame("D", 150)
    seconds = 8 * 3600 - np.arange(150) ** 1.8
    table.index = pd.Timestamp("2020") + pd.to_timedelta(seconds, "s")
    data = load(stamped(table, "sunrise", "%H:%M:%S"))
    assert_holds(data, table)
    assert "'sunrise' was not taken for the time" in said(data)


@pytest.mark.parametrize("name", ["time_remaining", "battery"])
def test_a_countdown_orders_nothing(load, name):
    table = frame("10s")[::-1]
    assert_holds(load(stamped(table, name, "%H:%M:%S")), table)


UNEVEN = frame("s", 2000).sample(400, random_state=1).sort_index()


@pytest.mark.parametrize(
    ("table", "header", "form", "order"),
    [
        (frame("s", start="2020-01-01 00:00:01"), "time_to_expiry", "%H:%M:%S", "newest first"),
        (frame("s"), "Time (to go)", "%M:%S", "newest first"),
        (frame("h").mul(3).round(), "time", "%H:%M", "newest first"),  # no panel of few values
        (UNEVEN, "time", "%H:%M:%S", "newest first"),
        (UNEVEN, "time", "%H:%M:%S", "by value"),
        (frame("s"), "seconds", lambda time: 60 * time.minute + time.second, "newest first"),
        (frame("s"), "time", lambda time: time.minute + time.second / 60, "by value"),
    ],
)
def test_times_that_may_be_a_countdown_have_both_readings(load, table, header, form, order):
    text = stamped(ORDERS[order](table), header, form)
    assert_holds(sorted_on_request(load, text), table)
    assert_holds(load(text, columns=["a", "b"], ignore_dates=True), ORDERS[order](table))


def test_words_and_codes_in_other_columns_are_neither_totals_nor_clocks(load):
    table = frame("D")
    assert_holds(load(table.assign(off=["07:00"] * 350 + ["off"] * 50).to_csv(index=False)), table)
    assert_holds(load(table.assign(gust=["1304Z", ""] * 200)), table)
    assert_holds(load(table.set_axis(["0000Z", "1200Z"], axis=1).to_csv(index=False)), table)


@pytest.mark.parametrize("freq", ["s", "h"])
def test_the_units_of_a_long_table_are_turned_oldest_first(load, freq):
    table = frame(freq)
    long = pd.concat(table[[name]].set_axis(["v"], axis=1).assign(sensor=name) for name in "ab")
    text = by_clock(long[::-1])
    assert_holds(sorted_on_request(load, text, columns=["a", "b"]), table)
    assert_holds(load(text, columns=["a", "b"], ignore_dates=True), table[::-1])


@pytest.mark.parametrize("form", ["%H:%M:%S", "%Y-%m-%d %H:%M:%S"])
def test_totals_are_left_out_at_the_end_and_refused_elsewhere(load, form):
    table = frame("min")
    lines = by_clock(table, form).splitlines()
    data = load("\n".join([*lines, "Total,9.5,8.5", "Mean,0.5,0.25"]))
    assert_holds(data, table)
    assert "line 402 was taken for a footer" in said(data)
    with pytest.raises(plc.DataError, match=r"line 101.*'Subtotal' is not a (time|date)"):
        load("\n".join([*lines[:100], "Subtotal,9.5,8.5", *lines[100:]]))


@pytest.mark.parametrize(
    ("freq", "form", "interval"),
    [
        ("h", "%H%M UTC", "1 hour"),
        ("10min", "%H%MZ", "10 minutes"),
        ("50ms", lambda time: f"{time:%H:%M:%S}:{time.microsecond // 1000:03}", "0.05 seconds"),
    ],
)
@pytest.mark.parametrize("date", ["%Y/%m/%d,", "%Y-%m-%d ", ""])
def test_compact_clocks_and_milliseconds_after_a_colon(load, freq, form, interval, date):
    table = frame(freq, 400 if date else 20)

    def spelled(time):
        return time.strftime(date) + (form(time) if callable(form) else time.strftime(form))

    text = stamped(table[::-1], "Date,Time" if "," in date else "Time", spelled)
    data = load(text) if date else sorted_on_request(load, text)
    assert_holds(data, table)
    assert data.understood["interval"] == interval


def test_a_year_before_a_zone_and_the_frames_of_a_video_are_no_such_clocks(load):
    with pytest.raises(plc.DataError, match="not as whole dates"):
        load(stamped(frame("D"), "Date", "%b %d %Y UTC"))
    with pytest.raises(plc.DataError, match="not as whole dates"):
        load(by_clock(frame("s"), "%H:%M:%S:12"))


def test_two_launch_times_can_still_be_the_two_series(load):
    table = frame("12h")[["a"]]
    text = stamped(table, "Date,Launch time", "%Y-%m-%d,%H%M UTC")
    data = load(text, columns=["0000 UTC", "1200 UTC"])
    np.testing.assert_array_equal([data.x, data.y], table.to_numpy().reshape(-1, 2).T)


@pytest.mark.parametrize(
    ("freq", "form", "noted"),
    [("s", "%M:%S", True), ("min", "%H:%M:%S", False), ("2min", "%H:%M", False)],
)
def test_steps_of_a_minute_may_be_seconds(load, freq, form, noted):
    table = frame(freq)
    for texts in [table], [table[["a"]], table[["b"]]]:
        data = load(*(by_clock(each, form) for each in texts))
        assert ("minutes and seconds" in said(data)) == noted
