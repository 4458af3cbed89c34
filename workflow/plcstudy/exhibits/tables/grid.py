"""Give each cell of a study a row and a column of its table."""

from collections.abc import Mapping, Sequence
from typing import Any

from plcstudy.exhibits.names import Names, Tier, in_order, names_of
from plcstudy.summary.rows import LABEL, LENGTH, PROCESS, SETTING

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
        names.refuse_shared(key, _places(names, rows, columns), "rows or columns")
        self.constants = _add_unplaced(names, rows, columns)
        self.places, self.labels = _places(names, rows, columns), [tier.heading for tier in rows]
        self.rows, self.groups = (in_order(paths) for paths in zip(*self.places, strict=True))
        self.has_banner = "rows" not in table and not columns and self.labels[0] == PROCESS


def _places(names: Names, rows: list[Tier], columns: list[Tier]) -> list[tuple[Path, Path]]:
    places = []
    for cell in names.cells:
        row = [names.text(cell, tier.names, tier.heading) or LACKING for tier in rows]
        column = [names.text(cell, tier.names) for tier in columns]
        if columns and not any(column):
            column[0] = f"no {columns[0].heading}"
        places.append((tuple(row), tuple(column)))
    return places


def _tiers(
    names: Names, layout: str, chosen: Mapping[str, list[Tier]]
) -> tuple[list[Tier], list[Tier]]:
    """Where `rows` or `columns` is not given, the layout places the names that are left."""
    used = names_of(tier for tiers in chosen.values() for tier in tiers)

    def left(head: str, group: Sequence[str]) -> list[Tier]:
        rest = tuple(name for name in group if name not in used)
        return [Tier(names.tier(head).heading, rest)] if rest else []

    process, length = left(PROCESS, names.of_process), left(LENGTH, [LENGTH])
    if layout == "paper":
        rows, columns = [*length, *left(SETTING, names.of_setting)], process
        rows += process if "columns" in chosen else []
    else:
        rows, columns = [*process, *length, *left(LABEL, [LABEL, *names.options])], []
    return chosen.get("rows", rows), chosen.get("columns", columns)


def _add_unplaced(names: Names, rows: list[Tier], columns: list[Tier]) -> list[str]:
    """A name that moves with a placed one joins it. The others are returned, as in `T = 1000`."""
    placed, constants = names_of([*rows, *columns]), []
    families = (PROCESS, *names.parameters), (LENGTH,), (LABEL, *names.options)
    for family in families:
        tiers = columns if set(family) & set(names_of(columns)) else rows
        for name in (name for name in family if name not in placed):
            if names.varies(name):
                tiers.insert(0 if name in (PROCESS, LABEL) else len(tiers), names.tier(name))
            elif name not in (PROCESS, LABEL):
                constants.append(names.text(names.cells[0], [name]))
    return constants
