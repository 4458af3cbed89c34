"""Run Snakemake from nothing in a scratch copy; report its cost, and whether the tables match.

All arguments go to Snakemake:  python benchmarks/workflow_run.py replicate --cores 2
With none, it runs everything, and records the time in paper/timing.json for the article to quote.
"""

import filecmp
import json
import os
import platform
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).parents[1]
SOURCES = ["Snakefile", "environment.yml", "config", "profiles", "src", "cli", "workflow", "paper"]


def disk_use(folder: Path) -> int:
    total = 0
    for path in folder.rglob("*.*"):
        with suppress(FileNotFoundError):  # a temporary file, just removed
            total += path.stat().st_size
    return total


def copy_sources(folder: Path) -> None:
    """Without compiled kernels, so that the run pays for those too."""
    for name in SOURCES:
        if (ROOT / name).is_dir():
            skip = shutil.ignore_patterns("__pycache__", "paper.pdf")
            shutil.copytree(ROOT / name, folder / name, ignore=skip)
        else:
            shutil.copy(ROOT / name, folder)


def record(seconds: float) -> None:
    processor = platform.machine()
    with suppress(OSError):
        names = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
        processor = names[0] if names else processor
    machine = {"cores": os.cpu_count(), "processor": processor, "system": platform.system()}
    timing = {"seconds": round(seconds), **machine}
    (ROOT / "paper/timing.json").write_text(json.dumps(timing) + "\n")


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        copy_sources(folder)
        command = [sys.executable, "-m", "snakemake", *sys.argv[1:]]
        start, peak_disk = time.perf_counter(), 0
        log = folder / "snakemake.log"
        with (
            log.open("w") as output,
            subprocess.Popen(command, cwd=folder, stdout=output, stderr=output) as run,
        ):
            while run.poll() is None:
                with suppress(FileNotFoundError):
                    peak_disk = max(peak_disk, disk_use(folder / "results"))
                time.sleep(0.5)
        seconds = time.perf_counter() - start
        if run.returncode:
            for path in [*sorted(folder.glob(".snakemake/slurm_logs/**/*.log"))[:1], log]:
                print(*path.read_text().splitlines()[-30:], sep="\n", file=sys.stderr)
            return run.returncode
        made = [path.relative_to(folder) for path in (folder / "tables").rglob("*.*")]
        here = [str(path) for path in made if (ROOT / path).exists()]
        same, different, _ = filecmp.cmpfiles(folder, ROOT, here, shallow=False)
    if not sys.argv[1:]:
        record(seconds)
    kilobyte = 1024 if sys.platform == "darwin" else 1
    memory = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / kilobyte / 1000
    print(f"{seconds:.0f} s; largest process {memory:,.0f} MB; peak disk {peak_disk / 1e6:,.0f} MB")
    print(f"{len(same)} of {len(here)} table files are identical to this checkout's")
    if different:
        print("Different:", *sorted(different))
    return int(bool(different) or not same)


if __name__ == "__main__":
    sys.exit(main())
