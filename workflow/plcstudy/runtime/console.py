"""What a run prints beyond Snakemake's own account: what has changed, and a closing summary."""

import io
import json
import os
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import redirect_stderr, suppress
from functools import cache
from pathlib import Path
from typing import Any

from plcstudy.runtime.receipts import PRODUCTS, load
from plcstudy.runtime.states import OURS, PACKAGE

MOST_LISTED = 12
# By the path of each file of verdicts, what turns its text into the words that close a run.
Verdicts = Mapping[str, Callable[[str], str]]


def listed(names: Iterable[str]) -> str:
    return ", ".join(name.removeprefix(OURS).replace(PACKAGE, "package ") for name in names)


def shortened(names: Iterable[str]) -> str:
    return textwrap.shorten(", ".join(names), 500, placeholder=" and more")


@cache
def say_once(message: str) -> None:
    print(message, file=sys.stderr)


@cache
def _command_line() -> dict[str, Any]:
    """As Snakemake reads it, with its short forms. Nothing if a program calls Snakemake's API."""
    from snakemake.cli import get_argument_parser

    with suppress(SystemExit), redirect_stderr(io.StringIO()):
        return dict(vars(get_argument_parser().parse_known_args()[0]))
    return {}


def warn_of_report() -> None:
    if _command_line().get("report") or _command_line().get("reporter"):
        say_once(
            "Warning: some results do not match this configuration and code, and the report says "
            "so. Add --report-after-run to bring them up to date first."
        )


def list_as_changed(outputs: Iterable[str]) -> None:
    """Complete `--list-changes code`, where Snakemake knows of scripts but not what they import."""
    if str(_command_line().get("list_changes")) == "code":
        print("".join(f"{path}\n" for path in outputs if Path(path).exists()), end="")


def name_program_outputs(names: Iterable[str]) -> None:
    if found := sorted(filter(os.path.exists, set(names))):
        say_once(
            f"Taken for a program's output, and not watched: {shortened(found)}. If one is an "
            "input that you edited, list it by name under the entry's `files` and run again."
        )


def summarise(built: Sequence[str], checked: Sequence[str], verdicts: Verdicts) -> None:
    closing = [word(Path(path).read_text(encoding="utf-8")) for path, word in verdicts.items()]
    print(*_summary(built, set(checked)), *closing, sep="\n", file=sys.stderr)


def _summary(built: Sequence[str], checked: set[str]) -> Iterator[str]:
    products = sorted(path for path in built if path.startswith(PRODUCTS))
    if products:
        if len(products) > MOST_LISTED:
            products = [f"{len(products)} tables and figures"]
        yield "\n  ".join([f"Built, in {Path.cwd()}:", *products])
    files = (path for folder in ("tables", "figures") for path in Path(folder).rglob("*.*"))
    if others := sum(bool(load(str(path))) and str(path) not in checked for path in files):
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
