"""Time `plcoherency estimate` on large files, beside pandas. Linux only."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import plcoherency as plc

ROOT = Path(__file__).parents[1]
ROUNDS = 3
QUICK = ["--method", "dmca", "--no-surrogates"]
TWO_ROWS = [*QUICK, "--columns", "s0", "s100"]
PANDAS = "import sys, pandas; pandas.read_csv(sys.argv[1], parse_dates=['time'])"
# wait4 would report the peak that this process hands down.
REPORT_PEAK = """
import atexit, re, sys
peak = lambda: re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
atexit.register(lambda: print(peak(), file=sys.stderr))
"""
COMMAND = "from plcoherency_cli.main import main; sys.exit(main(['estimate', *sys.argv[1:]]))"


def dated_file(folder: Path, rows: int) -> str:
    times = pd.date_range("2001", periods=rows, freq="min", name="time")
    pair = pd.DataFrame(np.transpose(plc.mixed_arfima(rows, rng=1)), times, ["x", "y"])
    pair.to_csv(folder / f"{rows}.csv", float_format="%.6f")
    return str(folder / f"{rows}.csv")


def wide_file(folder: Path, columns: int) -> str:
    """A row for each of 200 series, with the days across."""
    days = pd.date_range("1990", periods=columns).strftime("%Y-%m-%d")
    rows = np.vstack(plc.mixed_arfima(columns, replications=100, rng=1))
    table = pd.DataFrame(rows, [f"s{row}" for row in range(len(rows))], days)
    table.to_csv(folder / f"wide{columns}.csv", float_format="%.6f")
    return str(folder / f"wide{columns}.csv")


def cost(program: str, *arguments: str) -> tuple[float, float]:
    """The seconds and the peak megabytes of a process."""
    command = [sys.executable, "-c", REPORT_PEAK + program, *arguments]
    env = os.environ | {"PYTHONPATH": os.pathsep.join(str(ROOT / p) for p in ("src", "cli"))}
    start = time.perf_counter()
    done = subprocess.run(command, env=env, capture_output=True, check=True)
    return time.perf_counter() - start, int(done.stderr.split()[-1]) / 1000


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small, large, huge = (dated_file(folder, rows) for rows in (10**5, 10**6, 5 * 10**6))
        runs = {
            "pandas, 10^6 rows": [PANDAS, large],
            "dmca, 10^5 rows": [COMMAND, small, *QUICK],
            "dmca, 5 x 10^5 rows": [COMMAND, dated_file(folder, 5 * 10**5), *QUICK],
            "dmca, 10^6 rows": [COMMAND, large, *QUICK],
            "dmca, 5 x 10^6 rows": [COMMAND, huge, *QUICK],
            "all, 10^5 rows": [COMMAND, small],
            "dmca, 1,000 columns": [COMMAND, wide_file(folder, 1000), *TWO_ROWS],
            "dmca, 10,000 columns": [COMMAND, wide_file(folder, 10_000), *TWO_ROWS],
        }
        # In turns, so that a busy moment hits all alike. The first round compiles.
        rounds = [[cost(*words) for words in runs.values()] for _ in range(1 + ROUNDS)]
    best = np.min(rounds[1:], axis=0)
    for label, (seconds, megabytes) in zip(runs, best, strict=True):
        print(f"    {label}: {seconds:.2f} s, {megabytes:,.0f} MB", file=sys.stderr)
    pandas, tenth, half, million, five, _, narrow, wide = best
    print(f"a million dated rows, over pandas: time {million[0] / pandas[0]:.1f}", end=", ")
    print(f"memory {million[1] / pandas[1]:.1f}")
    print(f"ten times the rows: time {million[0] / tenth[0]:.1f} and {five[0] / half[0]:.1f}")
    print(f"ten times the columns: time {wide[0] / narrow[0]:.1f}", end=", ")
    print(f"memory {wide[1] / narrow[1]:.1f}")


if __name__ == "__main__":
    main()
