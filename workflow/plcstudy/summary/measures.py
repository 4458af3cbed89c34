"""Each measure of a cell: how to compute it, its kind of Monte Carlo error, and how it is shown.

Summaries, tables, figures and the comparison with a published table all ask here.
"""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import Any

import numpy as np

from plcoherency._core.fit import EXPONENTS
from plcoherency._core.types import Floats
from plcstudy.config.columns import VERDICTS, symbol_of

TEST_LEVEL = 0.05
QUANTILE, DIFFERENCE, PAIRS = "quantile_", "mse_difference", "mse_difference_pairs"
_LIMITS = ("lower", "upper")
# The subjects of the tables that a study gets unasked, if it has such results.
TESTS, VERDICT_SHARES = "Tests and intervals", "The share of each verdict"
# What is summarised of each of a study's `exponents`.
OF_EXPONENT = ("truth", "mean", "bias", "sd", "mse")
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
    error: Error | None = None
    # How it is computed: from a cell's estimates and their truth, ...
    of_estimates: Callable[[Floats, float], Found] | None = None
    # ... or as the mean of a value for each fit, over those with the columns it `needs`, ...
    of_fits: Callable[[Any, float], Any] | None = None
    needs: tuple[str, ...] = ()
    is_squared: bool = False  # as the variance is, and the SD is not
    probability: float = math.nan  # of a quantile
    left_out: str = ""  # the column that counts the fits without what it needs
    may_be_published: bool = True  # if not, or with no error, such a published column is a key
    # In tables
    note: str = ""  # with places for its {heading} and for the {estimand}
    group: str = ""  # the table that shows it unasked
    digits: int = 4  # none for a count
    error_of: str = ""  # the measure whose Monte Carlo error is this one's too
    # In figures
    nominal: float | None = None  # the level that a rate should keep
    aim: str = ""  # "zero" or "truth", if it is drawn beside that
    may_be_log: bool = False  # its values often span several powers of ten

    @property
    def is_spread(self) -> bool:
        return self.error in (Error.SPREAD, Error.SPREAD_ABOUT_TRUTH, Error.DISTANCE_FROM_TRUTH)

    @property
    def is_banded(self) -> bool:
        """Whether it is a place among the estimates, so that their quantiles can go around it."""
        return self.error in (Error.MEAN, Error.QUANTILE)

    @property
    def full_heading(self) -> str:
        """For a place where nothing else says that a percentage stands for a quantile."""
        return f"{self.heading} quantile" if quantiles_in([self.name]) else self.heading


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


def _rate(name: str, happened: Any, group: str = TESTS, **more: Any) -> Measure:
    return Measure(name, name.replace("_", " "), Error.RATE, of_fits=happened, group=group, **more)


def _flag(name: str, group: str) -> Measure:
    """The share of the fits for which a column of ones and zeros is set."""
    return _rate(
        name, lambda fits, _: fits[name] == 1, group, needs=(name,), may_be_published=False
    )


_count = partial(Measure, digits=0)
_DECLARED = [
    Measure("truth", "truth"),
    Measure("mean", "mean", Error.MEAN, lambda x, _: _mean(x), error_of="bias", aim="truth"),
    Measure("bias", "bias", Error.MEAN, _bias, aim="zero"),
    Measure("sd", "SD", Error.SPREAD, partial(_root, _variance)),
    Measure("variance", "variance", Error.SPREAD, _variance, is_squared=True),
    Measure("mse", "MSE", Error.SPREAD_ABOUT_TRUTH, _mse, is_squared=True, may_be_log=True),
    Measure("rmse", "RMSE", Error.SPREAD_ABOUT_TRUTH, partial(_root, _mse)),
    Measure(
        "median_bias", "median bias", Error.QUANTILE, _median_bias, probability=0.5, aim="zero"
    ),
    Measure(
        "mae",
        "MAE",
        Error.DISTANCE_FROM_TRUTH,
        lambda estimates, truth: _mean(np.abs(estimates - truth)),
        note="{heading} is the mean absolute error.",
    ),
    _rate(
        "rejected",
        lambda fits, _: fits["p_value"] <= TEST_LEVEL,
        needs=("p_value",),
        left_out="no_p_value",
        note="{heading} is the share of p-values of 0.05 or less.",
        nominal=TEST_LEVEL,
    ),
    _rate(
        "coverage",
        lambda fits, truth: (fits["lower"] <= truth) & (truth <= fits["upper"]),
        needs=_LIMITS,
        left_out="no_interval",
        note="{heading} is the share of 95% intervals that hold the true {estimand}.",
        nominal=1 - TEST_LEVEL,
    ),
    Measure(
        "width", "width", of_fits=lambda f, _: f["upper"] - f["lower"], needs=_LIMITS, group=TESTS
    ),
    _flag("misfit", TESTS),
    _rate(
        "unwarned",
        lambda fits, _: (fits["p_value"] <= TEST_LEVEL) & (fits["misfit"] == 0),
        needs=("p_value", "misfit"),
        may_be_published=False,
        note="{heading} is the share of fits that reject with no warning of misfit.",
    ),
    *(_flag(name, VERDICT_SHARES) for name in VERDICTS),
    Measure(
        DIFFERENCE,
        "MSE difference",
        note="A negative difference beats the baseline. Both saw the same series, so the Monte "
        "Carlo standard error is that of the paired differences. A difference of less than two "
        "such errors may be chance.",
        digits=6,
        aim="zero",
    ),
    _count(PAIRS, "pairs", note="Each is over the pairs where both fits succeeded."),
    _count("no_p_value", "no p-value", note="Rejections leave out the fits with no p-value."),
    _count("no_interval", "no interval", note="Coverage leaves out the fits with no interval."),
    _count("unconverged", "not converged"),
    _count("failures", "failures"),
    _count("warned", "warned"),
]
MEASURES = {each.name: each for each in _DECLARED}


def measure(name: str) -> Measure:
    """One of `MEASURES`, a quantile, one such as `h_xy_bias`, or else one of a user's own."""
    exponent, _, rest = name.rpartition("_")
    if exponent in EXPONENTS and rest in OF_EXPONENT:
        plain = MEASURES[rest]
        heading, error_of = f"{plain.heading} of {symbol_of(exponent)}", plain.error_of or rest
        aim = "zero" if plain.aim == "zero" else ""  # the truth that is drawn is the estimand's
        return Measure(name, heading, error_of=f"{exponent}_{error_of}", aim=aim)
    if not quantiles_in([name]):
        return MEASURES.get(name) or Measure(name, name.replace("_", " "))
    probability = float(name.removeprefix(QUANTILE))
    heading, compute = f"{100 * probability:.10g}%", partial(_quantile, probability)
    aim = "truth" if probability == 0.5 else ""
    return Measure(name, heading, Error.QUANTILE, compute, probability=probability, aim=aim)


def quantiles_in(columns: Iterable[str]) -> list[str]:
    return [name for name in columns if re.fullmatch(rf"{QUANTILE}\d[.e][-\de]+", name)]


def fewest_fits(probability: float) -> int:
    """With under four estimates beyond a quantile, its 95% interval reaches past the last one."""
    return round(4 / min(probability, 1 - probability))
