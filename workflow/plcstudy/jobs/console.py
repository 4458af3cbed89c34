"""What a run prints beyond Snakemake's own account."""

import json
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path

from plcstudy.jobs.made import PRODUCTS

MOST_LISTED = 12
# By the path of each file of verdicts, what turns its text into the words that close a run.
Verdicts = Mapping[str, Callable[[str], str]]


def shortened(names: Iterable[str]) -> str:
    return textwrap.shorten(", ".join(names), 500, placeholder=" and more")


@cache
def say_once(message: str) -> None:
    print(message, file=sys.stderr)


def summarise(built: Sequence[str], unchecked: Sequence[str], verdicts: Verdicts) -> None:
    closing = [word(Path(path).read_text(encoding="utf-8")) for path, word in verdicts.items()]
    for line in (*_summary(built, unchecked), *closing):
        print(line, file=sys.stderr)


def _summary(built: Sequence[str], unchecked: Sequence[str]) -> Iterator[str]:
    products = sorted(path for path in built if path.startswith(PRODUCTS))
    if products:
        if len(products) > MOST_LISTED:
            products = [f"{len(products)} tables and figures"]
        yield "\n  ".join([f"Built, in {Path.cwd()}:", *products])
    if others := sum(path.startswith(("tables/", "figures/")) for path in unchecked):
        yield (
            f"Not checked: {others:,} other files in tables/ and figures/. "
            "A run without a target brings them up to date."
        )
    for path in sorted(Path(path) for path in built if path.endswith("/cells.json")):
        if found := path.exists() and json.loads(path.read_bytes())["failures"]:
            yield (
                f"{path.parent.name}: {found['count']:,} of {found['fits']:,} fits failed; see the "
                f"error column of {path.with_name('estimates.csv')}\n"
                f"  commonest ({found['times']:,} times, in {found['label']}): {found['message']}"
            )
