"""Learn what a job really uses, by watching it import, read, and start other programs."""

import os
import re
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from plcstudy.runtime.environment import is_edited_since_start, modified, source_of
from plcstudy.runtime.places import is_third_party
from plcstudy.runtime.states import OURS, PACKAGE, name_of, names_in, own_environment, state

EDITED = "edited"
_PLUGGED_IN = ("study_", "plcoherency.methods.", "plcoherency.processes.")
_SYSTEM = ("/proc/", "/sys/", "/dev/", "/etc/", "/run/")
_SCRIPTS = {".r", ".rmd", ".py", ".sh", ".bash", ".jl", ".m", ".do", ".sas", ".pl", ".js", ".awk"}
_SCRIPTS |= {".rb", ".lua", ".stan"}
# Python's audit events, by what they tell us.
_LISTS = {"os.listdir", "os.scandir"}
_RUNS = {"subprocess.Popen", "os.system", "os.exec", "os.posix_spawn", "os.spawn", "ctypes.dlopen"}
_EVENTS = {"open", "os.mkdir", *_LISTS, *_RUNS}


def _user_asks() -> bool:
    """Whether we are within a call of a method or a process."""
    callers = (frame.f_globals.get("__name__") for frame, _ in traceback.walk_stack(None))
    return any(str(caller).startswith(_PLUGGED_IN) for caller in callers)


def _is_source(name: str, is_folder: bool = False) -> bool:
    """Whether to watch it: all code, and the data in the study's folder, but no caches.

    Folders, results and files elsewhere count only if a method or a process reads them.
    """
    path = Path(name.removeprefix(OURS))
    if path.suffix == ".py":
        return ".snakemake" not in path.parts
    hidden = any(part.startswith(".") and part != ".." for part in path.parts)
    if hidden or "__pycache__" in path.parts or path.suffix in (".pyc", ".nbc", ".nbi"):
        return False
    if path.parts[:1] not in (("..",), ("/",), ("results",), ("logs",)) and not is_folder:
        return True
    return _user_asks() and not str(path.resolve()).startswith(_SYSTEM)


def _is_script(path: Path) -> bool:
    """Whether the file holds code. A compiled program or library counts as a script here."""
    with suppress(OSError), path.open("rb") as file:
        return path.suffix.lower() in _SCRIPTS or file.read(4).startswith((b"#!", b"\x7fELF"))
    return False


def _within(path: Path, above: tuple[Path, ...] = ()) -> Iterator[Path]:
    """A file, or a folder with all in it. Unlike `rglob`, this follows links."""
    yield path
    if path.is_dir() and (real := path.resolve()) not in above:
        for each in path.glob("*"):
            if each.name != "__pycache__":
                yield from _within(each, (*above, real))


def _words(command: Any) -> Iterator[str]:
    """All that could be a path in a command: each argument, and its words and quoted parts."""
    if isinstance(command, list | tuple):
        for part in command:
            yield from _words(part)
    elif isinstance(command, str | bytes | os.PathLike):
        yield (text := os.fsdecode(command))
        for pattern in (r"""[^\s;&|<>(),='"]+""", r'(?="([^"]*)")', r"(?='([^']*)')"):
            yield from re.findall(pattern, text)


