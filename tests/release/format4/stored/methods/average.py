import plcoherency as plc


@plc.estimator
def average(x, y):
    interval = x.mean() - 0.25, x.mean() + 0.25
    return {"extras": {"level": x.mean()}, "confidence_interval": interval}
