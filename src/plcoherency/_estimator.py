"""Turn a function of one pair into a full method."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from plcoherency._core import registry
from plcoherency._core.batches import store
from plcoherency._core.fit import EXPONENTS, Fit
from plcoherency._core.pair import checked_arrays, checked_pair
from plcoherency._core.types import Floats, NanPolicy, PerPair
from plcoherency._diagnostics.checks import check_fit
from plcoherency.errors import SettingError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NUMBERS = (*EXPONENTS, "p_value")
CURVE = ("scales", "rho")
INTERVAL, EXTRAS = "confidence_interval", "extras"


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class OwnFit(Fit):
    """A `Fit` that also has whatever else the function gave."""

    extras: dict[str, PerPair]
    _given: dict[str, Any]

    @property
    def h_rho(self) -> PerPair:
        return self._given.get("h_rho", self.h_x)  # an empty batch gave nothing

    def __getattr__(self, name: str) -> Any:
        if name not in vars(self).get("_given", ()):
            raise AttributeError(f"this fit has no {name!r}")
        return self._interval if name == INTERVAL else self._given[name]

    def _interval(self, level: float = 0.95) -> tuple[PerPair, PerPair]:
        if level != 0.95:
            raise SettingError(f"{self.method} gives only a 95% interval, so level must be 0.95")
        lower, upper = np.moveaxis(self._given[INTERVAL], -1, 0)
        return (lower, upper) if lower.ndim else (float(lower), float(upper))

    def _draw(self, left: Axes, right: Axes, names: tuple[str, str], band: bool) -> None:
        from plcoherency._core.plots import draw_correlation

        bars = {r"$H_\rho$": self.h_rho, "$H_x$": self.h_x, "$H_y$": self.h_y}
        for label, value in (bars | {"$H_{xy}$": self.h_xy}).items():
            if np.isfinite(value):
                left.bar_label(left.bar(label, value, color="0.6"), fmt="%.3f")
        left.set(xlabel=f"x: {names[0]}; y: {names[1]}", ymargin=0.1)
        if "rho" in self._given:
            draw_correlation(right, self.scales, self.rho, None, self.h_rho)
        else:
            right.set_visible(False)

    def __repr__(self) -> str:
        if np.ndim(self.h_x):
            return super().__repr__()
        tested = {"p-value": self.p_value} if "p_value" in self._given else {}
        lines = (f"  {name} {value:.4f}" for name, value in (tested | self.extras).items())
        return "\n".join([super().__repr__(), *lines])


def estimator(function: Callable[..., Any]) -> Callable[..., Fit]:
    """Make a method of a function of one pair, with input checks, `nan_policy` and batches.

    Parameters
    ----------
    function
        ``function(x, y, **options)`` gets two finite 1-D float arrays of one length, in the
        caller's units, which it may alter. It returns H_rho, or a dict with any of ``h_rho``,
        ``h_x``, ``h_y``, ``h_xy`` and ``p_value``, and of a curve ``rho`` with its ``scales``.
        Without ``h_rho``, that follows from the other three. The dict may also hold ``extras``,
        a dict of named numbers, and ``confidence_interval``, the 95% limits for its estimate.
        If it takes ``rng``, a study passes it a generator of the replication's own.

    Returns
    -------
    callable
        The method, which returns a `Fit`. Exponents that the function does not give are NaN.

    Warns
    -----
    LevelsWarning, MisfitWarning, OutlierWarning, RepeatedValuesWarning, SeasonalWarning
        From the method, if a series looks unfit.

    Examples
    --------
    >>> import numpy as np
    >>> @plc.estimator
    ... def two_scales(x, y, block=16):
    ...     sums = [v[: len(v) // block * block].reshape(-1, block).sum(axis=1) for v in (x, y)]
    ...     ratio = np.corrcoef(*sums)[0, 1] / np.corrcoef(x, y)[0, 1]
    ...     return np.log(abs(ratio)) / (2 * np.log(block))
    >>> two_scales(*plc.mixed_arfima(5000, replications=3, rng=1), block=8).h_rho.shape
    (3,)
    """
    signature = _with_nan_policy(function)
    name = getattr(function, "__name__", type(function).__name__)

    @functools.wraps(function)
    def method(
        x: ArrayLike, y: ArrayLike, *args: Any, nan_policy: NanPolicy = "raise", **options: Any
    ) -> Fit:
        xs, ys, _ = checked_arrays(x, y, nan_policy)
        pair = checked_pair(x, y, nan_policy)
        rows = zip(xs.reshape(-1, pair.length), ys.reshape(-1, pair.length), strict=True)
        results = [_checked(name, function(a.copy(), b.copy(), *args, **options)) for a, b in rows]
        extras = _stacked([result.pop(EXTRAS) for result in results])
        scales = _shared_scales(name, results)
        given = _stacked(results)
        unknown = np.full(len(results), np.nan)
        h_x, h_y, h_xy = (pair.shaped(given.get(key, unknown)) for key in ("h_x", "h_y", "h_xy"))
        given = {key: pair.shaped(rows) for key, rows in given.items()} | scales
        extras = {key: pair.shaped(rows) for key, rows in extras.items()}
        fit = OwnFit(
            method=name, n=pair.length, h_x=h_x, h_y=h_y, h_xy=h_xy, extras=extras, _given=given
        )
        check_fit(fit, pair, reliable_from=0)
        return fit

    method.__signature__ = signature  # type: ignore[attr-defined]
    return method


def _with_nan_policy(function: Callable[..., Any]) -> inspect.Signature:
    try:
        signature = registry.signature(function)
        signature.bind_partial("x", "y")
    except TypeError:
        raise TypeError("@estimator goes above a function of two series, (x, y, ...)") from None
    if "nan_policy" in signature.parameters:
        raise TypeError("@estimator adds nan_policy; remove it from the function's parameters")
    added = inspect.Parameter("nan_policy", inspect.Parameter.KEYWORD_ONLY, default="raise")
    parameters = sorted([*signature.parameters.values(), added], key=lambda each: each.kind)
    return signature.replace(parameters=parameters, return_annotation=Fit)


def _checked(name: str, result: object) -> dict[str, Any]:
    given: dict[str, Any] = dict(result) if isinstance(result, Mapping) else {"h_rho": result}
    keys = (*NUMBERS, *CURVE, INTERVAL, EXTRAS)
    if strays := [key for key in given if key not in keys]:
        raise TypeError(
            f"{name} returned the unknown key {strays[0]!r}; the keys are {', '.join(keys)}"
        )
    if not given:
        raise TypeError(f"{name} returned an empty dict; the keys are {', '.join(keys)}")
    extras = given.pop(EXTRAS, {})
    if not isinstance(extras, Mapping) or not all(key and isinstance(key, str) for key in extras):
        raise TypeError(f"{name} must return extras as named numbers, such as {{'knots': 6}}")
    given = {key: _real(name, key, value) for key, value in given.items()}
    if "h_rho" not in given:
        h_x, h_y, h_xy = (given.get(key, np.nan) for key in ("h_x", "h_y", "h_xy"))
        given["h_rho"] = np.asarray(h_xy - (h_x + h_y) / 2)
    if np.shape(given.get("scales", 0)) != np.shape(given.get("rho", 0)):
        raise TypeError(f"{name} must return scales and rho together, with one rho per scale")
    if given.get("p_value", 0) < 0 or given.get("p_value", 0) > 1:
        raise ValueError(f"{name} returned the p_value {given['p_value']}, outside [0, 1]")
    limits = given.get(INTERVAL, (0, 0))
    if len(limits) != 2 or limits[0] > limits[1]:
        raise TypeError(f"{name} must return {INTERVAL} as (lower, upper), not {limits}")
    # A flag, such as whether a search converged, counts as 0 or 1.
    extras = {key: int(v) if isinstance(v, bool | np.bool_) else v for key, v in extras.items()}
    return given | {EXTRAS: {key: _real(name, f"extras[{key!r}]", extras[key]) for key in extras}}


def _real(name: str, key: str, value: object) -> Floats:
    array, is_list = np.asarray(value), key in (*CURVE, INTERVAL)
    if key == "rho" and array.ndim == 0:
        raise TypeError(
            f"{name} returned one value for rho, which is a curve with its scales; "
            "return a single correlation as {'extras': {'rho': value}}"
        )
    if array.dtype.kind not in "iuf" or array.ndim != is_list:
        wanted = "a list of real numbers" if is_list else "one real number"
        found = f"{array.size} values" if array.size > 1 else repr(value)
        raise TypeError(
            f"{name} must return {wanted} for {key}, not {found} ({type(value).__name__}); "
            "return H_rho, or a dict such as {'h_x': ..., 'extras': {'d': ...}}"
        )
    return array


def _shared_scales(name: str, results: list[dict[str, Any]]) -> dict[str, Any]:
    """Take the scales out of each result, and keep them once."""
    found = [result.pop("scales") for result in results if "scales" in result]
    if not all(np.array_equal(scales, found[0]) for scales in found):
        raise TypeError(f"{name} must use the same scales for all series of one length")
    return {"scales": found[0]} if found else {}


def _stacked(results: list[dict[str, Floats]]) -> dict[str, Any]:
    """One row per pair, with NaN where a pair lacks what another has."""
    stacked: dict[str, Any] = {}
    for row, result in enumerate(results):
        store(stacked, len(results), [row], {key: value[None] for key, value in result.items()})
    return stacked
