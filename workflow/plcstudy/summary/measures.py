"""Each measure of a cell: its name, heading and kind of Monte Carlo error, and how to compute it.

Summaries, tables, figures and the comparison with a published table all ask here.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import Any

import numpy as np

from plcoherency._core.types import Floats
from plcstudy.config.columns import VERDICTS

TEST_LEVEL = 0.05
QUANTILE = "quantile_"
# A value and its Monte Carlo standard error.
Found = tuple[float, float]


class Error(Enum):
    """The kinds of Monte Carlo error. `published/scores.py` has a formula for each."""

    MEAN = auto()
    SPREAD = auto()  # about the estimates' mean
    SPREAD_ABOUT_TRUTH = auto()
    DISTANCE_FROM_TRUTH = auto()  # not squared
    QUANTILE = auto()
    RATE = auto()


@dataclass(frozen=True)
class Measure:
    name: str
    heading: str
    error: Error | None
    # How it is computed: from a cell's estimates and their truth, ...
    of_estimates: Callable[[Floats, float], Found] | None = None
    # ... or as the mean of a value for each fit, over those with the columns it `needs`, ...
    of_fits: Callable[[Any, float], Any] | None = None
    needs: tuple[str, ...] = ()
    root_of: str = ""  # a comparison takes the root of that measure, and so needs no column
    on_request: bool = False  # it is computed only for a study that names it
    is_squared: bool = False  # as the variance is, and the SD is not
    probability: float = math.nan  # of a quantile
    left_out: str = ""  # the column that counts the fits without what it needs
    may_be_published: bool = True  # if not, a published table's column of this name is a key

    @property
    def is_spread(self) -> bool:
        return self.error in (Error.SPREAD, Error.SPREAD_ABOUT_TRUTH, Error.DISTANCE_FROM_TRUTH)

    @property
    def full_heading(self) -> str:
        """For a place where nothing else says that a percentage stands for a quantile."""
        return f"{self.heading} quantile" if self.name.startswith(QUANTILE) else self.heading


def _mean(values: Floats) -> Found:
    return values.mean(), values.std(ddof=1) / math.sqrt(len(values))


def _bias(estimates: Floats, truth: float) -> Found:
    mean, error = _mean(estimates)
    return mean - truth, error


def _variance(estimates: Floats, truth: float) -> Found:
    """The error is from the fourth moment, because normal theory understates it for heavy tails."""
    count, variance = len(estimates), estimates.var(ddof=1)
    fourth = ((estimates - estimates.mean()) ** 4).mean()
    return variance, math.sqrt((fourth - variance**2 * (count - 3) / (count - 1)) / count)


def _mse(estimates: Floats, truth: float) -> Found:
    return _mean((estimates - truth) ** 2)


def _root(squared: Callable[[Floats, float], Found], estimates: Floats, truth: float) -> Found:
    """The error is by the delta method."""
    value, error = squared(estimates, truth)
    root = math.sqrt(value)
    return root, error / (2 * root) if root else 0.0


def _quantile(probability: float, estimates: Floats, truth: float) -> Found:
    """NumPy's quantile, and its error: that of a share, times the quantile function's slope.

    The slope is taken across the share's 95% interval, so no distribution is assumed.
    """
    error = math.sqrt(probability * (1 - probability) / len(estimates))
    below, above = max(probability - 1.96 * error, 0), min(probability + 1.96 * error, 1)
    low, value, high = np.quantile(estimates, [below, probability, above])
    return value, error * (high - low) / (above - below)


def _median_bias(estimates: Floats, truth: float) -> Found:
    return _quantile(0.5, estimates - truth, truth)


def _flag(name: str) -> Measure:
    """The share of the fits for which a column of ones and zeros is set."""
    return Measure(
        name,
        name.replace("_", " "),
        Error.RATE,
        of_fits=lambda fits, _: fits[name] == 1,
        needs=(name,),
        may_be_published=False,
    )


_DECLARED = [
    Measure("mean", "mean", Error.MEAN, lambda estimates, _: _mean(estimates)),
    Measure("bias", "bias", Error.MEAN, _bias),
    Measure("sd", "SD", Error.SPREAD, partial(_root, _variance)),
    Measure("variance", "variance", Error.SPREAD, _variance, is_squared=True),
    Measure("mse", "MSE", Error.SPREAD_ABOUT_TRUTH, _mse, is_squared=True),
    Measure(
        "rmse",
        "RMSE",
        Error.SPREAD_ABOUT_TRUTH,
        partial(_root, _mse),
        root_of="mse",
        on_request=True,
    ),
    Measure(
        "median_bias", "median bias", Error.QUANTILE, _median_bias, probability=0.5, on_request=True
    ),
    Measure(
        "mae",
        "MAE",
        Error.DISTANCE_FROM_TRUTH,
        lambda estimates, truth: _mean(np.abs(estimates - truth)),
        on_request=True,
    ),
    Measure(
        "rejected",
        "rejected",
        Error.RATE,
        of_fits=lambda fits, _: fits["p_value"] <= TEST_LEVEL,
        needs=("p_value",),
        left_out="no_p_value",
    ),
    Measure(
        "coverage",
        "coverage",
        Error.RATE,
        of_fits=lambda fits, truth: (fits["lower"] <= truth) & (truth <= fits["upper"]),
        needs=("lower", "upper"),
        left_out="no_interval",
    ),
    Measure(
        "width",
        "width",
        error=None,
        of_fits=lambda fits, _: fits["upper"] - fits["lower"],
        needs=("lower", "upper"),
        may_be_published=False,
    ),
    _flag("misfit"),
    Measure(
        "unwarned",
        "unwarned",
        Error.RATE,
        of_fits=lambda fits, _: (fits["p_value"] <= TEST_LEVEL) & (fits["misfit"] == 0),
        needs=("p_value", "misfit"),
        may_be_published=False,
    ),
    *map(_flag, VERDICTS),
]
MEASURES = {each.name: each for each in _DECLARED}


def measure(name: str) -> Measure:
    """One of `MEASURES`, or a quantile, such as `quantile_0.9`."""
    if not name.startswith(QUANTILE):
        return MEASURES[name]
    probability = float(name.removeprefix(QUANTILE))
    heading, compute = f"{100 * probability:.10g}%", partial(_quantile, probability)
    return Measure(name, heading, Error.QUANTILE, compute, probability=probability)


def quantiles_in(columns: Iterable[str]) -> list[str]:
    return [name for name in columns if name.startswith(QUANTILE) and not name.endswith("_mcse")]


def headings(*names: str) -> dict[str, str]:
    return {name: measure(name).heading for name in names}


def fewest_fits(probability: float) -> int:
    """With under four estimates beyond a quantile, its 95% interval reaches past the last one."""
    return round(4 / min(probability, 1 - probability))
