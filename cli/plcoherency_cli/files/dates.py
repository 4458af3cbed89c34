"""Dates in any common spelling. Day and month are never guessed where it could matter.

Cells that differ only in their digits are spelled alike. So one cell of each shape is taken
apart, and the digits of the others are read from the same places.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import partial, reduce
from typing import Any

import numpy as np
import pandas as pd

from plcoherency_cli.files.numbers import refuse_cells

# Not the calendar module's, which follow the locale.
MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
MONTHS = {
    spelling: number
    for number, name in enumerate(MONTH_NAMES.split(), start=1)
    for spelling in (name, name[:3], name[:4])
}
# What may follow the hour, as in 09:30, 09.30.00, 20240131T093000 and 0930 UTC.
_AFTER_HOUR = (
    r":|(?=\.\d\d\.\d\d)\.|(?=\d{4}(?!\d))(?<=\d{8}[ T]\d\d)|"
    r"(?<=[01]\d|2[0-4])(?=[0-5]\d ?(?:z|utc|gmt))"
)
# Three digits after a third colon are milliseconds. Two would be the frames of a video.
_BEFORE_FRACTION = r"[.,]|:(?=\d{3}(?!\d))"
TIME = re.compile(
    rf"(?P<hour>\d\d?)(?:{_AFTER_HOUR})(?P<minute>\d\d)"
    rf"(?:[:.]?(?P<second>\d\d)(?:(?:{_BEFORE_FRACTION})(?P<fraction>\d{{1,6}})\d*)?|\.\d+)?"
    r"\s*(?P<half>[ap]m)?\s*"
    r"(?P<zone>z|utc|gmt|(?:utc|gmt)?(?P<sign>[+-])(?P<east>\d\d)(?::?(?P<east_minutes>\d\d))?)?",
    re.IGNORECASE,
)
COMPACT_TIME = re.compile(r"([01]\d|2[0-4])[0-5]\d ?(z|utc|gmt)", re.IGNORECASE)
_DATE_AND_TIME = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?(?P<date>[\w\s,./-]{5,}?)"
    rf"(?:(?:,?\s+|(?<=\d)T){TIME.pattern})?",
    re.IGNORECASE,
)
# Each end may name its clock, as in "02:00 (CEST) - 02:00 (CET)".
_SPAN = re.compile(r"(.+?)(?: \([A-Z]+\))?(?: - | to | ?– ?|/(?=\d{4}-))(.+?)(?: \([A-Z]+\))?")
_TOKENS = re.compile(r"(\d+)(?:st|nd|rd|th)?|([a-z]+)", re.IGNORECASE)
_COMPACT = re.compile(r"(1[89]|20)\d\d(0[1-9]|1[0-2])([0-2]\d|3[01])")
# The order of a date's parts, by its shape: Y is four digits, n one or two, M a month's name, and
# q and m the letters in 2020-Q1 and 2020M01. With "?", day and month may be swapped.
_ORDERS = {
    "year month day": ("Ynn", "YMn"),
    "day month year": ("nMY", "nMn"),
    "month day year": ("MnY", "Mnn"),
    "month day year ?": ("nnY", "nnn"),
    "year month": ("Yn", "YM"),
    "month year": ("nY", "MY", "Mn"),
    "year _ month": ("Ymn",),
    "year _ quarter": ("Yqn",),
    "_ quarter year": ("qnY",),
}
_MEANINGS = {shape: order.split() for order, shapes in _ORDERS.items() for shape in shapes}
LONGEST_DATE = 64
DAY = 86_400_000_000
# Times of day without a date get this one, which no real record has. It is never shown.
NO_DATE = "9000-01-02"
MICROSECONDS = {"hour": DAY // 24, "minute": 60_000_000, "second": 1_000_000}


@dataclass(frozen=True)
class Times:
    """When each row was observed: clock times or plain numbers, and UTC if zones were given.

    With `zone_inferred`, `utc` gives the order and the spacing, but may be off by a constant.
    """

    local: Any
    utc: Any = None
    short_years: bool = False
    zone_inferred: bool = False

    def __getitem__(self, rows: Any) -> "Times":
        utc = None if self.utc is None else self.utc[rows]
        return replace(self, local=self.local[rows], utc=utc)

    @property
    def dated(self) -> bool:
        return bool(self.local.dtype.kind == "M")

    @property
    def undated(self) -> bool:
        """Whether these are times of day alone."""
        return str(self.local[0]).startswith(NO_DATE[:-1])

    @property
    def instants(self) -> Any:
        return self.local if self.utc is None else self.utc

    @property
    def repeat(self) -> bool:
        return not pd.Index(self.instants).is_unique

    @property
    def ordered(self) -> bool:
        index = pd.Index(self.instants)
        return bool(index.is_monotonic_increasing or index.is_monotonic_decreasing)


def start_of(cell: str) -> str:
    """The start of a span such as "1 May 2020 - 7 May 2020", and any other cell as it is."""
    span = _SPAN.fullmatch(cell)
    return span[1] if span and (spelling(span[2]) or TIME.fullmatch(span[2])) else cell


def spelling(cell: str) -> dict[str, Any] | None:
    """Each part of a date: the slice of the cell that has its digits, or else its value."""
    whole = _DATE_AND_TIME.fullmatch(start_of(cell)) if len(cell) < LONGEST_DATE else None
    if whole is None:
        return None
    text, at = whole["date"].lower(), whole.start("date")
    tokens = list(_TOKENS.finditer(cell, at, whole.end("date")))
    shape = "".join(_token_kind(token[1] or token[2].lower()) for token in tokens)
    if "M" not in shape and ("," in text or (" " in text and "." not in text and "q" not in shape)):
        return None  # numbers side by side
    if shape == "Mn" and whole["zone"] and whole.end("hour") == whole.start("minute"):
        return None  # "Jan 31 2024 UTC" ends in a year
    parts: dict[str, Any]
    if _COMPACT.fullmatch(text):
        parts = {"year": slice(at, at + 4), "month": slice(at + 4, at + 6)}
        parts["day"] = slice(at + 6, at + 8)
    elif shape in _MEANINGS and not ("." in text and shape in ("Yn", "YM", "nY")):
        found = [slice(*t.span(1)) if t[1] else MONTHS.get(t[2].lower(), 0) for t in tokens]
        parts = {"month": 1, "day": 1} | dict(zip(_MEANINGS[shape], [*found, 1], strict=False))
        parts["short"] = "Y" not in shape
    else:
        return None
    for name in ("hour", "minute", "second", "fraction", "east", "east_minutes"):
        if whole[name]:
            parts[name] = slice(*whole.span(name))
    sign = -1 if whole["sign"] == "-" else 1
    marks = {
        "half": {"am": 1, "pm": 2}.get((whole["half"] or "").lower(), 0),
        "sign": sign if whole["zone"] else 0,
        "scale": 10 ** (6 - len(whole["fraction"])) if whole["fraction"] else 0,
    }
    return {name: part for name, part in (parts | marks).items() if part}


def _token_kind(token: str) -> str:
    if token.isdigit():
        return {1: "n", 2: "n", 4: "Y"}.get(len(token), "?")
    return "M" if token in MONTHS else token if token in ("q", "m") else "?"


def _parts(cells: Any) -> Mapping[str, Any]:
    """An array for each part of the dates. Reading stops at the first cell that is 'unread'."""
    parts: dict[str, Any] = defaultdict(lambda: np.zeros(len(cells), np.int32))
    for start in range(0, len(cells), 2**16):
        block = cells[start : start + 2**16]
        width = min(max(map(len, block)) + 1, LONGEST_DATE)
        wide = block.astype(f"U{width}").view(np.uint32).reshape(len(block), width)
        letters = wide.astype(np.uint8) if wide.max() < 256 else wide  # a quarter of the work
        digits = letters - ord("0")
        masked = np.where(digits < 10, ord("0"), letters)
        shapes = np.zeros(len(block), int)
        if (masked != masked[0]).any():
            texts = masked.astype(np.uint32).view(f"U{width}").ravel()
            shapes = pd.factorize(texts.astype(object))[0]
        order = np.argsort(shapes, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(shapes[order])) + 1):
            # Eight digits are a date only if valid, so one bad cell must not decide for the rest.
            places = spelling(re.sub(r"^\d{8}(?!\d)", "20000101", block[rows[0]]))
            if places is None:
                parts["unread"][start + rows] = 1
                return parts
            alike = digits[rows].T.astype(np.int32, order="C")
            for name, part in places.items():
                if isinstance(part, slice):
                    part = reduce(lambda number, digit: 10 * number + digit, alike[part])
                parts[name][start + rows] = part
    return parts


def in_full(years: Any) -> Any:
    """Two digits mean the latest such year that is not far in the future."""
    return years + (date.today().year + 5 - years) // 100 * 100


def assembled(parts: Mapping[str, Any]) -> Any:
    """Times from whole numbers, NaT where the calendar has none.

    They are in microseconds, because pandas 2's nanoseconds reach back only to 1677.
    """
    year, month = parts["year"], parts.get("month", 3 * parts.get("quarter", 1) - 2)
    day, span = parts.get("day", parts.get("day of year", 1)), 12 if "day of year" in parts else 1
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1) * np.timedelta64(1, "D")
    valid = (year >= 1) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1)
    valid &= days < (months + np.timedelta64(span, "M")).astype("datetime64[D]")
    times = days.astype("datetime64[us]")
    for (name, size), most in zip(MICROSECONDS.items(), (24, 59, 59), strict=True):
        if name in parts:
            valid &= (parts[name] >= 0) & (parts[name] <= most)
            times += parts[name].astype(np.int64) * np.timedelta64(size, "us")
    times[~valid] = np.datetime64("NaT", "us")
    return times


def parse_dates(
    column: pd.Series, place: Callable[[int], str], order: str | None, joining: bool
) -> Times:
    """`place` says where a line's cell stands, for errors. `order` is 'dmy' or 'mdy'."""
    refuse = partial(refuse_cells, column, place)
    parts = _parts(column.to_numpy())
    refuse(parts["unread"], "is not a date; correct or delete the line")
    fixed = {name: parts[name] for name in MICROSECONDS}
    fixed["year"] = np.where(parts["short"], in_full(parts["year"]), parts["year"])
    if "half" in parts:
        twelve = fixed["hour"] % 12 + 12 * (parts["half"] - 1)
        fixed["hour"] = np.where(parts["half"], twelve, fixed["hour"])
    month = np.where(parts["quarter"], 3 * parts["quarter"] - 2, parts["month"])
    day, swappable, readings = parts["day"], parts["?"], []
    if swappable.any() and order != "mdy":
        swapped = {"month": np.where(swappable, day, month), "day": np.where(swappable, month, day)}
        readings.append(assembled(fixed | swapped))
    if not swappable.any() or order != "dmy":
        readings.append(assembled(fixed | {"month": month, "day": day}))
    local, *others = sorted(readings, key=lambda times: np.isnat(times).sum())
    refuse(np.isnat(local), "is not a date in the calendar; correct it")
    for rival in (times for times in others if not np.isnat(times).any()):
        if joining or (pd.Series(rival).rank() != pd.Series(local).rank()).any():
            problem = "may be day first or month first; settle it with --date-order dmy or mdy"
            refuse(rival != local, problem)
        # Both readings sort the rows alike, so the estimates agree. Show the more even one.
        local = min(local, rival, key=lambda t: np.diff(np.sort(t.view(int))).max(initial=0))
    if "fraction" in parts:
        local += (parts["fraction"] * parts["scale"]).astype("timedelta64[us]")
    utc = None
    if "sign" in parts:
        refuse(parts["sign"] == 0, "has no time zone, unlike other lines; add it")
        east = parts["sign"] * (60 * parts["east"] + parts["east_minutes"])
        utc = local - east.astype("timedelta64[m]")
    return Times(local, utc, bool(parts["short"].any()))
