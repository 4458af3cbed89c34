"""Let a job's methods share a fit: `whittle` checks its result with that of `wavelet`."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from plcoherency._core.pair import Pair

Result = TypeVar("Result")
# A fit takes about 5 kB, so these stay small beside a job's series.
MOST_KEPT = 10_000
_KEPT: ContextVar[dict[Any, Any] | None] = ContextVar("kept", default=None)


@contextmanager
def sharing_fits() -> Iterator[None]:
    """Within this, `shared` fits each pair once. Outside it, nothing is kept."""
    token = _KEPT.set({})
    try:
        yield
    finally:
        _KEPT.reset(token)


def shared(method: str, pair: Pair, row: int, fit: Callable[[], Result]) -> Result:
    """The result of `fit()`, which may depend on nothing but the method and that row's series."""
    if (kept := _KEPT.get()) is None:
        return fit()
    x, y = (hashlib.sha256(side.values[row].tobytes()).digest() for side in (pair.x, pair.y))
    key = method, x, y, pair.x.unit[row], pair.y.unit[row]
    result: Result = kept[key] if key in kept else fit()
    if len(kept) < MOST_KEPT:
        kept[key] = result
    return result
