"""Files as people save them must give the very numbers of a clean one."""

import re

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
from plcoherency_cli.files import unpack
from plcoherency_cli.files.options import ReadOptions
from plcoherency_cli.files.pairing import load_pair
from support import outside_file, saved

_X, _Y = plc.mixed_arfima(120, rng=9)
DAYS = pd.bdate_range("2021-03-01", periods=120)
FRAME = pd.DataFrame({"Café": (1000 + 90 * _X).round(2), "Change": _Y.round(4)}, index=DAYS)
FRAME.index.name = "Date"
CLEAN = FRAME.to_csv(lineterminator="\n")


def assert_holds(data, frame=FRAME):
    np.testing.assert_array_equal([data.x, data.y], frame.to_numpy().T)


def with_line(number, text, source=CLEAN):
    lines = source.splitlines()
    lines[number - 1] = text
    return "\n".join(lines)


GROUPED = FRAME.assign(**{"Café": FRAME["Café"].map("{:,.2f}".format)})
CONTINENTAL = GROUPED.to_csv(sep=";").translate(str.maketrans(",.", ".,"))
NAMED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": FRAME.to_csv(sep="\t").encode("utf-16"),
    "Windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac": CLEAN.replace("\n", "\r").encode("mac-roman"),
    "decimal commas": FRAME.to_csv(sep=";", decimal=","),
    "quoted decimal commas": FRAME.to_csv(decimal=","),
    "thousands": GROUPED.to_csv(),
    "continental thousands": CONTINENTAL,
    "spaced thousands": CONTINENTAL.replace(".", "\u202f"),
    "Excel's hint": "sep=|\n" + FRAME.to_csv(sep="|"),
    "titles": f"Prices, daily\nSource: a bank (2021)\n\n{CLEAN}",
    "padded titles": f"Prices,,\n,,\n{CLEAN},,\n",
    "comments and footer": f"# a, b, c\n{CLEAN}Source: a bank\n",
    "units row": CLEAN.replace("\n", "\n,EUR,%\n", 1),
    "underlined names": CLEAN.replace("\n", "\n---,---,---\n", 1),
    "empty rows": CLEAN.replace("\n", "\n\n,,\n", 9),
    "stray spaces": CLEAN.replace(",", " , "),
    "trailing delimiter": CLEAN.replace("\n", ",\n"),
    "aligned": FRAME.reset_index().to_string(index=False),
    "aligned decimal commas": FRAME.to_csv(sep=" ", decimal=","),
    "newest first": FRAME[::-1].to_csv(),
    "shuffled": FRAME.sample(frac=1, random_state=1).to_csv(),
    "row labels": FRAME.reset_index().to_csv(),
    "numpy header": saved(lambda f: np.savetxt(f, FRAME, header="Café Change", encoding="utf-8")),
    "workbook": saved(lambda f: FRAME[::-1].to_excel(f, startrow=2, startcol=1)),
}
UNNAMED = {
    "no header": FRAME.to_csv(header=False),
    "numbers only": FRAME.to_csv(header=False, index=False),
    "pandas' default names": pd.DataFrame(FRAME.to_numpy()).to_csv(index=False),
    "npy columns": saved(lambda f: np.save(f, FRAME.to_numpy())),
    "npy rows": saved(lambda f: np.save(f, FRAME.to_numpy().T)),
}


@pytest.mark.parametrize("form", NAMED | UNNAMED)
def test_every_form_gives_the_clean_numbers(load, form):
    assert_holds(load((NAMED | UNNAMED)[form]))
    if form in NAMED:
        assert_holds(load(NAMED[form], columns=["CAFÉ", " change "]))


@pytest.mark.parametrize(
    "header",
    [
        "Details,Values,\nDate,Flow,Level",
        "Details,Values,Values\nDate,Flow,Level",
        "Date,Values,\n,Flow,Level",
        "Station,Bern,\nDate,Flow,Level\nUTC,m3/s,m",
        "Date,Flow,Level\nUTC,m3/s,m",
        "Price,Close,Close\nDate,Flow,Level",
        ",Flow,Level\nDate,,",
    ],
)
def test_of_several_header_rows_the_one_that_tells_the_series_apart_names_them(load, header):
    data = load(with_line(1, header))
    assert_holds(data)
    assert (data.names, data.understood["columns"]) == (("Flow", "Level"), ["Date"])


