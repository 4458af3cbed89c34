"""The environment that jobs inherit, and the caches that they must not trust."""

import atexit
import gc
import os
import shlex
import shutil
import sys
import time
from contextlib import suppress
from functools import cache
from importlib.util import cache_from_source, source_from_cache
from pathlib import Path
from typing import Any

from plcstudy.runtime.places import (
    IN_CHECKOUT,
    PACKAGES,
    ROOT,
    is_third_party,
    our_name,
    our_sources,
)
from plcstudy.runtime.states import name_of, state

_DIGESTS_AT_START = "PLCSTUDY_DIGESTS_AT_START"
LONG_AGO = 315_705_600  # 3 January 1980: a ZIP archive holds no date before that year


def start_run() -> None:
    """Call this before the rest of our code is imported."""
    sources = our_sources()
    os.environ[_DIGESTS_AT_START] = " ".join(sorted(map(_short_digest, sources)))
    distrust_compiled_code()
    _drop_old_bytecode(sources)
    atexit.register(gc.freeze)  # collecting Snakemake's objects at exit would add 0.4 s
    if IN_CHECKOUT:  # jobs use this checkout's code, whatever is installed
        prepend("PYTHONPATH", *(folder.parent for folder in PACKAGES.values()))
    _backdate_scripts()
    # Snakemake puts the interpreter's path into shell commands without quotes.
    if shlex.quote(sys.executable) != sys.executable:
        prepend("PATH", Path(sys.executable).parent)
        sys.executable = Path(sys.executable).name
    # Have glibc reuse freed memory. Asking the system anew doubles the time to draw long series.
    # The threshold is the highest that it allows, and just covers a draw of a million points.
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(2**25))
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
        if importing and (source := source_of(path)) and _may_be_old(Path(path), source):
            raise OSError("older than its source")

    sys.addaudithook(audit)


def source_of(bytecode: str) -> Path | None:
    """The file that Python compiled into this one. A module may come without it."""
    with suppress(ValueError):
        if (source := Path(source_from_cache(bytecode))).exists():
            return source
    return None


def _may_be_old(bytecode: Path, source: Path) -> bool:
    """Python itself misses an edit that keeps a file's size and time."""
    return source.stat().st_ctime_ns >= bytecode.stat().st_ctime_ns


def _drop_old_bytecode(sources: list[Path]) -> None:
    """A job imports our code before it can call `distrust_compiled_code`."""
    for source in sources:
        with suppress(OSError):
            if _may_be_old(bytecode := Path(cache_from_source(str(source))), source):
                bytecode.unlink()


def _backdate_scripts() -> None:
    """Snakemake reruns a job whose script is newer than its output, as all are after an install.

    The receipts watch the scripts' content instead. In a checkout, only future dates are moved.
    """
    for script in (ROOT / "workflow/scripts").rglob("*.py"):
        with suppress(OSError):  # a read-only install recomputes once
            if modified(script) > (time.time() if IN_CHECKOUT else LONG_AGO):
                set_time(script, LONG_AGO)


def modified(path: str | Path) -> float:
    with suppress(OSError):
        return Path(path).stat().st_mtime
    return 0


def set_time(path: Path, seconds: float) -> None:
    try:
        os.utime(path, (seconds, seconds))
    except PermissionError:  # only its owner may, so put a copy of our own in its place
        Path(shutil.copy(path, f"{path}.partial")).replace(path)
        os.utime(path, (seconds, seconds))


def bring_into_the_past(path: str, seconds: float) -> None:
    """Move the date of a user's file, and of a link to it. Unlike `set_time`, replace nothing."""
    for follow in (True, False):
        with suppress(OSError):  # if it is not ours to change, Snakemake names it and its date
            if os.stat(path, follow_symlinks=follow).st_mtime > time.time():  # noqa: PTH116
                os.utime(path, (seconds, seconds), follow_symlinks=follow)


def is_edited_since_start(path: str) -> bool:
    """Whether this is code of ours with content that none had when the run started."""
    digests = os.getenv(_DIGESTS_AT_START)
    return bool(digests and our_name(path) and _short_digest(path) not in digests)


def _short_digest(path: str | Path) -> str:
    return str(state(name_of(path)))[:8]


def prepend(variable: str, *folders: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [*map(str, folders), os.getenv(variable)]))
