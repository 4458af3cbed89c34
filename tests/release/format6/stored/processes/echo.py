import numpy as np

import plcoherency as plc


def echo(length, gain=1.0, *, rng=None):
    x, own = np.random.default_rng(rng).standard_normal((2, length))
    return plc.Sample(x, gain * x + own, plc.Truth(h_x=0.5, h_y=0.5, h_xy=0.5))
