"""What every job shares: a log, a trace of the files that it uses, and whole outputs or none."""

import atexit
import gc
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from plcoherency._internal import registry
from plcstudy.runtime.trace import Trace


def start_job(log_path: str) -> None:
    # Collecting garbage among the imports, and at exit, would add a fifth to a short job.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    sys.stderr = Path(log_path).open("w", encoding="utf-8", buffering=1)  # noqa: SIM115
    trace, path = Trace(), trace_path(log_path).absolute()
    path.unlink(missing_ok=True)
    atexit.register(lambda: write_text(path, json.dumps(trace.used())))
    registry.use_folder(Path.cwd())


def trace_path(log_path: str) -> Path:
    return Path(f"{log_path}.used")


@contextmanager
def atomic(path: str | Path, mode: str = "w") -> Iterator[IO[Any]]:
    """Open a file that takes its name only once it is complete."""
    partial = Path(f"{path}.partial")
    text: dict[str, Any] = {} if "b" in mode else {"encoding": "utf-8", "newline": ""}
    try:
        with partial.open(mode, **text) as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_text(path: str | Path, text: str) -> None:
    with atomic(path) as file:
        file.write(text)


def indices(chunk: str) -> range:
    """The replications of a chunk named `first-last`."""
    first, last = map(int, chunk.split("-"))
    return range(first, last + 1)
