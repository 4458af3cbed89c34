"""A user's program, written against what format 3 added. It prints what it finds.

The wavelet's numbers may be corrected, so of those it keeps only the shapes and the lag.
"""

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
    for name in ("flat_coherency", "power_law_coherency", "Truth", "fit_scaling"):
        parameters = inspect.signature(getattr(plc, name)).parameters.values()
        found[name] = {p.name: p.kind.name for p in parameters}
    return found


def series():
    settings = {
        "trend": {"trend": (1.5, 3), "shift": 1},
        "cycle": {"cycle": (2, 50)},
        "filled": {"filled": (0.1, -6)},
        "interpolated": {"interpolated": 4},
        "steep": {"d": (-2, -1)},
    }
    samples = {name: plc.flat_coherency(600, rng=1, **each) for name, each in settings.items()}
    samples["power law"] = plc.power_law_coherency(600, -0.1, 0.3, 0.7, replications=2, rng=1)
    found = {name: np.array(sample)[..., ::199].tolist() for name, sample in samples.items()}
    return found | {"truth": [samples["power law"].truth.h_rho, plc.Truth(0.9, 0.7, 0.6).h_rho]}


@plc.estimator
def drawn(x, y, *, rng=None):
    centre = np.corrcoef(x, y)[0, 1] + np.random.default_rng(rng).normal()
    interval = centre - 1, centre + 1
    return {"h_rho": centre, "confidence_interval": interval, "extras": {"first": x[0]}}


def estimates():
    x, y = plc.mixed_arfima(5000, rng=2)
    wavelet, own = plc.wavelet(x, np.roll(y, 7)), drawn(x, y, rng=1)
    return {
        "wavelet": [list(np.shape(wavelet.confidence_interval(0.9))), [abs(round(wavelet.lag))]],
        "own": [own.h_rho, *own.confidence_interval(0.95), own.extras["first"]],
    }


def command():
    x, y = plc.mixed_arfima(2400, rng=2)
    cycle = 5 * np.sin(2 * np.pi * np.arange(2400) / 24)
    pd.DataFrame({"a": x + cycle, "b": y + cycle}).to_csv("pair.csv", index=False)
    line = "estimate pair.csv --remove-cycle 24 --method dmca --no-surrogates --json"
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main(line.split()) == 0
    result = json.loads(printed.getvalue())
    return {"keys": dict.fromkeys(result, True), "h_rho": result["results"]["dmca"]["h_rho"]}


PARTS = (interface, series, estimates, command)

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    lines = (f'"{part.__name__}": {json.dumps(part())}' for part in PARTS)
    print("{\n" + ",\n".join(lines) + "\n}")
