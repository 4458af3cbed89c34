"""Check the main statements in the paper's prose, each as it is worded there."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from plcoherency._scaling.exponents import slope_weights
from plcstudy.published.scores import allowance, fits_behind
from plcstudy.replication import original
from plcstudy.replication.checks import (
    CLEAR,
    Claim,
    NotCompared,
    NotRun,
    Outcome,
    compared,
    decided,
    ends,
    select,
    span,
)
from plcstudy.replication.verdict import rms_z
from plcstudy.summary.statistics import variance_slope

# The paper calls its two biases approximate.
BIAS_TOLERANCE = 0.02
# It gives its rates to one decimal.
SLOPE_ROUNDING = 0.1
# Rounding to four decimals cannot move bias^2 + SD^2 - MSE this far.
ROUNDING_TOLERANCE = 0.0005
# HXA's estimates have heavy tails. In smaller samples of them, the variance and its error are both
# too small so often that a close comparison of variances or MSEs goes wrong.
FEWEST_FOR_SPREADS = 200
# By judgement, the share of cells for which a run may be too small to tell. Even at the paper's
# size, a cell with heavy tails is so in about one run in four.
MOST_TOO_SMALL = 0.1

# A method's rows of the figure, by length.
Curves = Callable[[str], pd.DataFrame]


def figure_curves(figure: pd.DataFrame, method: str) -> pd.DataFrame:
    rows, published = select(figure, method=method), original.FIGURE_METHODS[method]
    reasons = rows["cell"].map(lambda c: original.departure(c, original.FIGURE_PROCESS, published))
    if (reasons != "").all():
        raise NotCompared(reasons.iloc[0])
    rows = rows[reasons == ""].drop_duplicates("length")
    return rows.set_index("length", drop=False).sort_index()


def _over_published_lengths(figure: pd.DataFrame, method: str) -> pd.DataFrame:
    """What the paper says of its figure, it says of that figure's range of lengths."""
    rows, (first, last) = figure_curves(figure, method), original.FIGURE_SPAN
    if missing := [f"{end:,}" for end in (first, last) if end not in rows.index]:
        raise NotCompared(
            f"the paper's figure is for T = {first:,} to {last:,}, and T = {' and '.join(missing)} "
            "was not run"
        )
    return rows.loc[first:last]


def paper_claims(
    figure: pd.DataFrame, comparison: pd.DataFrame, statements: Mapping[str, Any]
) -> Iterator[Claim]:
    yield "tables", "The tables replicate", "every cell", partial(_tables_agree, comparison)
    yield from _on_the_figure(partial(_over_published_lengths, figure), statements)
    yield from _on_the_tables(comparison, statements["replications"])


def _on_the_figure(curves: Curves, statements: Mapping[str, Any]) -> Iterator[Claim]:
    for method, bias in statements["stable_bias"].items():
        yield (
            f"{method}_bias",
            f"{method.upper()} has a stable bias of about {bias:g}",
            f"within {BIAS_TOLERANCE:g} at every T",
            partial(_stable_bias, curves, method, bias),
        )
    yield "dcca_bias", "DCCA's bias grows with T", "a clear rise", partial(_growing_bias, curves)
    for method, slope in statements["variance_slope"].items():
        yield (
            f"{method}_slope",
            f"{method.upper()}'s variance falls as T to the power −{-slope:g}",
            "no clear difference",
            partial(_variance_slope, curves, method, slope, statements["replications"]),
        )
    for place, length in statements["hxa_overtakes_dmca"].items():
        yield (
            f"overtakes_{place}",
            f"HXA overtakes DMCA in MSE at T = {length:,} ({place})",
            "at or between the lengths that enclose the crossing",
            partial(_overtakes, curves, length),
        )
    yield (
        "dmca_least_variance",
        "DMCA has the least variance",
        "at every T",
        partial(_least_variance, curves),
    )
    yield (
        "dcca_worst",
        "DCCA has the greatest MSE at practically all lengths",
        "at all but one, which is a tie",
        partial(_greatest_mse, curves),
    )


def _on_the_tables(comparison: pd.DataFrame, their_count: int) -> Iterator[Claim]:
    for method, name, claim, exceptions in (
        ("dmca", "variance_rises", "DMCA's variance rises with the correlation", _variance_falls),
        ("dmca", "bias_falls", "DMCA's bias falls with T", _bias_rises),
        (
            "dmca",
            "least_mse",
            "DMCA's MSE is least at κ_max = 21, but for correlation 0.1",
            _beaten,
        ),
        ("hxa", "variance_falls", "HXA's variance falls with T", _variance_rises),
    ):
        check = partial(_no_exception, comparison, method, exceptions, their_count)
        yield f"{method}_{name}", claim, "no clear exception", check
    yield (
        "printed_mse",
        "The printed MSE is bias² + SD²",
        "in every cell",
        partial(_printed_mse, comparison),
    )


