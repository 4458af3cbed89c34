"""Run every finding's check."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain

import pandas as pd

from plcoherency._stored.record import CellRecord
from plcstudy.further.findings import explanations, repair, wavelet, whittle
from plcstudy.further.findings.catalogue import Tables
from plcstudy.replication.checks import verdict_table
from plcstudy.replication.identity import with_cells

GROUPS = [
    explanations.explanations,
    repair.repair,
    wavelet.wavelet_test,
    wavelet.limits,
    wavelet.intervals,
    whittle.inside_the_model,
    whittle.contest,
    wavelet.whittle_on_nulls,
    whittle.levelling_off,
]


def identified(tables: Tables, studies: Mapping[str, Sequence[CellRecord]]) -> Tables:
    """The tables, with the cell of each row that has one."""
    cells = {**studies, "bound": [*studies["efficiency"], *studies["contest"]]}
    return {**tables, **{name: with_cells(tables[name], cells[name]) for name in cells}}


def findings_table(tables: Tables, published: pd.DataFrame, count: int) -> pd.DataFrame:
    tables = defaultdict(pd.DataFrame, tables)
    checks = chain(*(group(tables) for group in GROUPS))
    return verdict_table(chain(checks, explanations.detrended_reading(tables, published, count)))
