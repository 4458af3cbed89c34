"""Gaussian noise through (1 - L)^-d, started at zero."""

import numpy as np

import plcoherency as plc


def fractional_noise(length, d=0.0, *, rng=None):
    lags = np.arange(1, length)
    weights = np.cumprod([1, *(lags - 1 + d) / lags])
    x = np.convolve(np.random.default_rng(rng).standard_normal(length), weights)[:length]
    return plc.Sample(x, x, plc.Truth(extras={"d": d}))  # a study of one series repeats it
