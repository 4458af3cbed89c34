"""Turn a function of one pair into a full method."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from plcoherency._core.fit import EXPONENTS, Fit
from plcoherency._core.pair import checked_arrays, checked_pair
from plcoherency._core.types import Floats, NanPolicy, PerPair
from plcoherency._diagnostics import check_fit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NUMBERS = (*EXPONENTS, "p_value")
CURVE = ("scales", "rho")


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class OwnFit(Fit):
    """A `Fit` that also has `p_value`, `scales` and `rho`, if the function gave them."""

    _given: dict[str, Any]

    @property
    def h_rho(self) -> PerPair:
        return self._given.get("h_rho", self.h_x)  # an empty batch gave nothing

    def __getattr__(self, name: str) -> Any:
        if name not in vars(self).get("_given", ()):
            raise AttributeError(f"this fit has no {name!r}")
        return self._given[name]

    def _draw(self, left: Axes, right: Axes, names: tuple[str, str]) -> None:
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
        if "p_value" not in self._given or np.ndim(self.p_value):
            return super().__repr__()
        return f"{super().__repr__()}\n  p-value {self.p_value:.4f}"


def estimator(function: Callable[..., Any]) -> Callable[..., Fit]:
    """Make a method of a function of one pair, with input checks, `nan_policy` and batches.

    Parameters
    ----------
    function
        ``function(x, y, **options)`` gets two finite 1-D float arrays of one length, in the
        caller's units, which it may alter. It returns H_rho, or a dict with any of ``h_rho``,
        ``h_x``, ``h_y``, ``h_xy`` and ``p_value``, and of a curve ``rho`` with its ``scales``.
        ``h_rho`` can be left out if the other three exponents are there.

    Returns
    -------
    callable
        The method, which returns a `Fit`. Exponents that the function does not give are NaN.

    Warns
    -----
    LevelsWarning, RepeatedValuesWarning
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
        xs, ys = checked_arrays(x, y, nan_policy)
        pair = checked_pair(x, y, nan_policy)
        rows = zip(xs.reshape(-1, pair.length), ys.reshape(-1, pair.length), strict=True)
        results = [_checked(name, function(a.copy(), b.copy(), *args, **options)) for a, b in rows]
        given = _stacked(name, results)
        unknown = np.full(len(results), np.nan)
        h_x, h_y, h_xy = (pair.shaped(given.get(key, unknown)) for key in ("h_x", "h_y", "h_xy"))
        given |= {key: pair.shaped(rows) for key, rows in given.items() if key != "scales"}
        fit = OwnFit(method=name, n=pair.length, h_x=h_x, h_y=h_y, h_xy=h_xy, _given=given)
        # Without an exponent, a series' smoothness alone says whether it looks like levels.
        check_fit(fit, pair, 0, (np.nan_to_num(h_x, nan=1), np.nan_to_num(h_y, nan=1)))
        return fit

    method.__signature__ = signature  # type: ignore[attr-defined]
    return method


def _with_nan_policy(function: Callable[..., Any]) -> inspect.Signature:
    try:
        signature = inspect.signature(function)
        signature.bind_partial("x", "y")
    except TypeError:
        raise TypeError("@estimator goes above a function of two series, (x, y, ...)") from None
    if "nan_policy" in signature.parameters:
        raise TypeError("@estimator adds nan_policy; remove it from the function's parameters")
    added = inspect.Parameter("nan_policy", inspect.Parameter.KEYWORD_ONLY, default="raise")
    parameters = sorted([*signature.parameters.values(), added], key=lambda each: each.kind)
    return signature.replace(parameters=parameters, return_annotation=Fit)


def _checked(name: str, result: object) -> dict[str, Floats]:
    given: dict[str, Any] = dict(result) if isinstance(result, Mapping) else {"h_rho": result}
    if strays := [key for key in given if key not in (*NUMBERS, *CURVE)]:
        keys = ", ".join((*NUMBERS, *CURVE))
        raise TypeError(f"{name} returned the unknown key {strays[0]!r}; the keys are {keys}")
    if "h_rho" not in given and not given.keys() >= {"h_x", "h_y", "h_xy"}:
        raise TypeError(f"{name} must return h_rho, or else all of h_x, h_y and h_xy")
    for key, value in given.items():
        given[key] = array = np.asarray(value)
        if array.dtype.kind not in "iuf" or array.ndim != (key in CURVE):
            wanted = "a list of real numbers" if key in CURVE else "one real number"
            found = f"{array.size} values" if array.size > 1 else repr(value)
            raise TypeError(
                f"{name} must return {wanted} for {key}, not {found} ({type(value).__name__}); "
                "return H_rho, or a dict such as {'h_rho': ..., 'h_x': ...}"
            )
    if np.shape(given.get("scales", 0)) != np.shape(given.get("rho", 0)):
        raise TypeError(f"{name} must return scales and rho together, with one rho per scale")
    if given.get("p_value", 0) < 0 or given.get("p_value", 0) > 1:
        raise ValueError(f"{name} returned the p_value {given['p_value']}, outside [0, 1]")
    return given


def _stacked(name: str, results: list[dict[str, Floats]]) -> dict[str, Any]:
    """One row per pair, with NaN where a pair lacks what another has."""
    stacked: dict[str, Any] = {}
    for row, result in enumerate(results):
        if "h_rho" not in result:
            result["h_rho"] = result["h_xy"] - (result["h_x"] + result["h_y"]) / 2
        scales = result.pop("scales", None)
        if scales is not None and not np.array_equal(stacked.setdefault("scales", scales), scales):
            raise TypeError(f"{name} must use the same scales for all series of one length")
        for key, value in result.items():
            if key not in stacked:
                stacked[key] = np.full((len(results), *np.shape(value)), np.nan)
            stacked[key][row] = value
    return stacked
