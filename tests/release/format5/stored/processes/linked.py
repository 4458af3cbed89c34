import numpy as np

import plcoherency as plc


def linked(length, rho=0.5, *, rng=None):
    x, own = np.random.default_rng(rng).standard_normal((2, length))
    y = rho * x + np.sqrt(1 - rho**2) * own
    return plc.Sample(x, y, plc.Truth(0.5, 0.5, 0.5, extras={"rho": rho}))
