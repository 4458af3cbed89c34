"""A helper. The underscore keeps it from being taken for a method."""

import numpy as np


def residuals(series, scale):
    """The profile in disjoint boxes from the start, a row each, less each box's own line."""
    profile = np.cumsum(series - series.mean())
    boxes = profile[: len(series) // scale * scale].reshape(-1, scale)
    boxes = boxes - boxes.mean(axis=1, keepdims=True)
    time = np.arange(scale) - (scale - 1) / 2
    return boxes - np.outer(boxes @ time / (time @ time), time)
