"""The bivariate Whittle likelihood of the mixed-correlated ARFIMA spectrum.

With lambda = 2 sin(omega / 2), the spectrum F = [[A, C], [conj C, B]] is

    A = |h_x|^2 (v_1 lambda^(-2 d_1) + v_2 lambda^(-2 d_2)) + noise_x,   B likewise,
    C = h_x conj(h_y) r sqrt(v_2 v_3) lambda^-(d_2 + d_3) exp(-i (d_2 - d_3) (pi - omega) / 2),

where h = 1 / (1 - ar exp(-i omega)). A band of n frequencies with mean periodogram I costs
n (log det F + tr F^-1 I). Without short-run terms, ar and noise are zero.
White noise shared by both series adds to A, B and C alike; only the test of fit uses it.
"""

import numpy as np

from plcoherency._core.compile import compiled, inlined
from plcoherency._core.types import Floats

# Parameters. Those of y follow those of x. GAP is d_1 - d_2, MEMORY is d_2, LEVEL is
# log(v_1 + v_2) and ODDS is log(v_1 / v_2), with v the innovations' variances.
GAP, MEMORY, LEVEL, ODDS, CORRELATION, AR, NOISE, SHARED_NOISE = 0, 2, 4, 6, 8, 9, 11, 13
PLAIN_SIZE, SHORT_RUN_SIZE, FULL_SIZE = 9, 13, 14

# Rows of the band table.
COUNT, LOG_LAMBDA, OMEGA, OWN_X, OWN_Y, CROSS_REAL, CROSS_IMAG = range(7)


@compiled
def evaluate(
    theta: Floats, bands: Floats, spectrum: Floats, residuals: Floats, jacobian: Floats
) -> float:
    """Return the cost, and fill in F, the whitened I - F and the whitened derivatives of F.

    The gradient is then -jacobian @ residuals, and the information jacobian @ jacobian.T.
    """
    size, cost = len(theta), 0.0
    share = 1 / (1 + np.exp(-theta[ODDS : ODDS + 2]))
    scale = np.exp(theta[LEVEL : LEVEL + 2] / 2)
    private, common, signal = np.empty(2), np.empty(2), np.empty(2)
    lagged = np.zeros(2, np.complex128)
    for band in range(bands.shape[1]):
        n, log_lambda, omega = bands[COUNT, band], bands[LOG_LAMBDA, band], bands[OMEGA, band]
        lead = (np.pi - omega) / 2
        angle = (theta[MEMORY + 1] - theta[MEMORY]) * lead
        unit_cross = complex(np.cos(angle), np.sin(angle))
        shift = complex(np.cos(omega), -np.sin(omega)) if size > PLAIN_SIZE else 0j
        for side in range(2):
            amplitude = scale[side] * np.exp(-theta[MEMORY + side] * log_lambda)
            unit_cross *= amplitude * np.sqrt(1 - share[side])
            power = amplitude * amplitude
            if size > PLAIN_SIZE:
                gain = 1 / (1 - theta[AR + side] * shift)
                lagged[side] = shift * gain
                unit_cross *= gain.conjugate() if side else gain
                power *= gain.real**2 + gain.imag**2
            common[side] = power * (1 - share[side])
            private[side] = power * share[side] * np.exp(-2 * theta[GAP + side] * log_lambda)
            signal[side] = common[side] + private[side]
        a, b, c = signal[0], signal[1], theta[CORRELATION] * unit_cross
        if size > PLAIN_SIZE:
            a, b = a + theta[NOISE], b + theta[NOISE + 1]
        whole_c, sign = c, np.copysign(1.0, theta[CORRELATION])
        if size > SHORT_RUN_SIZE:
            shared = theta[SHARED_NOISE]
            a, b, whole_c = a + shared, b + shared, c + sign * shared
        spectrum[0, band], spectrum[1, band] = a, b
        spectrum[2, band] = np.sqrt(whole_c.real**2 + whole_c.imag**2)

        # Whitening by the Cholesky factor of F turns tr(F^-1 U F^-1 V) into a dot product.
        beta = whole_c * (1 / a)
        beta_squared = beta.real**2 + beta.imag**2
        rest = b - a * beta_squared
        weights = np.sqrt(n) / a, np.sqrt(n) / rest, np.sqrt(2 * n / (a * rest))
        frame, at = (beta, beta_squared, weights), 4 * band

        cross = complex(bands[CROSS_REAL, band], bands[CROSS_IMAG, band]) - whole_c
        _whiten(residuals, 0, at, frame, bands[OWN_X, band] - a, bands[OWN_Y, band] - b, cross)
        cost += n * (np.log(a * rest) + 2) + np.sqrt(n) * (residuals[0, at] + residuals[0, at + 1])

        _whiten(jacobian, CORRELATION, at, frame, 0.0, 0.0, unit_cross)
        if size > SHORT_RUN_SIZE:
            _whiten(jacobian, SHARED_NOISE, at, frame, 1.0, 1.0, complex(sign))
        for side in range(2):
            in_a, in_b = 1.0 - side, float(side)
            own = -2 * log_lambda * private[side]
            _whiten(jacobian, GAP + side, at, frame, in_a * own, in_b * own, 0j)
            own, turn = -2 * log_lambda * signal[side], complex(-log_lambda, (in_b - in_a) * lead)
            _whiten(jacobian, MEMORY + side, at, frame, in_a * own, in_b * own, turn * c)
            own = signal[side]
            _whiten(jacobian, LEVEL + side, at, frame, in_a * own, in_b * own, 0.5 * c)
            own, lost = private[side] - share[side] * signal[side], -0.5 * share[side] * c
            _whiten(jacobian, ODDS + side, at, frame, in_a * own, in_b * own, lost)
            if size > PLAIN_SIZE:
                own = 2 * lagged[side].real * signal[side]
                turn = lagged[side].conjugate() if side else lagged[side]
                _whiten(jacobian, AR + side, at, frame, in_a * own, in_b * own, turn * c)
                _whiten(jacobian, NOISE + side, at, frame, in_a, in_b, 0j)
    return cost


@inlined
def _whiten(
    out: Floats,
    row: int,
    at: int,
    frame: tuple[complex, float, tuple[float, float, float]],
    a: float,
    b: float,
    c: complex,
) -> None:
    beta, beta_squared, weights = frame
    out[row, at] = weights[0] * a
    out[row, at + 1] = weights[1] * (b - 2 * (beta.conjugate() * c).real + beta_squared * a)
    out[row, at + 2] = weights[2] * (c.real - beta.real * a)
    out[row, at + 3] = weights[2] * (c.imag - beta.imag * a)
