"""A user's program, written against the documentation of format 1. It prints what it finds."""

import contextlib
import inspect
import io
import json
import warnings
from pathlib import Path

import numpy as np
from plcoherency.__main__ import main

import plcoherency as plc

FUNCTIONS = (
    "ape dcca dmca hxa whittle squared_coherency checked_pair checked_scales fit_scaling "
    "mixed_arfima mixed_fgn disturbed_arfima truncated_arfima"
)
CLASSES = (
    "CoherencyWarning ConvergenceWarning DataError Fit LevelsWarning MisfitWarning Sample Truth "
    "RepeatedValuesWarning ScalingFit SettingError ShortSeriesWarning SquaredCoherency WhittleFit "
    "WeakCorrelationWarning"
)
FIELDS = (
    "method n h_rho h_x h_y h_xy scales rho cov_xy var_x var_y bandwidth p_value converged delay "
    "frequencies values counts"
)
COVARIANCE = [[1, 0, 0, 0.3], [0, 1, 0.9, 0], [0, 0.9, 1, 0], [0.3, 0, 0, 1]]
COMMANDS = [
    "pair.csv --scales dcca=10:50:20 --scales hxa=1,2,4,8 --scales dmca=3:7 --bandwidth 40",
    "pair.csv --method whittle --short-run --columns 2 1 --transform diff --ignore-dates",
    "a.csv b.csv --method dmca --no-surrogates --columns Price Price --transform log-return "
    "--na-value=-9 --decimal comma --delimiter semicolon --encoding cp1250 --skip-lines 1 "
    "--date-column Day --date-order dmy --plot fit.png",
    "book.xlsx --sheet data --method dmca --no-surrogates --transform abs-log-return",
]


def interface():
    found = {}
    for name in FUNCTIONS.split():
        parameters = inspect.signature(getattr(plc, name)).parameters.values()
        found[name] = {
            p.name: [repr(p.default), "keyword" if p.kind is p.KEYWORD_ONLY else place]
            for place, p in enumerate(parameters)
        }
    for name in CLASSES.split():
        found[name] = {base.__name__: True for base in getattr(plc, name).__mro__}
    return found


def series():
    samples = {
        "default": plc.mixed_arfima(600, rng=1),
        "no embedding": plc.mixed_arfima(600, (0.45, 0.4, -0.3, -0.4), 1, rng=2),
        "covariance": plc.mixed_arfima(600, covariance=COVARIANCE, replications=2, rng=3),
        "fgn": plc.mixed_fgn(600, rng=np.random.default_rng(4)),
        "truncated": plc.truncated_arfima(600, lags=30, rng=5),
        "disturbed": plc.disturbed_arfima(600, ar=(0.5, -0.2), noise=1, delay=2, rng=6),
        "student": plc.disturbed_arfima(600, student_df=4, rng=7),
    }
    return {
        name: {"points": np.array(sample)[..., ::199].tolist(), "h_rho": sample.truth.h_rho}
        for name, sample in samples.items()
    }


def estimates():
    x, y = plc.mixed_arfima(2000, rng=8)
    fits = {
        "dcca": plc.dcca(x[:200], y[:200]),
        "dcca options": plc.dcca(x, y, [8, 16, 64], overlap=True, order=2),
        "dmca": plc.dmca(np.append(x, np.nan), np.append(y, 0), nan_policy="omit"),
        "dmca options": plc.dmca(x, y, [4, 8, 16], window="backward"),
        "hxa": plc.hxa(x, y),
        "hxa batch": plc.hxa([x, y], [y, y + x], [1, 3, 9], overlap=True, jackknife_from=None),
        "ape": plc.ape(x, y),
        "whittle": plc.whittle(x, y),
        "whittle short_run": plc.whittle(x, y, short_run=True),
        "coherency": plc.squared_coherency(x, y, smoothing=200),
    }
    found = {
        name: {f: np.asarray(getattr(fit, f)).tolist() for f in FIELDS.split() if hasattr(fit, f)}
        for name, fit in fits.items()
    }
    found["dmca"]["band"] = fits["dmca"].significance_band().tolist()
    found["hxa batch"]["band"] = fits["hxa batch"].significance_band(0.9, 19, rng=3).tolist()
    found["whittle"]["interval"] = list(fits["whittle"].confidence_interval(level=0.9))
    return found


def write_files():
    import pandas as pd

    main(["simulate", "pair.csv", "--length", "600", "--d", "0.4", "0.1", "0.1", "0.4"])
    main(["simulate", "pair.csv", "--length=600", "--correlation=0.8", "--seed=9", "--force"])
    prices = np.exp(pd.read_csv("pair.csv").cumsum() / 100).round(6)
    prices.to_excel("book.xlsx", sheet_name="data", index=False)
    prices.iloc[50, 0] = -9
    prices["Day"] = pd.date_range("2020-01-01", periods=600).strftime("%d/%m/%Y")
    for name, column, rows in (("a.csv", "x", prices), ("b.csv", "y", prices[:4:-1])):
        table = rows[["Day", column]].set_axis(["Day", "Price"], axis=1)
        text = table.to_csv(sep=";", decimal=",", index=False)
        Path(name).write_text(f"Kurz v Kč\n{text}", encoding="cp1250")


def command():
    write_files()
    found = {}
    for line in COMMANDS:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            status = main(["estimate", *line.split(), "--json"])
        result = json.loads(printed.getvalue())
        # The wording of notes is free to change.
        found[line] = result | {"status": status, "notes": type(result["notes"]).__name__}
    return found


PARTS = (interface, series, estimates, command)

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    lines = (f'"{part.__name__}": {json.dumps(part())}' for part in PARTS)
    print("{\n" + ",\n".join(lines) + "\n}")
