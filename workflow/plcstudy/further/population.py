"""What the estimators measure in the population, and how well any estimator could do."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from plcoherency._core.types import Floats
from plcoherency._scaling.exponents import slope_weights, weighted_slope_weights
from plcoherency._simulation.arfima import Model


def _autocorrelation(weights: Floats) -> Floats:
    count = weights.shape[-1]
    size = 1 << (2 * count - 1).bit_length()
    return np.fft.irfft(np.abs(np.fft.rfft(weights, size)) ** 2, size)[..., :count]


def lag_weights(method: str, scale: int, options: Mapping[str, Any]) -> Floats:
    """c such that the method's expected covariance is the sum over k of c[|k|] gamma_xy(k).

    Each method averages products of linear filters of the series, and c is the summed
    autocorrelation of those filters.
    """
    position = np.arange(scale)
    if method == "hxa":
        return np.arange(scale, 0.0, -1)
    if method == "dmca":
        point = {"backward": scale - 1, "forward": 0}.get(options.get("window", ""), scale // 2)
        return _autocorrelation((position <= point) - (scale - position) / scale)
    if method == "dcca":
        polynomials = np.polynomial.legendre.legvander(
            np.linspace(-1, 1, scale), options.get("order", 1)
        )
        projections = np.linalg.qr(polynomials)[0].T[:, ::-1].cumsum(axis=1)
        whole = (scale - position) * (scale - position + 1) / 2
        return np.asarray((whole - _autocorrelation(projections).sum(axis=0)) / (scale - 1))
    raise LookupError(f"no exact theory for {method}")


def population_moments(
    model: Model, method: str, scales: Sequence[int], options: Mapping[str, Any]
) -> Floats:
    """cov_xy, var_x and var_y per scale, for series of known mean."""
    gamma = model.covariances(max(scales))
    both_ways = np.array([gamma[0, 1] + gamma[1, 0], 2 * gamma[0, 0], 2 * gamma[1, 1]])
    both_ways[:, 0] /= 2
    return np.transpose([both_ways[:, :s] @ lag_weights(method, s, options) for s in scales])


def demeaned_hxa_moments(model: Model, lags: Sequence[int], length: int, overlap: bool) -> Floats:
    """HXA's expected moments in a sample, whose own mean takes much of the long memory away."""
    gamma = model.covariances(length)
    mean_gamma = np.array([(gamma[0, 1] + gamma[1, 0]) / 2, gamma[0, 0], gamma[1, 1]])
    # sums[:, n] is the covariance of sums of n points.
    steps = 2 * mean_gamma.cumsum(axis=1) - mean_gamma[:, :1]
    sums = np.pad(steps.cumsum(axis=1), ((0, 0), (1, 0)))
    moments = []
    for lag in lags:
        a = np.arange(1, length - lag + 1, 1 if overlap else lag)
        b, share = a + lag, lag / length
        with_total = (sums[:, b] - sums[:, a] + sums[:, length - a] - sums[:, length - b]) / 2
        moments.append(sums[:, lag] - 2 * share * with_total.mean(axis=1) + share**2 * sums[:, -1])
    return np.transpose(moments)


def correlation(moments: Floats) -> Floats:
    return np.asarray(moments[0] / np.sqrt(moments[1] * moments[2]))


def fitted_h_rho(rho: Floats, method: str, scales: Any, options: Mapping[str, Any]) -> Any:
    """What the method's log-log fit makes of correlation curves."""
    nested_from = options.get("jackknife_from", 5) if method == "hxa" else None
    sizes = np.asarray(scales)
    weights = (
        weighted_slope_weights(sizes)
        if options.get("weighted")
        else slope_weights(sizes, nested_from)
    )
    return (np.log(rho**2) * weights).sum(axis=-1) / 4


def squared_coherency(model: Model, frequencies: Floats) -> Floats:
    spectra = model.spectra(frequencies)
    return np.asarray(np.abs(spectra[0, 1]) ** 2 / (spectra[0, 0] * spectra[1, 1]).real)


def octave_coherency(model: Model, count: int) -> Floats:
    """What `wavelet` measures: the mean size of the coherency in each octave, finest first."""
    within = np.pi / 2 * (1 + (np.arange(64) + 0.5) / 64)
    return np.array([np.sqrt(squared_coherency(model, within / 2**j)).mean() for j in range(count)])


@cache
def variance_bound(model: Model, length: int) -> float:
    """The Cramér-Rao bound for H_rho from Whittle's information, with nine free parameters.

    NaN where there is none: with a gap of zero, or for a model outside the family.
    """
    covariance, d = np.array(model.covariance), model.d
    others = covariance - np.diag(np.diag(covariance))
    others[1, 2] = others[2, 1] = 0
    if d[0] <= d[1] or d[3] <= d[2] or others.any() or not covariance[1, 2]:
        return np.nan
    omega = 2 * np.pi * np.arange(1, (length - 1) // 2 + 1) / length

    def spectra(theta: Floats) -> Any:
        matrix = np.diag(np.exp(theta[4:8]))
        matrix[1, 2] = matrix[2, 1] = theta[8] * np.sqrt(matrix[1, 1] * matrix[2, 2])
        return Model(tuple(theta[:4]), tuple(map(tuple, matrix))).spectra(omega).transpose(2, 0, 1)

    variances = np.diag(covariance)
    theta = np.array([*d, *np.log(variances), covariance[1, 2] / np.sqrt(variances[1:3].prod())])
    inverse, step = np.linalg.inv(spectra(theta)), 1e-5
    scores = [
        inverse @ (spectra(theta + e) - spectra(theta - e)) / (2 * step) for e in step * np.eye(9)
    ]
    information = np.einsum("pwab,qwba->pq", scores, scores, optimize=True).real
    gradient = np.array([-1, 1, 1, -1, 0, 0, 0, 0, 0]) / 2
    return float(gradient @ np.linalg.solve(information, gradient))
