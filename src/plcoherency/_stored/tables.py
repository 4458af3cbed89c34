"""Read a CSV file that the workflow wrote."""

from pathlib import Path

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
