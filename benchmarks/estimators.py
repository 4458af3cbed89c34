"""Time the estimators beside their peers in one run, on one thread, and print the ratios.

The peers are the `benchmark` extra. Their run at T = 100,000 takes minutes; --quick skips it.
"""

import argparse
import json
import os
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

for _library in ("OMP", "OPENBLAS", "MKL", "NUMBA"):  # must precede the imports
    os.environ[f"{_library}_NUM_THREADS"] = "1"

import fathon  # noqa: E402
import numpy as np  # noqa: E402
import pandas as pd  # noqa: E402
import zebende  # noqa: E402
from StatTools.analysis.dpcca import dpcca  # noqa: E402

import plcoherency as plc  # noqa: E402

AGREEMENT = 1e-9
# What was measured, its value, ">=" or "<=", and the target.
Row = tuple[str, float, str, float]

# Linux only: getrusage would report the peak that this process hands down.
MEMORY_PROBE = """
import re, sys, warnings, numpy as np, plcoherency as plc
warnings.simplefilter("ignore")
memory = lambda key: int(re.search(key + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
def work(length):
    if sys.argv[1] == "mixed_arfima":
        return plc.mixed_arfima(length, rng=1)
    return getattr(plc, sys.argv[1])(*np.random.default_rng(1).standard_normal((2, length)))
work(1000)
before = memory("VmRSS")
work(int(sys.argv[2]))
print(memory("VmHWM") - before)
"""

# The peak beyond the result and one copy of the input, which must grow with the request.
MANY_PROBE = """
import json, sys, time, tracemalloc, warnings, numpy as np, pandas as pd, plcoherency as plc
warnings.simplefilter("ignore")
size, rng = int(sys.argv[2]), np.random.default_rng(1)
shape = (size, 5000) if sys.argv[1] == "pairwise" else (2, 100_000)
data = rng.standard_normal(shape) + rng.standard_normal(shape[1])
frame = pd.DataFrame(data.T)
plc.pairwise(frame.iloc[:, :2], "dmca")
work = {
    "pairwise": lambda: plc.pairwise(frame, "dmca"),
    "rolling": lambda: plc.rolling(*data, 1000, size, "dmca"),
}[sys.argv[1]]
start = time.perf_counter()
work()
seconds = time.perf_counter() - start
tracemalloc.start()
table = work()
kept, peak = tracemalloc.get_traced_memory()
working = (peak - kept - data.nbytes) / 1e6
print(json.dumps({"rows": len(table), "seconds": seconds, "working": working}))
"""


def best_times(*calls: Callable[[], Any], seconds: float = 2.0) -> list[float]:
    """Each call's least time. They take turns, so that a busy moment hits all alike."""
    for call in calls:
        call()
    best, rounds, end = [np.inf] * len(calls), 0, time.perf_counter() + seconds
    while rounds < 3 or time.perf_counter() < end:
        rounds += 1
        for index, call in enumerate(calls):
            start = time.perf_counter()
            call()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def speedup(ours: Callable[[], Any], peers: dict[str, Callable[[], Any]], repeats: int) -> float:
    """Our lead over the fastest peer, once each is seen to give our rho."""
    (our_time,), times = best_times(ours), []
    for name, peer in peers.items():
        for _ in range(repeats):
            start = time.perf_counter()
            rho = peer()
            times.append(time.perf_counter() - start)
        gap = np.abs(rho - ours().rho).max()
        note(f"{name} {min(times[-repeats:]):.3g} s, ours {our_time:.3g} s, rho within {gap:.0e}")
        if not gap < AGREEMENT:
            sys.exit(f"{name} and plcoherency disagree")
    return min(times) / our_time


def note(text: str) -> None:
    print(f"    {text}", file=sys.stderr)


