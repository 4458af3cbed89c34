"""Follow the advice of each error that names a flag, as flags and as a `datasets:` entry."""

import io
import json
import zipfile

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
from plcoherency_cli.analysis import analyse
from plcoherency_cli.main import main
from plcstudy.config import schema
from plcstudy.datasets import dataset_arguments
from support import small_config

DAYS = pd.date_range("2021-01-01", periods=144, name="Date")
PAIR = pd.DataFrame(np.transpose(plc.mixed_arfima(144, rng=4)).round(2) + 50, DAYS, ["a", "b"])
A, B = PAIR[["a"]], PAIR[["b"]]
CLEAN = PAIR.to_csv()
MONTHS = PAIR.set_axis(pd.date_range("2001-01", periods=144, freq="MS", name="Date"))
HOURS = A.reindex(pd.date_range("2021-01-01", periods=144 * 24, freq="h"), method="ffill")
PANEL = pd.concat([(PAIR[::-1].set_axis(DAYS)).assign(Land="X"), PAIR.assign(Land="Y")])
LONG = PAIR.melt(ignore_index=False, var_name="ticker")
COUNTS = PAIR.assign(a=(PAIR["a"] * 20).round(), b=(PAIR["b"] * 100).round().astype(int))
HOLED = PAIR.drop(DAYS[9])


def with_cell(text):
    return PAIR.astype(object).mask(np.outer(DAYS[9] == DAYS, [True, False]), text).to_csv()


def beside(table, **columns):
    """Without its dates, and after other columns."""
    return pd.concat([pd.DataFrame(columns), table.reset_index(drop=True)], axis=1).to_csv(
        index=False
    )


def workbook():
    with pd.ExcelWriter(buffer := io.BytesIO()) as book:
        PAIR[:50].to_excel(book, sheet_name="old")
        PAIR.to_excel(book, sheet_name="new")
    return buffer.getvalue()


def archive():
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as files:
        files.writestr("old.csv", PAIR[:50].to_csv())
        files.writestr("new.csv", CLEAN)
    return buffer.getvalue()


