"""Read a study's summary: which columns are results, and what to call each row."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from plcstudy.config.columns import OPTION, PARAMETER, symbol_of
from plcstudy.summary.measures import measure

# `setting` stands for whatever each method varies.
BUILT_IN = PROCESS, LABEL, LENGTH, SETTING = "process", "label", "length", "setting"
Values = list[dict[str, Any]]  # by row and name


def estimand_symbol(table: pd.DataFrame) -> str:
    results = measured(table)
    return symbol_of(results["estimand"].iloc[0] if "estimand" in results else "h_rho")


def measured(table: pd.DataFrame) -> pd.DataFrame:
    """The columns that hold results. Those before them can have any name that the user chose."""
    return table.loc[:, "truth":]


def errors_of(results: pd.DataFrame, name: str) -> pd.Series:
    """The Monte Carlo errors of a summary's column, or NaN."""
    return results.get(f"{measure(name).error_of or name}_mcse", results[name] * float("nan"))


def varied(table: pd.DataFrame) -> tuple[Values, Values]:
    """Each row's varied parameters, and its varied options."""
    names = list(table.loc[:, "value":"truth"].columns[1:-1])
    parameters, options = [], []
    for row in table.to_dict("records"):
        given = {name: row[name] for name in names if pd.notna(row[name])}
        several = {k.removeprefix(OPTION): given.pop(k) for k in [*given] if k.startswith(OPTION)}
        parameters.append({name.removeprefix(PARAMETER): given[name] for name in given})
        options.append(several or ({row["setting"]: row["value"]} if row["setting"] else {}))
    return parameters, options


def named(table: pd.DataFrame) -> tuple[Values, Values, Values]:
    """Each row's values by name: all of them, those of its parameters, and those of its options."""
    of_process, of_method = varied(table)
    parameters = _apart(of_process, PARAMETER, of_method)
    options = _apart(of_method, OPTION, of_process)
    rows = zip(table[[PROCESS, LABEL, LENGTH]].to_dict("records"), parameters, options, strict=True)
    return [a | b | c for a, b, c in rows], parameters, options


def _apart(rows: Values, prefix: str, others: Values) -> Values:
    """The rows, with the prefix before each name that is built in or is also in `others`."""
    taken = {*BUILT_IN}.union(*others)
    return [{prefix + k if k in taken else k: v for k, v in row.items()} for row in rows]


def value_text(value: Any) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def with_values(name: str, values: Mapping[str, Any]) -> str:
    """Such as `hxa, tau_max = 20`."""
    parts = (f"{key} = {value_text(value)}" for key, value in values.items())
    return ", ".join(filter(None, [name, *parts]))


def describe(table: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """A name for each row's process and for its method, with any varied values."""
    parameters, options = varied(table)
    one_process = table["process"].nunique() == 1
    processes = [
        with_values("" if values and one_process else name, values)
        for name, values in zip(table["process"], parameters, strict=True)
    ]
    methods = list(map(with_values, table["label"], options))
    return pd.Series(processes, table.index), pd.Series(methods, table.index)
