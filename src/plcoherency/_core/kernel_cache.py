"""A disk cache for compiled kernels. This is the only file that uses numba's private parts.

Numba's own `cache=True` falls short in three ways:

- To load a kernel it imports all that compiling needs, which adds up to a tenth to a small
  `plcoherency estimate`.
- It misses an edit to a kernel that another file's kernel calls.
- It lists its numbered files in an index. A failed write, or two jobs writing at once, leaves
  that index pointing at other code.

Here a file is named after everything that it was compiled from. Whatever goes wrong, from a full
disk to a change in numba, counts as an empty cache: the kernel is compiled, with the same numbers.
"""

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
from typing import Any

import numba
from numba.core.caching import CompileResultCacheImpl, NullCache
from numba.core.runtime.nrt import rtsys
from numba.core.serialize import dumps
from numba.extending import is_jitted


class KernelCache(NullCache):
    """Numba's cache that keeps nothing, with the two methods that load and save filled in."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__()
        self._packer: Any = CompileResultCacheImpl(function)
        self._folder = Path(self._packer.locator.get_cache_path())
        self._name = f"{Path(inspect.getfile(function)).stem}.{function.__name__}"
        self._code = _code(inspect.getmodule(function))

    def load_overload(self, *arguments: Any, **keywords: Any) -> Any:
        with suppress(Exception):
            return self._load(*arguments, **keywords)

    def save_overload(self, *arguments: Any, **keywords: Any) -> None:
        with suppress(Exception):
            self._save(*arguments, **keywords)

    def _load(self, signature: Any, context: Any) -> Any:
        packed = pickle.loads(self._path(signature, context).read_bytes())
        rtsys.initialize(context)
        return self._packer.rebuild(context, packed)

    def _save(self, signature: Any, result: Any) -> None:
        if not self._packer.check_cachable(result):
            return
        partial = self._folder / f"{uuid.uuid4().hex}.partial"
        try:
            partial.write_bytes(dumps(self._packer.reduce(result)))
            partial.replace(self._path(signature, result.target_context))
        finally:
            partial.unlink(missing_ok=True)
        for path in self._folder.glob(f"{self._name}.*.nbc"):
            if self._code not in path.name:
                path.unlink()

    def _path(self, signature: Any, context: Any) -> Path:
        processor = context.codegen().magic_tuple()
        build = _digest(signature, processor, numba.__version__, sys.implementation.cache_tag)
        return self._folder / f"{self._name}.{self._code}.{build}.nbc"


@cache
def _code(module: ModuleType) -> str:
    """A digest of a module, of those that it takes kernels from, and of how we compile."""
    used = {inspect.getmodule(each.py_func) for each in vars(module).values() if is_jitted(each)}
    files = Path(inspect.getfile(module)), Path(__file__), Path(__file__).with_name("compile.py")
    return _digest(*map(Path.read_bytes, files), *sorted(map(_code, used - {module})))


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
