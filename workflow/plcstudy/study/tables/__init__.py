"""Write tables as CSV, Markdown, LaTeX and HTML. Text from users stays text in each."""

from typing import TYPE_CHECKING

from plcoherency._internal import csv_text
from plcstudy.runtime.jobs import write_text

if TYPE_CHECKING:
    import pandas as pd


def write_csv(path: str, table: "pd.DataFrame") -> None:
    write_text(path, csv_text(table, "%.6g"))
