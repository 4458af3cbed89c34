"""Write a table as CSV, and read one that the workflow wrote."""

import re
from pathlib import Path
from typing import Any

import pandas as pd

# What `read_csv` needs to give the nearest float to each number. From pandas 3.1 it always does.
_ALWAYS_EXACT = tuple(map(int, pd.__version__.split(".")[:2])) >= (3, 1)
EXACT_FLOATS = {} if _ALWAYS_EXACT else {"float_precision": "round_trip"}
_TEXT = dict.fromkeys(["process", "label", "method", "setting", "error", "baseline"], str)


def read_results(path: str | Path) -> pd.DataFrame:
    """Keep every digit, and labels such as `NA` or `1` as text."""
    missing = {"keep_default_na": False, "na_values": ["", "nan"]}
    table = pd.read_csv(path, dtype=_TEXT, low_memory=False, **missing, **EXACT_FLOATS)
    return table.fillna(dict.fromkeys(_TEXT.keys() & set(table), ""))


def _inert(value: Any) -> Any:
    """Stop a spreadsheet from running text as a formula."""
    risky = isinstance(value, str) and re.match(r"\s*[=+@-]", value)
    return f"'{value}" if risky and not re.fullmatch(r"-[\d.]+(e[-+]\d+)?", value) else value


def csv_text(table: pd.DataFrame, float_format: str | None = None) -> str:
    text = {name: table[name].map(_inert) for name in table if table[name].dtype.kind == "O"}
    safe = table.assign(**text).rename(columns=_inert)
    return str(safe.to_csv(index=False, float_format=float_format, lineterminator="\n"))
