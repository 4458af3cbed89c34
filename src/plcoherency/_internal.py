"""All that the workflow takes from the library beyond its public names. No promise to users.

Each name loads on first use: a job then pays for, and is rerun for, only the code that it uses.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from plcoherency._core import registry
from plcoherency._core.types import Floats
from plcoherency._simulation.streams import canonical, design_key, digest, replayer, signature

if TYPE_CHECKING:
    from plcoherency._core.batches import NOT_FINITE as NOT_FINITE
    from plcoherency._core.batches import attempts as attempts
    from plcoherency._core.batches import batch_size as batch_size
    from plcoherency._core.batches import columns_of as columns_of
    from plcoherency._core.batches import store as store
    from plcoherency._core.fit import EXPONENTS as EXPONENTS
    from plcoherency._core.plots import plain as plain
    from plcoherency._core.plots import readable_log_y as readable_log_y
    from plcoherency._scaling.exponents import slope_weights as slope_weights
    from plcoherency._simulation.arfima import Model as Model
    from plcoherency._simulation.arfima import checked_model as checked_model
    from plcoherency._stored.tables import read_results as read_results

__all__ = ["Floats", "canonical", "design_key", "digest", "registry", "replayer", "signature"]

_MODULES = {
    "EXPONENTS": "_core.fit",
    "Model": "_simulation.arfima",
    "NOT_FINITE": "_core.batches",
    "attempts": "_core.batches",
    "batch_size": "_core.batches",
    "checked_model": "_simulation.arfima",
    "columns_of": "_core.batches",
    "plain": "_core.plots",
    "read_results": "_stored.tables",
    "readable_log_y": "_core.plots",
    "slope_weights": "_scaling.exponents",
    "store": "_core.batches",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"plcoherency.{_MODULES[name]}"), name)
