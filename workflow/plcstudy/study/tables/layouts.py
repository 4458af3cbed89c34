"""Arrange a study's summary for reading: a row per cell, or as the paper does."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from plcoherency._internal import EXPONENTS
from plcstudy.study.columns import UNSEEDED, VERDICTS, symbol_of
from plcstudy.study.intervals import NO_COVERAGE
from plcstudy.study.measures import QUANTILE, Measure, fewest_fits, headings, measure
from plcstudy.study.rows import describe, estimand_symbol, measured
from plcstudy.study.summary import FOR_LOCAL_SLOPE
from plcstudy.study.tables.block import Block

LEFT_OUT = {"no_p_value": "no p-value", "no_interval": "no interval"}
TESTS = headings("rejected", "coverage", "width", "misfit", "unwarned") | LEFT_OUT
DIFFERENCE = {"mse_difference": "MSE difference", "mse_difference_mcse": "paired error"}
COUNTS = ("failures", *LEFT_OUT)
REJECTED = "Rejected is the share of p-values of 0.05 or less."


def blocks(
    summary: pd.DataFrame, layout: str, innovations: bool, settings: Sequence[str] = ()
) -> list[Block]:
    """The table of the estimand, then any others that the methods give or the study asked for.

    `innovations` says that a varied `correlation` is that of a shipped process's innovations.
    """
    note = _footnote(summary)
    if innovations and estimand_symbol(summary) == "rho":
        note += " The correlation is that of the innovations, and rho that of the series."
    elif innovations and layout == "paper":
        note += " ρ is the correlation of the innovations, not that of the series."
        summary = summary.rename(columns={"correlation": "ρ"} if "ρ" not in summary else {})
    elif innovations:
        note += " The correlation (ρ) is that of the innovations, not that of the series."
    first, *others = (block for block in _blocks(summary, layout) if block.rows)
    return [replace(first, note=f"{note} {first.note}".strip(), settings=settings), *others]


def _blocks(summary: pd.DataFrame, layout: str) -> Iterator[Block]:
    results, symbol = measured(summary), estimand_symbol(summary)
    arrange = _as_in_paper if layout == "paper" else _long
    tests = {name: text for name, text in TESTS.items() if name in results}
    if results["mean"].notna().any() or "rejected" not in results:
        tests = {} if list(tests) == ["rejected"] else tests  # the first table has it
        measures, note = _accuracy(results, "", layout), ""
        if "rejected" in results:  # a study of tests is read for this, so it must not come late
            measures, note = measures | headings("rejected"), REJECTED
        if results["failures"].any():
            measures |= {"failures": "failures"}
        subject = "" if symbol == "H_rho" else f"Estimates of {symbol}"
        yield arrange(summary, measures, subject, note)
    if quantiles := _quantiles(results):
        yield arrange(summary, quantiles, f"Quantiles of {symbol}", _quantile_note(results))
    if tests:
        yield _long(summary, tests, "Tests and intervals", _test_note(results, symbol))
    if verdicts := headings(*(name for name in VERDICTS if name in results)):
        yield _long(summary, verdicts, "The share of each verdict", "")
    for name in EXPONENTS:
        if f"{name}_bias" in results:
            measures = _accuracy(results, f"{name}_", layout)
            yield arrange(summary, measures, f"Estimates of {symbol_of(name)}", "")
    if "baseline" in results:
        names = " or ".join(name for name in summary["baseline"].dropna().unique() if name)
        note = (
            "A negative difference beats the baseline. Both saw the same series, so the Monte "
            "Carlo standard error is that of the paired differences. A difference of less than "
            "two such errors may be chance."
        )
        yield arrange(summary, DIFFERENCE, f"MSE less that of {names}", note)


def _accuracy(results: pd.DataFrame, prefix: str, layout: str) -> dict[str, str]:
    """The paper's layout has no mean, unless a cell has no truth and so no bias."""
    known = results[f"{prefix}truth"].notna()
    if not known.any():
        measures = headings("mean", "sd")
    elif layout != "paper":
        measures = {"truth": "truth"} | headings("mean", "bias", "sd", "mse")
    else:
        measures = ({} if known.all() else headings("mean")) | headings("bias", "sd", "mse")
    return {prefix + name: text for name, text in measures.items()}


def _quantiles_in(results: pd.DataFrame) -> list[Measure]:
    return [measure(name) for name in results if name.startswith(QUANTILE) and "_mcse" not in name]


def _quantiles(results: pd.DataFrame) -> dict[str, str]:
    measures: dict[str, str] = {}
    for each in _quantiles_in(results):
        measures |= {each.name: each.heading, f"{each.name}_mcse": f"error at {each.heading}"}
    return measures


def _quantile_note(results: pd.DataFrame) -> str:
    note = "Each error is a Monte Carlo standard error."
    fits = (results["replications"] - results["failures"]).min()
    probabilities = (each.probability for each in _quantiles_in(results))
    if rough := [str(each) for each in probabilities if fits < fewest_fits(each)]:
        note += f" At {' and '.join(rough)}, there are too few fits to trust it or the quantile."
    return note


