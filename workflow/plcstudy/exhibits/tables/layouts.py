"""Choose the measures of a study's tables, and fill each table's grid with them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from plcoherency._core.fit import EXPONENTS
from plcstudy.config.columns import symbol_of
from plcstudy.exhibits.names import Names
from plcstudy.exhibits.tables import notes
from plcstudy.exhibits.tables.block import Block
from plcstudy.exhibits.tables.grid import Grid
from plcstudy.summary.measures import DIFFERENCE, MEASURES, PAIRS, measure, quantiles_in
from plcstudy.summary.rows import errors_of, estimand_symbol, measured

# Beyond so many decimals, a difference is rounding: a zero can come out as 1e-16.
NOISE = 14
# A number of this size is written like 2.0e41.
HUGE = 1e7


class Section(NamedTuple):
    """One of a study's tables."""

    subject: str
    measures: dict[str, str]  # the summary's columns, with their headings
    layout: str


def blocks(
    summary: pd.DataFrame, layout: str, innovations: bool, table: Mapping[str, Any] | None = None
) -> list[Block]:
    """The table of the `measures`. Without that key, as many as the study has results for.

    `innovations` says that a varied `correlation` is that of a shipped process's innovations.
    """
    table, note, shown_as = table or {}, list(notes.on_study(summary)), {}
    if innovations and estimand_symbol(summary) == "rho":
        note.append("The correlation is that of the innovations, and rho that of the series.")
    elif innovations and layout == "paper" and "ρ" not in summary:
        note.append("ρ is the correlation of the innovations, not that of the series.")
        shown_as = {"correlation": "ρ"}
    elif innovations:
        note.append("The correlation (ρ) is that of the innovations, not that of the series.")
    headings = table.get("headings", {})
    if "measures" in table:
        measures = {n: headings.get(n, measure(n).full_heading) for n in table["measures"]}
        sections = [Section(_subject(summary), measures, layout)]
        note += [f"The baseline is {_baseline(summary)}."] if DIFFERENCE in measures else []
        note += notes.on_missing(summary, measures)
    else:
        sections = list(_usual(summary, layout, table))
    names = Names(summary, shown_as | headings)
    grids = {each.layout: Grid(names, each.layout, table) for each in sections}
    filled = (_filled(summary, grids[each.layout], each, table) for each in sections)
    first, *others = (block for block in filled if block.rows)
    note = [f"{each}." for each in grids[sections[0].layout].constants] + note
    return [replace(first, note=" ".join([*note, first.note]).strip()), *others]


def _usual(summary: pd.DataFrame, layout: str, table: Mapping[str, Any]) -> Iterator[Section]:
    """The estimand's accuracy, and then whatever else the methods give or the study asked for."""
    results, symbol = measured(summary), estimand_symbol(summary)
    with_errors = table.get("errors", False)
    # Tests and verdicts have many measures, so by default they get a row per cell.
    tall = layout if "rows" in table or "columns" in table else "long"
    groups: dict[str, dict[str, str]] = {}
    for name, each in MEASURES.items():
        if each.group and name in results:
            groups.setdefault(each.group, {})[name] = each.heading
    if results["mean"].notna().any() or "rejected" not in results:
        groups = {group: names for group, names in groups.items() if list(names) != ["rejected"]}
        measures = _accuracy(results, "", layout)
        if "rejected" in results:  # a study of tests is read for this, so it must not come late
            measures |= _headings(["rejected"])
        yield Section(_subject(summary), measures, layout)
    quantiles: dict[str, str] = {}
    for name in quantiles_in(results):
        quantiles |= _headings([name])
        quantiles |= {} if with_errors else {f"{name}_mcse": f"error at {quantiles[name]}"}
    if quantiles:
        yield Section(f"Quantiles of {symbol}", quantiles, layout)
    yield from (Section(group, names, tall) for group, names in groups.items())
    for name in EXPONENTS:
        if f"{name}_bias" in results:
            measures = _accuracy(results, f"{name}_", layout)
            yield Section(f"Estimates of {symbol_of(name)}", measures, layout)
    if "baseline" in results:
        measures = _headings([DIFFERENCE])
        measures |= {} if with_errors else {f"{DIFFERENCE}_mcse": "paired error"}
        yield Section(f"MSE less that of {_baseline(summary)}", measures, layout)


def _headings(names: Iterable[str]) -> dict[str, str]:
    return {name: measure(name).heading for name in names}


def _subject(summary: pd.DataFrame) -> str:
    symbol = estimand_symbol(summary)
    return "" if symbol == "H_rho" else f"Estimates of {symbol}"


def _baseline(summary: pd.DataFrame) -> str:
    return " or ".join(name for name in summary["baseline"].dropna().unique() if name)


def _accuracy(results: pd.DataFrame, prefix: str, layout: str) -> dict[str, str]:
    """The paper's layout has no mean, unless a cell has no truth and so no bias."""
    known = results[f"{prefix}truth"].notna()
    if not known.any():
        names = ["mean", "sd"]
    elif layout != "paper":
        names = ["truth", "mean", "bias", "sd", "mse"]
    else:
        names = [*([] if known.all() else ["mean"]), "bias", "sd", "mse"]
    return {prefix + name: text for name, text in _headings(names).items()}


