"""Archives, binary formats and odd workbooks; and one pair in random mixtures of layouts."""

import bz2
import gzip
import io
import lzma
import random
import re
import sys
import tarfile
import tracemalloc
import zipfile

import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat

import plcoherency as plc
from plcoherency_cli.files import unpack
from support import saved

DAYS = pd.date_range("2019-11-01", periods=400, name="Date")
PAIR = pd.DataFrame(np.random.default_rng(8).normal(size=(400, 2)).round(4), DAYS, ["a", "b"])
CLEAN = PAIR.to_csv().encode()


def assert_holds(data, table=PAIR):
    np.testing.assert_allclose([data.x, data.y], table.to_numpy().T, rtol=1e-15)


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook_with(part, pattern, replacement):
    book = zipfile.ZipFile(io.BytesIO(saved(PAIR.to_excel)))
    members = {name: book.read(name) for name in book.namelist()}
    members[part], count = re.subn(pattern, replacement, members[part], count=1)
    assert count == 1
    return zipped(members)


def matlab(variables):
    return saved(lambda file: savemat(file, variables, do_compression=True))


SHEET = "xl/worksheets/sheet1.xml"
VECTORS = {name: PAIR[name].to_numpy() for name in PAIR}
FORMS = {
    "gzip": (".csv.gz", gzip.compress(CLEAN)),
    "bzip2": (".bz2", bz2.compress(CLEAN)),
    "xz, in capitals": (".CSV.XZ", lzma.compress(CLEAN)),
    "zipped by the Finder": (
        ".zip",
        zipped(
            {
                "pair/": "",
                "pair/pair.npy": saved(lambda f: np.save(f, PAIR)),
                "__MACOSX/._pair.npy": "x",
            }
        ),
    ),
    "zip": (".zip", zipped({"data/a.csv": CLEAN, "README.txt": "1,2", "__MACOSX/._a.csv": "x"})),
    "a zipped workbook": (".zip", zipped({"pair.xlsx": saved(PAIR.to_excel)})),
    "a gzipped workbook": (".xlsx.gz", gzip.compress(saved(PAIR.to_excel))),
    "npz": saved(lambda file: np.savez_compressed(file, **VECTORS)),
    "MATLAB vectors": matlab(VECTORS | {"rate": 250, "note": "text"}),
    "MATLAB matrix": matlab({"pair": PAIR.to_numpy()}),
    "MATLAB struct": matlab({"recording": VECTORS}),
    "an empty fill": workbook_with("xl/styles.xml", rb"<fill>.*?</fill>", b"<fill/>"),
    "a capital": workbook_with(
        "xl/workbook.xml", b"<workbookView", b'<workbookView WindowWidth="9"'
    ),
    "a calculated formula": workbook_with(SHEET, rb'(<c r="B9"[^>]*>)', rb"\1<f>1+1</f>"),
    "single quotes": CLEAN.replace(b"Date,a,b", b"'Date','a','b'"),
    "closing remarks": CLEAN + b"Notes,Sep is estimated,Oct is a close\n",
    "a second table": CLEAN + b"\nAnnual figures\n" + PAIR.resample("MS").sum().to_csv().encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_numbers(load, form):
    assert_holds(load(FORMS[form]))


@pytest.mark.parametrize(
    "pack",
    [
        lambda dates, values: matlab({"date": dates, "v": values}),
        lambda dates, values: matlab({"date": dates.astype(object), "v": values}),
        lambda dates, values: matlab({"s": {"about": {"when": dates}, "v": values}}),
        lambda dates, values: saved(lambda f: np.savez(f, date=dates, v=values)),
        lambda dates, values: saved(lambda f: np.savez(f, date=dates.astype(bytes), v=values)),
        lambda dates, values: saved(
            lambda f: np.save(f, np.rec.array([dates.astype("S"), values]))
        ),
    ],
)
@pytest.mark.parametrize("spelling", ["%F", "%d-%b-%Y"])
def test_dates_stored_as_text_join_the_files(load, pack, spelling):
    dates = np.array(list(DAYS.strftime(spelling)))
    data = load(pack(dates[:-10], VECTORS["a"][:-10]), pack(dates[10:], VECTORS["b"][10:]))
    assert_holds(data, PAIR[10:-10])


def test_no_name_in_a_mat_file_hides_another(load):
    other = {"a": VECTORS["b"] ** 2}
    for variables in ({"raw": other} | VECTORS, VECTORS | {"raw": other}):
        assert_holds(load(matlab(variables), columns=["a", "b"]))
        assert_holds(load(matlab(variables), columns=["raw.a", "b"]), PAIR.assign(**other))
    with pytest.raises(plc.DataError, match=r"no column 'a'; it has 'raw\.a', 'clean\.a', 'b'"):
        load(matlab({"raw": other, "clean": VECTORS}), columns=["a", "b"])
    numbered = {"m_1": VECTORS["a"], "b": VECTORS["b"], "m": PAIR.to_numpy() ** 2}
    assert_holds(load(matlab(numbered), columns=["m_1", "b"]))


def with_formulas(table, column, rows):
    cells = table.astype(object)
    cells.iloc[rows, cells.columns.get_loc(column)] = "=1+1"
    return saved(lambda file: cells.to_excel(file, index=False, engine="openpyxl"))


@pytest.mark.parametrize("rows", [[0], [399], slice(5, None, 4), slice(1, None), slice(None)])
@pytest.mark.parametrize("column", ["Date", "b"])
def test_a_formula_with_no_value_is_not_a_missing_value(load, column, rows):
    with pytest.raises(plc.DataError, match="a formula has no stored value; open"):
        load(with_formulas(PAIR.reset_index(), column, rows))


def test_only_the_formulas_that_are_needed_must_have_values(load):
    assert_holds(load(with_formulas(PAIR.assign(c=0), "c", slice(None)), columns=["a", "b"]))
    cell = rb'<c r="B9".*?</c>'
    assert load(workbook_with(SHEET, cell, b'<c r="B9" t="str"><f>""</f><v></v></c>')).dropped == 1
    # A stored 0 in a workbook that still asks to be calculated is a placeholder.
    with pytest.raises(plc.DataError, match="line 9, column 'a': a formula"):
        load(workbook_with(SHEET, cell, b'<c r="B9"><f>1+1</f><v>0</v></c>'))


@pytest.mark.parametrize(
    "content",
    [
        saved(PAIR.to_stata),
        saved(lambda file: PAIR.to_pickle(file, compression=None)),
        PAIR.to_numpy().tobytes(),
        b"%PDF-1.4\n" + bytes(range(256)) * 9,
        zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": ""}),
    ],
    ids=["Stata", "pickle", "raw floats", "PDF", "ods"],
)
def test_another_binary_format_is_told_what_is_read(load, content):
    with pytest.raises(plc.DataError, match=r"is not a text table.*\.xlsx, \.npy"):
        load(content)


def tarred(data):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w:gz") as archive:
        (member := tarfile.TarInfo("pair.csv")).size = len(data)
        archive.addfile(member, io.BytesIO(data))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("suffix", "pack"),
    [
        ("", gzip.compress),
        (".csv", bz2.compress),
        (".csv", lzma.compress),
        (".xlsx", lambda data: zipped({"pair.csv": data})),
        (".zip", lambda data: zipped({"pair.csv.gz": gzip.compress(data)})),
        (".tar.gz", tarred),
    ],
)
@pytest.mark.parametrize("options", [{}, {"encoding": "latin-1"}])
def test_a_compression_that_the_suffix_does_not_name_is_refused(load, suffix, pack, options):
    for data in (CLEAN, CLEAN[:60]):
        with pytest.raises(plc.DataError, match=r"unpack it, or end its name in \.gz"):
            load((suffix, pack(data)), **options)


