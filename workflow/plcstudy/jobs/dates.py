"""Keep odd dates, and records that are lost or not of these results, from misleading Snakemake."""

import os
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from plcstudy.jobs.places import SCRIPTS

# An input of every rule. Once Snakemake's records beside it are lost, it compares no `params`.
# This file is then made anew, and so is newer than every output.
RECORDS = ".snakemake/metadata/kept-since"
# Jobs name their run in both. If the two differ, results/ was restored or came from elsewhere, and
# Snakemake's records are not about it.
LAST_RUN = Path("results/made/last-run"), Path(".snakemake/metadata/last-run")


def settle(places: Iterable[str | Path]) -> None:
    """Call this before a run is planned, with its files and folders."""
    paths = [Path(place) for place in (*places, RECORDS)]
    paths += [Path(at, name) for top in paths for at, _, names in os.walk(top) for name in names]
    _bring_into_the_past([*paths, *(path.resolve() for path in paths if path.is_symlink())])
    of_results, of_records = (path.read_text() if path.exists() else "" for path in LAST_RUN)
    # Snakemake would take the first folder without the second for a layout that it must migrate.
    for name in ("metadata", "incomplete"):
        Path(".snakemake", name).mkdir(parents=True, exist_ok=True)
    if of_results != of_records:
        LAST_RUN[1].write_text(of_results)
        Path(RECORDS).write_text(str(time.time()))  # Snakemake forgives a file of the same content
    elif not Path(RECORDS).exists():
        Path(RECORDS).touch()
    # A job runs again if its script is newer than its output, as all are after an install. The
    # fingerprint has the script's content.
    for script in SCRIPTS.rglob("*.py"):
        if modified(script) >= modified(RECORDS):
            _date(script, modified(RECORDS) - 1)


def note_run(name: str) -> None:
    for path in LAST_RUN:
        if not (path.exists() and path.read_text() == name):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(name)


def modified(path: str | Path) -> float:
    with suppress(OSError):
        return os.lstat(path).st_mtime
    return 0


def _bring_into_the_past(paths: list[Path]) -> None:
    """Nothing that a run makes would be newer than a future date. Their order is kept."""
    now = time.time()
    future = {path: date for path in paths if (date := modified(path)) > now}
    ranks = {date: rank for rank, date in enumerate(sorted(set(future.values()), reverse=True))}
    for path, date in future.items():
        _date(path, now - 0.1 - ranks[date] / 1000)


def _date(path: Path, seconds: float) -> None:
    with suppress(OSError):  # if it is another user's, Snakemake goes by its date as it is
        os.utime(path, (seconds, seconds), follow_symlinks=False)