def _tables_agree(comparison: pd.DataFrame) -> Outcome:
    """Chance makes one cell differ in a few runs of a hundred, and hardly ever two."""
    rows = compared(comparison)
    agrees, score = rows["verdict"] == "agrees", rms_z(comparison)
    measured = f"{agrees.sum()} of {len(comparison)} cells, RMS z {score:.2f}"
    is_telling = rows["too_small"].mean() <= MOST_TOO_SMALL
    holds = decided(is_telling and agrees.sum() == len(comparison), not agrees.all())
    holds = _if_enough(rows, holds)
    return Outcome(measured, False if (~agrees).sum() > 1 else holds, {"rms_z": score})


def _stable_bias(curves: Curves, method: str, stated: float) -> Outcome:
    """Agreement counts only if a miss as large as the tolerance would have been clear."""
    rows = curves(method)
    excess, margin = (rows["bias"] - stated).abs() - BIAS_TOLERANCE, _margin(rows, "bias")
    holds = (excess <= 0).all() and (margin <= BIAS_TOLERANCE).all()
    return Outcome(span(rows["bias"]), decided(holds, (excess > margin).any()), ends(rows["bias"]))


def _margin(rows: pd.DataFrame, measure: str) -> pd.Series:
    """How large a clear difference is. In a small run, the error itself is uncertain."""
    return rows[f"{measure}_mcse"] * CLEAR * allowance(fits_behind(measure, rows))


def _growing_bias(curves: Curves) -> Outcome:
    """No step is a clear fall, and the whole is a clear rise."""
    rows = curves("dcca")
    bias, margin = rows["bias"].to_numpy(), _margin(rows, "bias").to_numpy()
    falls = (np.diff(bias) < -np.hypot(margin[1:], margin[:-1])).any()
    rise, needed = bias[-1] - bias[0], np.hypot(margin[0], margin[-1])
    holds = decided(rise > needed, falls or (len(bias) > 1 and rise + needed < BIAS_TOLERANCE))
    numbers = {"first": bias[0], "last": bias[-1]}
    return Outcome(f"from {bias[0]:.3f} to {bias[-1]:.3f}", holds, numbers)


def _if_enough(rows: pd.DataFrame, holds: bool | None) -> bool | None:
    return holds if fits_behind("variance", rows).min() >= FEWEST_FOR_SPREADS else None


def _variance_slope(curves: Curves, method: str, stated: float, their_count: int) -> Outcome:
    """As for a table's cell, z allows for the Monte Carlo error of both, and for the rounding."""
    rows = curves(method)
    slope = variance_slope(rows)
    if np.isnan(slope):
        raise NotRun("a slope needs two lengths")
    weights = slope_weights(rows["length"].to_numpy())
    own = float(np.linalg.norm(weights * rows["variance_mcse"] / rows["variance"]))
    theirs = own * np.sqrt(fits_behind("variance", rows).mean() / their_count)
    score = (slope - stated) / np.linalg.norm([own, theirs, SLOPE_ROUNDING / np.sqrt(12)])
    numbers = {"slope": slope, "error": own, "z": float(score)}
    holds = _if_enough(rows, bool(abs(score) < CLEAR))
    return Outcome(f"{slope:.2f} ± {own:.2f}; z = {score:.1f}", holds, numbers)


def _overtakes(curves: Curves, stated: int) -> Outcome:
    """The crossing lies after HXA's last clear loss to DMCA, and before its next clear win."""
    hxa, dmca = curves("hxa"), curves("dmca")
    excess = (hxa["mse"] - dmca["mse"]).dropna()
    error = np.hypot(hxa["mse_mcse"], dmca["mse_mcse"])[excess.index]
    if stated not in excess.index:
        raise NotCompared(f"T = {stated:,} was not run")
    behind = max(excess.index[excess > CLEAR * error], default=np.inf)
    ahead = min(excess.index[(excess < -CLEAR * error) & (excess.index > behind)], default=None)
    if ahead is None:
        never = (excess > CLEAR * error).all() or (excess < -CLEAR * error).all()
        return Outcome("no clear crossing", _if_enough(hxa, decided(False, never)))
    measured, holds = f"between T = {behind:,} and {ahead:,}", behind <= stated <= ahead
    return Outcome(measured, _if_enough(hxa, holds), {"behind": behind, "ahead": ahead})


