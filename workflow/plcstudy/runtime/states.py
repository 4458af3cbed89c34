"""What a receipt calls each thing that a job used, and the state that it is in now."""

import hashlib
import os
import re
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from plcstudy.runtime.places import our_name, our_path

OURS = "checkout:"
PACKAGE = "package:"
OUTPUT_FOLDERS = {"results", "logs", "tables", "figures", "paper", "__pycache__"}
_PACKAGE_FOLDERS = "PLCSTUDY_PACKAGE_FOLDERS"


def name_of(path: str | Path) -> str:
    """A file's name in a receipt, which survives a move of the study's folder or of our code."""
    absolute = Path(path).absolute()
    shortened = os.path.normpath(absolute)
    # After a symbolic link, .. leads to the parent of the link's target.
    if ".." in absolute.parts and absolute.resolve() != Path(shortened).resolve():
        return _from_here(absolute)
    ours = our_name(shortened)
    return OURS + ours if ours else _relative(path)


def _relative(path: str | Path) -> str:
    with suppress(ValueError):  # on Windows, no relative path leads to another drive
        return os.path.relpath(path)
    return str(path)


def _from_here(path: Path) -> str:
    return str(path).removeprefix(f"{Path.cwd()}{os.sep}")


def state(name: str, environment: tuple[str, ...] = ()) -> str | None:
    """A package's version, or a digest of a file or of the names in a folder. None if absent.

    `environment` is what `own_environment` gave in the job.
    """
    if name.startswith(PACKAGE):
        folders = [*environment, *os.getenv(_PACKAGE_FOLDERS, "").split(os.pathsep)]
        found = (_versions(folder).get(name.removeprefix(PACKAGE)) for folder in folders)
        return next(filter(None, found), None)
    path = our_path(name.removeprefix(OURS)) if name.startswith(OURS) else Path(name)
    try:
        if path.is_dir():
            return hashlib.sha256(repr(names_in(path)).encode()).hexdigest()[:32]
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()[:32]
    except OSError:
        return None
    # A module may read files beside its real place, so pointing its link elsewhere is a change.
    is_users_module = name.endswith(".py") and not name.startswith(OURS)
    if is_users_module and str(real := path.resolve()) != os.path.normpath(path.absolute()):
        return f"{digest} at {_from_here(real)}"
    return digest


def names_in(folder: Path) -> list[str]:
    return sorted({each.name for each in folder.glob("[!.]*")} - OUTPUT_FOLDERS)


def announce_environment() -> None:
    """Tell the jobs where the process that plans the run finds its packages."""
    os.environ[_PACKAGE_FOLDERS] = os.pathsep.join(_package_folders())
    _versions.cache_clear()


def own_environment() -> tuple[str, ...]:
    """The folders of packages that only this job has, as under --sdm conda."""
    shared = os.getenv(_PACKAGE_FOLDERS, "").split(os.pathsep)
    return tuple(_relative(each) for each in _package_folders() if each not in shared)


def _package_folders() -> list[str]:
    return [folder for folder in dict.fromkeys(sys.path) if folder.endswith("-packages")]


@cache
def _versions(folder: str) -> dict[str, str]:
    """The installed versions by the name that is imported, such as `sklearn`.

    `importlib.metadata.packages_distributions` would add 0.3 s to every job.
    """
    found: dict[str, str] = {}
    for info in sorted(Path(folder).glob("*-info")):
        version = re.findall(r"\nVersion: (.*)", _text(info / "METADATA", info / "PKG-INFO"))
        for name in set(re.findall(r"\n(\w+)", _text(info / "top_level.txt", info / "RECORD"))):
            found[name] = " ".join([*found.get(name, "").split(), *version[:1]])
    return found


def _text(*choices: Path) -> str:
    return next(("\n" + path.read_text("latin-1") for path in choices if path.exists()), "")
