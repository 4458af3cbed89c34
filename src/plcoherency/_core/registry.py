"""Find methods, processes and measures by name: file `name.py` holds function `name`."""

import hashlib
import inspect
import sys
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from importlib import import_module, invalidate_caches
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path
from typing import Any, Literal

from plcoherency.errors import SettingError

Kind = Literal["methods", "processes", "measures"]
# Those that a study has entries for, and that the library ships.
KINDS: tuple[Kind, ...] = ("methods", "processes")

_SHIPPED = Path(__file__).parents[1]
# The module of each function in a study's own folder.
_own: dict[Kind, dict[str, str]] = {"methods": {}, "processes": {}, "measures": {}}


def names_in(folder: Path) -> list[str]:
    return [path.stem for path in folder.glob("[a-zA-Z]*.py") if path.stem.isidentifier()]


def package_of(folder: Path) -> str:
    return f"study_{hashlib.sha256(bytes(folder.resolve())).hexdigest()[:8]}"


def names(kind: Kind) -> list[str]:
    return sorted([*names_in(_SHIPPED / kind), *_own[kind]])


def is_own(kind: Kind, name: str) -> bool:
    return name in _own[kind]


def use_folder(folder: Path, only: Container[str] | None = None) -> None:
    """Look in `folder`'s folder of each kind too. No file is run until it is asked for."""
    folder = folder.resolve()
    # As a package, so that its files can import each other.
    package = package_of(folder)
    if package not in sys.modules:
        spec = ModuleSpec(package, None, is_package=True)
        spec.submodule_search_locations = [str(folder)]
        sys.modules[package] = module_from_spec(spec)
    invalidate_caches()
    for kind in _own:
        found = names_in(folder / kind)
        for name in set(found) & set(names_in(_SHIPPED / kind)):
            raise SettingError(
                f"{folder / kind / name}.py clashes with the name of a shipped one; rename the "
                "file and its function"
            )
        _own[kind] = {n: f"{package}.{kind}.{n}" for n in found if only is None or n in only}
        if found:
            sys.path += [str(path) for path in (folder, folder / kind) if str(path) not in sys.path]


@contextmanager
def visiting(folder: Path) -> Iterator[None]:
    """`use_folder` for a moment, in a program that is not about that folder alone."""
    own, path, loaded = dict(_own), list(sys.path), set(sys.modules)
    try:
        use_folder(folder)
        yield
    finally:
        _own.update(own)
        sys.path[:] = path
        # Its files may be edited before the next visit.
        for name in sys.modules.keys() - loaded:
            if name.startswith(package_of(folder)):
                del sys.modules[name]


def find(kind: Kind, name: str) -> Callable[..., Any]:
    if name not in names(kind):
        raise SettingError(f"{name!r} is not among the {kind}: {', '.join(names(kind))}")
    module = import_module(_own[kind].get(name, f"plcoherency.{kind}.{name}"))
    function: Callable[..., Any] | None = getattr(module, name, None)
    if not callable(function):
        raise SettingError(f"{kind}/{name}.py must hold a function named {name}")
    return function


def signature(function: Callable[..., Any]) -> inspect.Signature:
    """From Python 3.14, an annotation may name what is imported for type checkers only."""
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        return inspect.signature(function, annotation_format=Format.FORWARDREF)
    return inspect.signature(function)
