"""A user's program, written against what format 5 added. It prints what it finds."""

import contextlib
import inspect
import io
import json
import warnings

import numpy as np
import pandas as pd
from plcoherency.__main__ import main

import plcoherency as plc


def interface():
    found = {}
    for name in ("dcca", "dmca", "hxa", "checked_scales"):
        parameters = inspect.signature(getattr(plc, name)).parameters.values()
        found[name] = {p.name: p.kind.name for p in parameters}
    return found


def series():
    return {"whole length": np.array(plc.mixed_arfima(6e2, rng=1))[..., ::199].tolist()}


def estimates():
    x, y = plc.mixed_arfima(5000, rng=2)
    fits = {name: getattr(plc, name)(x, y, scales=[11]) for name in ("dcca", "dmca", "hxa")}
    found = {name: [*fit.rho, bool(np.isnan(fit.h_rho))] for name, fit in fits.items()}
    spiked = np.where(np.arange(400) == 7, -999, x[:400])
    with warnings.catch_warnings(record=True, action="always") as caught:
        plc.dmca(spiked, y[:400].cumsum())
    causes = {each.message.cause: type(each.message).__name__ for each in caught}
    return found | {"causes": causes}


def command():
    x, y = plc.mixed_arfima(1200, rng=2)
    pd.DataFrame({"a": np.exp(x.cumsum() / 99), "b": np.exp(y)}).to_csv("pair.csv")
    line = "estimate pair.csv --columns a b --method dmca --no-surrogates --json"
    found = {}
    for flags in ("--transform log-return,log", "--transform diff --scales 11"):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            assert main([*line.split(), *flags.split()]) == 0
        result = json.loads(printed.getvalue())["results"]["dmca"]
        found[flags] = {key: result[key] for key in ("h_rho", "scales", "rho", "doubts")}
    return found


PARTS = (interface, series, estimates, command)

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    lines = (f'"{part.__name__}": {json.dumps(part())}' for part in PARTS)
    print("{\n" + ",\n".join(lines) + "\n}")
