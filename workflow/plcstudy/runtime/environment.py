"""The environment that jobs inherit."""

import os
import shlex
import sys
from importlib.util import source_from_cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[3]
PACKAGE_FOLDERS = "PLCSTUDY_PACKAGE_FOLDERS"
_STANDARD_LIBRARY = os.__file__.removesuffix("os.py")


def is_installed(path: str) -> bool:
    return path.startswith(_STANDARD_LIBRARY) or "site-packages" in path or "dist-packages" in path


def distrust_compiled_code() -> None:
    """Have Python and numba compile again where their caches could hold the code before an edit."""

    def audit(event: str, arguments: tuple[Any, ...]) -> None:
        if event != "open" or is_installed(path := str(arguments[0])):
            return
        if path.endswith(".nbi"):  # numba misses an edit to a helper in another file
            raise FileNotFoundError(path)
        # Python misses an edit that keeps a file's size and time.
        if path.endswith(".pyc") and sys._getframe(1).f_code.co_name == "get_data":
            source = Path(source_from_cache(path))
            if source.stat().st_ctime_ns >= Path(path).stat().st_ctime_ns:
                raise OSError("older than its source")

    sys.addaudithook(audit)


def prepare_jobs() -> None:
    """Make the processes started from here use this checkout's code, whatever is installed."""
    _prepend("PYTHONPATH", ROOT / "src", ROOT / "cli", ROOT / "workflow")
    # Snakemake puts the interpreter's path into shell commands without quotes.
    if shlex.quote(sys.executable) != sys.executable:
        _prepend("PATH", Path(sys.executable).parent)
        sys.executable = Path(sys.executable).name
    # Otherwise glibc returns each long series' memory to the system: half a simulation's cost.
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(32 * 10**6))
    os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(200 * 10**6))


def _prepend(variable: str, *folders: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [*map(str, folders), os.getenv(variable)]))
