"""A user's program, written against what format 2 added. It prints what it finds.

The wavelet's numbers may be corrected, so of those it keeps only the shapes and the verdict.
"""

import contextlib
import inspect
import io
import json
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from plcoherency.__main__ import main

import plcoherency as plc

FUNCTIONS = "estimator flat_coherency hxa open_study pairwise rho_matrix rolling wavelet"
CLASSES = "ApeFit OutlierWarning SeasonalWarning WaveletFit"
WAVELET = "method n h_rho h_x h_y h_xy scales rho p_value verdict falls_over detectable_fall"
COMMANDS = [
    "estimate wide.csv --columns a b --method dmca --window 400 --step 200",
    "estimate long.csv --where unit=north --method hxa --no-surrogates",
    "estimate wide.csv days.csv --columns a c --resample mean --stamps start --method dmca "
    "--no-surrogates",
    "pairwise wide.csv --columns a b c --method dcca --scales 8,16,32 --transform diff",
]


def interface():
    found = {}
    for name in FUNCTIONS.split():
        parameters = inspect.signature(getattr(plc, name)).parameters.values()
        found[name] = {
            p.name: [repr(p.default), "keyword" if p.kind >= p.KEYWORD_ONLY else place]
            for place, p in enumerate(parameters)
        }
    for name in CLASSES.split():
        bases = getattr(plc, name).__mro__
        found[name] = {base.__name__: True for base in bases if base.__name__[0] != "_"}
    return found


def series():
    settings = {
        "plain": {},
        "filtered": {"ar": ([0.5], []), "ma": ([], [0.3]), "causal": False, "delay": 3},
        "noisy": {"noise": 1, "noise_correlation": 0.7, "student_df": 5},
        "garch": {"garch": (0.1, 0.85), "replications": 2},
        "volatility": {"volatility": (0.3, 0.5)},
    }
    samples = {name: plc.flat_coherency(600, rng=1, **each) for name, each in settings.items()}
    return {name: np.array(sample)[..., ::199].tolist() for name, sample in samples.items()}


@plc.estimator
def halves(x, y, share=0.5):
    cut = int(share * len(x))
    rho = [np.corrcoef(x[part], y[part])[0, 1] for part in (slice(cut), slice(cut, None))]
    return {"h_rho": rho[1] - rho[0], "p_value": 0.5, "scales": [1, 2], "rho": rho}


def _frame(length):
    x, y = plc.mixed_arfima(length, rng=2)
    times = pd.date_range("2020-01-01", periods=length, freq="6h", name="time")
    return pd.DataFrame({"a": x, "b": y, "c": x + y}, times)


def _numbers(table):
    return {"columns": dict.fromkeys(table, True), "h_rho": table["h_rho"].tolist()}


def estimates():
    frame = _frame(5000)
    x, y = frame["a"], frame["b"]
    wavelet, own = plc.wavelet(x, y), halves(x, y, share=0.25)
    spiked = x.where(x.index != x.index[70], 1e3)
    with warnings.catch_warnings(record=True, action="always") as caught:
        plc.dmca(spiked, y)
    outlier = next(w.message for w in caught if w.category is plc.OutlierWarning)
    return {
        "wavelet": {name: list(np.shape(getattr(wavelet, name))) for name in WAVELET.split()},
        "verdict": [wavelet.verdict, str(np.shape(wavelet.rho_interval(0.9)))],
        "interval": list(np.shape(plc.dmca(x, y).rho_interval(level=0.9))),
        "detrended": plc.hxa(x, y, detrend=True, overlap=True).h_rho,
        "own": [own.h_rho, own.p_value, *own.rho],
        "outlier": {f: getattr(outlier, f) for f in ("series", "method", "cause", "position")},
        "pairwise": _numbers(plc.pairwise(frame, "dmca", nan_policy="omit")),
        "pairwise wavelet": dict.fromkeys(plc.pairwise(frame), True),
        "rho_matrix": plc.rho_matrix(frame, scales=[8, 32], overlap=True).loc[32].values.tolist(),
        "rolling": _numbers(plc.rolling(x, y, window=2000, step=1500, method=halves)),
    }


def _printed(line):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main(line.split()) == 0
    return printed.getvalue()


def _without_prose(value):
    """The wording of notes is free to change. Lists of records are keyed, so that each can grow."""
    if isinstance(value, list) and any(isinstance(each, dict) for each in value):
        value = {str(place): each for place, each in enumerate(value)}
    if not isinstance(value, dict):
        return value
    prose = ("answer", "notes", "doubts", "warnings")
    return {k: True if k in prose else _without_prose(v) for k, v in value.items()}


def command():
    frame = _frame(800)
    frame.to_csv("wide.csv")
    frame["c"].resample("D").mean().to_csv("days.csv")
    units = {"north": frame[["a", "b"]], "south": -frame[["a", "b"]]}
    pd.concat(units, names=["unit"]).to_csv("long.csv")
    found = {line: _without_prose(json.loads(_printed(f"{line} --json"))) for line in COMMANDS}
    default = "estimate wide.csv --columns a b --no-surrogates"
    found["keys"] = dict.fromkeys(result := json.loads(_printed(f"{default} --json")), True)
    found["wavelet keys"] = dict.fromkeys(result["results"]["wavelet"], True)
    table = pd.read_csv(io.StringIO(_printed(f"{default} --csv --plot fit.svg")))
    return found | {"csv": dict.fromkeys(table, True), "plot": Path("fit.svg").exists()}


PARTS = (interface, series, estimates, command)

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    lines = (f'"{part.__name__}": {json.dumps(part())}' for part in PARTS)
    print("{\n" + ",\n".join(lines) + "\n}")
