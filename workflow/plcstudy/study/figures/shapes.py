"""Decide what a study's figure shows on its axis, in its panels and as its series."""

from typing import Any

import pandas as pd

from plcstudy.study.rows import describe, measured, varied, with_values

# By eye, on the shipped studies: more series in a panel, or in one colour, cannot be followed, and
# more rows of panels do not fit a page.
MAX_SERIES, MAX_ALIKE, MAX_PANELS = 7, 3, 9
LENGTH = "length T"

Values = list[dict[str, Any]]


def arranged(summary: pd.DataFrame) -> pd.DataFrame:
    """The results, with a `panel`, a `series`, and either an `axis` and a `position`, or a `row`.

    A varied number goes on the x axis: an option, or else the length or a parameter, whichever
    has more values. If that leaves too many lines, the settings or processes are listed instead.
    """
    parameters, options = varied(summary)
    lengths: Values = [{LENGTH: length} for length in summary["length"]]
    by_length = summary["length"].nunique() >= len({repr(each) for each in parameters})
    for values in (options, *((lengths, parameters) if by_length else (parameters, lengths))):
        axis = _axis_names(values)
        # A method without the option is drawn as a flat line; a process must have the parameter.
        if not (any(axis) if values is options else all(axis)):
            continue
        others = list(map(_without, values, axis))
        rest = [others if each is values else each for each in (parameters, options)]
        position = [float(row[n]) if n else None for row, n in zip(values, axis, strict=True)]
        cells = _results(summary).assign(axis=axis, position=position)
        names = summary["process"] if summary["process"].nunique() > 1 else [""] * len(summary)
        cells["panel"] = list(map(with_values, names, rest[0]))
        cells["series"] = list(map(with_values, summary["label"], rest[1]))
        cells = cells if values is lengths else _with_lengths(cells)
        panels = cells[cells["axis"] != ""].groupby(["panel", "axis"])
        if panels.ngroups <= MAX_PANELS and _most_series(cells) <= MAX_SERIES:
            return cells
    return _listed(summary)


def _results(summary: pd.DataFrame) -> pd.DataFrame:
    return measured(summary).assign(method=summary["method"], length=summary["length"])


def _without(values: dict[str, Any], name: str) -> dict[str, Any]:
    return {key: value for key, value in values.items() if key != name}


def _axis_names(values: Values) -> list[str]:
    """For each row, the numeric one of its names that takes the most values, or else ""."""
    counts = {}
    for name in dict.fromkeys(name for row in values for name in row):
        texts = pd.Series([str(row[name]) for row in values if name in row])
        numbers = pd.to_numeric(texts, errors="coerce")
        if (numbers.abs() < float("inf")).all() and numbers.nunique() > 1:
            counts[name] = numbers.nunique()
    return [
        max((n for n in row if n in counts), key=counts.__getitem__, default="") for row in values
    ]


def _most_series(cells: pd.DataFrame) -> int:
    counts = cells.groupby(["panel", "axis"])["series"].nunique().unstack(fill_value=0)
    return int(counts.drop(columns="", errors="ignore").max(axis=1).add(counts.get("", 0)).max())


def _with_lengths(cells: pd.DataFrame) -> pd.DataFrame:
    """A series for each length while they are few, and otherwise a panel."""
    if cells["length"].nunique() == 1:
        return cells

    def adding_to(column: str) -> pd.DataFrame:
        names = cells[column] + cells["length"].map(", T = {:,}".format)
        return cells.assign(**{column: names.str.removeprefix(", ")})

    as_series, as_panels = adding_to("series"), adding_to("panel")
    in_one_colour = as_series.groupby(["panel", "method"])["series"].nunique().max()
    if in_one_colour > MAX_ALIKE and as_panels["panel"].nunique() <= MAX_PANELS:
        return as_panels
    return as_series if _most_series(as_series) <= MAX_SERIES else as_panels


def _listed(summary: pd.DataFrame) -> pd.DataFrame:
    process, method = describe(summary)
    cells = _results(summary).assign(axis="rows")
    too_many_series = method.nunique() > MAX_SERIES and process.nunique() <= MAX_PANELS
    if too_many_series or process.nunique() == 1:
        cells = cells.assign(row=method, series="", panel=process if process.nunique() > 1 else "")
    else:
        cells = cells.assign(row=process, series=method, panel="")
    return _with_lengths(cells)
