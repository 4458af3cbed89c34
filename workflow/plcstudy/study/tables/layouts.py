"""Arrange a study's summary for reading: a row per cell, or as the paper does."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from plcstudy.study.estimate import VERDICTS
from plcstudy.study.summary import describe, measured
from plcstudy.study.tables.block import Block

MEASURES = {"bias": "bias", "sd": "SD", "mse": "MSE"}
TESTS = ("rejected", "coverage", "width", "misfit", "unwarned")
TEST_NOTES = {
    "rejected": "Rejected is the share of p-values of 0.05 or less.",
    "coverage": "Coverage is the share of 95% intervals that hold the true H_rho.",
    "coverage_of": "The wavelet's interval is for a local slope and is not meant to hold it.",
    "unwarned": "Unwarned rejections come with no warning of misfit.",
}
EXPONENTS = {"h_x": "H_x", "h_y": "H_y", "h_xy": "H_xy"}
DIFFERENCE = {"mse_difference": "MSE difference", "mse_difference_mcse": "paired error"}


Layout = Callable[[pd.DataFrame, Mapping[str, str], str, str], Block]


def blocks(summary: pd.DataFrame, layout: str, innovations: bool) -> list[Block]:
    """The table of H_rho, then any that the study asked for.

    `innovations` says that `correlation` is the parameter of our processes.
    """
    results, note = measured(summary), _footnote(summary)
    arrange: Layout = _as_in_paper if layout == "paper" else _long
    if innovations and layout == "paper":
        note += " ρ is the correlation of the innovations, not that of the series."
        summary = summary.rename(columns={"correlation": "ρ"} if "ρ" not in summary else {})
    elif innovations:
        note += " The correlation (ρ) is that of the innovations, not that of the series."
    measures = MEASURES if layout == "paper" else {"truth": "truth", "mean": "mean", **MEASURES}
    failures = {"failures": "failures"} if results["failures"].any() else {}
    found = [arrange(summary, measures | failures, "", note)]
    if tests := {name: name for name in TESTS if name in results}:
        note = " ".join(text for name, text in TEST_NOTES.items() if name in results)
        found.append(_long(summary, tests, "Tests and intervals", note))
    if verdicts := {name: name.replace("_", " ") for name in VERDICTS if name in results}:
        found.append(_long(summary, verdicts, "The share of each verdict", ""))
    for name, symbol in EXPONENTS.items():
        if f"{name}_bias" in results:
            columns = {f"{name}_{key}": text for key, text in measures.items()}
            found.append(arrange(summary, columns, f"Estimates of {symbol}", ""))
    if "baseline" in results:
        names = " or ".join(name for name in summary["baseline"].dropna().unique() if name)
        note = (
            "A negative difference beats the baseline. Both saw the same series, so the Monte "
            "Carlo standard error is that of the paired differences. A difference of less than "
            "two such errors may be chance."
        )
        found.append(arrange(summary, DIFFERENCE, f"MSE less that of {names}", note))
    return [block for block in found if block.rows]


def _footnote(summary: pd.DataFrame) -> str:
    failed = f"{summary['failures'].sum():,} fits failed"
    if "unconverged" in measured(summary):
        failed += f" and {summary['unconverged'].sum():,.0f} did not converge"
    note = f"{summary['replications'].max():,} replications per cell; {failed}."
    if (summary["method"] == "wavelet").any():
        note += " The wavelet method estimates a local slope, but is scored against the true H_rho."
    return note


def _number(column: str, value: Any) -> str:
    digits = 0 if column == "failures" else 6 if column in DIFFERENCE else 4
    return "" if pd.isna(value) else f"{value:z.{digits}f}"


def _long(summary: pd.DataFrame, measures: Mapping[str, str], subject: str, note: str) -> Block:
    """A row per cell that has any of the measures, and a column per measure that says something."""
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
