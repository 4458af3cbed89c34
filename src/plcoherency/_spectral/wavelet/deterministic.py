"""Take out of a pair what is not random: filled gaps, trends, level shifts and slow cycles.

Long memory looks like all of these, so a term is taken out only if an autoregression then
predicts the series clearly better.
"""

import math
from dataclasses import dataclass

import numpy as np

from plcoherency._core.types import Floats
from plcoherency._diagnostics.repeats import filled_in_both
from plcoherency._spectral.wavelet.blocks import BLOCKS, TERM_COST, Blocks, Term, price
from plcoherency._spectral.wavelet.shifts import likely_shifts

# By judgement: room for ten shifts, a trend, and a cycle with a few harmonics.
MOST_TERMS = 16
# One term can hide another from the autoregression. So the search goes on, though a term did not
# pay, if it left less than this share of the variance. By judgement.
PROMISING = 0.7
# In twice the log likelihood: a series has a term if it gains this much by it. Chance gives that
# once in 1,000.
OWN_GAIN = 10.8


@dataclass(frozen=True)
class Removed:
    """Whether there were filled gaps; and each term, with which of x (0) and y (1) clearly has it."""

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


def random_parts(x: Floats, y: Floats) -> tuple[list[Floats], Removed]:
    filled = filled_in_both(x, y)
    pair = [x, y] if filled is None else [np.where(filled, v[~filled].mean(), v) for v in (x, y)]
    sides = list(map(Blocks, pair))
    searched, terms = [*_difference(*sides), *sides], list[Term]()
    for blocks in searched:
        # A second look finds what the first terms hid, such as two shifts close together.
        for _ in range(2):
            if not (found := _clear_terms(blocks, _tolerated(blocks, terms))):
                break
            terms = _paying(searched, list(dict.fromkeys(terms + found)))
    if not terms:
        return pair, Removed(filled is not None, {})
    for side, blocks in enumerate(sides):
        # A regression takes some noise with it, and the coherency stays only if both series lose
        # the same.
        columns = [term.columns(len(x)) for term in _tolerated(blocks, terms)]
        pair[side] = _residuals(np.concatenate([*columns, [pair[side]]]))
    is_own = np.transpose([_gains(blocks, terms) for blocks in sides]) > OWN_GAIN
    owners = {term: np.flatnonzero(row).tolist() for term, row in zip(terms, is_own, strict=True)}
    return pair, Removed(filled is not None, owners)


def _residuals(rows: Floats) -> Floats:
    """What least squares on a constant and the other rows leaves of the last row."""
    rows -= rows.mean(axis=1, keepdims=True)
    products = rows[:-1] @ rows.T
    return np.asarray(rows[-1] - np.linalg.lstsq(products[:, :-1], products[:, -1])[0] @ rows[:-1])


def _difference(x: Blocks, y: Blocks) -> list[Blocks]:
    """If the series share enough, that cancels in their difference, and a term stands out."""
    steps = np.diff([x.means, y.means])  # which the terms hardly touch
    agreement = np.sign(steps[0] * steps[1]).mean()
    if abs(agreement) < 1 / 3:  # a correlation of a half, below which the difference is noisier
        return []
    size_x, size_y = np.abs(steps).mean(axis=1)
    return [Blocks(size_y * x.values - np.sign(agreement) * size_x * y.values)]


def _clear_terms(blocks: Blocks, given: list[Term]) -> list[Term]:
    """Add the trend or cycle that explains most, again and again, and keep the cheapest list.

    Each list is also tried with the shifts that it leaves, which could stand in for its next term.
    """
    terms, (rest,) = given, blocks.rests([given])
    best, lowest = given, np.inf
    while len(terms) < MOST_TERMS:
        smooth = Term("trend", 1), Term("trend", 3), _likeliest_cycle(blocks, rest)
        fits = [*([*terms, term] for term in smooth), terms]
        if shifts := likely_shifts(blocks, rest):
            fits.append(_paying([blocks], terms + shifts))
        rests, prices = blocks.rests(fits), list(map(price, fits))
        costs = blocks.misfits(rests) + prices
        paid = costs.min() < min(lowest, costs[3]) - 1e-6
        if costs.min() < lowest:
            best, lowest = fits[costs.argmin()], costs.min()
        chosen = (blocks.misfits(rests[:3], order=0) + prices[:3]).argmin()
        terms, before, rest = fits[chosen], rest, rests[chosen]
        if not paid and (shifts or rest @ rest > PROMISING * (before @ before)):
            break
    return [term for term in best if term not in given and not _is_alias(blocks, term)]


def _paying(searched: list[Blocks], terms: list[Term]) -> list[Term]:
    """Drop those that none of the series needs: an early term may have stood in for later ones."""
    while terms:
        gains = np.max([_gains(blocks, terms) for blocks in searched], axis=0)
        surplus = gains - price(terms) + list(map(price, _without_each(terms)))
        if surplus.min() > 0:
            break
        terms = _without_each(terms)[surplus.argmin()]
    return terms


def _without_each(terms: list[Term]) -> list[list[Term]]:
    return [terms[:index] + terms[index + 1 :] for index in range(len(terms))]


def _gains(blocks: Blocks, terms: list[Term]) -> Floats:
    """In twice the log likelihood, what each term adds to the others."""
    misfits = blocks.misfits(blocks.rests([terms, *_without_each(terms)]))
    return np.asarray(misfits[1:] - misfits[0])


def _tolerated(blocks: Blocks, terms: list[Term]) -> list[Term]:
    """All but those that spoil the fit, as a shift would put a jump into a random walk."""
    while terms and (gains := _gains(blocks, terms)).min() < -TERM_COST:
        terms = _without_each(terms)[gains.argmin()]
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
