"""Learn what a job really uses, by watching it import, open files and list folders."""

import os
import sys
import traceback
from collections.abc import Iterable
from importlib.util import source_from_cache
from pathlib import Path
from typing import Any

from plcstudy.runtime.places import is_third_party
from plcstudy.runtime.states import OURS, PACKAGE, name_of, own_environment, state

_PLUGGED_IN = ("study_", "plcoherency.methods.", "plcoherency.processes.")
_SYSTEM = ("/proc/", "/sys/", "/dev/", "/etc/", "/run/")


def _is_source(name: str, is_folder: bool = False) -> bool:
    """Code, or data that is no cache. Results, folders and far files only if a user's code asks."""
    path = Path(name.removeprefix(OURS))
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
        self.environment = own_environment()
        self._read: dict[str, str | None] = {}
        self._written: set[str] = set()
        self._note_modules()
        sys.addaudithook(self._audit)

    def watch(self, paths: Iterable[str | Path]) -> None:
        """Add files that the job uses in a way that cannot be seen from here."""
        for path in paths:
            self._note(name_of(path))

    def used(self) -> dict[str, str | None]:
        self._note_modules()
        return {name: self._read[name] for name in sorted(self._read.keys() - self._written)}

    def _note_modules(self) -> None:
        for name, module in list(sys.modules.items()):
            path = getattr(module, "__dict__", {}).get("__file__")
            if isinstance(path, str) and not is_third_party(path):
                self._note(name_of(path))
            elif path and "-packages" in str(path) and not name.startswith(("snakemake", "_")):
                self._note(PACKAGE + name.partition(".")[0])

    def _note(self, name: str) -> None:
        if name not in self._read:
            self._read[name] = None  # first, since taking the digest opens the file again
            self._read[name] = state(name, self.environment)

    def _audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event not in ("open", "os.listdir", "os.scandir") or isinstance(arguments[0], int):
            return
        if is_third_party(path := os.fsdecode(arguments[0] or ".")):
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
