"""Try a method on a cell's first replications, and say where in the user's file it fails."""

import inspect
import os
import subprocess
import time
import traceback
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from plcoherency._core import registry
from plcoherency._core.fit import EXPONENTS
from plcoherency._simulation.streams import canonical, replayer
from plcoherency._stored.record import CellRecord
from plcstudy.config.columns import column_of, estimands_in, main_column, symbol_of
from plcstudy.fitting.curves import curves_of
from plcstudy.fitting.estimate import are_alike, bound_method, study_columns
from plcstudy.fitting.simulate import design_of

_OUR_FRAMES = ("importlib", str(Path(__file__).parents[1]), "/_core/registry.py", "/_estimator.py")
SEVERAL_SCALES = (
    "the estimand rho is for one scale, and the method gave {}; give each cell one, as in "
    "options: {{scales: [s]}}, vary: {{s: [4, 16]}}, or remove a method that takes no scales"
)


class Trial(NamedTuple):
    problem: str | None = None  # why every fit failed
    seconds: float = 0.0  # of one fit
    unseeded: bool = False


def explained(error: BaseException, given: Mapping[str, Any]) -> str:
    """The traceback, without the frames that only lead to the user's code, which got `given`."""
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [
        frame for frame in report.stack if not any(part in frame.filename for part in _OUR_FRAMES)
    ]
    lines = ["".join(report.format()).rstrip()]
    if isinstance(error, subprocess.CalledProcessError) and error.stderr:
        lines.append(os.fsdecode(error.stderr).rstrip())
    for name, value in given.items() if isinstance(error, TypeError) else ():
        if repr(whole := canonical(value)) != repr(value):
            lines.append(f"{name} is {value}, with a float; if an integer is meant, write {whole}")
    return "\n".join(lines)


def source_line(function: Callable[..., Any]) -> str:
    code = getattr(inspect.unwrap(function), "__code__", None)
    return f"{code.co_filename}, line {code.co_firstlineno}" if code else repr(function)


def tried(seed: int, cell: CellRecord, count: int, twice: bool = False) -> Trial:
    """Fit until one of the first `count` replications gives a number, and that one `twice`."""
    name, design = cell.method, design_of(seed, cell)
    draw, (method, _) = replayer(**design), bound_method(name, cell.options, design)

    def fit(index: int) -> tuple[dict[str, Any] | str, float]:
        """The numbers or else the error, and the seconds taken."""
        batch, start = np.array([draw(index)], dtype=float), time.perf_counter()
        try:
            with warnings.catch_warnings(action="ignore"):
                result = method(batch, index)
            curves, columns = curves_of(result, 1), study_columns(result, 1)
        except (Exception, SystemExit) as error:
            return explained(error, cell.options), 0
        if cell.scored[0] == "rho" and "rho" in curves and "rho" not in columns:
            return SEVERAL_SCALES.format(np.size(curves["rho"])), 0
        return columns, time.perf_counter() - start

    problem = None
    for index in range(count):
        found, seconds = fit(index)
        if isinstance(found, str):
            problem = problem or found
        elif not main_column(found, cell.scored):
            problem = problem or _lack(found, cell.scored[0])
        elif twice:
            again, seconds = fit(index)  # the first call may have compiled something
            return Trial(None, seconds, isinstance(again, str) or not are_alike(found, again))
        else:
            return Trial(None, seconds)
    where = source_line(registry.find("methods", name))
    return Trial(f"{name} ({where}) at {described(cell)}:\n{problem}")


def _lack(columns: Mapping[str, Any], estimand: str) -> str:
    given = [name for name in estimands_in(columns) if np.isfinite(columns[column_of(name)]).all()]
    problem = f"{symbol_of(estimand)} is not finite"
    if not given:
        return problem
    problem += f"; the method gives {', '.join(given)}, so name one under the study's estimand"
    if estimand in EXPONENTS:
        return problem
    return f"{problem}, or have it return {{'extras': {{{estimand!r}: value}}}}"


def described(cell: CellRecord) -> str:
    columns = cell.columns
    varied = [f"{columns['setting']} = {columns['value']}"] if columns["setting"] else []
    parameters = ", ".join(f"{name} = {value}" for name, value in cell.parameters.items())
    return ", ".join([*varied, f"T = {columns['length']}", f"on {cell.process}({parameters})"])
