"""A user's program, written from docs/api.md, methods.md and your-data.md. It prints its values."""

import io
import json
import subprocess
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

import plcoherency as plc

COVARIANCE = [[1, 0, 0, 0.3], [0, 1, 0.9, 0], [0, 0.9, 1, 0], [0.3, 0, 0, 1]]
FLAWS = {
    "plain": {},
    "filtered": {"ar": ([0.5], []), "ma": ([], [0.3]), "causal": False, "delay": 3},
    "student": {"noise": 1, "noise_correlation": 0.7, "student_df": 5},
    "garch": {"garch": (0.1, 0.85), "replications": 2},
    "volatility": {"volatility": (0.3, 0.5), "correlation": 0.4},
    "trend": {"trend": (1.5, 3), "shift": 1, "cycle": (2, 50)},
    "filled": {"filled": (0.1, -6), "interpolated": 4},
    "steep": {"d": (-2, -1)},
}
FIELDS = (
    "method n h_rho h_x h_y h_xy scales rho cov_xy var_x var_y p_value verdict falls_over "
    "detectable_fall lag bandwidth converged misfit frequencies values"
)
WARNINGS = "WeakCorrelation ShortSeries Levels RepeatedValues Outlier Seasonal Misfit Convergence"
QUICK = "--method dmca --scales 3,5 --no-surrogates"
COMMANDS = [
    "estimate pair.csv --scales dcca=10:50:20 --scales hxa=1,2,4,8 --scales dmca=3:7 --weighted "
    "--bandwidth 40 --plot fit.png",
    "estimate pair.csv --method whittle --short-run --columns 2 1 --ignore-dates",
    "estimate a.csv b.csv --columns Price Price --transform log-return,diff --na-value=-9 "
    "--decimal comma --delimiter semicolon --encoding cp1250 --skip-lines 1 --date-column Day "
    f"--date-order dmy {QUICK}",
    f"estimate book.xlsx --sheet data --transform abs-log-return,log {QUICK}",
    f"estimate long.csv --where unit=north --remove-cycle 24 {QUICK}",
    f"estimate wide.csv days.csv --columns a c --resample mean --stamps start {QUICK}",
]
TABLES = [
    "estimate pair.csv --method dcca --scales 10 --transform none",
    "estimate wide.csv --columns a b --method dmca --window 400 --step 200",
    "pairwise wide.csv --columns a b c",
]


def series():
    samples = {
        "default": plc.mixed_arfima(600, rng=1),
        "no embedding": plc.mixed_arfima(600, (0.45, 0.4, -0.3, -0.4), 1, rng=2),
        "covariance": plc.mixed_arfima(600, covariance=COVARIANCE, replications=2, rng=3),
        "fgn": plc.mixed_fgn(600, rng=np.random.default_rng(4)),
        "truncated": plc.truncated_arfima(600, lags=30, rng=5),
        "disturbed": plc.disturbed_arfima(600, ar=(0.5, -0.2), noise=1, delay=2, rng=6),
        "student": plc.disturbed_arfima(600, student_df=4, rng=7),
        "power law": plc.power_law_coherency(600, h_rho=-0.1, d=0.3, correlation=0.7, rng=8),
    }
    samples |= {f"flat {k}": plc.flat_coherency(600, rng=9, **each) for k, each in FLAWS.items()}
    return {
        name: {"points": np.array(sample)[..., ::299], "h_rho": sample.truth.h_rho}
        for name, sample in samples.items()
    }


@plc.estimator
def drawn(x, y, share=0.5, *, rng=None):
    cut = int(share * len(x))
    rho = [np.corrcoef(x[part], y[part])[0, 1] for part in (slice(cut), slice(cut, None))]
    centre = rho[1] - rho[0] + np.random.default_rng(rng).normal()
    found = {"h_rho": centre, "confidence_interval": (centre - 1, centre + 1), "p_value": 0.5}
    return found | {"scales": [1, 2], "rho": rho, "extras": {"first": x[0]}}


def _frame(length):
    x, y = plc.mixed_arfima(length, rng=2)
    times = pd.date_range("2020-01-01", periods=length, freq="6h", name="time")
    return pd.DataFrame({"a": x, "b": y, "c": x + y}, times)


def _columns(table):
    """The wording of warnings and notes is free to change."""
    prose = ["warnings", "error", "doubts"]
    return {name: True if name in prose else table[name].tolist() for name in table}


