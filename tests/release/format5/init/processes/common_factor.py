"""Two white noises that share a factor."""

import numpy as np

import plcoherency as plc


def common_factor(length, loading=1.0, *, rng=None):
    own_x, own_y, shared = np.random.default_rng(rng).standard_normal((3, length))
    truth = plc.Truth(h_x=0.5, h_y=0.5, h_xy=0.5)
    return plc.Sample(own_x + loading * shared, own_y + loading * shared, truth)
