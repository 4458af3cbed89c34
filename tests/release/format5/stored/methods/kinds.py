import plcoherency as plc


@plc.estimator
def kinds(x, y, share=0.1, level=None, count=None):
    given = {"share": share, "level": level, "count": count}
    floats = {f"{name}_is_float": isinstance(value, float) for name, value in given.items()}
    estimate = (x * y).mean()
    interval = estimate - 0.5, estimate + 0.5
    return {"h_rho": estimate, "confidence_interval": interval, "extras": floats}
