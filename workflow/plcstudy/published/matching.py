"""Find the cell of a study that each published row is about."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

from plcoherency._core import registry
from plcoherency._stored.record import CellRecord
from plcstudy.config.columns import OPTION, PARAMETER
from plcstudy.config.scales import evaluate
from plcstudy.fitting.calls import used_numbers
from plcstudy.published.reading import (
    CHOICES,
    Row,
    TableError,
    is_number,
    measure_of,
    plain,
    read_published,
)

Traits = Mapping[str, Any]
# From a key's name and a typed value, to the positions of the cells that have that value.
Lookup = Callable[[str, str], set[int]]
# A name and its value: a number that is no part of a formula such as 2^9, or else a word.
_NUMBER = r"[-−]?\.?\d++(?:[.,]\d+)*+(?!\w| *[\^*/×%]| \d)"
_WORD = r"[\d.*]*[A-Za-z](?:[\w^/.]*\w)?"
_STATEMENT = re.compile(rf"(\w+) *= *({_NUMBER}|{_WORD})")


def matched_rows(path: Path, cells: Sequence[CellRecord]) -> list[tuple[Row, int | None]]:
    """Each row, with the position of its cell or None."""
    traits = list(map(_traits, cells))
    known = list(dict.fromkeys(name for each in traits for name in each))
    titles, rows = read_published(path)
    names = {typed: _known_name(typed, known) for typed in rows[0].keys}
    used = [each | used_numbers(cell) for each, cell in zip(traits, cells, strict=True)]
    as_written, cells_with = _lookup(traits), _lookup(traits, used)
    # A paper may print a key once for a block of rows. So an empty key has to fit the nearest one
    # above it, or else a title's, unless the cell has no such key.
    above = {names[typed]: "" for row in rows for typed, text in row.keys.items() if text}
    above = _stated(titles, [*traits, *used], cells_with) | above
    last = max(row.line for row in rows if row.has_values)
    matched = []
    for row in rows:
        given = {names[typed]: text for typed, text in row.keys.items() if text}
        found = _fitting(given, as_written) if given else set(range(len(cells)))
        # Failing that, 10 matches a form such as T/100, if all that came to 10 give one result.
        if not found and len({repr(used[i]) for i in _fitting(given, cells_with)}) == 1:
            found = {min(_fitting(given, cells_with))}
        if len(found) > 1:
            open_keys = [n for n in known if len({str(traits[i].get(n)) for i in found}) > 1]
            raise TableError(
                f"line {row.line} matches {len(found)} cells; add or fill in a column that tells "
                f"them apart: {_choices(open_keys)}"
            )
        above |= given
        position = min(found, default=None)
        if position is not None and row.has_values:
            for name, text in above.items():
                has_key = traits[position].get(name) not in (None, "")
                if has_key and position not in cells_with(name, text):
                    raise TableError(f"line {row.line} gives no {name}; write it in every row")
        if found or row.has_values:
            matched.append((row, position))
        elif row.line < last and len(given) == 1 and not any(map(is_number, given.values())):
            raise TableError(
                f"line {row.line} is a title within the table; write what it says in a column of "
                "every row, or start the line with '# '"
            )
    return matched


def _fitting(given: Mapping[str, str], cells_with: Lookup) -> set[int]:
    return set.intersection(*sorted((cells_with(*each) for each in given.items()), key=len))


def _stated(titles: Sequence[str], traits: Sequence[Traits], cells_with: Lookup) -> dict[str, str]:
    """The keys that titles give, as in "Table 2: T = 500", where there is no doubt of the value."""
    stated = {}
    for typed, text in _STATEMENT.findall("\n".join(titles)):
        name = "length" if typed == "T" else typed
        if name == "method" and text.lower() in registry.names("methods"):
            stated[name] = text.lower()
        elif _kind(text) and any(_kind(str(each.get(name))) == _kind(text) for each in traits):
            # Any comma may end the number, as in "T = 1,000, 500 replications".
            readings = [text, *(text[: comma.start()] for comma in re.finditer(",", text))]
            stated[name] = next((each for each in readings if cells_with(name, each)), text)
    return stated


def _kind(text: str) -> str:
    """Whether it is a number, a form such as T/100, or neither."""
    return "number" if is_number(text.partition(",")[0]) else "form" if evaluate(text, 1) else ""


def _traits(cell: CellRecord) -> dict[str, Any]:
    """The cell's traits, also under prefixed names, for those that clash with another name."""
    parameters = {PARAMETER + name: value for name, value in cell.parameters.items()}
    options = {OPTION + name: value for name, value in cell.options.items()}
    return parameters | options | cell.traits()


def _known_name(typed: str, known: Sequence[str]) -> str:
    for name in (typed, typed.lower(), "length" if typed == "T" else typed):
        if name in known:
            return name
    raise TableError(
        f"the column {typed!r} is unknown; the keys here are {_choices(known)}, and the measures "
        f"are {CHOICES}"
    )


def _choices(names: Sequence[str]) -> str:
    def is_needless(name: str) -> bool:
        bare = name.removeprefix(PARAMETER).removeprefix(OPTION)
        return bool(measure_of(name)) or (bare != name and bare in names and not measure_of(bare))

    return ", ".join(name for name in names if not is_needless(name))


def _lookup(*versions: Sequence[Traits]) -> Lookup:
    """Index the cells by their traits. Each of `versions` lists them all, in the same order."""
    index = defaultdict(set)
    for position, each in chain(*map(enumerate, versions)):
        for name, value in each.items():
            index[name, _form(value)].add(position)

    @cache
    def cells_with(name: str, typed: str) -> set[int]:
        forms = [*map(_form, [typed, *_readings(typed)]), ("other", plain(typed).lower())]
        return set().union(*(index[name, form] for form in forms))

    return cells_with


def _form(value: Any) -> tuple[str, str]:
    """A key that is equal for values that count as the same, such as 2 and 2.0."""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return "number", f"{value:z.9g}"
    if isinstance(value, str):  # a table quotes text that looks like a number
        return "text", plain(value).strip("'")
    return "other", plain(str(value)).lower()


def _readings(text: str) -> list[float]:
    """The numbers that it may mean. A comma, or the point in 1.000, may mark thousands."""
    text = plain(unicodedata.normalize("NFKC", text))  # such as full-width digits
    spellings = [text.removeprefix("'").replace(",", ".")]
    if re.fullmatch(r"-?[1-9]\d{0,2}([.,']\d{3})+", text):
        spellings.append(re.sub("[.,']", "", text))
    numbers = []
    for spelling in spellings:
        with suppress(ValueError):
            numbers.append(float(spelling))
    return numbers
