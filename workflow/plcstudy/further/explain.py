"""Set the simulated studies beside exact theory."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from plcoherency._core.types import Floats
from plcoherency._simulation.arfima import checked_model
from plcoherency._stored.record import CellRecord
from plcstudy.further import population

METHODS = ("dcca", "dmca", "hxa")


def _explained(cells: Iterable[CellRecord]) -> list[CellRecord]:
    return [c for c in cells if c.process == "mixed_arfima" and c.method in METHODS]


def load_curves(cell: CellRecord, name: str) -> Floats:
    """One curve of every replication; for `scales`, the scales."""
    parts = []
    for path in cell.curves:
        with np.load(path) as archive:
            parts.append(archive[f"{cell.variant}/{name}"])
    return np.asarray(parts[0] if name == "scales" else np.concatenate(parts))


def cell_curves(cell: CellRecord) -> pd.DataFrame:
    """Per scale: the exact rho, that of the expected sample moments, and the simulated ones."""
    model, scales = checked_model(**cell.parameters), load_curves(cell, "scales").tolist()
    method, length, options = cell.method, cell.length, cell.options
    exact = expected = population.population_moments(model, method, scales, options)
    if method == "hxa":  # the other two remove the mean along with the trend
        expected = population.demeaned_hxa_moments(
            model, scales, length, options.get("overlap", False)
        )
    pooled = [np.nanmean(load_curves(cell, name), axis=0) for name in ("cov_xy", "var_x", "var_y")]
    return pd.DataFrame(
        {
            "scale": scales,
            "exact": population.correlation(exact),
            "expected": population.correlation(expected),
            "pooled": population.correlation(np.array(pooled)),
            "typical": np.exp(np.nanmean(np.log(np.abs(load_curves(cell, "rho"))), axis=0)),
        }
    )


def _bias(cell: CellRecord, scales: Any, rho: Any) -> float:
    truth = checked_model(**cell.parameters).truth().h_rho
    estimates = population.fitted_h_rho(np.asarray(rho), cell.method, scales, cell.options)
    return float(np.nanmean(estimates)) - truth


def exact_tables(cells: Sequence[CellRecord]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Per cell, the bias of each curve of `cell_curves`; and those curves."""
    rows, curves = [], []
    for cell in _explained(cells):
        names = {key: cell.columns[key] for key in ("label", "method", "length")}
        table = cell_curves(cell)
        scales = table["scale"].to_numpy()
        biases = {
            f"{n}_bias": _bias(cell, scales, table[n]) for n in ("exact", "expected", "pooled")
        }
        rows.append(names | biases | {"simulated_bias": _bias(cell, scales, table["typical"])})
        curves.append(table.assign(**names))
    return pd.DataFrame(rows), pd.concat(curves)


def floor_tables(cells: Sequence[CellRecord]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Predict each bias and variance from the expected curve and the noise of independent series.

    The noise of a correlation shrinks as 1 - rho^2. Nothing is taken from the correlated
    series' own estimates, so the prediction can fail.
    """

    def twin_key(cell: CellRecord) -> tuple[Any, ...]:
        return cell.variant, cell.length, checked_model(**cell.parameters).d

    cells = _explained(cells)
    independent = {twin_key(c): c for c in cells if c.parameters.get("correlation") == 0}
    rows, curves = [], []
    for cell in cells:
        twin = independent.get(twin_key(cell))
        if twin is None or cell.parameters.get("correlation") == 0:
            continue
        names = {key: cell.columns.get(key) for key in ("label", "method", "length", "correlation")}
        table, noise = cell_curves(cell), load_curves(twin, "rho")
        scales, expected = table["scale"].to_numpy(), table["expected"].to_numpy()
        noisy = expected + (1 - expected**2) * noise
        table["predicted"] = np.exp(np.nanmean(np.log(np.abs(noisy)), axis=0))
        table["floor"] = np.exp(np.nanmean(np.log(np.abs(noise)), axis=0))
        sources = {"noiseless": "expected", "predicted": "predicted", "simulated": "typical"}
        rows.append(
            names | {f"{n}_bias": _bias(cell, scales, table[c]) for n, c in sources.items()}
        )
        rows[-1]["scales_below_floor"] = (table["expected"].abs() < table["floor"]).mean()
        for name, rho in (("predicted", noisy), ("simulated", load_curves(cell, "rho"))):
            estimates = population.fitted_h_rho(rho, cell.method, scales, cell.options)
            rows[-1][f"{name}_variance"] = np.nanvar(estimates, ddof=1)
        curves.append(table.assign(**names))
    return pd.DataFrame(rows), pd.concat(curves)


def bound_table(studies: Mapping[str, tuple[Sequence[CellRecord], pd.DataFrame]]) -> pd.DataFrame:
    """Each cell's MSE beside the Cramér-Rao bound, where the process has one."""
    design = ["study", "process", "correlation", "length"]
    scores = ["label", "mse", "mse_mcse", "bound", "method"]
    tables = []
    for study, (cells, summary) in studies.items():
        table = summary.assign(study=study, bound=list(map(_bound, cells)))
        tables.append(table.reindex(columns=[*design, *scores]))
    return pd.concat(tables)


def _bound(cell: CellRecord) -> float:
    if cell.process != "mixed_arfima":
        return np.nan
    return population.variance_bound(checked_model(**cell.parameters), cell.length)
