"""Time three runs beside the last release: `replicate`, nothing to do, and an edited method.

Then time a slow method with jobs of its own: on one core and on two, and with more replications.
Both commits run from nothing in scratch copies, so commit your changes first.
"""

import argparse
import filecmp
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import yaml

from yardstick import LAST_RELEASE, unpack

REPLICATE, NOTHING, EDIT = "replicate from nothing", "nothing to do", "from an edit to its table"
TABLES = [f"tables/{name}.csv" for name in ("dcca", "hxa", "dmca", "convergence")]
METHOD = """
import numpy as np
import plcoherency as plc

@plc.estimator
def mine(x, y, block=16):
    sums = [v[: len(v) // block * block].reshape(-1, block).sum(axis=1) for v in (x, y)]
    return np.log(abs((sums[0] @ sums[1]) / (x @ y))) / ({} * np.log(block))
"""
SLOW_METHOD = """
import time
import plcoherency as plc

@plc.estimator
def slow(x, y):
    end = time.process_time() + 0.1
    while time.process_time() < end:
        pass
    return x[0]
"""


class Seconds(NamedTuple):
    wall: float
    cpu: float


def timed(checkout: Path, *arguments: str | Path) -> Seconds:
    command = [sys.executable, "-m", "snakemake", *map(str, arguments)]
    env = os.environ | {"PYTHONPATH": os.pathsep.join(str(checkout / p) for p in ("src", "cli"))}
    start, cpu = time.perf_counter(), sum(os.times()[:4])
    done = subprocess.run(command, cwd=checkout, env=env, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return Seconds(time.perf_counter() - start, sum(os.times()[:4]) - cpu)


def edit(checkout: Path, folder: Path, config: list[str]) -> Seconds:
    """With a table of the paper's size: 3 correlations, 3 lengths and 3 settings."""
    ours = yaml.safe_load((checkout / "config/config.yaml").read_bytes())
    methods = [{"method": "mine", "vary": {"block": [4, 8, 16]}}]
    study = ours["studies"]["dmca"] | {"methods": methods, "layout": "paper"}
    own = {key: ours[key] for key in ("seed", "replications")} | {"studies": {"mine": study}}
    for name in ("config", "methods"):
        (folder / name).mkdir(parents=True)
    (folder / "config/config.yaml").write_text(yaml.safe_dump(own))

    def run(factor: int) -> tuple[Seconds, list[int], bytes]:
        (folder / "methods/mine.py").write_text(METHOD.format(factor))
        taken = timed(checkout, "--directory", folder, "mine", *config)
        drawn = [path.stat().st_mtime_ns for path in sorted(folder.glob("results/**/*.npy"))]
        return taken, drawn, (folder / "tables/mine.csv").read_bytes()

    _, first_drawn, first_table = run(2)
    taken, drawn, table = run(3)
    if drawn != first_drawn or table == first_table:
        sys.exit("the edit drew the series again, or did not reach the table")
    return taken


def slow_method(checkout: Path, scratch: Path) -> None:
    """With a method that keeps a core busy for 0.1 s a fit."""

    def run(name: str, replications: int, cores: int) -> float:
        folder = scratch / name
        for part in ("config", "methods"):
            (folder / part).mkdir(parents=True, exist_ok=True)
        methods = [{"method": "slow", "replications_per_job": 50}]
        study = {"processes": [{"process": "mixed_arfima"}], "lengths": [500], "methods": methods}
        config = {"seed": 1, "replications": replications, "studies": {"slow": study}}
        (folder / "config/config.yaml").write_text(yaml.safe_dump(config))
        (folder / "methods/slow.py").write_text(SLOW_METHOD)
        return timed(checkout, "--directory", folder, "--cores", str(cores)).wall

    run("warm", 5, 2)  # so that no timed run compiles Python's bytecode
    whole = {}
    for cores in (1, 2):
        run(f"grown-{cores}", 200, cores)
        grown, whole[cores] = run(f"grown-{cores}", 400, cores), run(f"whole-{cores}", 400, cores)
        print(
            f"400 slow fits on {cores} core(s): {whole[cores]:.1f} s from nothing, and "
            f"{grown / whole[cores]:.2f} of that after 200"
        )
    print(f"Two cores are {whole[1] / whole[2]:.2f} times as fast as one")
    if len({path.read_bytes() for path in scratch.glob("*-?/tables/slow.csv")}) != 1:
        sys.exit("the slow method's tables differ")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=2, help="the fastest counts")
    parser.add_argument("--replications", type=int, help="fewer than the paper's, for a quick look")
    arguments = parser.parse_args()
    config = (
        ["--config", f"replications={arguments.replications}"] if arguments.replications else []
    )
    commits = LAST_RELEASE, "HEAD"
    times: dict[tuple[str, str], list[Seconds]] = defaultdict(list)
    different: set[str] = set()
    for _ in range(arguments.rounds):  # in turns, so that a busy moment hits both alike
        with tempfile.TemporaryDirectory() as name:
            checkouts = {commit: unpack(commit, Path(name, commit)) for commit in commits}
            for run in [REPLICATE, *[NOTHING] * 3]:
                for commit, checkout in checkouts.items():
                    times[run, commit].append(timed(checkout, "replicate", *config))
            for commit, checkout in checkouts.items():
                times[EDIT, commit].append(edit(checkout, Path(name, f"{commit}-own"), config))
            old, new = checkouts.values()
            different |= {t for t in TABLES if not filecmp.cmp(old / t, new / t, shallow=False)}
    for run in (REPLICATE, NOTHING, EDIT):
        before, now = (min(times[run, commit]) for commit in commits)
        print(
            f"{run}: {now.wall:.1f} s, {now.wall / before.wall:.2f} of {LAST_RELEASE}'s "
            f"{before.wall:.1f} s; by CPU time, {now.cpu / before.cpu:.2f} of {before.cpu:.1f} s"
        )
    with tempfile.TemporaryDirectory() as name:
        slow_method(unpack("HEAD", Path(name, "code")), Path(name))
    print(f"Tables that differ from {LAST_RELEASE}'s: {', '.join(sorted(different)) or 'none'}")
    return int(bool(different))


if __name__ == "__main__":
    sys.exit(main())
