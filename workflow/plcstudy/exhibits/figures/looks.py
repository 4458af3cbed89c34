"""Give each method one look in all of a folder's figures: its colour, marker and dashes."""

from collections.abc import Mapping
from itertools import chain, count
from typing import Any

# These have the first looks, in this order.
SHIPPED = ["dcca", "hxa", "dmca", "ape", "whittle", "wavelet"]
# No other method or label takes a look of the paper's three.
FIRST_FREE = 3


def looks(studies: Mapping[str, Any]) -> dict[str, dict[str, int]]:
    """By study, the number of each label's look.

    A label has its method's look, unless a study shows it beside another label that has that one.
    """
    shown = {
        name: [(entry.get("label", entry["method"]), entry["method"]) for entry in study["methods"]]
        for name, study in studies.items()
    }
    pairs = dict.fromkeys(pair for each in shown.values() for pair in each)
    methods = dict.fromkeys(method for _, method in pairs)
    usual = {method: number for number, method in enumerate(SHIPPED) if method in methods}
    free = (number for number in count(FIRST_FREE) if number not in usual.values())
    usual |= {method: next(free) for method in methods if method not in usual}
    found: dict[tuple[str, str], int] = {}
    for pair in pairs:
        beside = {other for each in shown.values() if pair in each for other in each}
        taken = {found[other] for other in beside if other in found}
        taken |= {usual[method] for _, method in beside if method != pair[1]}
        found[pair] = next(n for n in chain([usual[pair[1]]], count(FIRST_FREE)) if n not in taken)
    return {name: {pair[0]: found[pair] for pair in each} for name, each in shown.items()}
