"""Write tables as CSV, Markdown, LaTeX and HTML. Text from users stays text in each."""

import pandas as pd

from plcoherency._stored.tables import csv_text
from plcstudy.jobs.outputs import write_text


def write_csv(path: str, table: pd.DataFrame) -> None:
    write_text(path, csv_text(table, "%.6g"))
