"""Notice what a user's code needs but its fingerprint lacks, and say what to add under `files`."""

import glob
import json
import os
import re
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from plcstudy.jobs.digests import LITTER, Fingerprint
from plcstudy.jobs.places import OWN_FOLDERS, PACKAGES, SCRIPTS, is_installed

_READS = {"open", "sqlite3.connect", "ctypes.dlopen"}  # Python's audit events
_LISTS = {"os.listdir", "os.scandir"}
_SEARCHES = {"glob.glob": "{0}", "pathlib.Path.glob": "{0}/{1}", "pathlib.Path.rglob": "{0}/**/{1}"}
_EVENTS = {*_READS, *_LISTS, *_SEARCHES}
# No user's data lies here, nor in the folders that these variables name.
_SYSTEM = ["/proc", "/sys", "/dev", "/etc", "/usr", "/lib", "/System", "/Library"]
_CACHES = ["XDG_CACHE_HOME", "MPLCONFIGDIR", "NUMBA_CACHE_DIR"]
_NOT_DATA = re.compile(r"__pycache__|.*\.(dist|egg)-info")


class Guards:
    """Watches the code that runs in the current folder. All under `top` is the job's own."""

    def __init__(
        self, study: Path, top: Path, fingerprint: Fingerprint, inputs: Iterable[str]
    ) -> None:
        self._study, self._top, self._here = study, top.resolve(), Path.cwd()
        self._imports, self._start = fingerprint["imports"], self._here.stat().st_ctime_ns
        system: list[str | Path] = [*_SYSTEM, sys.prefix, sys.base_prefix, Path.home() / "Library"]
        system += [SCRIPTS, *PACKAGES.values(), *filter(None, map(os.getenv, _CACHES))]
        self._known = {Path(path).resolve() for path in system} - {study, *study.parents}
        self._known |= {(study / name).resolve() for name in (*fingerprint["files"], *inputs)}
        self._unlisted: set[str] = set()
        self._unnamed: set[str] = set()
        self._seen: set[tuple[str, Path]] = set()
        self._loaded, self._path, self._is_on = set(sys.modules), set(sys.path), False

    def __enter__(self) -> "Guards":
        sys.addaudithook(self._audit)
        sys.meta_path.insert(0, self)
        self._is_on = True
        return self

    def __exit__(self, *_: object) -> None:
        self._is_on = False

    def problem(self, error: str = "") -> str | None:
        """What is missing so far. An `error` may name a file that another program did not find."""
        with self._paused():
            for word in re.findall(r"""(?<=['"‘])[^'"’\n]+|[^\s'"‘’:,;()]+""", error):
                self._note_missing(word.rstrip("."))
            for folder in set(sys.path) - self._path:
                if (name := os.path.relpath(folder or ".", self._here)) != ".":
                    self._note_matches(f"{glob.escape(name)}/*.py")
        for name in sys.modules.keys() - self._loaded:
            if path := getattr(sys.modules[name], "__dict__", {}).get("__file__"):
                self._note_outside(Path(path).absolute())
        if self._unlisted:
            listing = json.dumps(sorted(self._unlisted), ensure_ascii=False)
            return (
                f"its code needs {', '.join(sorted(self._unlisted))}, but sees only methods/, "
                f"processes/ and what its entry lists; add this to the entry:\n    files: {listing}"
            )
        for name in self._unnamed:
            if is_installed(getattr(sys.modules.get(name), "__file__", None) or ""):
                return (
                    f"its code loads the package {name} with no import statement, so an upgrade "
                    f"would go unseen; add this line to its file:\n    import {name}"
                )
        return None

    def in_study(self, text: str) -> str:
        """With the user's own paths in place of those of the copies."""
        return text.replace(str(self._here), str(self._study))

    def find_spec(self, name: str, path: Any, target: Any = None) -> None:
        """Python asks this for each new module, which it leaves to the other finders."""
        callers = (frame.f_code.co_filename for frame, _ in traceback.walk_stack(sys._getframe(1)))
        caller = next((each for each in callers if "importlib" not in each), "")
        if path is None and name not in self._imports and caller.startswith(str(self._here)):
            self._unnamed.add(name)

    def _audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        if not (self._is_on and event in _EVENTS and isinstance(arguments[0], str | os.PathLike)):
            return
        name = _SEARCHES.get(event, "{0}").format(os.fspath(arguments[0]), *arguments[1:])
        path = Path(os.path.abspath(name))  # noqa: PTH100
        if is_installed(path) or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_CREAT)):
            return
        if path.suffix == ".nbi":  # numba's cache misses an edit to a helper in another file
            raise FileNotFoundError(path)
        caller = sys._getframe(1).f_globals.get("__name__", "")
        is_import = event in _LISTS and "importlib" in caller
        if is_import or (event, path) in self._seen or any(map(_NOT_DATA.fullmatch, path.parts)):
            return
        self._seen.add((event, path))
        with self._paused():
            self._look(event, path)

    @contextmanager
    def _paused(self) -> Iterator[None]:
        """Looking at files raises audit events too."""
        self._is_on = False
        try:
            yield
        finally:
            self._is_on = True

    def _look(self, event: str, path: Path) -> None:
        name = os.path.relpath(path, self._here)
        if event in _READS:
            self._note_missing(name)
        elif event in _SEARCHES:
            self._note_matches(name)
        # A search lists folders too, but wants only what matches.
        elif name != "." and not _is_searching():
            self._note_matches(f"{glob.escape(name)}/*")
        is_data = path.is_dir() if event in _LISTS else path.is_file()
        if is_data and path.stat().st_ctime_ns < self._start:  # so it is no scratch file
            self._note_outside(path)

    def _note_missing(self, name: str) -> None:
        """A file that is not here, but that this name would find from the study's folder."""
        if os.path.isfile(self._study / name) and not (self._here / name).exists():  # noqa: PTH113
            self._unlisted.add(os.path.relpath(self._here / name, self._here))

    def _note_matches(self, pattern: str) -> None:
        """Ask for a match's whole folder, so that files added to it later are seen too."""
        for name in glob.glob(pattern, root_dir=self._study, recursive=True):  # noqa: PTH207
            is_left_out = LITTER.fullmatch(Path(name).name) or Path(name).parent in OWN_FOLDERS
            if not (is_left_out or (self._here / name).exists()):
                self._unlisted.add(os.path.dirname(name) or name)  # noqa: PTH120

    def _note_outside(self, path: Path) -> None:
        """A path that goes around the working folder. Hidden ones are programs' settings."""
        name, real = os.path.relpath(path, self._study), path.resolve()
        if path.is_relative_to(self._top) or is_installed(path) or re.search(r"(^|/)\.\w", name):
            return
        if self._known.isdisjoint([real, *real.parents]):
            self._unlisted.add(name if path.is_relative_to(self._study) else str(path))


def _is_searching() -> bool:
    frames = (frame for frame, _ in traceback.walk_stack(None))
    names = ((frame.f_globals.get("__name__"), frame.f_code.co_name) for frame in frames)
    return any(module == "glob" or function in ("glob", "rglob") for module, function in names)
