"""The sentences that go with a study's tables."""

from collections.abc import Collection, Iterator

import pandas as pd

from plcstudy.config.columns import UNSEEDED
from plcstudy.exhibits.shown import DIFFERENCE, full_heading
from plcstudy.summary.intervals import NO_COVERAGE
from plcstudy.summary.measures import QUANTILE, fewest_fits, measure, quantiles_in
from plcstudy.summary.rows import estimand_symbol, measured
from plcstudy.summary.statistics import FOR_LOCAL_SLOPE


def on_measures(summary: pd.DataFrame, shown: Collection[str]) -> Iterator[str]:
    """What a reader must know of the columns that are `shown`."""
    results, symbol = measured(summary), estimand_symbol(summary)
    meanings = {
        "mae": "MAE is the mean absolute error.",
        "rejected": "Rejected is the share of p-values of 0.05 or less.",
        "no_p_value": "It leaves out the fits with no p-value, which are counted.",
        "coverage": f"Coverage is the share of 95% intervals that hold the true {symbol}.",
        "no_interval": "It leaves out the fits with no interval, which are counted.",
        "unwarned": "Unwarned rejections come with no warning of misfit.",
        DIFFERENCE: "A negative difference beats the baseline. Both saw the same series, so the "
        "Monte Carlo standard error is that of the paired differences. A difference of less than "
        "two such errors may be chance.",
    }
    yield from (text for name, text in meanings.items() if name in shown and name in results)
    if "coverage" in shown and FOR_LOCAL_SLOPE in set(results.get("coverage_of", ())):
        yield "The wavelet's interval is for a local slope and is not meant to hold it."
    if any(name.startswith(QUANTILE) and name.endswith("_mcse") for name in shown):
        yield "Each error is a Monte Carlo standard error."
    fits = (results["replications"] - results["failures"]).min()
    quantiles = map(measure, quantiles_in(shown))
    if rough := [str(q.probability) for q in quantiles if fits < fewest_fits(q.probability)]:
        yield f"At {' and '.join(rough)}, there are too few fits to trust a quantile or its error."


def on_missing(summary: pd.DataFrame, asked: Collection[str]) -> Iterator[str]:
    results = measured(summary).reindex(columns=list(asked))
    if missing := [full_heading(name) for name in asked if results[name].isna().all()]:
        yield f"No cell has a value for: {', '.join(missing)}."


def on_study(summary: pd.DataFrame) -> Iterator[str]:
    results, symbol = measured(summary), estimand_symbol(summary)
    failed = f"{summary['failures'].sum():,} fits failed"
    if "unconverged" in results:
        failed += f" and {summary['unconverged'].sum():,.0f} did not converge"
    yield f"{summary['replications'].max():,} replications per cell; {failed}."
    if (summary["method"] == "wavelet").any() and symbol == "H_rho":
        yield "The wavelet method estimates a local slope, but is scored against the true H_rho."
    if results["mean"].notna().any() and results["truth"].isna().all():
        yield f"No process gives a true {symbol}."
    # With a single estimate there is no mean either, but the failures then say why.
    lacking = results["mean"].isna() & (results["replications"] - results["failures"] > 1)
    for label, cells in lacking.groupby(summary["label"], sort=False):
        if cells.any():
            where = "" if cells.all() else f" in {cells.sum()} of its {len(cells)} cells"
            yield f"{label} gave no {symbol}{where}."
    if "coverage_of" in results:
        reasons = results["coverage_of"].str.extract(f"^{NO_COVERAGE}; the interval (.*)")[0]
        for label, reason in reasons.dropna().groupby(summary["label"], sort=False).first().items():
            yield f"The interval of {label} {reason}, and is left out."
    if UNSEEDED in results:
        for label in summary.loc[results[UNSEEDED] == 1, "label"].unique():
            yield (
                f"{label} gave other numbers when called again on the same pair, so its rows "
                "cannot be reproduced: it should draw its random numbers from rng."
            )
