"""Fit trends, level shifts and cycles to the means of blocks of points, and price each fit.

The means keep the long scales, and cost little.
"""

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from plcoherency._core.types import Floats

SHIFT = "level shift"
# In columns. A trend has as many as its degree.
WIDTHS = {SHIFT: 1, "cycle": 4}
# By judgement: the blocks then resolve the four or five longest octaves.
BLOCKS = 256
# Of the autoregression on the block means. By judgement: enough to mimic long memory.
ORDER = 4
# In twice the log likelihood: what a trend or a cycle must gain, and each of its columns besides;
# then what shifts must gain together, and each of them besides. Set by simulation, so that under a
# tenth of the pairs from the paper's process have a term taken out.
TERM_COST, COLUMN_COST = 19.0, 3.0
SHIFTS_COST, SHIFT_COST = 14.0, 2.0
# Added to the volatility, which has a mean of 1, lest calm blocks take all the weight.
CALM = 0.5
# In points, by judgement: enough to measure a series' volatility at some time.
LOCAL = 30


class Term(NamedTuple):
    """`value` is a trend's degree, the first point after a shift, or a cycle's period."""

    kind: str
    value: float

    def columns(self, length: int, block: int = 1) -> Floats:
        """The regressors, a row each, at the centres of blocks of `block` points."""
        times = np.arange(length // block, dtype=np.float64) * block + (block - 1) / 2
        if self.kind == SHIFT:
            return np.asarray(((times + 0.5 - self.value) / block + 0.5).clip(0, 1)[None])
        centred = 2 * times / length - 1
        if self.kind == "trend":
            return np.array(list(accumulate([centred] * int(self.value), np.multiply)))
        angles = 2 * np.pi * times / self.value
        cosine, sine = np.cos(angles), np.sin(angles)
        # The last two make up for a period that is slightly off.
        return np.array([cosine, sine, centred * cosine, centred * sine])


_columns = lru_cache(maxsize=64)(Term.columns)


def price(terms: Sequence[Term], strict: bool = False) -> float:
    """If `strict`, each shift must pay for itself, as a trend must."""
    alone = [term for term in terms if strict or term.kind != SHIFT]
    widths = [WIDTHS.get(kind, value) for kind, value in alone]
    together = price_of_shifts(len(terms) - len(alone))
    return TERM_COST * len(alone) + COLUMN_COST * sum(widths) + together


@cache
def price_of_shifts(count: int) -> float:
    """They pay for all the places where they might have been."""
    places = 2 * math.log(math.comb(BLOCKS, count))
    return SHIFTS_COST + SHIFT_COST * count + places if count else 0.0


def without_each(terms: list[Term]) -> list[list[Term]]:
    return [terms[:index] + terms[index + 1 :] for index in range(len(terms))]


def block_size(length: int) -> int:
    return -(-length // BLOCKS)


def block_means(values: Floats) -> Floats:
    """Along the last axis. The few points that fill no block are left out."""
    *rows, length = values.shape
    size = block_size(length)
    return np.asarray(
        values[..., : length - length % size].reshape(*rows, -1, size).sum(axis=-1) / size
    )


class Blocks:
    """One series. A block has less weight where the series is volatile, as its mean strays more."""

    def __init__(self, values: Floats) -> None:
        self.values, self.size = values, block_size(len(values))
        self.means = block_means(values)
        changes = block_means(np.diff(values, prepend=values[0]) ** 2)
        near = np.ones(-(-LOCAL // self.size) | 1)
        volatility = np.convolve(changes, near / len(near), "same")
        self.weights = 1 / (CALM + volatility / (volatility.mean() + 1e-300))
        self._gains: dict[tuple[Term, ...], Floats] = {}

    def rests(self, fits: Sequence[Sequence[Term]]) -> Floats:
        """For each list of terms, what weighted least squares leaves of the means."""
        terms = list(dict.fromkeys(term for fit in fits for term in fit))
        each = [_columns(term, len(self.values), self.size) for term in terms]
        design = np.concatenate([np.ones((1, len(self.means))), *each])
        used = np.array([[True, *(term in fit for term in terms)] for fit in map(set, fits)])
        used = used.repeat([1, *map(len, each)], axis=1)
        weighted = design * self.weights
        products = weighted @ design.T * (used[:, None] & used[..., None])
        # The ridge zeroes the unused columns, and allows repeated ones, as a cubic has a line's.
        products += 1e-10 * np.eye(len(design))
        slopes = np.linalg.solve(products, (weighted @ self.means * used)[..., None])
        return np.asarray(self.means - slopes[..., 0] @ design)

    def gains(self, terms: list[Term]) -> Floats:
        """In twice the log likelihood, what each term adds to the others."""
        if (key := tuple(terms)) not in self._gains:
            misfits = self.misfits(self.rests([terms, *without_each(terms)]))
            self._gains[key] = misfits[1:] - misfits[0]
        return self._gains[key]

    def misfits(self, rests: Floats, order: int = ORDER) -> Floats:
        """For each rest, minus twice the log likelihood of an autoregression."""
        count = rests.shape[1] - order
        lagged = np.stack([rests[:, lag : lag + count] for lag in range(order + 1)], axis=1)
        products = lagged * self.weights[order:] @ lagged.swapaxes(1, 2)
        products += np.eye(order + 1) * (1e-12 * products + 1e-300)  # for a series without noise
        return np.asarray(2 * count * np.log(np.linalg.cholesky(products)[:, -1, -1]))
