"""What every job shares: a log, a receipt, and whole outputs or none."""

import atexit
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from plcoherency._internal import registry
from plcstudy.runtime import receipts
from plcstudy.runtime.environment import distrust_compiled_code, use_code_beside
from plcstudy.runtime.states import name_of, state
from plcstudy.runtime.trace import EDITED, Trace

REFUSED = "Error: "
# This environment variable is set if Snakemake will not show the log of a job that fails.
LOGS_ARE_HIDDEN = "PLCSTUDY_LOGS_ARE_HIDDEN"
# The files that this job has completed. That an output exists is no proof: it may be an old one.
_WRITTEN: set[str] = set()


def start_job(snakemake: Any) -> Trace:
    use_code_beside(Path(snakemake.scriptdir))
    distrust_compiled_code()
    # Collecting garbage among the imports, and at exit, would add a fifth to a short job.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    sys.stderr = Path(snakemake.log[0]).open("w", encoding="utf-8", buffering=1)  # noqa: SIM115
    if os.getenv(LOGS_ARE_HIDDEN):
        atexit.register(_show_log_if_failed, Path(snakemake.log[0]), list(snakemake.output))
    if (stamp := Path(snakemake.input.stamp).read_text(encoding="utf-8")).startswith(REFUSED):
        sys.exit(stamp)
    paths = [path for path in snakemake.input if path != snakemake.input.stamp]
    job = receipts.Job(dict(snakemake.params.items()), paths, list(snakemake.output))
    inputs = {name_of(path): receipts.as_made(path) or state(path) for path in paths}
    registry.use_folder(Path.cwd())
    atexit.register(_end_job, snakemake.rule, job, inputs, trace := Trace())
    return trace


def _are_written(outputs: list[str]) -> bool:
    return _WRITTEN.issuperset(map(os.path.normpath, outputs))


def _show_log_if_failed(log: Path, outputs: list[str]) -> None:
    if not _are_written(outputs):
        print(f"A job failed. From {log}:\n{log.read_text(encoding='utf-8')}", file=sys.__stderr__)


def _end_job(rule: str, job: receipts.Job, inputs: dict[str, str | None], trace: Trace) -> None:
    trace.paused = True
    if _are_written(job.outputs):
        used = {name: was for name, was in trace.used().items() if name not in inputs}
        code = {
            name: was if state(name, trace.environment) == was else EDITED
            for name, was in used.items()
        }
        folder = str(Path.cwd()) if trace.used_absolute_paths() else None
        more = {"environment": trace.environment, "folder": folder, "named": trace.named()}
        receipts.write(job, inputs, code, rule=rule, **more)


def as_found(cells: list[dict[str, Any]], kind: str, inputs: list[str]) -> list[dict[str, Any]]:
    """The cells with their files where the job finds them: storage plugins put a folder first."""
    folder = inputs[0].removesuffix(min(path for cell in cells for path in cell[kind]))
    return [cell | {kind: [folder + path for path in cell[kind]]} for cell in cells]


@contextmanager
def atomic(path: str | Path, mode: str = "w") -> Iterator[IO[Any]]:
    """Open a file that takes its name only once it is complete."""
    partial = Path(f"{path}.partial")
    text: dict[str, Any] = {} if "b" in mode else {"encoding": "utf-8", "newline": ""}
    try:
        with partial.open(mode, **text) as file:
            yield file
        partial.replace(path)
        _WRITTEN.add(os.path.normpath(path))
    finally:
        partial.unlink(missing_ok=True)


def write_text(path: str | Path, text: str) -> None:
    with atomic(path) as file:
        file.write(text)


def indices(chunk: str) -> range:
    """The replications of a chunk named `first-last`."""
    first, last = map(int, chunk.split("-"))
    return range(first, last + 1)
