"""Learn what a job really uses, by watching it import, open files and list folders."""

import hashlib
import os
import re
import sys
import traceback
from functools import cache
from importlib.util import source_from_cache
from pathlib import Path
from typing import Any

from plcstudy.runtime.environment import PACKAGE_FOLDERS, ROOT, is_installed

CHECKOUT = "checkout:"
PACKAGE = "package:"
_OUR_FOLDERS = {"results", "logs", "tables", "figures", "paper", "__pycache__"}
_PLUGGED_IN = ("study_", "plcoherency.methods.", "plcoherency.processes.")
_SYSTEM = ("/proc/", "/sys/", "/dev/", "/etc/", "/run/")


def name_of(path: str | Path) -> str:
    """A file's name in a receipt, which survives a move of the study's folder or the checkout."""
    path, here = Path(os.path.normpath(Path(path).absolute())), Path.cwd()
    if path.is_relative_to(ROOT) and not (ROOT in here.parents and path.is_relative_to(here)):
        return CHECKOUT + path.relative_to(ROOT).as_posix()
    return os.path.relpath(path)


def state(name: str) -> str | None:
    """A package's version, or a digest of a file or of the names in a folder. None if absent."""
    if name.startswith(PACKAGE):
        return versions().get(name.removeprefix(PACKAGE))
    path = ROOT / name.removeprefix(CHECKOUT) if name.startswith(CHECKOUT) else Path(name)
    try:
        if path.is_dir():
            names = sorted({each.name for each in path.glob("[!.]*")} - _OUR_FOLDERS)
            return hashlib.sha256(repr(names).encode()).hexdigest()[:32]
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()[:32]
    except OSError:
        return None


@cache
def versions() -> dict[str, str]:
    """The installed versions by the name that is imported, such as `sklearn`.

    `importlib.metadata.packages_distributions` would add 0.3 s to every job.
    """
    found: dict[str, str] = {}
    for folder in os.getenv(PACKAGE_FOLDERS, "").split(os.pathsep):
        for info in sorted(Path(folder).glob("*-info")):
            version = re.findall(r"\nVersion: (.*)", _text(info / "METADATA", info / "PKG-INFO"))
            for name in set(re.findall(r"\n(\w+)", _text(info / "top_level.txt", info / "RECORD"))):
                found[name] = " ".join([*found.get(name, "").split(), *version[:1]])
    return found


def _text(*choices: Path) -> str:
    return next(("\n" + path.read_text("latin-1") for path in choices if path.exists()), "")


def _is_source(name: str, is_folder: bool = False) -> bool:
    """Code, or data that is no cache. Results, folders and far files only if a user's code asks."""
    path = Path(name.removeprefix(CHECKOUT))
    if path.suffix == ".py":
        return ".snakemake" not in path.parts
    hidden = any(part.startswith(".") and part != ".." for part in path.parts)
    if hidden or "__pycache__" in path.parts or path.suffix in (".pyc", ".nbc", ".nbi"):
        return False
    if path.parts[:1] not in (("..",), ("results",), ("logs",)) and not is_folder:
        return True
    callers = (frame.f_globals.get("__name__") for frame, _ in traceback.walk_stack(None))
    asked_for = any(str(caller).startswith(_PLUGGED_IN) for caller in callers)
    return asked_for and not str(path.resolve()).startswith(_SYSTEM)


class Trace:
    """From now on: packages, all other code, data files and folders, each as it was when read."""

    def __init__(self) -> None:
        self._read: dict[str, str | None] = {}
        self._written: set[str] = set()
        self._note_modules()
        sys.addaudithook(self._audit)

    def used(self) -> dict[str, str | None]:
        self._note_modules()
        return {name: self._read[name] for name in sorted(self._read.keys() - self._written)}

    def _note_modules(self) -> None:
        for name, module in list(sys.modules.items()):
            path = getattr(module, "__dict__", {}).get("__file__")
            if isinstance(path, str) and not is_installed(path):
                self._note(name_of(path))
            elif path and "-packages" in str(path) and not name.startswith(("snakemake", "_")):
                self._note(PACKAGE + name.partition(".")[0])

    def _note(self, name: str) -> None:
        if name not in self._read:
            self._read[name] = None  # first, since taking the digest opens the file again
            self._read[name] = state(name)

    def _audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event not in ("open", "os.listdir", "os.scandir") or isinstance(arguments[0], int):
            return
        if is_installed(path := os.fsdecode(arguments[0] or ".")):
            return
        if event != "open":
            importing = "importlib" in sys._getframe(1).f_globals.get("__name__", "")
            if not importing and _is_source(name := name_of(path), is_folder=True):
                self._note(name)
        elif arguments[2] & (os.O_WRONLY | os.O_RDWR):
            self._written |= {name_of(path), name_of(Path(path).parent)}
        elif path.endswith(f".{sys.implementation.cache_tag}.pyc"):
            self._note(name_of(source_from_cache(path)))
        # A folder is opened only to walk or remove it, and by a name relative to its parent.
        elif not Path(path).is_dir() and _is_source(name := name_of(path)):
            self._note(name)
