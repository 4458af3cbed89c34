"""Let pandas parse a table's body: plain numbers as floats, and all else as text."""

import csv
import io
import re
import warnings
from typing import Any

import numpy as np
import pandas as pd

from plcoherency._stored.tables import EXACT_FLOATS
from plcoherency_cli.files.dates import LONGEST_DATE
from plcoherency_cli.files.layout import Layout
from plcoherency_cli.files.numbers import MISSING, bare, decimal_mark, is_missing
from plcoherency_cli.files.options import ReadOptions


def read_body(layout: Layout, options: ReadOptions) -> tuple[pd.DataFrame, str | None]:
    """The cells by line and column, and the file's decimal mark if it shows one."""
    rows, body = layout.rows, layout.body
    numeric = {
        column: [cell for cell in layout.sample[column] if not is_missing(cell, options)]
        for column, kind in enumerate(layout.kinds)
        if kind == "number"
    }
    mark = options.decimal or decimal_mark(bare(c) for cells in numeric.values() for c in cells)
    pattern = re.compile(rf"[+-]?\d*[{mark or '.'}]?\d*([eE][+-]?\d+)?")
    plain = [column for column, cells in numeric.items() if all(map(pattern.fullmatch, cells))]
    every = list(range(len(layout.kinds)))
    missing = [case(code) for code in MISSING for case in (str, str.upper, str.title)] + ["NaN"]
    missing += [code for code in options.na_values if not re.search(r"\d", code)]

    runs = np.flatnonzero(np.diff(body, prepend=-2, append=-2) != 1)
    spans = zip(rows.starts[body[runs[:-1]]], rows.starts[body[runs[1:] - 1] + 1], strict=True)
    names = rows.delimiter.join(f'"{column}"' for column in every).encode()
    text = b"".join([names, b"\n", *(memoryview(rows.data)[start:stop] for start, stop in spans)])

    # Dates are read as bytes: with text, pandas spends most of its time looking for repeats.
    dates = [column for column, kind in enumerate(layout.kinds) if kind == "date"]
    as_bytes = f"S{min(np.diff(rows.starts).max(), 2 * LONGEST_DATE)}"

    def parsed(columns: list[int], floats: list[int]) -> pd.DataFrame:
        types = {c: as_bytes if c in dates else object for c in columns if c not in floats}
        try:
            with warnings.catch_warnings(action="ignore"):
                frame = pd.read_csv(
                    io.BytesIO(text),
                    sep=r"\s+" if rows.delimiter == " " and len(every) > 1 else rows.delimiter,
                    usecols=columns,
                    index_col=False,
                    dtype={str(column): kind for column, kind in types.items()},
                    na_values={str(column): missing for column in floats},
                    keep_default_na=False,
                    decimal=mark or ".",
                    skipinitialspace=True,
                    skip_blank_lines=False,
                    **EXACT_FLOATS,
                )
            return frame.set_axis(columns, axis="columns").set_axis(rows.lines[body])
        except ValueError as error:
            raise csv.Error(str(error).strip()) from None  # `read_table` explains it

    def is_settled(column: int, values: Any) -> bool:
        if values.dtype.kind != "f" or mark:
            return values.dtype.kind in "iuf"
        # With no sure mark, 1.234 may mean 1234. That matters only beside a number without one.
        whole = body[np.flatnonzero(values == np.floor(values))]
        return len(whole) < 10_000 and all("." in rows[row][column] for row in whole)

    frame = parsed(every, plain)
    # A column that breaks its sample's pattern is read again as text, to find the cell.
    if broken := [column for column in plain if not is_settled(column, frame[column])]:
        frame[broken] = parsed(broken, [])
    text = b""  # free the memory before the dates are decoded
    for column in dates:
        cells = frame[column].to_numpy()
        texts = (cell.decode(errors="replace") for cell in cells)
        frame[column] = pd.Series(np.fromiter(texts, object, len(cells)), frame.index, object)
    return frame, mark
