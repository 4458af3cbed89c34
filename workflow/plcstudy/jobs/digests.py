"""Digests of files and folders, and whether they are still those that the run was planned with."""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypedDict

# What Python, editors and file managers leave beside a user's files.
LITTER = re.compile(
    r"__pycache__|\.git|\.ipynb_checkpoints|\.DS_Store|\.Rhistory|\.nfs.*|\.?#.*|.*~|\..*\.sw."
)
# The process that plans a run passes on its start time, and then its digests, in this variable.
PLANNED = "PLCSTUDY_PLANNED"


class Fingerprint(TypedDict):
    code: str  # one digest of ours
    packages: dict[str, str]
    files: dict[str, str]  # a user's files and folders, each with its digest
    own: list[str]  # of these, the methods and processes
    imports: list[str]  # the installed modules that the code names


def digest_of_value(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


def digest_of(path: str | Path) -> str:
    """Of a file, or of all the names and files in a folder."""
    path = Path(path)
    if path.is_dir():
        inside = ((str(each.relative_to(path)), each) for each in within(path))
        return digest_of_value([(name, each.is_dir() or digest_of(each)) for name, each in inside])
    if not path.is_file():
        return "absent"
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


def within(path: Path, above: tuple[Path, ...] = ()) -> Iterator[Path]:
    """A file, or a folder and all in it but litter. Unlike `rglob`, this follows links."""
    yield path
    if path.is_dir() and (real := path.resolve()) not in above:
        for each in sorted(path.iterdir()):
            if (each.is_file() or each.is_dir()) and not LITTER.fullmatch(each.name):
                yield from within(each, (*above, real))


def is_as_planned(digest: str) -> bool:
    """Whether the run saw this digest. A cluster's job has `params` from when it started."""
    return digest in os.getenv(PLANNED, digest)


def changed_during_run(names: Iterable[str]) -> str:
    return (
        f"Error: {', '.join(sorted(names))} changed during the run, so the results are not "
        "current. Run again: what is still valid is kept. If your own code writes the file when "
        "it is imported, have it do so in its function instead."
    )
