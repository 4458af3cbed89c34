"""Take out of a pair what is not random: filled gaps, trends, level shifts and slow cycles.

Long memory looks like all of these, so a term is taken out only if an autoregression then
predicts the series clearly better. Terms are sought in the means of blocks of points, which keep
the long scales and cost little.
"""

import math
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from plcoherency._core.types import Floats
from plcoherency._diagnostics.repeats import filled_in_both
from plcoherency._spectral.wavelet.whitening import burg

# By judgement: the blocks then resolve the four or five longest octaves.
BLOCKS = 256
# Of the autoregression on the block means. By judgement: enough to mimic long memory.
ORDER = 4
# In twice the log likelihood: what a term must gain, and each of its columns besides. Set by
# simulation, so that about 5% of the pairs from the paper's process have a term taken out.
TERM_COST, COLUMN_COST = 19.0, 3.0
# For each series. By judgement: room for a trend, a shift, and a cycle with a few harmonics.
MOST_TERMS = 8
# One term can hide another from the autoregression. So the search goes on, though a term did not
# pay, if it left less than this share of the variance. By judgement.
PROMISING = 0.7


class Term(NamedTuple):
    """`value` is a trend's degree, the first point after a shift, or a cycle's period."""

    kind: str
    value: float

    @property
    def width(self) -> int:
        """The number of its columns."""
        return {"trend": int(self.value), "level shift": 1, "cycle": 4}[self.kind]

    def columns(self, times: Floats, length: int, block: int = 1) -> list[Floats]:
        """The regressors at `times`, which are the centres of blocks of `block` points."""
        if self.kind == "level shift":
            return [np.clip((times + 0.5 - self.value) / block + 0.5, 0, 1)]
        centred = 2 * times / length - 1
        if self.kind == "trend":
            return list(accumulate([centred] * int(self.value), np.multiply))
        angles = 2 * np.pi * times / self.value
        cosine, sine = np.cos(angles), np.sin(angles)
        # The last two make up for a period that is slightly off.
        return [cosine, sine, centred * cosine, centred * sine]


@dataclass(frozen=True)
class Removed:
    """Whether there were filled gaps, and the terms that were found in x and in y."""

    filled: bool
    terms: tuple[list[Term], list[Term]]

    def own_period(self, side: int) -> float:
        """The longest period of a cycle in x (0) or y (1), or 0 if the other has one as long."""
        own, other = (
            max((term.value for term in self.terms[each] if term.kind == "cycle"), default=0.0)
            for each in (side, 1 - side)
        )
        return 0.0 if math.isclose(own, other, rel_tol=0.05) else own


