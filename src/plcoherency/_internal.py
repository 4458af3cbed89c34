"""All that the command and the workflow take from the library beyond its public names.

No promise to users. Each name loads on first use: a job then pays for, and is rerun for, only the
code that it uses. To offer another, add its import below.
"""

# mypy: implicit-reexport
# ruff: noqa: F401

from typing import TYPE_CHECKING, Any

from plcoherency._core import registry

if TYPE_CHECKING:
    from plcoherency._core.batches import attempts, batch_size, columns_of, padded_rows, store
    from plcoherency._core.fit import EXPONENTS, LOCAL_SLOPE, has_slope
    from plcoherency._core.plots import ROW_SIZE, plain, readable_log_y
    from plcoherency._core.settings import checked_integer
    from plcoherency._core.types import Floats, Integers
    from plcoherency._diagnostics import causes
    from plcoherency._diagnostics.checks import season_warning
    from plcoherency._diagnostics.repeats import filled_in_both, repeated_values
    from plcoherency._diagnostics.seasons import shared_periods
    from plcoherency._many.pairs import Pairs
    from plcoherency._many.rows import SEPARATOR, bound
    from plcoherency._many.windows import window_table
    from plcoherency._many.wording import Place, time_text, worded
    from plcoherency._scaling.exponents import slope_weights, weighted_slope_weights
    from plcoherency._scaling.fit import share_surrogates
    from plcoherency._simulation.arfima import Model, checked_model
    from plcoherency._simulation.streams import canonical, design_key, digest, replayer, signature
    from plcoherency._spectral.wavelet.fit import sentences_of
    from plcoherency._spectral.wavelet.sentences import Sentences
    from plcoherency._spectral.wavelet.verdict import NO_POWER_LAW
    from plcoherency._stored.study import traits_of
    from plcoherency._stored.tables import EXACT_FLOATS, csv_text, read_results

_MODULES = registry.deferred_imports(__file__)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    # Unlike `import_module`, this also loads a name that is itself a module.
    return getattr(__import__(_MODULES[name], fromlist=[name]), name)