@pytest.mark.parametrize("name", ["Temp °C", "µg/m³", "Größe", "Año", "Prix €", "Água ±½°"])
@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-16"])
def test_a_western_name_is_read_as_written(load, name, encoding):
    assert load(CLEAN.replace("Café", name).encode(encoding)).names == (name, "Change")


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%d",
        "%Y/%m/%d",
        "%Y%m%d",
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%m/%d/%y",
        "%d.%m.%Y",
        "%d-%b-%y",
        "%b %d, %Y",
        "%A, %d %B %Y",
        "%Y-%m-%d 00:00:00-05:00",
        "%Y-%m-%dT16:00:00Z",
        "%m/%d/%Y 4:00 PM",
    ],
)
def test_two_files_are_joined_on_dates_however_spelled(load, spelling):
    second = FRAME[["Change"]].drop(DAYS[[3, 50]])[::-1].to_csv(date_format=spelling)
    data = load(FRAME[["Café"]][:-1].to_csv(), second)
    assert_holds(data, FRAME.drop(DAYS[[3, 50, -1]]))
    assert (data.dropped, data.unmatched) == (0, 3)


def test_times_are_joined_across_columns_and_zones(load):
    hourly = FRAME.set_axis(pd.date_range("2021-03-13", periods=120, freq="h", tz="UTC"))
    zoned = hourly[["Change"]].tz_convert("America/New_York").to_csv()
    assert_holds(load(hourly[["Café"]].to_csv(), zoned))
    split = hourly[["Café"]].to_csv(date_format="%d/%m/%Y|%H.%M.%S").replace("|", ",")
    assert_holds(load(f"Date,Time{split}", hourly[["Change"]].tz_localize(None)[::-1].to_csv()))
    with pytest.raises(plc.DataError, match="time zones"):
        load(f"Date,Time{split}", zoned)


def test_year_and_month_columns_are_dates(load):
    monthly = FRAME.set_axis(pd.date_range("1960-01", periods=120, freq="MS"))
    parts = "year,month" + monthly[["Café"]].to_csv(date_format="%Y|%m").replace("|", ",")
    for spelling in ("%Y-%m", "%b-%y", "%YM%m"):
        assert_holds(load(parts, monthly[["Change"]][::-1].to_csv(date_format=spelling)))


def test_day_and_month_are_not_guessed(load):
    monthly = FRAME.set_axis(pd.date_range("2001-01", periods=120, freq="MS"))
    doubtful = monthly[["Café"]].to_csv(date_format="%d/%m/%Y")
    with pytest.raises(plc.DataError, match="--date-order"):
        load(doubtful, monthly[["Change"]].to_csv())
    assert_holds(load(doubtful, monthly[["Change"]].to_csv(), date_order="dmy"))
    assert_holds(load(monthly.to_csv(date_format="%d/%m/%Y")))  # alone, only the order matters


@pytest.mark.parametrize("code", ["", ".", "null", "NA", "#N/A", "-999", "-999.00", "gap"])
@pytest.mark.parametrize("row", [0, 40, 119])
def test_missing_rows_are_dropped_together_before_the_transform(load, code, row):
    text = with_line(row + 2, f"{DAYS[row]:%F},{code},1")
    data = load(text, transform="diff", na_values=["-999", "gap"])
    assert_holds(data, FRAME.drop(DAYS[row]).diff()[1:])
    assert data.dropped == 1


def test_blank_cells_keep_their_place(load):
    holed = FRAME.mask(np.outer(np.arange(120) == 7, [True, False]))
    assert_holds(load(holed.reset_index().to_string(index=False, na_rep="")), holed.dropna())
    columns = ["\n".join(holed[name].map(str)).replace("nan", "") for name in holed]
    assert_holds(load(*columns), holed.dropna())


def test_transforms(load):
    positive = FRAME.assign(Change=FRAME["Change"] + 50)
    returns = np.log(positive).diff()[1:]
    assert_holds(load(positive.to_csv(), transform="log-return"), returns)
    assert_holds(load(positive.to_csv(), transform="abs-log-return"), returns.abs())


COUNTS = FRAME.assign(**{"Café": FRAME["Café"].round()})
GROUPED_COUNTS = COUNTS.assign(**{"Café": COUNTS["Café"].map("{:,.0f}".format)}, Change=range(120))
UNDATED = FRAME[["Change"]].to_csv(index=False)


