"""The q-dependent DCCA coefficient of Kwapień, Oświęcimka and Drożdż (2015)."""

import numpy as np

import plcoherency as plc

from ._boxes import residuals


@plc.estimator
def qdcca(x, y, scales=None, q=2.0):
    """A q above 2 gives more weight to boxes with large fluctuations, and one below to small."""
    if not q > 0:
        raise plc.SettingError(f"q must be positive for rho to lie in [-1, 1], not {q}")
    if isinstance(scales, list) and len(scales) == 1:  # as for `estimand: rho`
        if scales[0] not in range(3, len(x) + 1):
            raise plc.SettingError(f"use a whole scale from 3 to {len(x)}, not {scales[0]}")
        scales = [int(scales[0])]
    else:
        scales = range(10, len(x) // 5 + 1, 10) if scales is None else scales
        scales = plc.checked_scales(scales, smallest=3, largest=len(x))
    moments = []
    for scale in scales:
        a, b = residuals(x / x.std(), scale), residuals(y / y.std(), scale)
        per_box = np.array([a * b, a * a, b * b]).sum(axis=2) / (scale - 1)
        moments.append((np.sign(per_box) * np.abs(per_box) ** (q / 2)).mean(axis=1))
    xy, xx, yy = np.transpose(moments)
    curve = {"scales": scales, "rho": xy / np.sqrt(xx * yy)}
    if len(scales) == 1:  # no slope
        return curve
    h_xy, h_x, h_y = np.polyfit(np.log(scales), np.log(np.abs(moments)), 1)[0] / q
    return {"h_x": h_x, "h_y": h_y, "h_xy": h_xy, **curve}
