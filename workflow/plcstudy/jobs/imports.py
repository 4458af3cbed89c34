"""Follow import statements, without running them, to the files and packages that code can use."""

import ast
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from plcstudy.jobs.digests import within
from plcstudy.jobs.places import LIBRARY, OWN_FOLDERS, PACKAGES, is_installed, our_name

_OURS = {folder.name: folder.parent for folder in PACKAGES.values()}


class Reach(NamedTuple):
    paths: set[Path]  # ours, a user's, and the whole folder of a package that is not installed
    installed: set[str]  # by the name that is imported


class Imports:
    """Reads each file once, so it serves one run."""

    def __init__(self) -> None:
        self.direct, self._places = cache(self._read), cache(_places)

    def reach(self, starts: Iterable[Path]) -> Reach:
        found, waiting = Reach(set(), set()), list(starts)
        while waiting:
            if (path := waiting.pop()) not in found.paths:
                found.paths.add(path)
                waiting += self.direct(path).paths
                found.installed.update(self.direct(path).installed)
        return found

    def _read(self, path: Path) -> Reach:
        if path.is_dir():
            return Reach({each for each in within(path) if each.suffix == ".py"}, set())
        package = path.with_name("__init__.py")
        found = Reach({package} if path.suffix == ".py" and package.is_file() else set(), set())
        for level, module, names in _statements(path):
            top = module.partition(".")[0]
            if level:
                folders = list(path.parents[level - 1 : level])
            elif top in _OURS:
                folders = [_OURS[top]]
            else:
                folders = [] if our_name(path) else [Path(), *OWN_FOLDERS]
                places = self._places(top)
                found.paths.update(place for place in places if not is_installed(place))
                found.installed.update(top for place in places if is_installed(place))
            found.paths.update(_sources(folders, module, names))
            # The library's public names load on first use, from the modules in its stub.
            has_public = module == top and set(names) - {"errors", "__version__"}
            if top == LIBRARY.name and (has_public or not names):
                found.paths.add(LIBRARY / "__init__.pyi")
        return found


def _statements(path: Path) -> Iterator[tuple[int, str, list[str]]]:
    """Each import's leading dots, its module, and the names after `from MODULE import`."""
    waiting: list[ast.AST] = []
    with suppress(OSError, SyntaxError, ValueError):  # a broken file is reported once it is run
        waiting += [ast.parse(path.read_bytes())] if path.suffix in (".py", ".pyi") else []
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.Import):
            yield from ((0, each.name, []) for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.level, node.module or "", [each.name for each in node.names]
        for block in ("body", "orelse", "finalbody", "handlers", "cases"):
            waiting += getattr(node, block, [])


def _sources(folders: Iterable[Path], module: str, names: list[str]) -> Iterator[Path]:
    """The files that are run on the way to a module, and to those of its names that are modules."""
    for folder in folders:
        places = list(accumulate(module.split("."), Path.joinpath, initial=folder))[1:]
        places += [places[-1] / name for name in names] if places[-1].is_dir() else []
        files = (each for place in places for each in (f"{place}.py", f"{place}/__init__.py"))
        yield from map(Path, filter(os.path.isfile, files))


def _places(name: str) -> list[Path]:
    """Where Python finds a module or a package. What lies in the study's folder is relative."""
    if name in sys.stdlib_module_names or Path(name) in OWN_FOLDERS:
        return []
    spec = next(filter(None, (finder.find_spec(name, None) for finder in sys.meta_path)), None)
    found = (spec.submodule_search_locations or [spec.origin or ""]) if spec else []
    places, here = [Path(each).absolute() for each in found if each], Path.cwd()
    return [each.relative_to(here) if each.is_relative_to(here) else each for each in places]