STEPS = np.arange(144)
ACROSS = PAIR.assign(c=PAIR["a"] ** 2).T.to_csv()
BY_YEAR = PAIR.set_axis(1870 + STEPS).T.to_csv()
GROUPED = COUNTS.assign(a=COUNTS["a"].map("{:,.0f}".format)).to_csv(sep=";")
ALONE = [each.to_csv(sep=";", decimal=",", index=False) for each in (A, B)]
RECORDINGS = [beside(A[2:], n=STEPS[2:] / 4), beside(B[:-2], n=STEPS[:-2] / 4)]
STAMPS = 1_600_000_000 + np.random.default_rng(1).integers(1, 10**5, 144).cumsum()
IRREGULAR = [beside(A[2:], k=STAMPS[2:]), beside(B[:-2], k=STAMPS[:-2])]
COUNTDOWN = beside(PAIR, time_to_expiry=pd.to_datetime(144 - STEPS, unit="s").strftime("%H:%M:%S"))
AB = {"columns": ["a", "b"]}
# The files, the keys that fail, the keys that the error advises, and the right pair.
CASES = {
    "text in a cell": ([with_cell("gap")], {}, {"na_value": ["gap"]}, HOLED),
    "an infinite cell": ([with_cell("inf")], {}, {"na_value": ["inf"]}, HOLED),
    "an overflow": ([with_cell("1e999")], {}, {"na_value": ["1e999"]}, HOLED),
    "a code has no log": (
        [with_cell(-9)],
        {"transform": "log-return"},
        {"na_value": [-9]},
        np.log(HOLED).diff()[1:],
    ),
    "a value has no log": (
        [(PAIR - 50).to_csv()],
        {"transform": "log-return"},
        {"transform": "diff"},
        PAIR.diff()[1:],
    ),
    "three columns": ([PAIR.assign(c=PAIR["a"] ** 2).to_csv()], {}, AB, PAIR),
    "an empty column": (
        [PAIR.assign(c=np.nan).to_csv()],
        {"columns": ["a", "c"]},
        AB,
        PAIR,
    ),
    "thousands": ([GROUPED], {}, {"decimal": "point"}, COUNTS),
    "one number or two": (ALONE, {}, {"decimal": "comma"}, PAIR),
    "two numbers or one": (
        [COUNTS.astype(int).to_csv(index=False, header=False)],
        {},
        {"delimiter": "comma"},
        COUNTS,
    ),
    "a rare delimiter": ([PAIR.to_csv(sep="~")], {}, {"delimiter": "~"}, PAIR),
    "two dashes in a cell": ([with_cell("--")], {}, {"na_value": ["--"]}, HOLED),
    "times across": ([ACROSS], {}, AB, PAIR),
    "times across, by year": ([BY_YEAR], {"columns": ["1900", "1901"]}, AB, PAIR),
    "years as names": (
        [PAIR.assign(c=1.5).set_axis(STEPS).set_axis([2001, 2002, 2003], axis=1).to_csv()],
        {"columns": ["2001", "2002"]},
        {"ignore_dates": True},
        PAIR,
    ),
    "a garbled name": (
        [CLEAN.replace(",a,", ",cenař,").encode("cp1250")],
        {"columns": ["cenař", "b"]},
        {"encoding": "cp1250"},
        PAIR,
    ),
    "a garbled unit": (
        [PANEL.replace("Y", "Plzeň").to_csv().encode("cp1250")],
        {"where": "Land=Plzeň"},
        {"encoding": "cp1250"},
        PAIR,
    ),
    "a garbled unit of a long table": (
        [LONG.replace("a", "Plzeň").to_csv().encode("cp1250")],
        {"columns": ["Plzeň", "b"]},
        {"encoding": "cp1250"},
        PAIR,
    ),
    **{
        f"{name} that is not told by a mark": ([CLEAN.encode(name)], {}, {"encoding": name}, PAIR)
        for name in ("utf-16-le", "utf-16-be", "utf-32", "utf-32-be")
    },
    "sheets": ([workbook()], {}, {"sheet": "new"}, PAIR),
    "an archive": ([(".zip", archive())], {}, {"sheet": "new.csv"}, PAIR),
    "day or month": (
        [MONTHS[["a"]].to_csv(date_format="%d/%m/%Y"), MONTHS[["b"]].to_csv()],
        {},
        {"date_order": "dmy"},
        PAIR,
    ),
    "unreadable dates": ([PAIR.to_csv(date_format="%j. Tag %Y")], {}, {"ignore_dates": True}, PAIR),
    "one file undated": ([A.to_csv(), beside(B)], {}, {"ignore_dates": True}, PAIR),
    "scattered parts of a date": (
        [
            beside(A, u=MONTHS.index.year, v=STEPS % 7 / 3, w=MONTHS.index.month),
            MONTHS[5:].to_csv(),
        ],
        AB,
        {"date_column": ["u", "w"]},
        PAIR[5:],
    ),
    "seconds of two recordings": (RECORDINGS, AB, {"date_column": 1}, PAIR[2:-2]),
    "uneven epoch times": (IRREGULAR, AB, {"date_column": 1}, PAIR[2:-2]),
    "a countdown": ([COUNTDOWN], {}, {"ignore_dates": True}, PAIR),
    "a clock, newest first": ([COUNTDOWN], {}, {"date_column": "time_to_expiry"}, PAIR[::-1]),
    "a panel": ([PANEL.to_csv()], AB, {"where": "Land=Y"}, PAIR),
    "a mistyped unit": ([PANEL.to_csv()], {"where": "Land=Z"}, {"where": "Land=Y"}, PAIR),
    "two units of a panel": ([PANEL.to_csv()], AB, {"columns": ["Y:a", "Y:b"]}, PAIR),
    "a long table": ([LONG.to_csv()], {}, AB, PAIR),
    "a unit's many columns": (
        [PANEL.to_csv()],
        {"columns": ["X", "Y"]},
        {"columns": ["Y:a", "Y:b"]},
        PAIR,
    ),
    **{
        f"two intervals, {how}": ([HOURS.to_csv(), B.to_csv()], {}, {"resample": how}, PAIR)
        for how in ("last", "mean", "sum", "none")
    },
}


def flags(keys):
    words = []
    for key, value in keys.items():
        flag, values = f"--{key.replace('_', '-')}", value if isinstance(value, list) else [value]
        if key == "columns":
            words += [flag, *values]
        else:
            words += [flag if each is True else f"{flag}={each}" for each in values]
    return words


@pytest.mark.parametrize("case", CASES)
def test_the_advice_gives_the_right_value(case, files, capsys):
    contents, failing, advised, right = CASES[case]
    paths = list(map(str, files(*contents)))
    quick = {"method": ["dmca"], "no_surrogates": True}
    expected = pytest.approx(plc.dmca(*right.to_numpy(float).T).h_rho, abs=1e-9)

    assert main(["estimate", *paths, *flags(quick | failing)]) == 1
    assert flags(advised)[0].partition("=")[0] in capsys.readouterr().err
    assert main(["estimate", *paths, "--json", *flags(quick | failing | advised)]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["n"], found["results"]["dmca"]["h_rho"]) == (len(right), expected)

    entry = {"files": paths} | quick | failing | advised
    schema.validate(small_config({}, datasets={"mine": entry}))
    assert analyse(dataset_arguments(entry)).results["dmca"]["h_rho"] == expected


def test_a_second_table_is_never_offered_a_missing_value_code(tmp_path, capsys):
    (tmp_path / "two.csv").write_text(CLEAN + (2 * PAIR).to_csv(header=["c", "d"]))
    assert main(["estimate", str(tmp_path / "two.csv")]) == 1
    error = capsys.readouterr().err
    assert "line 146" in error
    assert "--na-value" not in error
