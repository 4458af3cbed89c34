"""Files from recording software and statistical offices: settings, counts, remarks and flags."""

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc

PAIR = np.random.default_rng(81).normal(size=(2, 120)).round(3)
ROWS = [f"{k / 100:g}\t{x}\t{y}" for k, (x, y) in enumerate(PAIR.T)]
UNTIMED = [row.partition("\t")[2] for row in ROWS]
LABCHART = [
    "Interval=\t0.01 s",
    "ExcelDateTime=\t4.3831e+004\t1/1/2020 9:30:00.5",
    "TimeFormat=\tStartOfBlock",
    "DateFormat=\t",
    "ChannelTitle=\tleft\tright",
    "Range=\t10.000 V\t10.000 V",
    "UnitName=\tkPa\tkPa",
    "TopValue=\t15\t15",
    "BottomValue=\t-15\t-15",
]
BIOPAC = ["walk.acq", "10 msec/sample", "2 channels", "left", "mV", "right", "mV"]
COUNTS = (1000 + 100 * PAIR).round()
WEEKS = [f"{day.year}W{day.week:02}" for day in pd.date_range("2018-01-04", periods=120, freq="7D")]


def text(*lines):
    return "\n".join(lines) + "\n"


def assert_read(data, pair=PAIR, note=None):
    np.testing.assert_array_equal([data.x, data.y], pair)
    assert note in " ".join(data.notes) if note else not data.notes


@pytest.mark.parametrize(
    ("lines", "note"),
    [
        ([*LABCHART, *ROWS], "line(s) 8, 9 seem to hold settings"),
        ([*LABCHART[:7], "TopValue=\t15\t*", "BottomValue=\t-15\t*", *ROWS], "line(s) 8, 9 "),
        ([*LABCHART[:6], *ROWS], None),
        (["time\tleft\tright", "Gain\t2\t2", "Offset (V)\t0.5\t0.5", *ROWS], "line(s) 2, 3 "),
        ([*BIOPAC, "sec\tleft\tright", "\t120\t120", *ROWS], "line(s) 9 "),
        ([*BIOPAC, "left\tright\t", "120\t120\t", *(f"{row}\t" for row in UNTIMED)], "line(s) 9 "),
        (["left\tright", "60000\t30000", *UNTIMED], "line(s) 2 "),
    ],
)
@pytest.mark.parametrize("delimiter", ["\t", ","])
def test_settings_and_counts_above_the_data_are_left_out(load, lines, note, delimiter):
    data = load(text(*lines).replace("\t", delimiter), columns=["left", "right"])
    assert data.names == ("left", "right")
    assert_read(data, note=note)


@pytest.mark.parametrize("times", [range(120), pd.date_range("2020", periods=120)])
def test_columns_may_be_named_by_numbers(load, times):
    data = load(pd.DataFrame(PAIR.T, pd.Index(times, name="time"), [5, 10]))
    assert data.names == ("5", "10")
    np.testing.assert_array_equal([data.x, data.y], PAIR)


def test_of_two_recordings_the_first_is_read(load):
    data = load(text(*LABCHART, *ROWS, *LABCHART, *ROWS[:100]), columns=["left", "right"])
    np.testing.assert_array_equal([data.x, data.y], PAIR)
    assert "a second table starts on line 130" in " ".join(data.notes)


def test_a_setting_among_the_data_is_refused(load):
    with pytest.raises(plc.DataError, match="line 52: 'TopValue='"):
        load(text("t\ta\tb", *ROWS[:50], "TopValue=\t15\t15", *ROWS[50:]), columns=["a", "b"])


def test_a_first_row_of_ordinary_whole_numbers_is_data(load):
    assert_read(load(text("a,b", *(f"{x:g},{y:g}" for x, y in COUNTS.T))), COUNTS)
    assert_read(load(text("a\tb", "1\t1", *UNTIMED)), np.column_stack([[1, 1], PAIR]))


@pytest.mark.parametrize("remark", ["\t#* cue", "\t#1 eyes shut\t#2 again", "\t\t<start>", "\tcue"])
@pytest.mark.parametrize("rows", [[0], [7, 60, 119], range(0, 120, 3)])
def test_a_remark_after_the_last_cell_is_left_out(load, remark, rows):
    marked = [row + remark if k in rows else row for k, row in enumerate(ROWS)]
    assert_read(load(text(*LABCHART[:5], *marked), columns=["left", "right"]))


def test_a_remark_within_the_last_cell_is_noted(load):
    lines = [f"{row} # cue" if k % 50 == 0 else row for k, row in enumerate(UNTIMED)]
    data = load(text("a\tb", *lines).replace("\t", ","))
    assert_read(data, note="3 value(s) of 'b' are marked with #")


