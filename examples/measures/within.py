def within(fits):
    """The share of the estimates that lie within 0.1 of the truth."""
    return ((fits["estimate"] - fits["truth"]).abs() < 0.1).mean()
