"""The local Whittle estimator of the memory d of one series."""

import numpy as np
from scipy.optimize import minimize_scalar

import plcoherency as plc


@plc.estimator
def local_whittle(x, y, frequencies=20):
    periodogram = np.abs(np.fft.rfft(x / x.std())[1 : frequencies + 1]) ** 2
    logs = np.log(np.arange(1, frequencies + 1))

    def objective(d):
        return np.log(np.mean(periodogram * np.exp(2 * d * logs))) - 2 * d * logs.mean()

    return {"extras": {"d": minimize_scalar(objective, bounds=(-4, 4), method="bounded").x}}
