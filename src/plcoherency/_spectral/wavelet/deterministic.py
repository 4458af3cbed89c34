"""Take out of a pair what is not random: filled gaps, trends, level shifts and slow cycles.

Long memory looks like all of these, so a term is taken out only if an autoregression then
predicts the series clearly better. Shifts that pay only together are less sure, and real series
have many. They are taken out only if they explain a fall.
"""

import math
from dataclasses import dataclass
from itertools import compress

import numpy as np

from plcoherency._core.types import Floats
from plcoherency._diagnostics.repeats import filled_in_both
from plcoherency._spectral.wavelet.blocks import BLOCKS, SHIFT, Blocks, Term, price, without_each
from plcoherency._spectral.wavelet.shifts import likely_shifts
from plcoherency._spectral.wavelet.whitening import prewhitened

# By judgement: room for ten shifts, a trend, and a cycle with a few harmonics.
MOST_TERMS = 16
# One term can hide another from the autoregression. So the search goes on, though a term did not
# pay, if it left less than this share of the variance. By judgement.
PROMISING = 0.7
# A series clearly has a term if it gains this share of the term's strict price. By judgement: a
# term in a given place gains that much by chance less than once in 1,000.
OWN_SHARE = 2 / 3


@dataclass(frozen=True)
class Removed:
    """Whether there were filled gaps; and the terms, each with the sides that clearly have it."""

    filled: bool
    terms: dict[Term, list[int]]

    def own_period(self, side: int) -> float:
        """The longest period of a cycle in x (0) or y (1), or 0 if the other has one as long."""
        cycles = {value: sides for (kind, value), sides in self.terms.items() if kind == "cycle"}
        own, other = (
            max((period for period in cycles if each in cycles[period]), default=0.0)
            for each in (side, 1 - side)
        )
        return 0.0 if math.isclose(own, other, rel_tol=0.05) else own


class Flaws:
    """What a pair seems to hold besides noise: its `clear` terms, among its `likely` ones."""

    def __init__(self, x: Floats, y: Floats) -> None:
        self.pair, filled = [x, y], filled_in_both(x, y)
        self.filled = filled is not None
        if filled is not None:
            self.pair = [np.where(filled, values[~filled].mean(), values) for values in (x, y)]
        self.sides = list(map(Blocks, self.pair))
        difference = _difference(*self.sides)
        given = _with_more(difference[0], []) if difference else []
        # In a fixed order, so that it does not matter which series is x.
        found = sorted({*given, *(term for side in self.sides for term in _with_more(side, given))})
        if found:
            switches = [point for values in self.pair for point in _switches(values)]
            found = [term for term in found if term.kind != SHIFT or term.value not in switches]
        self.likely = _paying(difference + self.sides, found)
        self.clear = _paying(difference + self.sides, self.likely, strict=True)

    def second_choice(self, verdict: str) -> list[Term]:
        """The terms with which that verdict must hold too."""
        if verdict == "falls":
            return self.likely
        # A series that moves by many shifts may be related to the other through just those.
        if verdict == "unrelated" and len(self.clear) > len(_smooth(self.clear)) + 1:
            return _smooth(self.clear)
        return self.clear

    def without(self, terms: list[Term]) -> tuple[list[Floats], Removed]:
        if not terms:
            return self.pair, Removed(self.filled, {})
        needed = [OWN_SHARE * price([term], strict=True) for term in terms]
        is_own = np.transpose([side.gains(terms) > needed for side in self.sides])
        owners = dict(zip(terms, (np.flatnonzero(row).tolist() for row in is_own), strict=True))
        # A regression takes some noise with it, and the coherency stays only if both series lose
        # the same. So each loses all the terms.
        return [_without(terms, values) for values in self.pair], Removed(self.filled, owners)


def _smooth(terms: list[Term]) -> list[Term]:
    return [term for term in terms if term.kind != SHIFT]


def _switches(values: Floats) -> list[int]:
    """Where a series such as a policy rate moves, if it would be empty without those shifts.

    A lone step is not a series of that kind.
    """
    changes = 1 + np.flatnonzero(np.diff(values))
    return changes.tolist() if 1 < len(changes) <= 3 * MOST_TERMS else []


def _without(terms: list[Term], values: Floats) -> Floats:
    """By generalised least squares. Ordinary ones would put a jump into a random walk, say."""
    columns = np.concatenate([term.columns(len(values)) for term in terms])
    rough = values - _slopes(np.vstack([columns, values])) @ columns
    _, weights = prewhitened(rough - rough.mean())
    filtered = np.array([np.convolve(row, weights, "valid") for row in (*columns, values)])
    rest = values - _slopes(filtered) @ columns
    return np.asarray(rest - rest.mean())


