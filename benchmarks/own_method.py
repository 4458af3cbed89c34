"""Time `snakemake replicate` beside the first release, and then an edit to a method of one's own.

Both commits run from nothing in scratch copies, so commit your changes first.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

from yardstick import FIRST_RELEASE, unpack

METHOD = """
import numpy as np
import plcoherency as plc

@plc.estimator
def mine(x, y, block=16):
    sums = [v[: len(v) // block * block].reshape(-1, block).sum(axis=1) for v in (x, y)]
    return np.log(abs((sums[0] @ sums[1]) / (x @ y))) / ({} * np.log(block))
"""


def seconds(checkout: Path, *arguments: str | Path) -> float:
    command = [sys.executable, "-m", "snakemake", *map(str, arguments)]
    env = os.environ | {"PYTHONPATH": os.pathsep.join(str(checkout / p) for p in ("src", "cli"))}
    start = time.perf_counter()
    subprocess.run(command, cwd=checkout, env=env, capture_output=True, check=True)
    return time.perf_counter() - start


def edit_to_table(checkout: Path, folder: Path) -> float:
    """With a table of the paper's size: 3 correlations, 3 lengths and 3 settings."""
    config = yaml.safe_load((checkout / "config/config.yaml").read_bytes())
    methods = [{"method": "mine", "vary": {"block": [4, 8, 16]}}]
    study = config["studies"]["dmca"] | {"methods": methods, "layout": "paper"}
    own = {key: config[key] for key in ("seed", "replications")} | {"studies": {"mine": study}}
    for name in ("config", "methods"):
        (folder / name).mkdir(parents=True)
    (folder / "config/config.yaml").write_text(yaml.safe_dump(own))

    def state() -> tuple[list[int], bytes]:
        written = [path.stat().st_mtime_ns for path in sorted(folder.glob("results/**/*.npy"))]
        return written, (folder / "tables/mine.csv").read_bytes()

    states = []
    for factor in (2, 3):
        (folder / "methods/mine.py").write_text(METHOD.format(factor))
        taken = seconds(checkout, "--directory", folder, "mine")
        states.append(state())
    if states[0][0] != states[1][0] or states[0][1] == states[1][1]:
        sys.exit("the edit drew the series again, or did not reach the table")
    return taken


def main() -> None:
    times: dict[str, list[float]] = {FIRST_RELEASE: [], "HEAD": []}
    edits = []
    for _ in range(2):  # in turns, so that a busy moment hits both alike
        for commit, taken in times.items():
            with tempfile.TemporaryDirectory() as name:
                checkout = unpack(commit, Path(name, "checkout"))
                taken.append(seconds(checkout, "replicate"))
                if commit == "HEAD":
                    edits.append(edit_to_table(checkout, Path(name, "study")))
    before, now, edit = *map(min, times.values()), min(edits)
    print(f"replicate: {now:.0f} s, {now / before:.2f} of the first release's {before:.0f} s")
    print(f"from an edit to the new table and figure: {edit:.1f} s, {edit / now:.2f} of that")


if __name__ == "__main__":
    main()
