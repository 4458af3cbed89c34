"""Lose no file: put aside those of a removed study, and a user's own that a job replaces."""

import atexit
import filecmp
import os
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import chdir, suppress
from itertools import count
from pathlib import Path
from typing import Any

from plcstudy.runtime import receipts
from plcstudy.runtime.console import shortened
from plcstudy.runtime.jobs import atomic
from plcstudy.runtime.places import ROOT
from plcstudy.runtime.states import name_of, state

RETIRED = Path("results/retired")


def refuse_to_overwrite(inputs: Mapping[str, str], outputs: Iterable[str]) -> None:
    """`inputs` has the config key of each file or folder that the configuration names."""
    real = {Path(os.path.realpath(path)): path for path in inputs}
    for output in outputs if inputs else ():
        place = Path(os.path.realpath(output))
        if found := next(filter(None, map(real.get, (place, *place.parents))), None):
            sys.exit(
                f"Error: config key '{inputs[found]}': {found} is an input, but the workflow "
                f"writes {output}. Move what is yours to a folder such as data/, and name it there."
            )


class Copies:
    """Of the tables and figures that we did not make, or that were edited since.

    Snakemake deletes a job's outputs before it starts, so they are copied while the run is planned.
    """

    def __init__(self) -> None:
        self._folder = Path.cwd()  # at exit, Snakemake has left it
        self._copies: dict[str, str] = {}
        atexit.register(self.report)  # for a run that fails

    def keep(self, outputs: Iterable[str]) -> None:
        for path in outputs:
            is_product = not {"tables", "figures"}.isdisjoint(Path(path).parts)
            if is_product and Path(path).is_file() and not receipts.is_as_made(path):
                self._copies[path] = str(keep_copy(Path(path), Path(f"{RETIRED}/{path}")))

    def report(self) -> None:
        """Name only those that now differ, which leaves out most of a fresh clone's."""
        with suppress(OSError), chdir(self._folder):
            kept = [copy for path, copy in self._copies.items() if state(path) != state(copy)]
            if names := shortened(kept):
                print(f"Replaced what was edited or not made here. Kept: {names}", file=sys.stderr)
        self._copies.clear()


def leftovers(inputs: Iterable[str], outputs: Iterable[str]) -> list[str]:
    """The tables and figures that our rules once made, in jobs that make none of these files."""
    keep = {*outputs, *map(name_of, inputs)}
    jobs = (each["outputs"] for each in receipts.of_products() if _is_ours(each))
    paths = {path for made in jobs if keep.isdisjoint(made) for path in made}
    products = (path for path in paths if path.startswith(receipts.PRODUCTS))
    return sorted(path for path in products if Path(path).is_file() and receipts.load(path))


def _is_ours(receipt: Mapping[str, Any]) -> bool:
    """Our rules are named after their scripts, and one that a user derives from them is not."""
    rule = receipt.get("rule")
    return not rule or any((ROOT / "workflow/scripts").rglob(f"{rule.removeprefix('Step_')}.py"))


def retire(paths: Iterable[str]) -> Iterator[str]:
    """Move those that are as we made them, forget the others, and say which is which."""
    moved, left = [], []
    for path in paths:
        if receipts.is_as_made(path):
            keep_copy(Path(path), RETIRED / path)
            Path(path).unlink()
            moved.append(path)
        else:
            left.append(path)
        receipts.path_of(path).unlink(missing_ok=True)
    if moved:
        yield f"No longer configured, so moved to {RETIRED}/: {', '.join(moved)}"
    if left:
        yield f"No longer configured, but changed since we made it, so left: {', '.join(left)}"


def keep_copy(source: Path, wanted: Path) -> Path:
    """Copy a file to `wanted`, or if another has that name, to one like `table.2.csv`."""
    wanted.parent.mkdir(parents=True, exist_ok=True)
    place, numbers = wanted, count(2)
    while place.is_symlink() or place.exists():
        if place.is_file() and filecmp.cmp(source, place, shallow=False):
            return place
        place = wanted.with_suffix(f".{next(numbers)}{wanted.suffix}")
    try:
        with atomic(place, "wb") as copy, source.open("rb") as original:
            shutil.copyfileobj(original, copy)
    except OSError as error:
        sys.exit(
            f"Error: cannot keep a copy of {source} as {place} ({error.strerror}), so it was left "
            "as it is. Make room there, or move the file away, and run again."
        )
    shutil.copystat(source, place)
    return place
