import numpy as np

import plcoherency as plc


@plc.estimator
def blocks(x, y, block=8):
    sums = [v[: len(v) // block * block].reshape(-1, block).sum(axis=1) for v in (x, y)]
    rho = np.array([np.corrcoef(x, y)[0, 1], np.corrcoef(*sums)[0, 1]])
    h_rho = np.log(abs(rho[1] / rho[0])) / (2 * np.log(block))
    return {"h_rho": h_rho, "scales": [1, block], "rho": rho}
