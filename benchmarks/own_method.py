"""Time a run with nothing to do, and one after an edit to a method, in a scratch copy.

Then time a slow method with jobs of its own: on one core and on two, and with more replications.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

from workflow_run import copy_sources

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


def timed(checkout: Path, *arguments: str | Path) -> float:
    command = [sys.executable, "-m", "snakemake", *map(str, arguments)]
    env = os.environ | {"PYTHONPATH": os.pathsep.join(str(checkout / p) for p in ("src", "cli"))}
    start = time.perf_counter()
    done = subprocess.run(command, cwd=checkout, env=env, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return time.perf_counter() - start


def edit(checkout: Path, folder: Path, config: list[str]) -> float:
    """With a table of the paper's size: 3 correlations, 3 lengths and 3 settings."""
    ours = yaml.safe_load((checkout / "config/config.yaml").read_bytes())
    methods = [{"method": "mine", "vary": {"block": [4, 8, 16]}}]
    study = ours["studies"]["dmca"] | {"methods": methods, "layout": "paper"}
    own = {key: ours[key] for key in ("seed", "replications")} | {"studies": {"mine": study}}
    for name in ("config", "methods"):
        (folder / name).mkdir(parents=True)
    (folder / "config/config.yaml").write_text(yaml.safe_dump(own))

    def run(factor: int) -> tuple[float, list[int], bytes]:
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
        return timed(checkout, "--directory", folder, "--cores", str(cores))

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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=2, help="the fastest counts")
    parser.add_argument("--replications", type=int, help="fewer than the paper's, for a quick look")
    arguments = parser.parse_args()
    config = (
        ["--config", f"replications={arguments.replications}"] if arguments.replications else []
    )
    with tempfile.TemporaryDirectory() as name:
        (checkout := Path(name, "code")).mkdir()
        copy_sources(checkout)
        timed(checkout, "replicate", *config)
        rounds = range(arguments.rounds)
        nothing = min(timed(checkout, "replicate", *config) for _ in rounds)
        edited = min(edit(checkout, Path(name, f"edit-{index}"), config) for index in rounds)
        print(f"Nothing to do: {nothing:.1f} s. From an edit to its table: {edited:.1f} s")
        slow_method(checkout, Path(name))


if __name__ == "__main__":
    main()
