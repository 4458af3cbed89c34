"""Recognise a table with a row for each series and its times across the top."""

import re
from contextlib import suppress
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from plcoherency import DataError
from plcoherency_cli.files.cells import Rows, cell_kind, column_kind, usual_width
from plcoherency_cli.files.numbers import is_number, spread_sample
from plcoherency_cli.files.options import ReadOptions
from plcoherency_cli.files.stamps import from_numbers, runs_one_way

MOST_TITLE_LINES = 100
# 1990 and 199001, also as X1990, Y1990, 1990.0, 1990 [YR1990], 1990* and 1990 (p).
_YEAR = re.compile(
    r"(?:[XYF]|YR)?(1[5-9]\d\d|2[01]\d\d)(0[1-9]|1[0-2])?(?:\.0)? ?(?:\[YR\d+\]|\*+|\(?[a-z]\)?)?"
)
_WEEK = re.compile(r"(?i)X?(\d{4})[-.]?W(\d\d)")
_STEPS_IN_MONTHS = (0, 1, 3, 12, 24, 60, 120)
_DAY_COUNT = re.compile(r"[1-7]\d{4}(?:\.0)?")
_STEPS_IN_DAYS = (1, 2, 3, 4, 7, 28, 29, 30, 31)
_TIME_DOWN = r"(?i)t|time|date|year|month|week|day|doy|day.of.year|hour|step|period"


def _as_date(cell: str) -> str | None:
    if year := _YEAR.fullmatch(cell):
        return f"{year[1]}-{year[2] or '01'}"
    if week := _WEEK.fullmatch(cell):
        with suppress(ValueError):  # Eurostat's week 99 holds what has no known week
            return str(date.fromisocalendar(int(week[1]), int(week[2]), 1))
    cell = cell.removeprefix("X")  # R puts it before a name that starts with a digit
    return cell if cell_kind(cell) == "date" else None


def _with_days_spelled(row: list[str]) -> list[str]:
    """A spreadsheet's day counts as dates, if a long run of them steps as a calendar does."""
    if not row or not _DAY_COUNT.fullmatch(row[len(row) // 2]):
        return row
    cells = [cell for cell in row if _DAY_COUNT.fullmatch(cell)]
    days = np.array(cells, float)
    if len(days) < 13 or not any(np.isin(np.diff(d), _STEPS_IN_DAYS).all() for d in (days, -days)):
        return row
    dates = dict(zip(cells, from_numbers(days, "date").local.astype("M8[D]"), strict=True))
    return [str(dates.get(cell, cell)) for cell in row]


def times_in(row: list[str]) -> dict[int, str]:
    """If the row is a header of times, those as dates, by column. Its other cells are words."""
    dates = {}
    for column, cell in enumerate(_with_days_spelled(row)):
        if day := _as_date(cell):
            dates[column] = day
        elif cell_kind(cell) != "text":
            return {}
    # Measurements can look like years, so ask for a steady run, and a longer one with no label.
    if len(dates) < (13 if 0 in dates else 3) or len(set(dates.values())) < 2:
        return {}
    if not all(_YEAR.fullmatch(row[column]) for column in dates):
        return dates
    months = np.array(list(dates.values()), "datetime64[M]").astype(int)
    usual = np.isin(np.abs(np.diff(months)), _STEPS_IN_MONTHS)
    return dates if runs_one_way(months) and usual.mean() > 0.5 else {}


def times_across(header: list[str], first_cells: list[str], options: ReadOptions) -> dict[int, str]:
    """The header's times, unless the user or a sample of the first column says time runs down."""
    dates = {} if options.ignore_dates or options.date_column in header else times_in(header)
    if not dates:
        return {}
    kind = column_kind(first_cells, options)
    years = not header[0] and all(map(_as_date, filter(None, first_cells)))
    counts = kind == "number" and (years or re.fullmatch(_TIME_DOWN, header[0]))
    return {} if kind in ("date", "time") or counts else dates


def read_across(
    path: Path, rows: Rows, options: ReadOptions, notes: list[str]
) -> tuple[pd.DataFrame, list[str]] | None:
    """The cells as text, by line and column, and their header; None if time runs down."""
    top = next((row for row in range(len(rows))[:MOST_TITLE_LINES] if times_in(rows[row])), None)
    if top is None:
        return None
    header, below = rows[top], range(top + 1, len(rows))
    sample = [cells for row in spread_sample(below) if any(cells := rows[row])]
    if _as_date(header[0]) and usual_width(sample) == len(header) + 1 and sample[0][-1]:
        header = ["", *header]  # R writes no heading above its row names
    if not (dates := times_across(header, [cells[0] for cells in sample], options)):
        return None
    body = {}
    for row in below:
        line, cells = rows.lines[row], rows[row]
        again = times_in(cells)
        if not any(cells) or cells[0].startswith("# ") or again == dates:
            continue
        if len(set(again.values())) == len(again) > 0:  # data near 2000 would have repeats
            notes.append(f"{path}: a second table starts on line {line}; the first was read")
            break
        # Between spaces a blank cell leaves no trace, so the later ones would move left.
        short = rows.delimiter == " " and len(cells) < len(header) and is_number(cells[-1])
        if short or any(cells[len(header) :]):
            raise DataError(
                f"{path}, line {line}: the cells do not fit the {len(header)} columns of line "
                f"{rows.lines[top]}; correct the line"
            )
        body[line] = (cells + [""] * len(header))[: len(header)]
    return (pd.DataFrame(list(body.values()), list(body), dtype=object), header) if body else None
