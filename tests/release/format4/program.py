"""A user's program, written against what format 4 added. It prints what it finds."""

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
import plcstudy


def interface():
    found = {}
    for name in ("dcca", "flat_coherency", "Truth"):
        parameters = inspect.signature(getattr(plc, name)).parameters.values()
        found[name] = {p.name: p.kind.name for p in parameters}
    return found | {"snakefile": Path(plcstudy.SNAKEFILE).is_file()}


def series():
    poles, zeros = [1.8669, -0.8752], [-1.998, 0.998001]
    sample = plc.flat_coherency(600, ar=(poles, poles), ma=(zeros, zeros), noise=0.2, rng=1)
    truth = plc.Truth(extras={"d": 0.3})
    return {"high-passed": np.array(sample)[..., ::199].tolist(), "truth": dict(truth.extras)}


@plc.estimator
def just_an_extra(x, y):
    return {"extras": {"spread": np.std(x - y)}}


def estimates():
    x, y = plc.mixed_arfima(5000, rng=2)
    fit = plc.dcca(x, y, weighted=True)
    return {
        "weighted": [fit.h_rho, fit.h_x, fit.h_y, fit.h_xy],
        "own": just_an_extra(x, y).extras["spread"],
    }


def command():
    x, y = plc.mixed_arfima(1200, rng=2)
    pd.DataFrame({"a": np.exp(x.cumsum() / 99), "b": np.exp(y.cumsum() / 99)}).to_csv("pair.csv")
    line = "estimate pair.csv --columns a b --method dmca --no-surrogates --json"
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main([*line.split(), "--transform", "diff", "--transform", "log-return"]) == 0
    result = json.loads(printed.getvalue())
    return {"keys": dict.fromkeys(result, True), "h_rho": result["results"]["dmca"]["h_rho"]}


PARTS = (interface, series, estimates, command)

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    lines = (f'"{part.__name__}": {json.dumps(part())}' for part in PARTS)
    print("{\n" + ",\n".join(lines) + "\n}")
