"""The coherency of complex wavelet coefficients, octave by octave."""

import numpy as np
from numpy.typing import ArrayLike

from plcoherency._core.pair import checked_pair
from plcoherency._core.types import Floats, NanPolicy
from plcoherency._diagnostics import check_fit, warn
from plcoherency._spectral.wavelet.curve import Curve
from plcoherency._spectral.wavelet.fit import WaveletFit
from plcoherency._spectral.wavelet.grid import Grid
from plcoherency._spectral.wavelet.octaves import measure
from plcoherency._spectral.wavelet.verdict import Judgement, judge
from plcoherency.errors import WeakCorrelationWarning

RELIABLE_FROM = 1000
FEWEST_FOR_INTERVAL = 8
# The values of 2 H_rho that the fit searches.
SLOPES = np.arange(-200, 201) / 100


def wavelet(x: ArrayLike, y: ArrayLike, *, nan_policy: NanPolicy = "raise") -> WaveletFit:
    """Test whether the coherency falls towards long scales, with no model of the spectra.

    Both series are whitened and aligned in phase, and their coherency is measured in each
    octave. The test looks for a fall that lasts to the longest scale. The exponents are fitted
    from where that fall begins, or else from the end of any rise.

    Parameters
    ----------
    x, y
        The series, of 64 points or more. Time is the last axis; other axes are a batch.
    nan_policy
        "omit" drops the times at which either series is missing.

    Returns
    -------
    WaveletFit
        With a `verdict`, its `p_value`, and `rho` with `rho_interval()` at each of `scales`.

    Warns
    -----
    WeakCorrelationWarning
        If the verdict is "unrelated" or "irregular", where H_rho means nothing.
    LevelsWarning, RepeatedValuesWarning, ShortSeriesWarning
        If a series looks unfit for the method.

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
    grid = Grid(pair.length)
    scales = grid.scales
    curves = [measure(pair, row, grid) for row in range(len(pair.x.values))]
    judged = [judge(curve) for curve in curves]

    def per_scale(rows: list[Floats]) -> Floats:
        return np.reshape(rows, (*pair.batch_shape, len(scales)))

    log_lambda = grid.by_octave(np.log(2 * np.sin(np.exp(grid.knots) / 2)))[::-1]
    exponents = [_exponents(log_lambda, *each) for each in zip(curves, judged, strict=True)]
    h_x, h_y, h_xy = map(pair.shaped, np.reshape(exponents, (-1, 3)).T)
    errors = [np.where(c.counts < FEWEST_FOR_INTERVAL, np.nan, c.variance**0.5) for c in curves]
    spans = [scales[[j.first, j.last]] if j.verdict == "falls" else [np.nan] * 2 for j in judged]
    spectra = np.reshape([curve.log_spectra for curve in curves], (-1, 2, len(scales)))
    units = np.stack([pair.x.unit, pair.y.unit], axis=1)[..., None]
    fit = WaveletFit(
        method="wavelet",
        n=pair.length,
        h_x=h_x,
        h_y=h_y,
        h_xy=h_xy,
        scales=scales,
        rho=per_scale([np.tanh(curve.signed) for curve in curves]),
        p_value=pair.shaped([each.p_value for each in judged]),
        verdict=pair.shaped(np.array([each.verdict for each in judged], dtype=str)),
        falls_over=pair.shaped(np.array(spans, dtype=float).reshape(-1, 2)),
        detectable_fall=pair.shaped([each.detectable_fall for each in judged]),
        _error=per_scale(errors),
        _chance=per_scale([curve.chance**0.5 for curve in curves]),
        _fluctuations=pair.shaped(units * np.sqrt(np.exp(spectra) * scales / pair.length)),
        _first=pair.shaped([each.first for each in judged]),
        _fitted_from=pair.shaped([each.fitted_from for each in judged]),
        _changes_sign=pair.shaped([each.changes_sign for each in judged]),
    )
    check_fit(fit, pair, RELIABLE_FROM)
    for verdict, cause, finding in (
        ("unrelated", "weak", "cannot be told from zero"),
        ("irregular", "irregular", "changes sign or dips, so it follows no power law"),
    ):
        warn(
            WeakCorrelationWarning,
            f"the wavelet correlation {finding}",
            "report the correlation by scale, and no H_rho",
            fit.verdict == verdict,
            method="wavelet",
            cause=cause,
        )
    return fit


def _exponents(log_lambda: Floats, curve: Curve, judgement: Judgement) -> Floats:
    """H_x, H_y and H_xy. Weights of sqrt(count) favour the long scales, at some cost in noise."""
    used = slice(judgement.fitted_from, None)
    weights = np.sqrt(curve.counts[used])
    position = np.average(log_lambda[used], weights=weights) - log_lambda[used]
    slopes = (curve.log_spectra[:, used] * weights * position).sum(axis=1)
    h_x, h_y = 0.5 + slopes / (weights * position**2).sum() / 2
    # The power law with the same centre of mass as rho. Unlike a fit to log |rho|, this is not
    # flattened by the noise in small correlations.
    rho = np.tanh(curve.signed[used])
    mass = weights * (rho if judgement.verdict in ("falls", "no fall") else np.abs(rho))
    laws = weights * np.exp(np.outer(SLOPES, position))
    centres = (laws * position).sum(axis=1) / laws.sum(axis=1)
    h_rho = np.interp((mass * position).sum() / mass.sum(), centres, SLOPES) / 2
    return np.array([h_x, h_y, (h_x + h_y) / 2 + h_rho])