def test_a_number_after_the_last_cell_is_still_refused(load):
    with pytest.raises(plc.DataError, match="line 6: the cells do not fit"):
        load(text("a\tb", *UNTIMED[:4], "1.5\t2.5\t(3.5)", *UNTIMED[4:]))


def flagged(values, missing):
    cells = [f"{v:g} {'p' if k > 80 else 'be' if k == 9 else ''}" for k, v in enumerate(values)]
    return [missing, *cells[1:]]


def test_eurostats_weeks_run_across_with_flags(load):
    header = ["unit,geo\\time", *(f"{week} " for week in [*WEEKS[:52], "2018W99", *WEEKS[52:]])]
    rows = [
        [name, *cells[:52], "3 ", *cells[52:]]
        for name, cells in zip(["NR,AA", "NR,BB"], map(flagged, COUNTS, [": ", ": c"]), strict=True)
    ]
    data = load(text(*("\t".join([row[0], *row[:0:-1]]) for row in (header, *rows))))
    np.testing.assert_array_equal([data.x, data.y], COUNTS[:, 1:])
    assert (data.understood["first"], data.understood["interval"]) == ("2018-01-08", "1 week")
    assert "'2018W99' in the header is no time" in " ".join(data.notes)
    assert "40 value(s) of 'NR,AA' are marked with be or p" in " ".join(data.notes)


def test_flags_are_read_down_a_column_too_but_not_in_its_name(load):
    columns = (flagged(values, ":")[::-1] for values in COUNTS)
    data = load(text("1 d,5 d", *map(",".join, zip(*columns, strict=True))))
    assert data.names == ("1 d", "5 d")
    np.testing.assert_array_equal([data.x, data.y], COUNTS[:, :0:-1])


def test_a_column_of_durations_is_no_series(load):
    assert_read(load(text("a\tb\tevery", *(f"{row}\t5 s" for row in UNTIMED))))


def test_times_logged_twice_are_no_panel(load):
    hours = pd.date_range("2020", periods=120, freq="h", name="time")
    table = pd.DataFrame({"a": PAIR[0], "b": PAIR[1], "sky": ["sun", "rain", "snow"] * 40}, hours)
    twice = pd.concat([table, table[4::5].assign(sky="fog")]).sort_index(kind="stable")
    with pytest.raises(plc.DataError, match=r"04:00:00 on lines 6 and 7; .*24 row"):
        load(twice)
    brief = pd.concat([table.assign(sky="here"), table[4::5].assign(sky="there")]).sort_index()
    with pytest.raises(plc.DataError, match="holds 2 units"):
        load(brief)


@pytest.mark.parametrize(
    ("header", "start", "cell"),
    [
        ([], "ZZ0000000012001{:02}TMAX", "{:5}  X"),
        ([",".join(["year", "month", *map(str, range(1, 32))])], "2001,{}", ",{}"),
        ([",".join(["id", "Month", *(f"d{day}" for day in range(1, 32))])], "A,{}", ",{}"),
    ],
)
def test_a_month_on_each_line_is_explained(load, header, start, cell):
    lines = [start.format(month) + "".join(map(cell.format, range(31))) for month in range(1, 13)]
    with pytest.raises(plc.DataError, match="a month on each line"):
        load(text(*header, *lines), columns=["TMAX", "TMIN"])


@pytest.mark.parametrize(("unit", "step"), [("min", 1 / 60_000), ("milliSec", 10), ("hrs", 0.25)])
def test_elapsed_time_may_be_in_any_unit(load, unit, step):
    rows = (f"{k * step:G}\t{row}" for k, row in enumerate(UNTIMED))
    data = load(text(f"{unit}\tleft\tright", *rows))
    assert_read(data)
    assert data.understood["columns"] == [unit]


def test_a_minimum_and_the_minute_of_an_hour_are_no_times(load):
    assert load(text("min\tmax", *UNTIMED)).names == ("min", "max")
    rows = (f"{k // 60}\t{k % 60}\t{row}" for k, row in enumerate(UNTIMED))
    file = text("hour\tmin\ta\tb", *rows)
    assert_read(load(file, columns=["a", "b"]))
    assert_read(load(file, file, columns=["a", "b"]), note="row by row")


def test_minutes_that_repeat_through_rounding_are_no_series(load):
    rows = [f"{10 + k / 60_000:G}\t{row}" for k, row in enumerate(UNTIMED)]
    assert_read(load(text("min\ta\tb", *rows)))
    file = text("min\ta\tb", *rows)
    assert_read(load(file, file, columns=["a", "b"]), note="row by row")
    later = [f"{11 + k / 60_000:G}\t{row}" for k, row in enumerate(UNTIMED)]
    with pytest.raises(plc.DataError, match="count differently"):
        load(file, text("min\ta\tb", *later), columns=["a", "b"])
