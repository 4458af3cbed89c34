"""The names that tell a study's cells apart, by which its table and its figure are arranged."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from plcstudy.config.columns import OPTION, PARAMETER
from plcstudy.config.errors import ConfigError, nearest
from plcstudy.summary.rows import value_text, varied

# `setting` stands for whatever each method varies.
BUILT_IN = PROCESS, LABEL, LENGTH, SETTING = "process", "label", "length", "setting"


class Tier(NamedTuple):
    """Names that are shown together: in one column of labels, or in one row of headings."""

    heading: str
    names: tuple[str, ...]


class Names:
    """`cells` has each cell's values by name. `headings` gives a name another text to show."""

    def __init__(self, summary: pd.DataFrame, headings: Mapping[str, str] | None = None) -> None:
        self._headings = {LABEL: "method", LENGTH: "T", **(headings or {})}
        of_process, of_method = varied(summary)
        parameters = _apart(of_process, PARAMETER, of_method)
        options = _apart(of_method, OPTION, of_process)
        self.parameters, self.options = _names_in(parameters), _names_in(options)
        built_in = summary[[PROCESS, LABEL, LENGTH]].to_dict("records")
        self.cells: list[dict[str, Any]] = [
            own | its_parameters | its_options
            for own, its_parameters, its_options in zip(built_in, parameters, options, strict=True)
        ]
        self.all = (PROCESS, *self.parameters, LENGTH, LABEL, *self.options)
        # Settings that differ past the 15th digit print alike, and must still have a place each.
        seen: Counter[str] = Counter()
        for cell in self.cells:
            seen[look := self.text(cell, self.all)] += 1
            cell[LABEL] += f" ({seen[look]})" if seen[look] > 1 else ""
        # If a study has just one process or method, its varied values are enough to name a cell.
        self.of_process = self._unless_needless(PROCESS, parameters) + self.parameters
        self.of_setting = self._unless_needless(LABEL, options) + self.options

    def _unless_needless(self, name: str, values: Sequence[Mapping[str, Any]]) -> tuple[str, ...]:
        return (name,) if self.varies(name) or not all(values) else ()

    def varies(self, name: str) -> bool:
        return len(set(self.texts(self.tier(name)))) > 1

    def tier(self, name: str) -> Tier:
        return Tier(self._headings.get(name, name), (name,))

    def chosen(self, key: str, lists: Mapping[str, Sequence[str]]) -> dict[str, list[Tier]]:
        """The tiers that the lists under a configuration's `key` name."""
        used: dict[str, str] = {}
        for place, name in [(each, name) for each in lists for name in lists[each]]:
            if name not in (*self.all, SETTING):
                hint = nearest(
                    {"method": LABEL, "T": LENGTH}.get(name, name), [*self.all, SETTING], "names"
                )
                problem = f"{name!r} is no name of this study's cells; {hint}"
                raise ConfigError(f"{key}.{place}", problem)
            if used.setdefault(name, place) != place:
                raise ConfigError(f"{key}.{place}", f"{name} is under {used[name]} too; keep one")
        setting = Tier(SETTING, tuple(name for name in self.options if name not in used))
        tiers = {SETTING: setting} | {name: self.tier(name) for name in self.all}
        return {place: [tiers[n] for n in lists[place] if tiers[n].names] for place in lists}

    def texts(self, tier: Tier, bare: bool = False) -> list[str]:
        """By cell, such as `hxa, tau_max = 20`. If `bare`, without a name that heads the tier."""
        return [self.text(cell, tier.names, tier.heading if bare else "") for cell in self.cells]

    def text(self, cell: Mapping[str, Any], names: Iterable[str], heading: str = "") -> str:
        parts = []
        for name in (name for name in names if name in cell):
            shown, value = self._headings.get(name, name), value_text(cell[name])
            is_plain = name in (PROCESS, LABEL) or shown == heading
            parts.append(value if is_plain else f"{shown} = {value}")
        return ", ".join(parts)

    def refuse_shared(self, key: str, places: Iterable[Any], remedy: str) -> None:
        """Refuse two cells with the same item in `places`, since one would hide the other."""
        first: dict[Any, dict[str, Any]] = {}
        differing: set[str] = set()
        for place, cell in zip(places, self.cells, strict=True):
            other = first.setdefault(place, cell)
            if other is not cell:
                differing |= {n for n in self.all if self.text(cell, [n]) != self.text(other, [n])}
        if missing := " and ".join(name for name in self.all if name in differing):
            problem = f"cells that differ in {missing} would share a place"
            raise ConfigError(key, f"{problem}; add what tells them apart to {remedy}")


def in_order(paths: Iterable[tuple[str, ...]]) -> list[tuple[str, ...]]:
    """Each path once, with those that start alike together, and otherwise as they first come."""
    ranks: dict[tuple[str, ...], int] = {}
    keys = {
        path: [ranks.setdefault(path[: depth + 1], len(ranks)) for depth in range(len(path))]
        for path in paths
    }
    return sorted(keys, key=keys.__getitem__)


def names_of(tiers: Iterable[Tier]) -> tuple[str, ...]:
    return tuple(name for tier in tiers for name in tier.names)


def _names_in(rows: Iterable[Mapping[str, Any]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for row in rows for name in row))


def _apart(
    rows: list[dict[str, Any]], prefix: str, others: list[dict[str, Any]]
) -> list[dict[str, Any]]:
    """The rows, with the prefix before each name that is built in or is also in `others`."""
    taken = {*BUILT_IN, *_names_in(others)}
    return [{prefix + k if k in taken else k: v for k, v in row.items()} for row in rows]