def against_peers(quick: bool) -> Iterator[Row]:
    for length, target, repeats in [(5000, 300, 5), (100_000, 5000, 1)][: 1 if quick else 2]:
        pair = np.array(plc.mixed_arfima(length, rng=1))
        profiles = (pair - pair.mean(axis=1, keepdims=True)).cumsum(axis=1)
        scales = np.arange(10, length // 5 + 1, 10)
        peers: dict[str, Callable[[], Any]] = {
            "fathon": partial(_fathon, profiles, scales),
            "FluctuationAnalysisTools": partial(_stat_tools, pair, scales),
        }
        lead = speedup(partial(plc.dcca, *pair), peers, repeats)
        yield f"dcca, T = {length:,}: speed over the faster peer", lead, ">=", target

    pair = np.array(plc.mixed_arfima(5000, rng=1))
    profiles = (pair - pair.mean(axis=1, keepdims=True)).cumsum(axis=1)
    scales = np.arange(10, 1001, 10)
    peers = {"zebende": partial(_zebende, profiles, scales)}
    lead = speedup(partial(plc.dcca, *pair, overlap=True), peers, 3)
    yield "overlapping dcca, T = 5,000: speed over zebende", lead, ">=", 1000


def many_series() -> Iterator[Row]:
    series = np.vstack(plc.mixed_arfima(5000, replications=15, rng=1))
    frame, scales = pd.DataFrame(series.T), np.unique(np.geomspace(8, 1000, 20).astype(int))
    profiles = (series - series.mean(axis=1, keepdims=True)).cumsum(axis=1)
    first, second = np.triu_indices(30, 1)
    options: dict[str, Any] = {"scales": scales, "overlap": True}
    start = time.perf_counter()
    expected = _zebende(profiles, scales, every_pair=True)
    peer = time.perf_counter() - start
    matrices = plc.rho_matrix(frame, "dcca", **options).to_numpy().reshape(-1, 30, 30)
    gap = np.abs(matrices[:, first, second] - expected).max()
    if not gap < AGREEMENT:
        sys.exit("zebende and rho_matrix disagree")
    table, matrix, by_hand = best_times(
        partial(plc.pairwise, frame, "dcca", **options),
        partial(plc.rho_matrix, frame, "dcca", **options),
        lambda: plc.dcca(series[first], series[second], **options),
    )
    note(f"zebende {peer:.3g} s, pairwise {table:.3g} s, rho within {gap:.0e}")
    yield "pairwise, 30 series, overlapping dcca: speed over zebende", peer / table, ">=", 100
    yield "rho_matrix, the same: speed over zebende", peer / matrix, ">=", 100
    yield "pairwise, the same: time over one batch made by hand", table / by_hand, "<=", 1.15

    for call, sizes in (("pairwise", (50, 500)), ("rolling", (100, 1))):
        command = [sys.executable, "-c", MANY_PROBE, call]
        few, many = (json.loads(subprocess.check_output([*command, str(n)])) for n in sizes)
        for found in (few, many):
            note(
                "{call}: {rows:,} rows, {seconds:.3g} s, {working:,.0f} MB".format(
                    call=call, **found
                )
            )
        growth = many["working"] / few["working"]
        yield f"{call}, 100 times the rows: working memory", growth, "<=", 2


def _fathon(profiles: Any, scales: Any) -> Any:
    return fathon.DCCA(*profiles).computeRho(scales)[1]


def _zebende(profiles: Any, scales: Any, every_pair: bool = False) -> Any:
    """With the log that its compiled code prints thrown away."""
    saved = os.dup(2)
    with Path(os.devnull).open("w") as nowhere:
        os.dup2(nowhere.fileno(), 2)
        try:
            return zebende.p_dcca(profiles, scales - 1)[2][:, slice(None) if every_pair else 0]
        finally:
            os.dup2(saved, 2)
            os.close(saved)


def _stat_tools(pair: Any, scales: Any) -> Any:
    return dpcca(pair, pd=1, step=1, s=scales.tolist())[1][:, 0, 1]


def against_numpy() -> Iterator[Row]:
    length, batch = 100_000, 20
    x, y = plc.mixed_arfima(length, rng=1)
    for method, target in ((plc.dcca, 8), (plc.dmca, 5), (plc.hxa, 3)):
        ours, cumsum = best_times(partial(method, x, y), lambda: (np.cumsum(x), np.cumsum(y)))
        note(f"{method.__name__} {ours:.3g} s, cumsum {cumsum:.3g} s")
        yield f"{method.__name__}, T = 100,000: time over np.cumsum", ours / cumsum, "<=", target

    # A delay and unequal filters make wavelet try every alignment.
    unlike = plc.disturbed_arfima(length, ar=(0.8, -0.4), delay=3, rng=1)
    for name, pair in (("wavelet", (x, y)), ("wavelet with a delay", unlike)):
        ours, ffts = best_times(
            partial(plc.wavelet, *pair), lambda: (np.fft.rfft(x), np.fft.rfft(y))
        )
        note(f"{name} {ours:.3g} s, two FFTs {ffts:.3g} s")
        yield f"{name}, T = 100,000: time over two forward FFTs", ours / ffts, "<=", 12

    small, large = best_times(
        *(partial(plc.dcca, x, y, range(s, s + 100), overlap=True) for s in (100, 10_000))
    )
    yield "overlapping dcca: time at s = 10,000 over s = 100", large / small, "<=", 1.5

    rng = np.random.default_rng(1)
    ours, normals = best_times(
        partial(plc.mixed_arfima, length, replications=batch, rng=rng),
        lambda: [rng.standard_normal(4 * length).size for _ in range(batch)],
    )
    yield "mixed_arfima, T = 100,000: time over 4T normals", ours / normals, "<=", 3


def whittle_time() -> Iterator[Row]:
    xs, ys = plc.mixed_arfima(5000, replications=100, rng=1)

    def fit_singly(short_run: bool) -> None:
        for pair in zip(xs, ys, strict=True):
            plc.whittle(*pair, short_run=short_run).confidence_interval()

    for short_run in (False, True):
        (seconds,) = best_times(partial(fit_singly, short_run))
        name = f"whittle(short_run={short_run}), T = 5,000: ms per fit and interval"
        yield name, 1000 * seconds / len(xs), "<=", 10


def growth() -> Iterator[Row]:
    lengths = 10**6, 10**7
    pairs = [plc.mixed_arfima(length, rng=1) for length in lengths]
    for name in ("dcca", "dmca", "hxa", "wavelet", "mixed_arfima"):
        if name == "mixed_arfima":  # one length at a time, since it keeps the last embedding
            short, long = (best_times(partial(plc.mixed_arfima, n, rng=1))[0] for n in lengths)
        else:
            short, long = best_times(*(partial(getattr(plc, name), *pair) for pair in pairs))
        command = [sys.executable, "-c", MEMORY_PROBE, name]
        low, high = (int(subprocess.check_output([*command, str(n)])) for n in lengths)
        note(f"{name} at T = 10^7: {long:.3g} s, {high:,} kB")
        if name != "wavelet":  # its time is that of its FFTs, which outgrow the cache
            yield f"{name}, T from 10^6 to 10^7: time", long / short, "<=", 15
        yield f"{name}, T from 10^6 to 10^7: memory", high / low, "<=", 11


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    warnings.simplefilter("ignore")  # not by our category, which would skip the checks
    groups = (
        against_numpy(),
        whittle_time(),
        growth(),
        against_peers(parser.parse_args().quick),
        many_series(),
    )
    for name, value, sense, target in (row for group in groups for row in group):
        met = value >= target if sense == ">=" else value <= target
        print(f"{name:<66}{value:>10,.1f}  target {sense} {target:<6,}{'met' if met else 'MISSED'}")


if __name__ == "__main__":
    main()
