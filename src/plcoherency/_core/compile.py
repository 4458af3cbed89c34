"""Numba compilation with a disk cache that is optional, safe to share and never stale."""

import hashlib
import inspect
import pickle
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime.nrt import rtsys
from numba.core.serialize import dumps
from numba.extending import is_jitted

Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def compiled(function: Kernel) -> Kernel:
    """Compile a kernel with its arithmetic in the order written.

    The cache sees edits to the kernel's file, and to files from which that imports a kernel by
    name. A kernel may use the kernels and constants of no others.
    """
    return _jit(function)


def vectorised(function: Kernel) -> Kernel:
    """Compile a plain reduction, whose terms may be added in any order (SIMD)."""
    return _jit(function, fastmath={"reassoc", "contract", "nsz"})


def inlined(function: Kernel) -> Kernel:
    """Paste a small helper into the kernels that call it."""
    return cast(Kernel, numba.njit(inline="always", error_model="numpy")(function))


def _jit(function: Kernel, **options: Any) -> Kernel:
    # A callee left as a call is one build when just compiled and another when loaded from the
    # cache, and the two can differ in the last bit.
    kernel: Any = numba.njit(error_model="numpy", forceinline=True, nogil=True, **options)(function)
    with suppress(RuntimeError, OSError):  # no writable cache folder anywhere, or no source
        disk: Any = _QuickCache(function)
        name = f"{Path(inspect.getfile(function)).stem}.{function.__name__}"
        disk._cache_file = _Store(Path(disk.cache_path), name, _code(inspect.getmodule(function)))
        kernel._cache = disk
    return cast(Kernel, kernel)


class _QuickCache(FunctionCache):
    """Loads a kernel without importing all that compiling needs, which takes most of a second."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)
        return self._load_overload(sig, target_context)


class _Store:
    """One file per compiled signature, named after everything that it was compiled from.

    Numba's own store numbers its files and lists them in an index. A failed write, or two
    processes writing at once, leaves that index pointing at other code.
    """

    def __init__(self, folder: Path, kernel: str, code: str) -> None:
        self._folder, self._kernel, self._code = folder, kernel, code

    def _path(self, key: Any) -> Path:
        tools = _digest(key, numba.__version__, sys.implementation.cache_tag)
        return self._folder / f"{self._kernel}.{self._code}.{tools}.nbc"

    def load(self, key: Any) -> Any:
        with suppress(OSError, EOFError, pickle.UnpicklingError):  # absent, or cut short
            return pickle.loads(self._path(key).read_bytes())

    def save(self, key: Any, data: Any) -> None:
        partial = self._folder / f"{uuid.uuid4().hex}.partial"
        with suppress(OSError):  # on a full disk, the next run compiles again
            try:
                partial.write_bytes(dumps(data))
                partial.replace(self._path(key))
            finally:
                partial.unlink(missing_ok=True)
            for path in self._folder.glob(f"{self._kernel}.*.nbc"):
                if self._code not in path.name:
                    path.unlink()


@cache
def _code(module: ModuleType) -> str:
    """A digest of a module, of those that it takes kernels from, and of this one."""
    used = {inspect.getmodule(each.py_func) for each in vars(module).values() if is_jitted(each)}
    files = (Path(path).read_bytes() for path in (inspect.getfile(module), __file__))
    return _digest(*files, *sorted(map(_code, used - {module})))


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
