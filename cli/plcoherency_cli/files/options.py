"""What a user can say about files when they do not say it themselves."""

from collections.abc import Sequence
from dataclasses import dataclass

DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
RESAMPLINGS = ("last", "mean", "sum", "none")


@dataclass(frozen=True)
class ReadOptions:
    na_values: Sequence[str] = ()
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    skip_lines: int = 0
    sheet: str | None = None
    date_column: str | None = None
    date_order: str | None = None
    ignore_dates: bool = False
    where: Sequence[str] = ()
    resample: str | None = None
    stamps: str | None = None


def if_garbled(names: str) -> str:
    """A list of names from a file, which another code page than the Western one would garble."""
    return names if names.isascii() else f"{names} (if these look garbled, give --encoding)"


def ignoring_dates(joining: bool) -> str:
    """The advice to give --ignore-dates, which in a join could pair the wrong rows."""
    purpose = "only if the rows already pair up" if joining else "to take the rows"
    return f"give --ignore-dates {purpose} as they stand"
