"""The commonest kind of finding: a measure lies between two limits in each of some cells."""

from collections.abc import Callable

import pandas as pd

from plcstudy.replication.checks import Claim, Outcome, ends, span

Rows = Callable[[], pd.DataFrame]


def range_claim(
    name: str, claim: str, rows: Rows, measure: str, limits: tuple[float, float]
) -> Claim:
    """The measure is a share, unless it is `ratio` or `bias`."""
    form = {"ratio": ".2f", "bias": ".3f"}.get(measure, ".1%")

    def check() -> Outcome:
        values = rows()[measure]
        inside = values.between(*limits)
        is_plain = inside.all() or len(inside) == 1
        count = "" if is_plain else f" ({inside.sum()} of {len(inside)} cells within)"
        return Outcome(span(values, form) + count, inside.all(), ends(values))

    low, high = (f"{limit:.0%}" if form == ".1%" else f"{limit:g}" for limit in limits)
    stated = f"{low} to {high}" if limits[0] else f"at most {high}"
    return name, claim, stated.replace("-", "−"), check