class Trace:
    """From now on: packages, all other code, data files and folders, each as it was when read."""

    def __init__(self) -> None:
        self.environment, self.paused = own_environment(), False
        self._read: dict[str, str | None] = {}
        # What the job wrote, the folders that it made, and what is listed, with its subfolders.
        self._written: set[str] = set()
        self._made: set[str] = set()
        self._listed: dict[str, Path] = {}
        self._found: set[str] = set()  # all that was in the listed folders at first
        # The files that may be a program's output, each with its time when it was first named.
        self._named: dict[str, float] = {}
        self._next_use: dict[str, float] = {}  # and when it was next named, or opened
        self._search_path, self._absolute = set(sys.path), False
        for path in self._note_modules():
            if is_edited_since_start(path):  # so what was imported may not be what is there now
                self._read[name_of(path)] = EDITED
        sys.addaudithook(self._audit)

    def watch(self, paths: Iterable[str | Path]) -> None:
        """Add files, or whole folders, that the job uses in a way that cannot be seen from here."""
        for path in map(Path, paths):
            for each in _within(path):
                self._note(name := name_of(each))
                self._found.add(name)
                if each == path or each.is_dir():
                    self._listed[name] = each
            self._absolute |= path.is_absolute() and not name_of(path).startswith(OURS)

    def used(self) -> dict[str, str | None]:
        self._note_modules()
        self._written.update(name for name, changed in self.named().items() if changed)
        read = dict(self._read)
        for name, path in self._listed.items():
            inside = {name_of(path / each) for each in names_in(path)}
            if inside and inside <= self._found | self._written:  # the job's own files are no edit
                read[name] = state(name)
        names = sorted(read.keys() - (self._written - self._listed.keys()))
        return {n: read[n] for n in names if self._made.isdisjoint(map(str, Path(n).parents))}

    def named(self) -> dict[str, bool]:
        """The files that may be a program's output, each with whether it changed, and so is one.

        A file that was in a listed folder is an input, unless its first command changed it.
        """
        inputs = {n for n in self._found if self._next_use.get(n) in (None, self._named.get(n))}
        times = ((n, was, modified(n)) for n, was in self._named.items() if n not in inputs)
        return {name: now != was for name, was, now in times if was or now}

    def used_absolute_paths(self) -> bool:
        """If so, a copy of the study's folder may still read the original's files."""
        return self._absolute or not all(map(is_third_party, set(sys.path) - self._search_path))

    def _note_modules(self) -> list[str]:
        """Returns the files of those that are watched by content."""
        files = []
        for name, module in list(sys.modules.items()):
            path = getattr(module, "__dict__", {}).get("__file__")
            if isinstance(path, str) and not is_third_party(path):
                self._note(name_of(path))
                files.append(path)
            elif path and "-packages" in str(path) and not name.startswith(("snakemake", "_")):
                self._note(PACKAGE + name.partition(".")[0])
        return files

    def _note(self, name: str) -> None:
        if name not in self._read:
            self._read[name] = None  # first, since taking the digest opens the file again
            self._read[name] = state(name, self.environment)

    def _note_source(self, path: str, is_folder: bool = False) -> bool:
        if found := _is_source(name := name_of(path), is_folder):
            self._note(name)
            self._absolute |= Path(path).is_absolute() and not name.startswith(OURS)
        return found

    def _note_possible_output(self, name: str) -> None:
        is_known = name in self._listed or name in self._written or name.startswith(OURS)
        if name in self._named:
            self._next_use.setdefault(name, modified(name))
        elif not is_known and not _is_script(Path(name)):
            self._named[name] = modified(name)

    def _note_command(self, arguments: tuple[Any, ...]) -> None:
        """Watch each file that it names. A name that is no file yet may become its output."""
        words = [word for word in set(_words(arguments)) if re.search("[A-Za-z]", word)]
        # The command may change to a folder that it names. Unlike Path, os.path accepts any text.
        folders = ["", *filter(os.path.isdir, words)]
        redirected = {name for word in words for name in re.findall(r">\s*([^\s;&|>)]+)", word)}
        paths = {os.path.join(folder, word): word for folder in folders for word in words}  # noqa: PTH118
        named = {name_of(p): p for p in paths if "\0" not in p and not is_third_party(p)}
        for name, path in named.items():
            if paths[path] in redirected:
                self._written.add(name)
            elif not os.path.lexists(path):
                self._note_possible_output(name)
                self._written.add(name)
            elif os.path.isfile(path) and self._note_source(path):  # noqa: PTH113
                self._note_possible_output(name)

    def _audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event not in _EVENTS or self.paused:
            return
        if event in _RUNS:
            if _user_asks():
                with suppress(OSError):  # a word can be too long for a path
                    self._note_command(arguments)
            return
        if isinstance(arguments[0], int) or is_third_party(
            path := os.fsdecode(arguments[0] or ".")
        ):
            return
        caller = sys._getframe(1).f_globals.get("__name__", "")
        if event == "os.mkdir":
            if not os.path.lexists(path):
                self._made.add(name_of(path))
                self._written.add(name_of(path))
        elif event in _LISTS:
            if "importlib" not in caller:  # which searches for modules and their metadata
                self._note_source(path, is_folder=True)
        elif arguments[2] & (os.O_WRONLY | os.O_CREAT):
            self._written |= {name_of(path), name_of(Path(path).parent)}
        elif path.endswith(".pyc") and (source := source_of(path)):
            self._note(name_of(source))
        elif "importlib._" in caller:  # a module that is being imported
            self._note(name_of(path))
        # Not a folder: `shutil.rmtree` opens those by names that are relative to their parents.
        elif not Path(path).is_dir():
            may_be_output = name_of(path) in self._named or arguments[2] & os.O_RDWR
            if self._note_source(path) and may_be_output:
                self._note_possible_output(name_of(path))
