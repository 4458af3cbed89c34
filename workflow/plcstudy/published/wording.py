"""Sum up a table of verdicts. A run prints this last, so it needs no pandas."""

import csv
import io
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from plcstudy.summary.measures import MEASURES

# A check is weak if it could miss an SD that is off by this factor.
LARGE_FACTOR = 1.5

Rows = Sequence[Mapping[str, Any]]


def closing_line(study: str, text: str) -> str:
    """The verdict in one line. `text` is the content of the comparison's CSV file."""
    rows = list(csv.DictReader(io.StringIO(text)))
    line = f"Verdict on the published rows of {study}: {tally(rows)} (tables/published/{study}.csv)"
    return ". ".join(filter(None, [line, weak_checks(rows)])) + first_reason(rows)


def tally(rows: Rows) -> str:
    counts = Counter(row["verdict"] for row in rows)
    agree = counts.pop("agrees", 0)
    rest = "".join(f'; {count} marked "{verdict}"' for verdict, count in counts.items())
    return f"{agree} of {len(rows)} agree{rest}"


def weak_checks(rows: Rows, unit: str = "row") -> str:
    if not (count := sum(str(row.get("too_small")) == "True" for row in rows)):
        return ""
    which = f"1 {unit} that agrees" if count == 1 else f"{count} {unit}s that agree"
    has_spread = any(f"z_{name}" in rows[0] for name, each in MEASURES.items() if each.is_spread)
    gap = f"an SD that is off by a factor of {LARGE_FACTOR}" if has_spread else "a large difference"
    return f"The check is weak for {which}: it could miss {gap}."


def first_reason(rows: Rows) -> str:
    # The table of claims gives the reason in place of what it measured.
    skipped = (row for row in rows if row["verdict"] == "not compared")
    return next((f"\n  not compared: {r.get('reason') or r['measured']}" for r in skipped), "")
