"""The Matplotlib settings of the files that the command and the workflow write."""

import os
import sys
from contextlib import suppress
from typing import Any

# Matplotlib's defaults, and these. Type 42 keeps a PDF's text searchable, as journals ask.
STYLE: list[Any] = [
    "default",
    {"font.size": 9, "axes.titlesize": 10, "legend.frameon": False, "pdf.fonttype": 42},
]


def drop_missing_backend() -> None:
    """Unset an MPLBACKEND that is not installed, under which Matplotlib cannot even be imported.

    Jupyter passes its own down to any program that it starts. Writing a file needs no backend.
    """
    if "matplotlib" not in sys.modules and (backend := os.environ.pop("MPLBACKEND", None)):
        import matplotlib as mpl

        with suppress(ValueError):
            mpl.rcParams["backend"] = backend
            os.environ["MPLBACKEND"] = backend
