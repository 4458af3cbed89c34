"""The paper's equations, written plainly and in extended precision. Slow on purpose."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view


def centred(series):
    values = np.asarray(series, dtype=np.longdouble)
    values = values - values.mean()
    return values - values.mean()


def moments_of(rx, ry, divisor):
    return np.array([(rx * ry).sum(), (rx * rx).sum(), (ry * ry).sum()]) / divisor


def local_profiles(series, size, step):
    """The profile in each window, up to a constant, so that no digits go to its level."""
    windows = sliding_window_view(centred(series), size)[::step].copy()
    windows[:, 0] = 0
    return windows.cumsum(axis=1)


def dcca(x, y, scale, overlap=False, order=1):
    time = np.linspace(-1, 1, scale, dtype=np.longdouble)
    basis = []
    for degree in range(order + 1):
        vector = time**degree
        for earlier in basis + basis:  # twice, to be orthogonal to rounding
            vector = vector - (vector @ earlier) * earlier
        basis.append(vector / np.sqrt(vector @ vector))
    residuals = []
    for series in (x, y):
        boxes = local_profiles(series, scale, 1 if overlap else scale)
        for vector in basis:
            boxes -= np.outer(boxes @ vector, vector)
        residuals.append(boxes)
    return moments_of(*residuals, len(boxes) * (scale - 1))


def dmca(x, y, scale, window="centred"):
    point = {"centred": scale // 2, "backward": scale - 1, "forward": 0}[window]
    # The profile at the point less its mean over the window, as weights on the series.
    position = np.arange(scale, dtype=np.longdouble)
    weights = (position <= point) - (scale - position) / scale
    rx, ry = (sliding_window_view(centred(series), scale) @ weights for series in (x, y))
    return moments_of(rx, ry, len(rx))


def hxa(x, y, scale, overlap=False):
    step = 1 if overlap else scale
    dx, dy = (
        sliding_window_view(centred(series)[1:], scale)[::step].sum(axis=1) for series in (x, y)
    )
    return moments_of(dx, dy, len(dx))


def curves(method, x, y, scales, **options):
    """cov_xy, var_x, var_y and rho per scale."""
    cov, var_x, var_y = np.array([globals()[method](x, y, s, **options) for s in scales]).T
    return np.array([cov, var_x, var_y, cov / np.sqrt(var_x * var_y)], dtype=float)


def loop_covariance(method, x, y, scale):
    """The same covariances with nothing but loops over the global profiles."""
    big_x, big_y = np.cumsum(x - np.mean(x)), np.cumsum(y - np.mean(y))
    terms = []
    if method == "dcca":
        time = np.arange(scale)
        for start in range(0, len(x) - scale + 1, scale):
            a, b = big_x[start : start + scale], big_y[start : start + scale]
            a, b = (v - np.polyval(np.polyfit(time, v, 1), time) for v in (a, b))
            terms.append(sum(a * b) / (scale - 1))
    elif method == "dmca":
        half = scale // 2
        for t in range(half, len(x) - half):
            around = slice(t - half, t + half + 1)
            terms.append((big_x[t] - big_x[around].mean()) * (big_y[t] - big_y[around].mean()))
    else:
        for t in range(0, len(x) - scale, scale):
            terms.append((big_x[t + scale] - big_x[t]) * (big_y[t + scale] - big_y[t]))
    return sum(terms) / len(terms)


def filtered_covariance(d_u, d_v, k):
    """cov(u[t + k], v[t]) for two ARFIMA filters of one unit innovation."""
    if k < 0:
        return filtered_covariance(d_v, d_u, -k)
    if d_u == 0:
        return float(k == 0)
    ratio = math.exp(math.lgamma(k + d_u) - math.lgamma(k + 1 - d_v))
    sign = -1 if k + d_u < 0 else 1
    return sign * ratio * math.gamma(1 - d_u - d_v) / (math.gamma(d_u) * math.gamma(1 - d_u))


def pair_covariance(d, covariance, length):
    """The covariance matrix of (x_1 .. x_T, y_1 .. y_T)."""
    result = np.zeros((2, length, 2, length))
    lags = np.subtract.outer(np.arange(length), np.arange(length))
    for i, j in np.ndindex(4, 4):
        by_lag = np.array([filtered_covariance(d[i], d[j], k) for k in range(1 - length, length)])
        result[i // 2, :, j // 2] += covariance[i][j] * by_lag[lags + length - 1]
    return result.reshape(2 * length, 2 * length)