@pytest.mark.parametrize(
    ("contents", "options", "message"),
    [
        ([with_line(31, f"{DAYS[29]:%F},oops,1")], {}, "line 31, column 'Café': 'oops'"),
        ([with_line(2, f"{DAYS[0]:%F},oops,1")], {}, "line 2, column 'Café': 'oops'"),
        ([with_line(2, f"{DAYS[0]:%F},no,no")], {}, "line 2, column 'Café': 'no'"),
        ([with_line(121, f"{DAYS[-1]:%F},1,<0.1")], {}, "line 121, column 'Change'"),
        ([with_line(9, f"{DAYS[7]:%F},1e999,1")], {}, "infinite"),
        ([with_line(9, f'{DAYS[7]:%F},"1,5",1')], {}, "line 9"),
        ([with_line(9, f"{DAYS[7]:%F},1,5,1")], {}, "line 9: the cells do not fit"),
        ([with_line(9, "2021-02-30,1,1")], {}, "line 9, column 'Date'"),
        ([with_line(9, "2021-03-02,1,1")], {}, "duplicate date 2021-03-02 on lines 3 and 9"),
        ([FRAME.assign(z=1.5).to_csv()], {}, "'Café', 'Change', 'z'; name two"),
        ([CLEAN], {"columns": ["Café", "nope"]}, "no column 'nope'"),
        ([CLEAN.replace("Change", "café")], {"columns": ["CAFÉ", "3"]}, "2 or 3"),
        ([GROUPED_COUNTS.to_csv(sep=";")], {}, "--decimal"),
        ([FRAME[["Café"]].to_csv(sep=";", decimal=",", index=False)] * 2, {}, "one number or two"),
        ([FRAME[["Café"]].to_csv(), UNDATED], {}, "only one of the files has dates"),
        ([UNDATED, UNDATED + "1.5\n"], {}, "120 and 121 rows"),
        ([FRAME[["Café"]][:60].to_csv(), FRAME[["Change"]][60:].to_csv()], {}, "share no dates"),
        ([FRAME.to_csv(date_format="%j. Tag %Y")], {}, "--ignore-dates"),
        ([with_line(2, "2021-03-01,0,1")], {"transform": "log-return"}, "0 on 2021-03-01"),
        ([""], {}, "no column of numbers"),
        ([b"\x89PNG\r\n\x1a\n" + bytes(range(256))], {}, "not a text table"),
        ([CLEAN.encode("utf-16")[:-1]], {}, "cannot be decoded"),
        ([(".gz", CLEAN)], {}, "correct its suffix"),
        ([(".zip", CLEAN)], {}, "correct its suffix"),
        ([b"PK\x03\x04 cut short"], {}, "not a readable .xlsx"),
        ([UNNAMED["npy rows"][:200]], {}, "not a whole array"),
        ([saved(lambda f: np.save(f, np.array([{}, {}])))], {}, "not a whole array"),
    ],
)
def test_a_fault_names_its_cause(load, contents, options, message):
    with pytest.raises(plc.DataError, match=re.escape(message)):
        load(*contents, **options)


def test_flags_settle_the_ambiguities(load):
    data = load(GROUPED_COUNTS.to_csv(sep=";"), decimal=".")
    np.testing.assert_array_equal(data.x, COUNTS["Café"])
    alone = [FRAME[[name]].to_csv(sep=";", decimal=",", index=False) for name in FRAME]
    assert_holds(load(*alone, decimal=","))
    assert_holds(load(FRAME.to_csv(date_format="%j. Tag %Y"), ignore_dates=True))
    assert_holds(load(f"1,2,3\n{CLEAN}", skip_lines=1))
    assert (
        load(CLEAN.replace("Café", "Cena ř").encode("cp1250"), encoding="cp1250").names[0]
        == "Cena ř"
    )


def test_a_sheet_is_not_guessed(load):
    def write(buffer):
        with pd.ExcelWriter(buffer) as book:
            (2 * FRAME).to_excel(book, sheet_name="old")
            FRAME.to_excel(book, sheet_name="new")

    with pytest.raises(plc.DataError, match="old, new; choose one with --sheet"):
        load(saved(write))
    assert_holds(load(saved(write), sheet="New"))


