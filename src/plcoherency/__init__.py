"""Estimators of power-law coherency, H_rho = H_xy - (H_x + H_y) / 2, after Kristoufek (2017).

Every file in `methods/` and `processes/` is available here under its name.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from plcoherency._core import registry
from plcoherency.errors import (
    CoherencyWarning,
    ConvergenceWarning,
    DataError,
    LevelsWarning,
    MisfitWarning,
    OutlierWarning,
    RepeatedValuesWarning,
    SeasonalWarning,
    SettingError,
    ShortSeriesWarning,
    WeakCorrelationWarning,
)

if TYPE_CHECKING:
    from plcoherency._core.fit import Fit
    from plcoherency._core.pair import checked_pair
    from plcoherency._core.settings import checked_scales
    from plcoherency._estimator import estimator
    from plcoherency._many.pairs import pairwise, rho_matrix
    from plcoherency._many.windows import rolling
    from plcoherency._scaling.fit import ScalingFit, fit_scaling
    from plcoherency._simulation.sample import Sample, Truth
    from plcoherency._spectral.coherency import SquaredCoherency, squared_coherency
    from plcoherency._spectral.wavelet.fit import WaveletFit
    from plcoherency._spectral.whittle.fit import WhittleFit
    from plcoherency._stored.study import open_study
    from plcoherency.methods.ape import ApeFit, ape
    from plcoherency.methods.dcca import dcca
    from plcoherency.methods.dmca import dmca
    from plcoherency.methods.hxa import hxa
    from plcoherency.methods.wavelet import wavelet
    from plcoherency.methods.whittle import whittle
    from plcoherency.processes.disturbed_arfima import disturbed_arfima
    from plcoherency.processes.flat_coherency import flat_coherency
    from plcoherency.processes.mixed_arfima import mixed_arfima
    from plcoherency.processes.mixed_fgn import mixed_fgn
    from plcoherency.processes.power_law_coherency import power_law_coherency
    from plcoherency.processes.truncated_arfima import truncated_arfima

__version__ = "0.3.0"

# Loaded on first use, so that a job that only simulates never imports numba.
_MODULES = {
    "ApeFit": "methods.ape",
    "Fit": "_core.fit",
    "Sample": "_simulation.sample",
    "ScalingFit": "_scaling.fit",
    "SquaredCoherency": "_spectral.coherency",
    "Truth": "_simulation.sample",
    "WaveletFit": "_spectral.wavelet.fit",
    "WhittleFit": "_spectral.whittle.fit",
    "checked_pair": "_core.pair",
    "checked_scales": "_core.settings",
    "estimator": "_estimator",
    "fit_scaling": "_scaling.fit",
    "open_study": "_stored.study",
    "pairwise": "_many.pairs",
    "rho_matrix": "_many.pairs",
    "rolling": "_many.windows",
    "squared_coherency": "_spectral.coherency",
}

__all__ = [
    "ApeFit",
    "CoherencyWarning",
    "ConvergenceWarning",
    "DataError",
    "Fit",
    "LevelsWarning",
    "MisfitWarning",
    "OutlierWarning",
    "RepeatedValuesWarning",
    "Sample",
    "ScalingFit",
    "SeasonalWarning",
    "SettingError",
    "ShortSeriesWarning",
    "SquaredCoherency",
    "Truth",
    "WaveletFit",
    "WeakCorrelationWarning",
    "WhittleFit",
    "ape",
    "checked_pair",
    "checked_scales",
    "dcca",
    "disturbed_arfima",
    "dmca",
    "estimator",
    "fit_scaling",
    "flat_coherency",
    "hxa",
    "mixed_arfima",
    "mixed_fgn",
    "open_study",
    "pairwise",
    "power_law_coherency",
    "rho_matrix",
    "rolling",
    "squared_coherency",
    "truncated_arfima",
    "wavelet",
    "whittle",
]


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        value = getattr(import_module(f"plcoherency.{_MODULES[name]}"), name)
    elif name in registry.names("methods"):
        value = registry.find("methods", name)
    elif name in registry.names("processes"):
        value = registry.find("processes", name)
    else:
        raise AttributeError(f"module 'plcoherency' has no attribute {name!r}")
    globals()[name] = value
    return value


def __dir__() -> list[str]:
    return sorted({*__all__, *registry.names("methods"), *registry.names("processes")})
