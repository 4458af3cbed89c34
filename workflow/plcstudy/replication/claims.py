"""Check the statements in the paper's prose against the replication."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from plcstudy.replication import original
from plcstudy.replication.identity import Record
from plcstudy.replication.verdict import rms_z
from plcstudy.study.published.comparison import NOT_COMPARED, NOT_RUN
from plcstudy.study.summary import variance_slope

BIAS_TOLERANCE = 0.02
SLOPE_TOLERANCE = 0.1
# Rounding to four decimals cannot move bias^2 + SD^2 - MSE this far.
ROUNDING_TOLERANCE = 0.0005

# A difference counts once it is this many Monte Carlo standard errors.
CLEAR = 3

# What was measured, as text, and whether it bears the statement out.
Outcome = tuple[str, bool]
# An id, the statement, what it predicts, and the check.
Claim = tuple[str, str, str, Callable[[], Outcome]]
# A method's rows of the figure, by length.
Curves = Callable[[str], pd.DataFrame]


class NotRun(Exception):
    """The configuration leaves out a cell that a check needs."""


class NotCompared(Exception):
    """A cell that a check needs has another process or method than the published one."""


def compared(comparison: pd.DataFrame) -> pd.DataFrame:
    """The rows of `with_published` that have a verdict. All that were run must have one."""
    rows = select(comparison)
    for reason in rows.loc[rows["verdict"] == NOT_COMPARED].get("reason", []):
        raise NotCompared(reason)
    return select(rows, verdict=["agrees", "differs"])


def select(table: pd.DataFrame, *tests: Callable[[Record], bool], **wanted: Any) -> pd.DataFrame:
    """The rows whose cells pass the tests, with the wanted values. A list allows any in it."""
    for test in tests:
        table = table[table["cell"].map(test)] if len(table) else table
    for column, value in wanted.items() if len(table) else ():
        table = table[table[column].isin(value if isinstance(value, list) else [value])]
    if table.empty:
        raise NotRun(f"no cell with {wanted}")
    return table


def verdict_table(claims: Iterable[Claim]) -> pd.DataFrame:
    rows = []
    for name, claim, stated, check in claims:
        try:
            measured, holds = check()
            verdict = "agrees" if holds else "differs"
        except NotRun:
            measured, verdict = "", NOT_RUN
        except NotCompared as reason:
            measured, verdict = str(reason), NOT_COMPARED
        rows.append((name, claim, stated, measured.replace("-", "−"), verdict))
    return pd.DataFrame(rows, columns=["id", "claim", "stated", "measured", "verdict"])


def span(values: Iterable[float], form: str = ".3f") -> str:
    numbers = sorted(values)
    low, high = format(numbers[0], form), format(numbers[-1], form)
    return low if low == high else f"{low} to {high}"


def paper_claims(
    figure: pd.DataFrame, comparison: pd.DataFrame, statements: Mapping[str, Any]
) -> Iterator[Claim]:
    def curves(method: str) -> pd.DataFrame:
        rows, published = select(figure, method=method), original.FIGURE_METHODS[method]
        reasons = rows["cell"].map(
            lambda c: original.departure(c, original.FIGURE_PROCESS, published)
        )
        if (reasons != "").all():
            raise NotCompared(reasons.iloc[0])
        rows = rows[reasons == ""].drop_duplicates("length")
        return rows.set_index("length", drop=False).sort_index()

    yield "tables", "The tables replicate", "every cell", partial(_tables_agree, comparison)
    for method, bias in statements["stable_bias"].items():
        yield (
            f"{method}_bias",
            f"{method.upper()} has a stable bias",
            f"{bias:g} ± {BIAS_TOLERANCE:g} at every T",
            partial(_stable_bias, curves, method, bias),
        )
    yield "dcca_bias", "DCCA's bias grows with T", "a rise", partial(_growing_bias, curves)
    for method, slope in statements["variance_slope"].items():
        yield (
            f"{method}_slope",
            f"{method.upper()}'s variance falls as a power of T",
            f"slope {slope:g} ± {SLOPE_TOLERANCE:g}, and a fall over the last tenfold of T".replace(
                "-", "−"
            ),
            partial(_variance_slope, curves, method, slope),
        )
    for place, length in statements["hxa_overtakes_dmca"].items():
        yield (
            f"overtakes_{place}",
            f"HXA overtakes DMCA in MSE ({place})",
            f"T = {length:,} is at or within the lengths that enclose the crossing",
            partial(_overtakes, curves, length),
        )
    yield (
        "dmca_least_variance",
        "DMCA has the least variance",
        "at every T",
        partial(_extreme, curves, "dmca", "variance", "idxmin"),
    )
    yield (
        "dcca_worst",
        "DCCA has the greatest MSE",
        "at practically every T; checked at every T",
        partial(_extreme, curves, "dcca", "mse", "idxmax"),
    )
    yield (
        "dmca_variance_rises",
        "DMCA's variance rises with the correlation",
        "in most rows",
        partial(_variance_rises, comparison),
    )
    yield (
        "printed_mse",
        "The printed MSE is bias² + SD²",
        "in every cell",
        partial(_printed_mse, comparison),
    )


def _tables_agree(comparison: pd.DataFrame) -> Outcome:
    compared(comparison)
    agreeing = (comparison["verdict"] == "agrees").sum()
    measured = f"{agreeing} of {len(comparison)} cells, RMS z {rms_z(comparison):.2f}"
    return measured, agreeing == len(comparison)


def _stable_bias(curves: Curves, method: str, stated: float) -> Outcome:
    bias = curves(method)["bias"]
    return span(bias), ((bias - stated).abs() <= BIAS_TOLERANCE).all()


def _growing_bias(curves: Curves) -> Outcome:
    """No step is a clear fall, and the whole is a clear rise."""
    bias, error = (curves("dcca")[name].to_numpy() for name in ("bias", "bias_mcse"))
    steady = (np.diff(bias) > -CLEAR * np.hypot(error[1:], error[:-1])).all()
    rises = bias[-1] - bias[0] > CLEAR * np.hypot(error[0], error[-1])
    return f"from {bias[0]:.3f} to {bias[-1]:.3f}", steady and rises


def _variance_slope(curves: Curves, method: str, stated: float) -> Outcome:
    """A fitted slope alone would pass a variance that falls and then stays level."""
    rows = curves(method)
    slope = variance_slope(rows)
    if np.isnan(slope):
        raise NotRun("a slope needs two lengths")
    longest = rows.index[-1]
    ends = rows.loc[[max(rows.index[rows.index <= longest / 10], default=rows.index[0]), longest]]
    before, after = (
        f"{np.format_float_positional(variance, 3, fractional=False)} at T = {length:,}"
        for length, variance in ends["variance"].items()
    )
    falls = -ends["variance"].diff().iloc[-1] > CLEAR * np.hypot(*ends["variance_mcse"])
    return f"slope {slope:.2f}; {before} and {after}", falls and abs(
        slope - stated
    ) <= SLOPE_TOLERANCE


def _overtakes(curves: Curves, stated: int) -> Outcome:
    """The crossing lies after HXA's last clear loss to DMCA, and before its next clear win."""
    hxa, dmca = curves("hxa"), curves("dmca")
    excess = (hxa["mse"] - dmca["mse"]).dropna()
    error = np.hypot(hxa["mse_mcse"], dmca["mse_mcse"])[excess.index]
    if stated not in excess.index:
        raise NotRun("the stated length was not run")
    behind = max(excess.index[excess > CLEAR * error], default=np.inf)
    ahead = min(excess.index[(excess < -CLEAR * error) & (excess.index > behind)], default=None)
    if ahead is None:
        return "no clear crossing", False
    gaps = " and ".join(f"{excess[at]:.4f} ± {error[at]:.4f}" for at in (behind, ahead))
    measured = f"between T = {behind:,} and {ahead:,}, where HXA's MSE less DMCA's is {gaps}"
    return measured, behind <= stated <= ahead


def _extreme(curves: Curves, method: str, measure: str, pick: str) -> Outcome:
    table = pd.DataFrame({name: curves(name)[measure] for name in ("dcca", "hxa", "dmca")})
    hits = table.agg(pick, axis=1) == method
    return f"at {hits.sum()} of {len(hits)} lengths", hits.all()


def _variance_rises(comparison: pd.DataFrame) -> Outcome:
    rows = compared(select(comparison, method="dmca"))
    sd = rows.pivot(index=["length", "value"], columns="correlation", values="sd").dropna()
    if sd.empty:
        raise NotRun("no row was run at every correlation")
    rises = sd.iloc[:, -1] > sd.iloc[:, 0]
    return f"in {rises.sum()} of {len(rises)} rows", rises.mean() > 0.5


def _printed_mse(comparison: pd.DataFrame) -> Outcome:
    select(comparison)
    implied = comparison["published_bias"] ** 2 + comparison["published_sd"] ** 2
    gap = (implied - comparison["published_mse"]).abs()
    right, worst = gap <= ROUNDING_TOLERANCE, gap.idxmax()
    printed = comparison.loc[worst, "published_mse"]
    return f"in {right.sum()} of {len(gap)}; {printed:.4f} for {implied[worst]:.4f}", right.all()