def random_parts(x: Floats, y: Floats) -> tuple[list[Floats], Removed]:
    filled = filled_in_both(x, y)
    pair = [x, y] if filled is None else [np.where(filled, v[~filled].mean(), v) for v in (x, y)]
    blocks = [_Blocks(values, max(len(x) // BLOCKS, 1)) for values in pair]
    of_x, of_y = (each.clear_terms() for each in blocks)
    columns = {t: t.columns(np.arange(len(x), dtype=float), len(x)) for t in {*of_x, *of_y}}
    for side, (own, others) in enumerate(((of_x, of_y), (of_y, of_x))):
        # A regression takes some noise with it, and the coherency stays only if both series lose
        # the same. But a shift fitted to a random walk, say, would put a jump into it.
        terms = own + [term for term in others if blocks[side].tolerates(own, term)]
        if terms:
            rows = [column for term in terms for column in columns[term]]
            pair[side] = _residuals(np.array([*rows, pair[side]]))
    return pair, Removed(filled is not None, (of_x, of_y))


def _residuals(rows: Floats) -> Floats:
    """What least squares on a constant and the other rows leaves of the last row, in place.

    By Gram and Schmidt, which for so few rows is faster than NumPy's `lstsq`.
    """
    rows -= rows.sum(axis=1, keepdims=True) / rows.shape[1]
    for index in range(len(rows) - 1):
        row, later = rows[index], rows[index + 1 :]
        norm = row.dot(row)
        if norm > 1e-12:  # else it repeats earlier rows, as a cubic does a line
            later -= (later.dot(row) / norm)[:, None] * row
    return np.asarray(rows[-1])


class _Blocks:
    """The block means of one series, and the search among them."""

    def __init__(self, values: Floats, block: int) -> None:
        self.values, self.block = values, block
        count = len(values) // self.block
        self.means = values[: count * self.block].reshape(count, -1).mean(axis=1)
        self.times = np.arange(count, dtype=np.float64) * block + (block - 1) / 2
        self._rests: dict[tuple[Term, ...], Floats] = {}

    def clear_terms(self) -> list[Term]:
        """Add the term that explains most, again and again, and keep the list that costs least."""
        terms: list[Term] = []
        rest = self._rest(terms)
        best, lowest = terms, self._cost(terms)
        while len(terms) < MOST_TERMS:
            candidates = [Term("trend", 1), Term("trend", 3), self._shift(rest), self._cycle(rest)]
            terms = min(([*terms, term] for term in candidates), key=self._cost_if_white)
            before, rest = rest, self._rest(terms)
            if (cost := self._cost(terms)) < lowest:
                best, lowest = terms, cost
            elif rest @ rest > PROMISING * (before @ before):
                break
        for term in best:  # an early term may have stood in for later ones
            best = min(best, [other for other in best if other != term], key=self._cost)
        return [term for term in best if not self._is_alias(term)]

    def tolerates(self, terms: list[Term], another: Term) -> bool:
        """Whether one more term leaves the fit no worse than chance might."""
        return self._cost([*terms, another]) < self._cost(terms) + 2 * TERM_COST

    def _is_alias(self, term: Term) -> bool:
        """Whether a cycle is only how the blocks see a faster one, which step 4 turns down."""
        if term.kind != "cycle":
            return False
        # An alias moves when the blocks change, and a true period does not.
        here, there = (
            abs(np.mean(each.means * np.exp(2j * np.pi * each.times / term.value)))
            for each in (self, _Blocks(self.values, self.block + 1))
        )
        return bool(self.block > 1 and there < here / 2)

    def _rest(self, terms: list[Term]) -> Floats:
        if (key := tuple(terms)) not in self._rests:
            layout = self.times, len(self.values), self.block
            columns = [each for term in terms for each in term.columns(*layout)]
            self._rests[key] = _residuals(np.array([*columns, self.means]))
        return self._rests[key]

    def _cost(self, terms: list[Term]) -> float:
        return _penalised(burg(self._rest(terms), ORDER)[0], terms)

    def _cost_if_white(self, terms: list[Term]) -> float:
        return _penalised(self._rest(terms), terms)

    def _shift(self, rest: Floats) -> Term:
        """The likeliest shift: first its block, then its point among those around."""
        near = self.block * _best_split(rest)
        start = max(near - 4 * self.block, 0)
        return Term("level shift", start + _best_split(self.values[start : near + 4 * self.block]))

    def _cycle(self, rest: Floats) -> Term:
        """The highest peak, of three cycles or more, over the spectrum of a fractional noise."""
        padded = 8 * BLOCKS
        cycles = np.fft.rfftfreq(padded) * len(rest)
        # Such a noise, with memory d, has the autocorrelation d / (1 - d) at lag 1.
        autocorrelation = max(float(rest[1:] @ rest[:-1] / (rest @ rest + 1e-300)), 0.0)
        d = autocorrelation / (1 + autocorrelation)
        heights = np.abs(np.fft.rfft(rest, padded)) ** 2 * cycles ** (2 * d)
        heights[cycles < 3] = 0
        return Term("cycle", self.block * padded / max(int(heights.argmax()), 1))


def _penalised(errors: Floats, terms: list[Term]) -> float:
    """Minus twice the log likelihood of these prediction errors, plus what the terms cost."""
    price = sum(TERM_COST + COLUMN_COST * term.width for term in terms)
    return len(errors) * math.log(errors @ errors + 1e-300) + price


def _best_split(values: Floats) -> int:
    """Where a change of mean explains most: the peak of the standardised cumulative sum."""
    before = np.arange(1, len(values))
    sums = (values - values.mean()).cumsum()[:-1]
    return 1 + int(np.argmax(sums**2 / (before * (len(values) - before))))
