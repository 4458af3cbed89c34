"""Verdicts on published tables whose estimates have heavy tails or rare outliers."""

import numpy as np
import pandas as pd
import pytest

import verdicts
from plcstudy.published.comparison import compare

NAMES = ["bias", "sd"]


@pytest.mark.parametrize(
    ("law", "sizes", "cells", "apart"),
    [
        ("t(3)", (1000, 1000), 27, False),
        ("1% outliers", (100, 1000), 1, False),
        ("1% outliers", (100, 1000), 9, True),
    ],
)
def test_a_true_table_seldom_differs(law, sizes, cells, apart):
    rng = np.random.default_rng(21)
    shares = verdicts.false_shares(verdicts.LAWS[law], rng, [sizes], [NAMES], 100, cells, apart)
    assert shares.item() <= 0.08


@pytest.mark.parametrize("sds", [(1.25, 1), (1, 1.25)])
def test_a_normal_sd_that_is_a_quarter_too_large_is_found_beside_a_wild_method(sds):
    rng = np.random.default_rng(22)
    assert verdicts.found_beside(verdicts.ratio, rng, 9, 100, sds, "other") >= 0.85


def test_one_wild_cell_does_not_excuse_its_methods_tame_ones():
    rng = np.random.default_rng(23)
    laws = [(verdicts.normal(1), 26), (verdicts.LAWS["1% outliers"], 1)]
    ours = pd.concat([verdicts.simulated(law, rng, n, 1000) for law, n in laws], ignore_index=True)
    table = compare(1.25 * ours[["sd"]], ours, 1000, ["sd"])
    assert list(table["verdict"]) == ["differs"] * 26 + ["agrees"]


def test_the_benchmark_counts_the_rows_that_the_comparison_marks():
    rng = np.random.default_rng(24)
    ours, theirs = (verdicts.simulated(verdicts.normal(1), rng, 200, 500) for _ in range(2))
    wrong = theirs[NAMES].assign(sd=theirs["sd"] * np.linspace(0.6, 1.6, 200))
    marked = compare(wrong, ours, 500, NAMES)["verdict"] == "differs"
    assert 0.2 < marked.mean() < 0.8
    assert list(verdicts.differs(wrong, ours, 500)) == list(marked)
