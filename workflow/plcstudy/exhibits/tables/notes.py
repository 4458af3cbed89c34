"""The sentences that go with a study's tables."""

from collections.abc import Iterator, Mapping

import pandas as pd

from plcstudy.config.columns import UNSEEDED
from plcstudy.summary.intervals import NO_COVERAGE
from plcstudy.summary.measures import QUANTILE, fewest_fits, measure, quantiles_in
from plcstudy.summary.rows import estimand_symbol, measured
from plcstudy.summary.statistics import FOR_LOCAL_SLOPE


def on_measures(summary: pd.DataFrame, shown: Mapping[str, str]) -> Iterator[str]:
    """What a reader must know of the columns that are `shown`, which come with their headings."""
    results, symbol = measured(summary), estimand_symbol(summary)
    for name, heading in shown.items():
        if name in results and (each := measure(name)).note:
            subject = capitalised(heading) if heading == each.heading else f"“{heading}”"
            yield each.note.format(heading=subject, estimand=symbol)
    if "coverage" in shown and FOR_LOCAL_SLOPE in set(results.get("coverage_of", ())):
        yield "The wavelet's interval is for a local slope and is not meant to hold it."
    if any(name.startswith(QUANTILE) and name.endswith("_mcse") for name in shown):
        yield "Each error is a Monte Carlo standard error."
    fits = (results["replications"] - results["failures"]).min()
    quantiles = map(measure, quantiles_in(shown))
    if rough := [str(q.probability) for q in quantiles if fits < fewest_fits(q.probability)]:
        yield f"At {' and '.join(rough)}, there are too few fits to trust a quantile or its error."


def on_missing(summary: pd.DataFrame, asked: Mapping[str, str]) -> Iterator[str]:
    results = measured(summary).reindex(columns=list(asked))
    if missing := [heading for name, heading in asked.items() if results[name].isna().all()]:
        yield f"No cell has a value for: {', '.join(missing)}."


def capitalised(heading: str) -> str:
    """Unless it starts with a symbol, such as d_1."""
    return heading[0].upper() + heading[1:] if heading[:2].isalpha() else heading


def on_study(summary: pd.DataFrame) -> Iterator[str]:
    results, symbol = measured(summary), estimand_symbol(summary)
    failed = f"{summary['failures'].sum():,} fits failed"
    if "unconverged" in results:
        failed += f" and {summary['unconverged'].sum():,.0f} did not converge"
    if "warned" in results and results["warned"].any():
        failed += f" and {results['warned'].sum():,} gave a warning"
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
