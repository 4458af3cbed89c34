"""Numba compilation with a disk cache that is optional and safe to share."""

from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from filelock import BaseFileLock, FileLock

Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def compiled(function: Kernel) -> Kernel:
    """Compile a kernel with its arithmetic in the order written.

    A kernel may call only kernels of its own file: numba's cache misses edits elsewhere.
    """
    return _jit(function)


def vectorised(function: Kernel) -> Kernel:
    """Compile a plain reduction, whose terms may be added in any order (SIMD)."""
    return _jit(function, fastmath={"reassoc", "contract", "nsz"})


def inlined(function: Kernel) -> Kernel:
    """Paste a small helper into the kernels that call it."""
    return cast(Kernel, numba.njit(inline="always", error_model="numpy")(function))


@cache
def _lock(path: Path) -> BaseFileLock:
    return FileLock(path)


def _jit(function: Kernel, **options: Any) -> Kernel:
    try:
        kernel = numba.njit(cache=True, error_model="numpy", **options)(function)
    except RuntimeError:  # no writable cache folder anywhere
        return cast(Kernel, numba.njit(error_model="numpy", **options)(function))
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return function

    # Numba numbers its cache files without a lock, so two processes that compile
    # different signatures at once could each load the other's code.
    load_or_compile = kernel.compile
    lock_path = Path(kernel.stats.cache_path) / f"{function.__module__}.lock"

    def compile_in_turn(signature: Any) -> Any:
        with ExitStack() as stack:
            with suppress(OSError, NotImplementedError):  # a file system without locks
                stack.enter_context(_lock(lock_path))
            return load_or_compile(signature)

    kernel.compile = compile_in_turn
    return cast(Kernel, kernel)