def test_a_file_past_the_limit_is_not_read(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(unpack.MAX_BYTES + 1)
    with pytest.raises(plc.DataError, match="limit of 256 MB"):
        load_pair([tmp_path / "big.csv"], None, "none", ReadOptions())


def test_two_price_files_with_blank_holidays_and_a_negative_price(load):
    prices = FRAME.assign(Change=FRAME["Change"] + 50).rename_axis("observation_date")
    prices.iloc[[5, 60], 0], prices.iloc[[5, 30], 1], prices.iloc[70, 1] = np.nan, np.nan, -3.5
    both = prices[["Café"]], prices[["Change"]]
    assert_holds(load(*both, transform="diff"), prices.dropna().diff()[1:])
    with pytest.raises(plc.DataError, match=rf"-3.5 on {DAYS[70]:%F}.*diff"):
        load(*both, transform="log-return")


def test_a_continental_log_with_a_code_and_empty_cells_at_its_edges(load):
    hours = pd.date_range("2004-03-10 18:00", periods=120, freq="h")
    coded = FRAME.mask(np.outer(np.arange(120) % 50 == 3, [False, True]), -200)
    body = coded.set_axis(hours.strftime("%d/%m/%Y|%H.%M.%S")).to_csv(sep=";", decimal=",")
    text = f"Date;Time{body}".replace("|", ";").replace("\n", ";;\n") + ";;;;;\n" * 9
    assert_holds(load(text, na_values=["-200"]), coded.replace(-200, np.nan).dropna())
    assert "holds -200" in load(text, transform="diff").notes[0]


def test_aligned_seasons_under_their_year(load):
    seasons = pd.DataFrame({"SEAS": ["DJF", "MAM", "JJA", "SON"] * 30}, DAYS)
    table = seasons.assign(YR=1950 + np.arange(120) // 4).join(FRAME)
    assert_holds(load(table.to_string(index=False), columns=["café", "change"]))


def station(remarks, blank=None):
    """As a weather service aligns its monthly readings. Row 7 is missing, and some are marked."""
    lines = ["Hilltop", "Estimates are marked with a * after the value.", ""]
    lines += ["yyyy  mm     tmax      rain   sun", "             degC        mm"]
    for row, (x, y) in enumerate(FRAME.to_numpy()):
        first = "" if row == blank else f"{x:.2f}{'*' if row % 9 == 0 else ' '}"
        second = "--- " if row == 7 else f"{y:.4f}{'#' if row > 110 else ' '}"
        remark = "  Provisional" * (row in remarks)
        lines += [f"{1990 + row // 12} {row % 12 + 1:3} {first:>9} {second:>9} {row:4}{remark}"]
    return "\n".join([*lines, "Site closed"])


@pytest.mark.parametrize("remarks", [[], [0], [50], range(110, 120), range(20, 120)])
def test_a_station_file(load, remarks):
    data = load(station(remarks), columns=["tmax", "rain"])
    assert_holds(data, FRAME.drop(DAYS[7]))
    assert (data.names, data.understood["interval"]) == (("tmax", "rain"), "1 month")
    assert any("14 value(s) of 'tmax' are marked with *" in note for note in data.notes)


@pytest.mark.parametrize("remarks", [[115], range(110, 120)])
def test_a_remark_does_not_stand_in_for_a_blank_cell(load, remarks):
    with pytest.raises(plc.DataError, match="line 121"):
        load(station(remarks, blank=115), columns=["tmax", "rain"])


def test_real_oil_prices():
    paths = [outside_file(f"fred_blank_DCOIL{name}.csv") for name in ("BRENTEU", "WTICO")]
    joined = pd.concat([pd.read_csv(path, index_col=0) for path in paths], axis=1).dropna()
    assert_holds(load_pair(paths, None, "diff", ReadOptions()), joined.diff()[1:])
    with pytest.raises(plc.DataError, match=r"-36.98 on 2020-04-20.*diff"):
        load_pair(paths, None, "log-return", ReadOptions())


def test_real_air_quality():
    path, columns = outside_file("AirQualityUCI.csv"), ["CO(GT)", "T"]
    expected = pd.read_csv(path, sep=";", decimal=",")[columns].replace(-200, np.nan).dropna()
    assert_holds(load_pair([path], columns, "none", ReadOptions(na_values=["-200"])), expected)
    assert "holds -200" in load_pair([path], columns, "diff", ReadOptions()).notes[0]


def test_real_noaa_files():
    path = outside_file("noaa_oni.ascii.txt")
    expected = pd.read_csv(path, sep=r"\s+")[["TOTAL", "ANOM"]]
    assert_holds(load_pair([path], ["total", "anom"], "none", ReadOptions()), expected)
    with pytest.raises(plc.DataError, match="a column per month"):
        load_pair([outside_file("noaa_soi.txt")], None, "none", ReadOptions())


def test_a_year_by_month_grid_is_explained(load):
    rows = "".join(f"{year} {' 1.5' * 12}\n" for year in range(1950, 1990))
    with pytest.raises(plc.DataError, match="a column per month"):
        load(f"AN INDEX\n\nYEAR JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC\n{rows}")
