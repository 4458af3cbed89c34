"""Lose no file: put aside those of a removed study, and a user's own that a job replaces."""

import atexit
import os
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import chdir, suppress
from itertools import count
from pathlib import Path

from plcstudy.jobs import made
from plcstudy.jobs.console import say_once, shortened
from plcstudy.jobs.dates import RECORDS, modified
from plcstudy.jobs.digests import digest_of
from plcstudy.jobs.outputs import atomic
from plcstudy.jobs.places import SCRIPTS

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

    Snakemake deletes a job's outputs before it starts, so they are copied before any job. With
    `update()` instead, it would put an old table back after a failed job, and record it as new.
    """

    def __init__(self, outputs: Iterable[str], jobs_outlive_us: Callable[[], bool]) -> None:
        self._folder = Path.cwd()  # at exit, Snakemake has left it
        known, earlier = made.by_output(), set(RETIRED.rglob("*"))
        paths = (p for p in {*outputs, *known} if {"tables", "figures"} & set(Path(p).parts))
        theirs = (p for p in sorted(paths) if Path(p).is_file() and not made.is_as_made(p, known))
        self._copies = {path: keep_copy(Path(path), Path(f"{RETIRED}/{path}")) for path in theirs}
        self._new, self._jobs_outlive_us = set(self._copies.values()) - earlier, jobs_outlive_us
        atexit.register(self.report)  # for a run that fails, or has nothing to do

    def report(self) -> None:
        """Keep only the copies of what was replaced by something else."""
        with suppress(OSError), chdir(self._folder):
            known, kept, left = made.by_output(), [], []
            for path, copy in self._copies.items():
                if digest_of(path) != digest_of(copy):
                    kept += [str(copy)] if copy.exists() else []
                    continue
                if copy in self._new and not self._jobs_outlive_us():
                    copy.unlink()
                    with suppress(OSError):
                        os.removedirs(copy.parent)
                # Snakemake distrusts one that is older than its records, as in a fresh clone.
                is_trusted = path in known or modified(path) > modified(RECORDS)
                left += [path] if is_trusted and not made.is_as_made(path, known) else []
            if kept:
                say_once(f"Replaced or deleted what was not as we made it. Kept: {shortened(kept)}")
            if left:
                say_once(
                    f"Edited or not made here, and left as it is: {shortened(left)}. "
                    "To have such a file made again, delete it."
                )
        self._copies.clear()


def leftovers(inputs: Iterable[str], outputs: Iterable[str]) -> list[str]:
    """The tables and figures from jobs of ours whose outputs are no longer wanted, or read."""
    keep = {*outputs, *map(os.path.relpath, inputs)}
    # Our rules are named after their scripts, and one that a user derives from them is not.
    ours = {"named_table", "named_plot", *(script.stem for script in SCRIPTS.rglob("*.py"))}
    known = made.by_output().items()
    paths = (path for path, by in known if by.rule in ours and keep.isdisjoint(by.outputs))
    return sorted(path for path in paths if path.startswith(made.PRODUCTS) and Path(path).is_file())


def retire(paths: Iterable[str]) -> Iterator[str]:
    """Move those that are as we made them, forget the others, and say which is which."""
    known, moved, left = made.by_output(), [], []
    for path in paths:
        if made.is_as_made(path, known):
            keep_copy(Path(path), RETIRED / path)
            Path(path).unlink()
            moved.append(path)
        else:
            left.append(path)
        known[path].path.unlink(missing_ok=True)
    if moved:
        yield f"No longer configured, so moved to {RETIRED}/: {', '.join(moved)}"
    if left:
        yield f"No longer configured, but changed since we made it, so left: {', '.join(left)}"


def keep_copy(source: Path, wanted: Path) -> Path:
    """Copy a file to `wanted`, or if another has that name, to one like `table.2.csv`."""
    wanted.parent.mkdir(parents=True, exist_ok=True)
    place, numbers = wanted, count(2)
    while place.is_symlink() or place.exists():
        if digest_of(place) == digest_of(source):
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
