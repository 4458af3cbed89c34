"""A rho(s) that is too weak to have a slope.

`judged` is the scales that count: all, or in a weighted fit those that carry the weight.
"""

from plcoherency._core.types import Floats
from plcoherency._diagnostics.causes import SIGN, WEAK
from plcoherency._diagnostics.raising import Findings, for_each, warn_with_count


def check_sign(method: str, rho: Floats, white_noise_band: Floats, judged: slice) -> None:
    """Pairs that keep their sign are checked against the band, in the same warning."""
    problem = (
        f"the {method} covariance changes sign across {_named(judged)}, so it follows no power law "
        "and H_rho is noise"
    )
    changes = (rho[..., judged].min(axis=-1) < 0) & (rho[..., judged].max(axis=-1) > 0)
    found = for_each(SIGN.warning(problem, method=method), changes)
    weak = _inside_band(method, rho, white_noise_band, judged, "even white noise's")
    found |= {row: warning for row, warning in weak.items() if row not in found}
    warn_with_count(found, rho.shape[:-1])


def check_significance(method: str, rho: Floats, band: Floats, judged: slice) -> None:
    warn_with_count(_inside_band(method, rho, band, judged, "the surrogates'"), rho.shape[:-1])


def _inside_band(method: str, rho: Floats, band: Floats, judged: slice, source: str) -> Findings:
    inside = (abs(rho) <= band)[..., judged]
    problem = (
        f"the {method} correlation cannot be told from zero at most {_named(judged)} (it is "
        f"inside {source} band), so H_rho is noise"
    )
    warning = WEAK.warning(problem, "try smaller scales or longer series", method=method)
    return for_each(warning, inside.sum(axis=-1) > inside.shape[-1] / 2)


def _named(judged: slice) -> str:
    return "scales" if judged.stop is None else "scales that carry the weight"
