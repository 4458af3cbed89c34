"""The environment that jobs inherit, and the caches that they must not trust."""

import atexit
import gc
import os
import shlex
import sys
import time
from contextlib import suppress
from functools import cache
from importlib.util import cache_from_source, source_from_cache
from pathlib import Path
from typing import Any

from plcstudy.runtime.places import IN_CHECKOUT, PACKAGES, ROOT, is_third_party

_STARTED = "PLCSTUDY_RUN_STARTED"
_LONG_AGO = 1


def start_run() -> None:
    """Call this before the rest of our code is imported."""
    os.environ[_STARTED] = str(time.time_ns())
    distrust_compiled_code()
    _drop_old_bytecode()
    atexit.register(gc.freeze)  # collecting Snakemake's objects at exit would add 0.4 s
    if IN_CHECKOUT:  # jobs use this checkout's code, whatever is installed
        prepend("PYTHONPATH", *(folder.parent for folder in PACKAGES.values()))
    else:
        _backdate_scripts()
    # Snakemake puts the interpreter's path into shell commands without quotes.
    if shlex.quote(sys.executable) != sys.executable:
        prepend("PATH", Path(sys.executable).parent)
        sys.executable = Path(sys.executable).name
    # Otherwise glibc returns each long series' memory to the system: half a simulation's cost.
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(32 * 10**6))
    os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(200 * 10**6))


def use_code_beside(scripts: Path) -> None:
    """Start a job again with its checkout's code, if it found another of ours that is installed.

    That can happen under --sdm conda, where Snakemake drops PYTHONPATH.
    """
    top = next((up for up in scripts.resolve().parents if (up / "Snakefile").is_file()), ROOT)
    folders = [top / Path(name).parent for name in PACKAGES]
    tried = os.getenv("PYTHONPATH", "").startswith(str(folders[0]))
    if top != ROOT.resolve() and folders[0].is_dir() and not tried:
        prepend("PYTHONPATH", *folders)
        os.execv(sys.executable, [sys.executable, *sys.argv])


@cache
def distrust_compiled_code() -> None:
    """Have Python and numba compile again where their caches could hold the code before an edit."""

    def audit(event: str, arguments: tuple[Any, ...]) -> None:
        if event != "open" or is_third_party(path := str(arguments[0])):
            return
        if path.endswith(".nbi"):  # numba misses an edit to a helper in another file
            raise FileNotFoundError(path)
        importing = path.endswith(".pyc") and sys._getframe(1).f_code.co_name == "get_data"
        if importing and _may_be_old(Path(path), Path(source_from_cache(path))):
            raise OSError("older than its source")

    sys.addaudithook(audit)


def _may_be_old(bytecode: Path, source: Path) -> bool:
    """Python itself misses an edit that keeps a file's size and time."""
    return source.stat().st_ctime_ns >= bytecode.stat().st_ctime_ns


def _drop_old_bytecode() -> None:
    """A job imports our code before it can call `distrust_compiled_code`."""
    for source in (path for folder in PACKAGES.values() for path in folder.rglob("*.py")):
        with suppress(OSError):
            if _may_be_old(bytecode := Path(cache_from_source(str(source))), source):
                bytecode.unlink()


def _backdate_scripts() -> None:
    """Snakemake reruns a job whose script is newer than its output, as all are after an install.

    The receipts watch the scripts' content instead.
    """
    for script in (ROOT / "workflow/scripts").rglob("*.py"):
        with suppress(OSError):  # a read-only install recomputes once
            if script.stat().st_mtime != _LONG_AGO:
                os.utime(script, (_LONG_AGO, _LONG_AGO))


def changed_during_run(path: str) -> bool:
    with suppress(OSError):
        now, found = time.time_ns(), Path(path).stat()
        started = int(os.getenv(_STARTED, now))
        return started <= found.st_ctime_ns <= now and found.st_mtime != _LONG_AGO
    return False


def prepend(variable: str, *folders: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [*map(str, folders), os.getenv(variable)]))
