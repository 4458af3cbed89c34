"""Give each cell of a study a row and a column of its table."""

from collections.abc import Mapping, Sequence
from typing import Any

from plcstudy.study.names import LABEL, LENGTH, PROCESS, SETTING, Tier, Names, in_order, names_of

Path = tuple[str, ...]
# The label of a row whose method or process does not have that name.
LACKING = "\N{EN DASH}"


class Grid:
    """`places` has each cell's row and column, each as its texts from the outermost tier on."""

    def __init__(
        self, names: Names, layout: str, table: Mapping[str, Any], key: str = "table"
    ) -> None:
        lists = {place: table[place] for place in ("rows", "columns") if place in table}
        rows, columns = _tiers(names, layout, names.chosen(key, lists))
        down = [[text or LACKING for text in names.texts(tier, bare=True)] for tier in rows]
        across = [names.texts(tier) for tier in columns]
        self.places = [
            (tuple(texts[i] for texts in down), _named([texts[i] for texts in across], columns))
            for i in range(len(names.cells))
        ]
        names.refuse_shared(key, self.places, "rows or columns")
        self.labels = [tier.heading for tier in rows]
        self.rows, self.groups = (in_order(paths) for paths in zip(*self.places, strict=True))
        self.has_banner = "rows" not in table and not columns and self.labels[0] == PROCESS
        self.unshown = _unshown(names, names_of([*rows, *columns]))


def _tiers(
    names: Names, layout: str, chosen: Mapping[str, list[Tier]]
) -> tuple[list[Tier], list[Tier]]:
    """Where `rows` or `columns` is not given, the layout places the names that are left."""
    used = names_of(tier for tiers in chosen.values() for tier in tiers)

    def left(heading: str, group: Sequence[str]) -> list[Tier]:
        rest = tuple(name for name in group if name not in used)
        return [Tier(heading, rest)] if rest else []

    process, length = left(PROCESS, names.of_process), left("T", [LENGTH])
    if layout == "paper":
        rows, columns = [*length, *left(SETTING, names.of_setting)], process
        rows += process if "columns" in chosen else []
    else:
        rows, columns = [*process, *length, *left("method", [LABEL, *names.options])], []
    return chosen.get("rows", rows), chosen.get("columns", columns)


def _named(headings: list[str], tiers: Sequence[Tier]) -> Path:
    """A method that has none of the names above the columns still needs a heading."""
    if headings and not any(headings):
        return (f"no {tiers[0].heading}", *headings[1:])
    return tuple(headings)


def _unshown(names: Names, shown: Sequence[str]) -> list[str]:
    """Such as `T = 1000`, for the names that have no place since they tell no cells apart."""
    found = []
    for tier in (names.tier(name) for name in names.all if name not in (*shown, PROCESS, LABEL)):
        values = dict.fromkeys(filter(None, names.texts(tier, bare=True)))
        found.append(f"{tier.heading} = {' or '.join(values)}")
    return found
