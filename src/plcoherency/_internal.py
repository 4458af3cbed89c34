"""All that the command and the workflow take from the library beyond its public names.

No promise to users. Each name loads on first use: a job then pays for, and is rerun for, only the
code that it uses. The imports below are for type checkers, and a test holds them equal to `_NAMES`.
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
    from plcoherency._core.sharing import sharing_fits
    from plcoherency._core.style import STYLE, drop_missing_backend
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

_NAMES = {
    "_core.batches": ["attempts", "batch_size", "columns_of", "padded_rows", "store"],
    "_core.fit": ["EXPONENTS", "LOCAL_SLOPE", "has_slope"],
    "_core.plots": ["ROW_SIZE", "plain", "readable_log_y"],
    "_core.settings": ["checked_integer"],
    "_core.sharing": ["sharing_fits"],
    "_core.style": ["STYLE", "drop_missing_backend"],
    "_core.types": ["Floats", "Integers"],
    "_diagnostics": ["causes"],
    "_diagnostics.checks": ["season_warning"],
    "_diagnostics.repeats": ["filled_in_both", "repeated_values"],
    "_diagnostics.seasons": ["shared_periods"],
    "_many.pairs": ["Pairs"],
    "_many.rows": ["SEPARATOR", "bound"],
    "_many.windows": ["window_table"],
    "_many.wording": ["Place", "time_text", "worded"],
    "_scaling.exponents": ["slope_weights", "weighted_slope_weights"],
    "_scaling.fit": ["share_surrogates"],
    "_simulation.arfima": ["Model", "checked_model"],
    "_simulation.streams": ["canonical", "design_key", "digest", "replayer", "signature"],
    "_spectral.wavelet.fit": ["sentences_of"],
    "_spectral.wavelet.sentences": ["Sentences"],
    "_spectral.wavelet.verdict": ["NO_POWER_LAW"],
    "_stored.study": ["traits_of"],
    "_stored.tables": ["EXACT_FLOATS", "csv_text", "read_results"],
}


def __getattr__(name: str) -> Any:
    for module, names in _NAMES.items():
        if name in names:
            return getattr(__import__(f"plcoherency.{module}", fromlist=[name]), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
