import numpy as np

import plcoherency as plc


def shifted(length, level=0.0, *, rng=None):
    x, y = level + np.random.default_rng(rng).standard_normal((2, length))
    return plc.Sample(x, y, plc.Truth(extras={"level": level}))