def test_volumes_with_letters(load):
    volumes = np.random.default_rng(1).integers(1, 300, 400) * 10_000
    spelled = [f"{v / 1e6:.2f}M" if v >= 1e6 else f"{v / 1e3:.2f}K" for v in volumes]
    assert_holds(load(PAIR.assign(a=spelled).to_csv()), PAIR.assign(a=volumes))


def test_parquet_names_its_package(load, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(plc.DataError, match="pip install pyarrow"):
        load(b"PAR1\0\0\0\0PAR1")


def test_parquet_is_read_with_it(load):
    pytest.importorskip("pyarrow")
    assert_holds(load(saved(PAIR[::-1].to_parquet)))


@pytest.mark.parametrize(
    "pack",
    [
        lambda data: (".gz", gzip.compress(data)),
        lambda data: (".bz2", bz2.compress(data)),
        lambda data: (".zip", zipped({"pair.csv": data})),
        lambda data: zipped({"[Content_Types].xml": "", "xl/worksheets/sheet1.xml": data}),
        lambda data: matlab({"pair": np.frombuffer(data)}),
    ],
)
def test_unpacking_stops_at_the_limit(load, monkeypatch, pack):
    packed = pack(bytes(64 * 2**20))
    monkeypatch.setattr(unpack, "MAX_BYTES", 2**20)
    tracemalloc.start()
    try:
        with pytest.raises(plc.DataError, match="limit of 1 MB"):
            load(packed)
        assert tracemalloc.get_traced_memory()[1] < 32 * 2**20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "line", ["{},oops,1", "{},1,5,1", '{},"1,5",1', "{}x,1,1", "2031-02-30,1,1", "Total,5,5"]
)
def test_a_line_outside_the_sample_is_still_checked(load, line):
    long = pd.concat([PAIR] * 50).set_axis(pd.date_range("1970", periods=20_000, name="Date"))
    lines = long.to_csv().splitlines()
    lines[12_345] = line.format(lines[12_345][:10])
    with pytest.raises(plc.DataError, match="line 12346"):
        load("\n".join(lines))