def _mishaps(results: pd.DataFrame, shown: Mapping[str, str]) -> pd.DataFrame:
    """By cell, whether each count that no table may hide has something to tell."""
    counts = [*(measure(name).left_out for name in shown), "failures", "warned"]
    found = results[[name for name in counts if name in results and name not in shown]] > 0
    if DIFFERENCE in shown and PAIRS not in shown:
        found.insert(0, PAIRS, results[PAIRS].between(1, results["replications"] - 1))
    return found


def _filled(summary: pd.DataFrame, grid: Grid, section: Section, table: Mapping[str, Any]) -> Block:
    subject, measures, _ = section
    results = measured(summary)
    results = results.reindex(columns=results.columns.union(list(measures)))
    has_number = results[list(measures)].notna().any(axis="columns")
    is_usual, has_groups = "measures" not in table, grid.groups != [()]
    in_use = {row for (row, _), has in zip(grid.places, has_number, strict=True) if has}
    mishaps = _mishaps(results, measures)
    # A count stands only in the groups of columns that have a cell with such a mishap.
    marked = {(grid.places[i][1], name) for name in mishaps for i in mishaps.index[mishaps[name]]}
    in_use |= {grid.places[i][0] for i in results.index[results["failures"] > 0]}
    counts = _headings(name for name in mishaps if mishaps[name].any())
    headings = {n: table.get("headings", {}).get(n, h) for n, h in (measures | counts).items()}
    note = list(notes.on_measures(summary, headings))
    if table.get("errors"):
        note.append("Monte Carlo standard errors are in parentheses.")
    if is_usual and not has_groups:
        measures, constants = _without_needless(results[has_number], measures)
        note += constants
    elif not is_usual and has_groups and len(headings) == 1:
        # The caption can name a lone measure once, in place of every column.
        (heading,), headings = headings.values(), dict.fromkeys(headings, "")
        subject = f"{subject}: {heading}" if subject else notes.capitalised(heading)
    shown = [(g, n) for g in grid.groups for n in headings if n in measures or (g, n) in marked]
    numbers = {name: _numbers(results, name, table) for name in headings}
    cell_at = {place: index for index, place in enumerate(grid.places)}
    rows = []
    for row in (row for row in grid.rows if row in in_use or not is_usual):
        cells = ((cell_at.get((row, group)), name) for group, name in shown)
        rows.append([*row, *("" if i is None else numbers[name][i] for i, name in cells)])
    columns = [(*group, headings[name]) for group, name in shown]
    block = Block(subject, grid.labels, columns, rows, " ".join(note))
    return replace(block, has_banner=grid.has_banner, has_errors=table.get("errors", False))


def _without_needless(
    results: pd.DataFrame, measures: Mapping[str, str]
) -> tuple[dict[str, str], list[str]]:
    """The measures, less those that are empty or repeat themselves, and a note on their values."""
    values = results[list(measures)].dropna(how="all", axis="columns").round(NOISE)
    kept, note = {name: measures[name] for name in values}, []
    for name in values:
        if name.endswith("mean") and values[name].equals(values.get(name.replace("mean", "bias"))):
            del kept[name]
        elif values[name].nunique(dropna=False) == 1:
            value = values[name].iloc[0]
            if name == "truth" or (measure(name).group and value == 0 and len(kept) > 1):
                note.append(f"In every row, {kept.pop(name)} is {value:zg}.")
    return kept, note


def _numbers(results: pd.DataFrame, name: str, table: Mapping[str, Any]) -> list[str]:
    """A column of the summary as text, with its errors if the table is to have them."""

    def text(value: float) -> str:
        usual = measure(name.removesuffix("_mcse")).digits
        digits = usual and table.get("digits", usual)
        is_tiny = "digits" not in table and value and not round(value, digits)
        if is_tiny or abs(value) >= HUGE:
            return re.sub(r"e\+?(-?)0?", r"e\1", f"{value:.1e}")
        return "" if pd.isna(value) else f"{value:z.{digits}f}"

    values = results[name]
    errors = errors_of(results, name) if table.get("errors") else values * float("nan")
    if name.endswith("truth") or name.startswith(DIFFERENCE):
        values, errors = values.round(NOISE), errors.round(NOISE)
    return [
        text(value) if pd.isna(value) or pd.isna(error) else f"{text(value)} ({text(error)})"
        for value, error in zip(values, errors, strict=True)
    ]


def with_all_digits(summary: pd.DataFrame) -> pd.DataFrame:
    """Varied values as text, so that rounding cannot make two settings look alike."""
    names = summary.loc[:, "value":"truth"].columns[:-1]
    exact = summary.copy()
    for name in summary[names].select_dtypes(float):
        exact[name] = summary[name].map("{:.15g}".format, na_action="ignore")
    return exact