def _test_note(results: pd.DataFrame, symbol: str) -> str:
    notes = {
        "rejected": REJECTED,
        "no_p_value": "It leaves out the fits with no p-value, which are counted.",
        "coverage": f"Coverage is the share of 95% intervals that hold the true {symbol}.",
        "no_interval": "It leaves out the fits with no interval, which are counted.",
    }
    found = [text for name, text in notes.items() if name in results]
    if FOR_LOCAL_SLOPE in set(results.get("coverage_of", ())):
        found.append("The wavelet's interval is for a local slope and is not meant to hold it.")
    if "unwarned" in results:
        found.append("Unwarned rejections come with no warning of misfit.")
    return " ".join(found)


def _footnote(summary: pd.DataFrame) -> str:
    results, symbol = measured(summary), estimand_symbol(summary)
    failed = f"{summary['failures'].sum():,} fits failed"
    if "unconverged" in results:
        failed += f" and {summary['unconverged'].sum():,.0f} did not converge"
    note = f"{summary['replications'].max():,} replications per cell; {failed}."
    if (summary["method"] == "wavelet").any() and symbol == "H_rho":
        note += " The wavelet method estimates a local slope, but is scored against the true H_rho."
    if results["mean"].notna().any() and results["truth"].isna().all():
        note += f" No process gives a true {symbol}."
    # With a single estimate there is no mean either, but the failures then say why.
    lacking = results["mean"].isna() & (results["replications"] - results["failures"] > 1)
    for label, cells in lacking.groupby(summary["label"], sort=False):
        if cells.any():
            where = "" if cells.all() else f" in {cells.sum()} of its {len(cells)} cells"
            note += f" {label} gave no {symbol}{where}."
    if "coverage_of" in results:
        reasons = results["coverage_of"].str.extract(f"^{NO_COVERAGE}; the interval (.*)")[0]
        for label, reason in reasons.dropna().groupby(summary["label"], sort=False).first().items():
            note += f" The interval of {label} {reason}, and is left out."
    if UNSEEDED in results:
        for label in summary.loc[results[UNSEEDED] == 1, "label"].unique():
            note += (
                f" {label} gave other numbers when called again on the same pair, so its rows "
                "cannot be reproduced: it should draw its random numbers from rng."
            )
    return note


def _number(column: str, value: Any) -> str:
    digits = 0 if column in COUNTS else 6 if column in DIFFERENCE else 4
    return "" if pd.isna(value) else f"{value:z.{digits}f}"


def _long(summary: pd.DataFrame, measures: Mapping[str, str], subject: str, note: str) -> Block:
    """A row per cell and a column per measure, less those that are empty or repeat themselves."""
    process, method = describe(summary)
    order = {name: rank for rank, name in enumerate(process.unique())}
    results = summary.loc[process.map(order).sort_values(kind="stable").index, list(measures)]
    results = results.dropna(how="all").dropna(how="all", axis="columns")
    columns = {measures[m]: [_number(m, value) for value in results[m]] for m in results}
    if columns.get("mean") == columns.get("bias"):
        columns.pop("mean", None)
    for name in [measures[m] for m in results if m in ("truth", *TESTS, *VERDICTS)]:
        values = set(columns[name])
        if len(values) == 1 and (name == "truth" or (values == {"0.0000"} and len(columns) > 1)):
            note = f"{note} In every row, {name} is {float(columns.pop(name)[0]):g}.".strip()
    rows = [
        [process[i], str(summary.loc[i, "length"]), method[i], *numbers]
        for i, *numbers in zip(results.index, *columns.values(), strict=True)
    ]
    return Block(subject, ["process", "T", "method"], [], list(columns), rows, note)


def with_all_digits(summary: pd.DataFrame) -> pd.DataFrame:
    """Varied values as text, so that rounding cannot make two settings look alike."""
    names = summary.loc[:, "value":"truth"].columns[:-1]
    exact = summary.copy()
    for name in summary[names].select_dtypes(float):
        exact[name] = summary[name].map("{:.15g}".format, na_action="ignore")
    return exact


def _as_in_paper(
    summary: pd.DataFrame, measures: Mapping[str, str], subject: str, note: str
) -> Block:
    """A row per length and setting, with the measures under each process."""
    process, method = describe(summary)
    if summary["label"].nunique() == 1:
        method = method.str.removeprefix(f"{summary['label'].iloc[0]}, ")
    groups = list(process.unique())
    rows = []
    by_setting = summary.set_index(process).groupby(["length", method.to_numpy()], sort=False)
    for (length, name), cells in by_setting:
        across = cells.reindex(groups)
        values = [_number(m, across.loc[group, m]) for group in groups for m in measures]
        rows.append([str(length), name, *values])
    return Block(subject, ["T", "setting"], groups, list(measures.values()), rows, note)