# By interval: the names of the time's columns, and how one time is spelled.
STAMPS = {
    "MS": [("Date", "%F"), ("", "%Y%m"), ("year|month", "%Y|%m"), ("Month", "%b %Y")],
    "D": [
        ("Date", "%F"),
        ("day", "%Y%m%d"),
        ("YEAR|MO|DY", "%Y|%m|%d"),
        ("YEAR|DOY", "%Y|%j"),
        ("Datum", "%d.%m.%Y"),
        ("k", lambda time: str(time.value // 10**9)),
    ],
    "h": [
        ("time", "%FT%T"),
        ("MESS_DATUM", "%Y%m%d%H"),
        ("stamp", "%Y%m%d%H%M"),
        ("yr|mon|day|hr", "%Y|%m|%d|%H"),
        ("open_time", lambda time: str(time.value // 10**6)),
    ],
}


def disguised(table, freq, draw):
    """The table in a random layout, and whether that is a panel."""
    names, form = draw.choice(STAMPS[freq])
    stamps = table.index.strftime(form) if isinstance(form, str) else map(form, table.index)
    delimiter, mark = draw.choice([",.", ";,", ";.", "\t.", "\t,"])
    values = [[f"{v:.4f}".replace(".", mark) for v in row] for row in table.to_numpy()]
    header = [*names.split("|"), *table]
    rows = [[*stamp.split("|"), *row] for stamp, row in zip(stamps, values, strict=True)]
    if panel := draw.random() < 0.2:
        width = len(table.columns)
        other = [[*row[:-width], *swap, "B"] for row, swap in zip(rows, values[::-1], strict=True)]
        header, rows = [*header, "site"], [[*row, "A"] for row in rows] + other
    rows = draw.choice([rows, rows[::-1], sorted(rows), draw.sample(rows, len(rows))])
    quote = draw.choice(["", "'", '"'])
    lines = list(map(delimiter.join, [[quote + name + quote for name in header], *rows]))
    above = draw.choice([[], ["A title", ""], ["# made by a logger"]])
    below = draw.choice([[], ["Source: an office"], ["", "Other figures", *lines[:30]]])
    text = draw.choice(["\n", "\r\n"]).join([*above, *lines, *below])
    data = text.encode(draw.choice(["utf-8", "utf-8-sig", "utf-16"]))
    packed = [data, (".gz", gzip.compress(data)), (".zip", zipped({"t.csv": data}))]
    return draw.choice(packed), panel


@pytest.mark.parametrize("seed", range(200))
def test_any_mixture_of_layouts_gives_the_clean_pair_or_names_the_cause(load, seed):
    draw = random.Random(seed)
    freq = draw.choice(list(STAMPS))
    table = PAIR.set_axis(pd.date_range("1989-11-01", periods=400, freq=freq))
    parts, right = draw.choice(
        [([table], table), ([table[["a"]][3:], table[["b"]][:-3]], table[3:-3])]
    )
    contents, panels = zip(*(disguised(part, freq, draw) for part in parts), strict=True)
    options = {"columns": ["a", "b"]}
    if any(panels):
        with pytest.raises(plc.DataError, match="told apart by column 'site'"):
            load(*contents, **options)
        options["where"] = ["site=A"]
    try:
        assert_holds(load(*contents, **options), right)
    except plc.DataError as error:
        # Epoch times are in UTC, and the hours of the other file may be in any zone.
        assert freq == "h"
        assert "only one of the files gives time zones" in str(error)


def test_an_endless_line_is_refused(load):
    with pytest.raises(plc.DataError, match="a line past the limit"):
        load(CLEAN * 300 + b"1," * 1_100_000 + b"\n" + CLEAN)
