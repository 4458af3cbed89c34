"""The names of a table's columns, where the user's own names could clash with ours."""

from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from plcoherency._core.fit import EXPONENTS

# Before a varied parameter or an extra, if the table has another column of that name.
PARAMETER, EXTRA = "process.", "extras."
# Before each option of a method that varies several.
OPTION = "method."
# Every table starts with these. The varied parameters and options follow, and then `truth`.
IDENTITY = ("process", "label", "method", "length", "setting", "value")
# What a fit may have beside its exponents and its extras.
FIELDS = ("p_value", "converged", "misfit", "confidence_interval", "verdict")
VERDICTS = ("falls", "no_fall", "rises", "unrelated", "irregular")
# Set where a method gave other numbers when it was called again on the same pair.
UNSEEDED = "unseeded"
# Where a fit says what its interval is for. Only the jobs' files have this column, and no extra
# can have a name with its prefix.
INTERVAL_OF = f"{OPTION}interval_of"
# The options that a method chooses unless they are given, and where those files say what it chose.
CHOSEN = {name: f"{OPTION}chosen_{name}" for name in ("scales", "bandwidth")}
_RESERVED = {*IDENTITY, *EXPONENTS, *FIELDS, *VERDICTS, UNSEEDED, "lower", "upper"}
_RESERVED |= {"truth", "variant", "replication", "error", "warning", INTERVAL_OF, *CHOSEN.values()}


def apart(name: str, prefix: str, taken: Container[str]) -> str:
    """A user's name for a column, with the prefix if it could be mistaken for another."""
    return prefix + name if name in taken or name.startswith((PARAMETER, EXTRA, OPTION)) else name


def extra_column(name: str) -> str:
    return apart(name, EXTRA, _RESERVED)


def column_of(estimand: str) -> str:
    """Where the estimates of an exponent or of an extra stand."""
    return estimand if estimand in EXPONENTS else extra_column(estimand)


def estimands_in(columns: Iterable[str]) -> list[str]:
    """The exponents and extras that these columns of estimates hold."""
    names = (name for name in columns if name in EXPONENTS or name not in _RESERVED)
    return [name.removeprefix(EXTRA) for name in names]


def symbol_of(estimand: str) -> str:
    return estimand.capitalize() if estimand in EXPONENTS else estimand


def main_column(fits: Mapping[str, Any], scored: Sequence[str]) -> str | None:
    """The column that a fit must fill to count: the first of `scored`, or else the p-value.

    Columns that the method never fills are passed over.
    """
    wanted = [*map(column_of, scored), "p_value"]
    return next((name for name in wanted if np.isfinite(fits.get(name, np.nan)).any()), None)