def _above(curves: Curves, method: str, measure: str) -> pd.DataFrame:
    """By length and by other method, how many standard errors that one lies above `method`."""
    own, error = curves(method), f"{measure}_mcse"
    others = {name: curves(name) for name in original.FIGURE_METHODS if name != method}
    scores = {
        name: (rows[measure] - own[measure]) / np.hypot(*rows[error].align(own[error]))
        for name, rows in others.items()
    }
    return pd.DataFrame(scores).dropna()


def _least_variance(curves: Curves) -> Outcome:
    lead = _above(curves, "dmca", "variance").min(axis=1)
    fails = _if_enough(curves("dmca"), (lead < -CLEAR).any())
    holds = decided(len(lead) > 0 and (lead > CLEAR).all(), bool(fails))
    return Outcome(f"at {(lead > 0).sum()} of {len(lead)} lengths", holds)


def _greatest_mse(curves: Curves) -> Outcome:
    rival = _above(curves, "dcca", "mse").max(axis=1)
    greatest, ties = (rival < 0).sum(), rival.between(0, CLEAR).sum()
    measured = f"at {greatest} of {len(rival)} lengths, with a tie at {ties}"
    holds = decided(greatest > 0 and ties <= 1, (rival > CLEAR).any())
    numbers = {"count": greatest, "of": len(rival)}
    return Outcome(measured, _if_enough(curves("dcca"), holds), numbers)


# Each of these takes a method's table, ours or theirs, and says by how much each of its rows or
# columns goes against the statement, and the standard error of that.
Against = Callable[[pd.DataFrame], tuple[pd.Series, pd.Series]]


def _change(
    cells: pd.DataFrame, measure: str, along: str, start: float, end: float
) -> tuple[pd.Series, pd.Series]:
    """Cells with the same series are taken as independent, which overstates the error."""
    others = [key for key in ("length", "value", "correlation") if key != along]
    before, after = (select(cells, **{along: at}).set_index(others) for at in (start, end))
    error = np.hypot(*before[f"{measure}_mcse"].align(after[f"{measure}_mcse"]))
    return (after[measure] - before[measure]).dropna(), error.dropna()


def _variance_falls(cells: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    return _change(cells, "sd", "correlation", 0.9, 0.1)


def _variance_rises(cells: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    return _change(cells, "sd", "length", 500, 5000)


def _bias_rises(cells: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    return _change(cells, "bias", "length", 500, 5000)


def _beaten(cells: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """By how much the MSE at κ_max = 21 exceeds that at the next window, 51."""
    return _change(select(cells, correlation=[0.5, 0.9]), "mse", "value", 51, 21)


def _no_exception(
    comparison: pd.DataFrame, method: str, against: Against, their_count: int
) -> Outcome:
    cells = select(comparison, method=method)
    published, error = against(_as_printed(cells, their_count))
    theirs = (published > CLEAR * error).sum()
    ours = compared(cells)
    own, error = against(ours)
    margin = CLEAR * error * allowance(fits_behind("sd", ours).min())
    count = (own > margin).sum()
    measured = f"clear exceptions in {count} of {len(own)} cases; in its own table, {theirs}"
    holds = decided(len(own) == len(published) and (own < -margin).all(), count > 0)
    return Outcome(measured, holds, {"count": count, "of": len(own), "theirs": theirs})


def _as_printed(cells: pd.DataFrame, count: int) -> pd.DataFrame:
    """The published values. Their errors are the normal law's, so our run has no part in them."""
    bias, sd, mse = (cells[f"published_{name}"] for name in ("bias", "sd", "mse"))
    error = sd / np.sqrt(count)
    return cells.assign(bias=bias, sd=sd, mse=mse).assign(
        bias_mcse=error,
        sd_mcse=error / np.sqrt(2),
        mse_mcse=error * np.sqrt(2 * sd**2 + 4 * bias**2),
    )


def _printed_mse(comparison: pd.DataFrame) -> Outcome:
    select(comparison)
    implied = comparison["published_bias"] ** 2 + comparison["published_sd"] ** 2
    gap = (implied - comparison["published_mse"]).abs()
    right, worst = gap <= ROUNDING_TOLERANCE, comparison.loc[gap.idxmax()]
    measured = (
        f"in {right.sum()} of {len(gap)}; {worst['method'].upper()} at T = {worst['length']:,}, "
        f"{worst['setting']} = {worst['value']} and correlation {worst['correlation']:g} has "
        f"{worst['published_mse']:.4f} for {implied[worst.name]:.4f}"
    )
    numbers = {"printed": worst["published_mse"], "implied": implied[worst.name]}
    return Outcome(measured, right.all(), numbers | {"theirs": (~right).sum()})
