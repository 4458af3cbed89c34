"""Check the wavelet test, the intervals, and Whittle on the same processes."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from plcstudy.checks.claims import Claim, Outcome, select, span
from plcstudy.checks.coverage import SLOPE
from plcstudy.checks.findings import Tables
from plcstudy.checks.whittle_findings import COVERAGE, PLAIN, SHORT_RUN, Rows, range_claim

WAVELET = "Wavelet"
LARGEST_SIZE = 0.07
LARGEST_UNWARNED = 0.05
SLOPE_COVERAGE = (0.9, 0.98)
EXACT = "exact power law"
INDEPENDENT = "independent"
FILTERED = ["independent and band-passed", "independent and interpolated"]
RECORDS = [
    "linear trend in x",
    "curved trend in x",
    "level shift in x",
    "cycle in x",
    "differenced too often",
    "filled gaps",
]
WHITTLES = {"plain": PLAIN, "short_run": SHORT_RUN}


def wavelet_test(tables: Tables) -> Iterator[Claim]:
    def cells(**processes: list[str]) -> Rows:
        return lambda: pd.concat(
            select(tables[study], label=WAVELET, length=5000, process=name)
            for study, names in processes.items()
            for name in names
        )

    claim = "Wavelet's size on every null"
    yield range_claim("wavelet_size", claim, _nulls(tables, WAVELET), "rejected", (0, LARGEST_SIZE))
    paper = cells(contest=["H_rho = −0.2"], outside=["positive AR", "negative AR", "delay"])
    for name, where, rows, least in (
        ("power", "correlation 0.9, also with AR terms or a delay", paper, 0.95),
        ("power_slow", "Hρ = −0.1", cells(contest=["H_rho = −0.1"]), 0.6),
        ("power_weak", "correlation 0.5", cells(contest=["correlation 0.5"]), 0.4),
    ):
        claim = f"Wavelet's power at T = 5,000, {where}"
        yield range_claim(f"wavelet_{name}", claim, rows, "falls", (least, 1))
    independent = partial(select, tables["nulls"], label=WAVELET, process=INDEPENDENT)
    claim = "Wavelet calls independent series with H = 0.9 unrelated"
    yield range_claim("wavelet_unrelated", claim, independent, "unrelated", (0.9, 1))
    claim = "Wavelet calls independent series unrelated after a band-pass or interpolation"
    yield range_claim("wavelet_filtered", claim, cells(nulls=FILTERED), "unrelated", (0.9, 1))
    claim = "Wavelet's false falls with a trend, a shift, a cycle, steep spectra or filled gaps"
    yield range_claim("wavelet_records", claim, cells(nulls=RECORDS), "falls", (0, LARGEST_SIZE))
    # Only here is the local slope the limit, which is the truth in a study's table.
    claim = "Wavelet's interval holds Hρ on an exact power law"
    yield range_claim("wavelet_exact", claim, cells(outside=[EXACT]), "coverage", SLOPE_COVERAGE)


def whittle_on_nulls(tables: Tables) -> Iterator[Claim]:
    claim = "Whittle mostly gives no warning on an exact power law"
    exact = partial(select, tables["outside"], label=PLAIN, process=EXACT)
    yield range_claim("exact_unwarned", claim, exact, "misfit", (0, 0.5))
    for name, label in WHITTLES.items():
        claim = f"{label}'s interval misses Hρ on an exact power law"
        exact = partial(select, tables["outside"], label=label, process=EXACT)
        yield range_claim(f"exact_{name}", claim, exact, "coverage", (0, 0.5))
        rows = _nulls(tables, label)
        yield (
            f"fails_{name}",
            f"{label}'s test fails on spectra outside its model",
            f"size above {2 * LARGEST_SIZE:.0%} on some null",
            partial(_fails, rows),
        )
        claim = f"{label}'s rejections without a warning, on every null"
        yield range_claim(f"unwarned_{name}", claim, rows, "unwarned", (0, LARGEST_UNWARNED))


def intervals(tables: Tables) -> Iterator[Claim]:
    def scales_with_intervals(method: str) -> pd.DataFrame:
        rows = select(tables["intervals"], method=method)
        return select(rows[rows["given"] >= 0.5])

    for method, name in (("wavelet", WAVELET), ("dcca", "DCCA"), ("dmca", "DMCA")):
        claim = f"{name}'s intervals for ρ cover at each scale, with long memory and heavy tails"
        rows = partial(scales_with_intervals, method)
        yield range_claim(f"{method}_rho_coverage", claim, rows, "coverage", COVERAGE)
    claim = "Wavelet's interval holds the population's local slope over the scales of the fall"
    slopes = partial(scales_with_intervals, SLOPE)
    yield range_claim("wavelet_slope_coverage", claim, slopes, "coverage", SLOPE_COVERAGE)


def _nulls(tables: Tables, label: str) -> Rows:
    def rows() -> pd.DataFrame:
        cells = select(tables["nulls"], label=label)
        return select(cells[~cells["process"].str.startswith(INDEPENDENT)])

    return rows


def _fails(rows: Rows) -> Outcome:
    sizes = rows()["rejected"]
    failed = (sizes > 2 * LARGEST_SIZE).sum()
    return f"{span(sizes, '.1%')} (fails on {failed} of {len(sizes)})", failed > 0
