"""Write a table as CSV, and read one that the workflow wrote."""

import re
from pathlib import Path
from typing import Any

import pandas as pd

# What `read_csv` needs to give the nearest float to each number. From pandas 3.1 it always does.
_ALWAYS_EXACT = tuple(map(int, pd.__version__.split(".")[:2])) >= (3, 1)
EXACT_FLOATS = {} if _ALWAYS_EXACT else {"float_precision": "round_trip"}
_TEXT = ["process", "label", "method", "setting", "error", "baseline", "estimand"]


def read_results(path: str | Path) -> pd.DataFrame:
    """Keep every digit, and labels such as `NA`, `nan` or `1` as text."""
    missing = {name: [] if name in _TEXT else ["", "nan"] for name in pd.read_csv(path, nrows=0)}
    options = {"keep_default_na": False, "na_values": missing, "low_memory": False}
    table = pd.read_csv(path, dtype=dict.fromkeys(_TEXT, str), **options, **EXACT_FLOATS)
    # Up to format 6, a column of this name is a user's extra or parameter, and may hold numbers.
    if "warning" in table and pd.to_numeric(table["warning"], errors="coerce").isna().all():
        table["warning"] = table["warning"].astype(object).fillna("").astype(str)
    return table


def _inert(value: Any) -> Any:
    """Stop a spreadsheet from running text as a formula."""
    risky = isinstance(value, str) and re.match(r"\s*[=+@-]", value)
    return f"'{value}" if risky and not re.fullmatch(r"-[\d.]+(e[-+]\d+)?", value) else value


def csv_text(table: pd.DataFrame, float_format: str | None = None) -> str:
    text = {name: table[name].map(_inert) for name in table if table[name].dtype.kind == "O"}
    safe = table.assign(**text).rename(columns=_inert)
    return str(safe.to_csv(index=False, float_format=float_format, lineterminator="\n"))