def _slopes(rows: Floats) -> Floats:
    """Of the last row on the others, with a constant."""
    rows -= rows.mean(axis=1, keepdims=True)
    products = rows[:-1] @ rows.T
    return np.asarray(np.linalg.lstsq(products[:, :-1], products[:, -1])[0])


def _difference(x: Blocks, y: Blocks) -> list[Blocks]:
    """If the series share enough, that cancels in their difference, and a term stands out."""
    steps = np.diff([x.means, y.means])  # which the terms hardly touch
    agreement = np.sign(steps[0] * steps[1]).mean()
    if abs(agreement) < 1 / 3:  # a correlation of a half, below which the difference is noisier
        return []
    size_x, size_y = np.abs(steps).mean(axis=1)
    return [Blocks(size_y * x.values - np.sign(agreement) * size_x * y.values)]


def _with_more(blocks: Blocks, given: list[Term]) -> list[Term]:
    """Those of the `given` terms that this series has, and any others."""
    own = list(compress(given, blocks.gains(given) > 0)) if given else []
    found = _likely_terms(blocks, own)
    # A second look finds what the first terms hid, such as two shifts close together.
    return found if found == own else _likely_terms(blocks, found)


def _likely_terms(blocks: Blocks, given: list[Term]) -> list[Term]:
    """Add the trend or cycle that explains most, again and again, and keep the cheapest list.

    Each list is also tried with the shifts that it leaves, which could stand in for its next term.
    """
    terms, (rest,) = given, blocks.rests([given])
    best, lowest = given, blocks.misfits(rest[None])[0] + price(given)
    while len(terms) < MOST_TERMS:
        smooth = Term("trend", 1), Term("trend", 3), _likeliest_cycle(blocks, rest)
        fits = [[*terms, term] for term in smooth]
        if shifts := likely_shifts(blocks, rest):
            fits.append(_paying([blocks], terms + shifts))
        rests, prices = blocks.rests(fits), list(map(price, fits))
        costs = blocks.misfits(rests) + prices
        if paid := costs.min() < lowest - 1e-6:  # not by rounding, if the same terms came again
            best, lowest = fits[costs.argmin()], costs.min()
        chosen = (blocks.misfits(rests, order=0) + prices)[: len(smooth)].argmin()
        terms, before, rest = fits[chosen], rest, rests[chosen]
        if not paid and (shifts or rest @ rest > PROMISING * (before @ before)):
            break
    return [term for term in best if not _is_alias(blocks, term)]


def _paying(searched: list[Blocks], terms: list[Term], strict: bool = False) -> list[Term]:
    """Drop those that none of the series needs: an early term may have stood in for later ones."""
    while terms:
        gains = np.max([blocks.gains(terms) for blocks in searched], axis=0)
        surplus = (
            gains - price(terms, strict) + [price(each, strict) for each in without_each(terms)]
        )
        if surplus.min() > 0:
            break
        terms = without_each(terms)[surplus.argmin()]
    return terms


def _likeliest_cycle(blocks: Blocks, rest: Floats) -> Term:
    """The highest peak, of three cycles or more, over the spectrum of a fractional noise."""
    padded = 8 * BLOCKS
    cycles = np.fft.rfftfreq(padded) * len(rest)
    # Such a noise, with memory d, has the autocorrelation d / (1 - d) at lag 1.
    autocorrelation = max(float(rest[1:] @ rest[:-1] / (rest @ rest + 1e-300)), 0.0)
    d = autocorrelation / (1 + autocorrelation)
    heights = np.abs(np.fft.rfft(rest, padded)) ** 2 * cycles ** (2 * d)
    heights[cycles < 3] = 0
    return Term("cycle", blocks.size * padded / max(int(heights.argmax()), 1))


def _is_alias(blocks: Blocks, term: Term) -> bool:
    """Whether a cycle is only how the blocks see a faster one, which step 4 turns down."""
    if term.kind != "cycle":
        return False
    # An alias shows in the means, and not in the points.
    values = blocks.values
    in_means, in_points = (
        np.linalg.norm(term.columns(len(values), size)[:2] @ each) / len(each)
        for size, each in ((blocks.size, blocks.means), (1, values))
    )
    return bool(in_points < in_means / 2)
