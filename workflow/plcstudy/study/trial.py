"""Try a method on a cell's first replications, and say where in the user's file it fails."""

import inspect
import traceback
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from plcoherency._internal import NOT_FINITE, registry, replayer
from plcstudy.study.estimate import bound_method, study_columns

_OUR_FRAMES = ("importlib", str(Path(__file__).parent), "/_core/registry.py", "/_estimator.py")


def explained(error: BaseException) -> str:
    """The traceback, without the frames that only lead to the user's code."""
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [
        frame for frame in report.stack if not any(part in frame.filename for part in _OUR_FRAMES)
    ]
    return "".join(report.format()).rstrip()


def source_line(function: Callable[..., Any]) -> str:
    code = getattr(inspect.unwrap(function), "__code__", None)
    return f"{code.co_filename}, line {code.co_firstlineno}" if code else repr(function)


def failure(seed: int, cell: Mapping[str, Any], count: int) -> str | None:
    """Why the method fails on each of the first `count` replications, or None if it does not."""
    columns = cell["columns"]
    method = registry.find("methods", columns["method"])
    design = {key: cell[key] for key in ("process", "parameters")}
    design |= {"seed": seed, "length": columns["length"]}
    draw, (fit, _) = replayer(**design), bound_method(columns["method"], cell["options"], design)
    first = None
    for index in range(count):
        batch = np.array([draw(index)], dtype=float)
        try:
            with warnings.catch_warnings(action="ignore"):
                result = fit(batch, index)
            if np.isfinite(study_columns(result, 1)["h_rho"]).all():
                return None
            first = first or NOT_FINITE
        except (Exception, SystemExit) as error:
            first = first or explained(error)
    return f"{columns['method']} ({source_line(method)}) at {described(cell)}:\n{first}"


def described(cell: Mapping[str, Any]) -> str:
    columns = cell["columns"]
    varied = [f"{columns['setting']} = {columns['value']}"] if columns["setting"] else []
    parameters = ", ".join(f"{name} = {value}" for name, value in cell["parameters"].items())
    return ", ".join([*varied, f"T = {columns['length']}", f"on {cell['process']}({parameters})"])
