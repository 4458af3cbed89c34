"""Fit many pairs in batches, and keep a row for each: its numbers, warnings or error."""

import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from plcoherency._core import registry
from plcoherency._core.batches import NOT_FINITE, attempts, columns_of, store
from plcoherency._core.fit import EXPONENTS, Fit, has_slope
from plcoherency._core.types import Floats, Integers
from plcoherency._diagnostics import causes
from plcoherency._diagnostics.raising import warn
from plcoherency.errors import CoherencyWarning, SettingError, ShortSeriesWarning

Method = str | Callable[..., Fit]
# Puts a warning or an error of the row with this number into words.
Wording = Callable[[int, Exception], str]
OnFit = Callable[[Integers, Any], None] | None

FIELDS = ("n", "confidence_interval", "p_value", "verdict", "lag", "misfit")
SEPARATOR = " | "
# Any other error is a mistake in the method, and stops the call.
FAILURES = (ValueError, ArithmeticError, RuntimeError)
MAX_ROWS = 1_000_000
MAX_POINTS = 10_000_000_000


def refuse_too_much(count: int, length: int, unit: str, remedy: str) -> None:
    if count > MAX_ROWS or count * length > MAX_POINTS:
        raise SettingError(
            f"{count:,} {unit} of {length:,} points are past the limit of {MAX_ROWS:,} {unit} "
            f"and {MAX_POINTS:,} points in all",
            remedy,
        )


def bound(method: Method, options: Mapping[str, Any]) -> partial[Any]:
    if not (isinstance(method, str) or callable(method)):
        raise SettingError(f"method must be a name, such as 'dmca', or a function, not {method!r}")
    function = registry.find("methods", method) if isinstance(method, str) else method
    # The first batch would use up a generator of scales.
    lasting = {k: list(v) if isinstance(v, Iterator) else v for k, v in options.items()}
    return partial(function, **lasting)


class Rows:
    """`count` rows, filled in any order. `on_fit` also gets each fit, with its rows' numbers."""

    def __init__(
        self, count: int, unit: str, method: partial[Any], wording: Wording, on_fit: OnFit = None
    ) -> None:
        self._unit, self._method, self._wording, self._on_fit = unit, method, wording, on_fit
        self._columns: dict[str, Any] = {"n": np.zeros(count, np.int64)}
        self._columns |= {name: np.full(count, np.nan) for name in EXPONENTS}
        self._warnings, self._errors = np.full((2, count), "", object)
        self._kinds: Counter[type[Warning]] = Counter()
        self._refusal: SettingError | None = None
        self._progress = tqdm(total=count, desc=unit, delay=1, leave=False, disable=None)

    def fit(self, rows: Integers, x: Floats, y: Floats) -> None:
        """Fill these rows from a batch, or pair by pair if the batch cannot tell them apart."""
        self._columns["n"][rows] = x.shape[-1]
        attempt = partial(self._attempt, x, y)
        for part, result in attempts(attempt, slice(0, len(rows)), FAILURES):
            if isinstance(result, Exception):
                self._fail(rows[part.start], result)
            else:
                self._keep(rows[part], *result)
            self._progress.update(part.stop - part.start)

    def _attempt(self, x: Floats, y: Floats, part: slice) -> tuple[Any, dict[str, Any], list[Any]]:
        """The fit, its columns, and for each of its warnings what each pair would raise alone."""
        count = part.stop - part.start
        pairs = part.start if count == 1 else part
        with warnings.catch_warnings(record=True, action="always") as caught:
            fit = self._method(x[pairs], y[pairs])
            if count > 1 and np.shape(getattr(fit, "h_rho", 0.0)) != (count,):
                raise RuntimeError("the method took the batch for one pair")
            if not hasattr(fit, "h_rho"):
                raise TypeError(
                    f"the method returned {fit!r}, not a Fit; put @plc.estimator above it"
                )
            columns = columns_of(fit, FIELDS)
            if hasattr(fit, "rho") and not has_slope(getattr(fit, "scales", ())):
                columns |= {"scale": fit.scales[0], "rho": np.ravel(fit.rho)}
                if hasattr(fit, "rho_interval") and not self._on_fit:  # a matrix shows none
                    columns["rho_lower"], columns["rho_upper"] = map(np.ravel, fit.rho_interval())
        raised: list[Any] = [each.message for each in caught or []]
        if count == 1:
            return fit, columns, [{0: warning} for warning in raised]
        if any(getattr(warning, "method", None) != fit.method for warning in raised):
            raise RuntimeError("a warning from elsewhere does not say which pairs it is about")
        return fit, columns, [warning._by_pair() for warning in raised]

    def _fail(self, row: int, error: Exception) -> None:
        if isinstance(error, SettingError):
            self._refusal = self._refusal or error
        self._errors[row] = sys.intern(self._wording(row, error) or type(error).__name__)

    def _keep(self, rows: Integers, fit: Any, columns: dict[str, Any], doubts: list[Any]) -> None:
        store(self._columns, len(self._errors), rows, columns)
        if self._on_fit:
            self._on_fit(rows, fit)
        h_rho, rho = self._columns["h_rho"][rows], columns.get("rho", np.nan)
        self._errors[rows[~np.isfinite(h_rho) & ~np.isfinite(rho)]] = NOT_FINITE
        for place, row in enumerate(rows.tolist()):
            if own := [doubt[place] for doubt in doubts if place in doubt]:
                self._kinds.update(list(dict.fromkeys(map(type, own))))
                texts = dict.fromkeys(self._wording(row, warning) for warning in own)
                self._warnings[row] = sys.intern(SEPARATOR.join(texts))

    def finish(self, remedy: str = "see the columns 'warnings' and 'error'") -> pd.DataFrame:
        """The table. Warns once if any row has a warning or an error."""
        self._progress.close()
        failed = np.count_nonzero(self._errors != "")
        if self._refusal and failed == len(self._errors):
            raise self._refusal
        counts = [f"{count:,} with a {kind.__name__}" for kind, count in self._kinds.most_common()]
        if failed:
            counts.append(f"{failed:,} that could not be estimated")
        kinds = (
            kind for kind, _ in self._kinds.most_common() if issubclass(kind, CoherencyWarning)
        )
        all_short = self._kinds[ShortSeriesWarning] == len(self._errors) - failed > 0
        kind = ShortSeriesWarning if all_short else next(kinds, CoherencyWarning)
        problem = f"of {len(self._errors):,} {self._unit}, there are {', '.join(counts)}"
        name = getattr(self._method.func, "__name__", "")
        warn(kind(problem, remedy, method=name, cause=causes.SUMMARY.keyword), bool(counts))
        return pd.DataFrame(self._columns | {"warnings": self._warnings, "error": self._errors})
