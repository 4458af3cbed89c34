"""The environment that jobs inherit."""

import atexit
import gc
import os
import shlex
import sys
from pathlib import Path

from plcstudy.jobs.places import IN_CHECKOUT, PACKAGES, ROOT


def start_run() -> None:
    collect_seldom()
    if IN_CHECKOUT:  # jobs use this checkout's code, whatever is installed
        prepend("PYTHONPATH", *(folder.parent for folder in PACKAGES.values()))
    # Snakemake puts the interpreter's path into shell commands without quotes.
    if shlex.quote(sys.executable) != sys.executable:
        prepend("PATH", Path(sys.executable).parent)
        sys.executable = Path(sys.executable).name
    # Have glibc reuse freed memory. Asking the system anew doubles the time to draw long series.
    # The threshold is the highest that it allows, and just covers a draw of a million points.
    os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(2**25))
    os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(200 * 10**6))


def collect_seldom() -> None:
    """Collecting garbage among the imports, and at exit, would add a fifth to a short process."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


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


def prepend(variable: str, *folders: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [*map(str, folders), os.getenv(variable)]))
