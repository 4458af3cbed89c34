"""Take out of a pair what is not random: filled gaps, trends, level shifts and slow cycles.

Long memory looks like all of these, so a term is taken out only if an autoregression then
predicts the series clearly better.
"""

import math
from dataclasses import dataclass
from itertools import compress

import numpy as np

from plcoherency._core.types import Floats
from plcoherency._diagnostics.repeats import filled_in_both
from plcoherency._spectral.wavelet.blocks import BLOCKS, SHIFT, Blocks, Term, price
from plcoherency._spectral.wavelet.shifts import likely_shifts
from plcoherency._spectral.wavelet.whitening import prewhitened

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


def random_parts(x: Floats, y: Floats) -> tuple[list[Floats], Removed]:
    filled = filled_in_both(x, y)
    pair = [x, y] if filled is None else [np.where(filled, v[~filled].mean(), v) for v in (x, y)]
    sides = list(map(Blocks, pair))
    terms = _terms_of([*_difference(*sides), *sides])
    if terms and any(map(_is_a_switch, pair)):  # without its shifts, nothing would be left
        terms = [term for term in terms if term.kind != SHIFT]
    if not terms:
        return pair, Removed(filled is not None, {})
    # A regression takes some noise with it, and the coherency stays only if both series lose the
    # same. So each loses all the terms.
    columns = np.concatenate([term.columns(len(x)) for term in terms])
    pair = [_without(columns, values) for values in pair]
    is_own = np.transpose([_gains(blocks, terms) for blocks in sides]) > OWN_GAIN
    owners = {term: np.flatnonzero(row).tolist() for term, row in zip(terms, is_own, strict=True)}
    return pair, Removed(filled is not None, owners)


def _is_a_switch(values: Floats) -> bool:
    """Whether it only moves between lasting states, as a policy rate does. A lone step is none."""
    return 1 < np.count_nonzero(np.diff(values)) < len(values) / 20


def _without(columns: Floats, values: Floats) -> Floats:
    """By generalised least squares. Ordinary ones would put a jump into a random walk, say."""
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


def _terms_of(searched: list[Blocks]) -> list[Term]:
    terms: list[Term] = []
    for blocks in searched:
        # A second look finds what the first terms hid, such as two shifts close together.
        for _ in range(2):
            own = list(compress(terms, _gains(blocks, terms) > 0)) if terms else []
            if not (found := [new for new in _clear_terms(blocks, own) if new not in terms]):
                break
            terms = _paying(searched, terms + found)
    return terms


def _clear_terms(blocks: Blocks, given: list[Term]) -> list[Term]:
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
