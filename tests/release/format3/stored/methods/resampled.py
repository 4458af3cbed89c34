import numpy as np

import plcoherency as plc


@plc.estimator
def resampled(x, y, block=8, draws=50, *, rng=None):
    sums = np.array([v[: len(v) // block * block].reshape(-1, block).sum(axis=1) for v in (x, y)])
    picks = np.random.default_rng(rng).integers(sums.shape[1], size=(draws, sums.shape[1]))
    ratios = [np.corrcoef(sums[:, pick])[0, 1] / np.corrcoef(x, y)[0, 1] for pick in picks]
    slopes = np.log(np.abs(ratios)) / (2 * np.log(block))
    return {
        "h_rho": slopes.mean(),
        "p_value": (slopes >= 0).mean(),
        "confidence_interval": np.quantile(slopes, [0.025, 0.975]),
        "extras": {"blocks": sums.shape[1]},
    }