def estimates():
    frame = _frame(5000)
    x, y = frame["a"].to_numpy(), frame["b"].to_numpy()
    fits = {
        "dcca": plc.dcca(x[:200], y[:200]),
        "dcca options": plc.dcca(x, y, [8, 16, 64], overlap=True, order=2, weighted=True),
        "one scale": plc.dcca(x, y, scales=[10]),
        "dmca": plc.dmca(np.append(x, np.nan), np.append(y, 0), nan_policy="omit"),
        "dmca options": plc.dmca(x, y, [4, 8, 16], window="backward"),
        "hxa": plc.hxa(x, y),
        "hxa batch": plc.hxa(
            [x, y], [y, y + x], [1, 3, 9], overlap=True, jackknife_from=None, detrend=True
        ),
        "ape": plc.ape(x, y),
        "wavelet": plc.wavelet(x, np.roll(y, 7)),
        "whittle": plc.whittle(x, y),
        "coherency": plc.squared_coherency(x, y, smoothing=500),
        "own": drawn(x, y, share=0.25, rng=1),
    }
    found = {
        name: {field: getattr(fit, field) for field in FIELDS.split() if hasattr(fit, field)}
        for name, fit in fits.items()
    }
    found["dmca"]["band"] = fits["dmca"].significance_band()
    found["own"] |= {"limits": fits["own"].confidence_interval(), **fits["own"].extras}
    for name in ("wavelet", "whittle"):
        found[name]["limits"] = fits[name].confidence_interval(level=0.9)
    for name in ("wavelet", "dcca options"):
        found[name]["rho_interval"] = fits[name].rho_interval(level=0.9)
    matrices = plc.rho_matrix(frame, "dcca", scales=[8, 32], overlap=True)
    return found | {
        "pairwise": _columns(plc.pairwise(frame, nan_policy="omit")),
        "rho_matrix": matrices.loc[32].to_numpy(),
        "rolling": _columns(plc.rolling(x, y, window=2000, step=1500, method="dmca")),
    }


def _kinds(kind):
    return {base.__name__: True for base in kind.__mro__ if not base.__name__.startswith("_")}


def names():
    x, y = plc.mixed_arfima(400, rng=2)
    with warnings.catch_warnings(record=True, action="always") as caught:
        plc.dmca(np.where(np.arange(400) == 7, -999, x), y)
    outlier = next(each.message for each in caught if each.category is plc.OutlierWarning)
    classes = ["ApeFit", "ScalingFit", "WaveletFit", "WhittleFit", "DataError", "SettingError"]
    classes += [f"{name}Warning" for name in WARNINGS.split()]
    others = "Sample Truth SquaredCoherency checked_pair checked_scales fit_scaling open_study"
    return {
        "classes": {name: _kinds(getattr(plc, name)) for name in classes},
        "others": {name: callable(getattr(plc, name)) for name in others.split()},
        "outlier": {f: getattr(outlier, f) for f in ("series", "method", "cause", "position")},
    }


def _write_files():
    frame = _frame(800)
    frame.to_csv("wide.csv")
    frame["c"].resample("D").mean().to_csv("days.csv")
    units = {"north": frame[["a", "b"]], "south": frame[["a", "b"]] ** 2}
    pd.concat(units, names=["unit"]).to_csv("long.csv")
    prices = np.exp(frame[["a", "b"]].cumsum() / 100).round(6)
    prices.to_excel("book.xlsx", sheet_name="data", index=False)
    prices.iloc[50, 0] = -9
    prices["Day"] = pd.date_range("2020-01-01", periods=800).strftime("%d/%m/%Y")
    for name, rows in (("a", prices), ("b", prices[:4:-1])):
        table = rows[["Day", name]].set_axis(["Day", "Price"], axis=1)
        text = table.to_csv(sep=";", decimal=",", index=False)
        Path(f"{name}.csv").write_text(f"Kurz v Kč\n{text}", encoding="cp1250")


def _without_prose(value):
    if not isinstance(value, dict):
        return value
    return {k: k in ("answer", "notes", "doubts") or _without_prose(v) for k, v in value.items()}


def command(plcoherency=("plcoherency",)):
    def run(line):
        return subprocess.check_output([*plcoherency, *line.split()], text=True)

    _write_files()
    Path("pair.csv").touch()
    run("simulate pair.csv --length 600 --d 0.4 0.1 0.1 0.4 --correlation 0.8 --seed 9 --force")
    found = {line: _without_prose(json.loads(run(f"{line} --json"))) for line in COMMANDS}
    found |= {line: _columns(pd.read_csv(io.StringIO(run(f"{line} --csv")))) for line in TABLES}
    return found | {
        "simulated": pd.read_csv("pair.csv").to_numpy()[::299],
        "plot": Path("fit.png").read_bytes()[1:4].decode(),
    }


def as_json(value):
    return json.dumps(value, default=lambda array: array.tolist())


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    parts = []
    for part in (series, estimates, names, command):
        lines = (f" {as_json(key)}: {as_json(value)}" for key, value in part().items())
        parts.append(f'"{part.__name__}": {{\n' + ",\n".join(lines) + "\n}")
    print("{\n" + ",\n".join(parts) + "\n}")
