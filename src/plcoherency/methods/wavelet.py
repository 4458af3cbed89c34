"""The coherency of complex wavelet coefficients, octave by octave."""

import numpy as np
from numpy.typing import ArrayLike

from plcoherency._core.pair import checked_pair
from plcoherency._core.types import Floats, NanPolicy
from plcoherency._diagnostics.checks import check_fit
from plcoherency._diagnostics.raising import is_silenced
from plcoherency._spectral.wavelet.doubts import check_verdicts
from plcoherency._spectral.wavelet.fit import WaveletFit
from plcoherency._spectral.wavelet.grid import grid_for
from plcoherency._spectral.wavelet.pair_fit import fit_pair

# The shortest simulated length at which two SDs either side of H_rho span less than 0.5.
RELIABLE_FROM = 1000


def wavelet(x: ArrayLike, y: ArrayLike, *, nan_policy: NanPolicy = "raise") -> WaveletFit:
    """Test whether the coherency falls towards long scales, with no model of the spectra.

    Clear trends, level shifts and slow cycles are taken out, both series are whitened and aligned
    in phase, and their coherency is measured in each octave. The test looks for a fall that lasts
    to the longest scale. H_rho is a local slope: over the scales of that fall, or else from the
    end of any rise. Octaves that a high-pass filter emptied, or the subtraction of a running
    median, do not count towards a fall.
    `plcoherency._spectral.wavelet` lists the steps.

    Parameters
    ----------
    x, y
        The series, of 64 points or more. Time is the last axis; other axes are a batch.
    nan_policy
        "omit" drops the times at which either series is missing.

    Returns
    -------
    WaveletFit
        With a `verdict`, its `p_value`, `confidence_interval()` for H_rho, the `lag`, and `rho`
        with `rho_interval()` at each of `scales`.

    Warns
    -----
    WeakCorrelationWarning
        If the verdict is "rises", "unrelated" or "irregular", where H_rho means nothing.
    SeasonalWarning
        If both series have a cycle, or if one has and the correlation falls or is irregular.
    MisfitWarning
        If a series has no fast content, or if a filter has left too few octaves for a test.
    OutlierWarning
        If a series has outliers, or if a fall is not found without spikes that both series share.
    LevelsWarning, RepeatedValuesWarning, ShortSeriesWarning
        If the series look unfit for the method.

    References
    ----------
    Wendt, Scherrer, Abry and Achard (2009) for testing wavelet correlations across scales.

    Examples
    --------
    >>> fit = plc.wavelet(*plc.mixed_arfima(5000, rng=1))
    >>> fit.verdict, fit.scales[:4].tolist()
    ('falls', [3, 5, 11, 21])
    >>> plc.wavelet(*plc.flat_coherency(5000, rng=1)).verdict
    'no fall'
    """
    pair = checked_pair(x, y, nan_policy)
    grid = grid_for(pair.length)
    rows = [fit_pair(pair, row, grid) for row in range(len(pair.x.values))]
    judged = [row.judgement for row in rows]

    def each(values: list[Floats], width: int) -> Floats:
        return np.reshape(values, (*pair.batch_shape, width))

    h_x, h_y = np.reshape([row.hurst for row in rows], (-1, 2)).T
    h_rho = np.array([row.slope.h_rho() for row in rows])
    spans = [np.where(j.verdict == "falls", grid.scales[j.fitted][[0, -1]], np.nan) for j in judged]
    fit = WaveletFit(
        method="wavelet",
        n=pair.length,
        h_x=pair.shaped(h_x),
        h_y=pair.shaped(h_y),
        h_xy=pair.shaped((h_x + h_y) / 2 + h_rho),
        scales=grid.scales.copy(),
        rho=each([row.measured.curve.rho for row in rows], len(grid.scales)),
        p_value=pair.shaped([j.p_value for j in judged]),
        verdict=pair.shaped(np.array([j.verdict for j in judged], dtype=str)),
        falls_over=each(spans, 2),
        detectable_fall=pair.shaped([j.detectable_fall for j in judged]),
        lag=pair.shaped(np.array([row.measured.alignment.lag for row in rows], dtype=int)),
        _rows=rows,
    )
    check_fit(fit, pair, RELIABLE_FROM)
    if not is_silenced():
        check_verdicts(pair, rows)
    return fit
