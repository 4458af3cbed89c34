"""Find the cell of a study that each published row is about."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from plcoherency._internal import traits_of
from plcstudy.study.columns import OPTION, PARAMETER
from plcstudy.study.published.reading import MEASURES, Row, TableError, plain, read_published

Record = Mapping[str, Any]


def matched_rows(path: Path, cells: Sequence[Record]) -> list[tuple[Row, int | None]]:
    """Each row, with the position of its cell or None. An empty key fits any cell."""
    rows, traits = read_published(path), list(map(_traits, cells))
    known = list(dict.fromkeys(name for each in traits for name in each))
    names = {typed: _known_name(typed, known) for typed in rows[0].keys}
    matched = []
    for row in rows:
        given = {names[typed]: text for typed, text in row.keys.items() if text}
        found = [
            index
            for index, each in enumerate(traits)
            if all(name in each and _fits(text, each[name]) for name, text in given.items())
        ]
        if len(found) > 1:
            open_keys = [n for n in known if len({str(traits[i].get(n)) for i in found}) > 1]
            raise TableError(
                f"line {row.line} matches {len(found)} cells; add or fill in a column that tells "
                f"them apart: {_choices(open_keys)}"
            )
        # What has neither a cell nor a value is a remark.
        if found or any(value is not None for value in row.values.values()):
            matched.append((row, found[0] if found else None))
    return matched


def _traits(cell: Record) -> dict[str, Any]:
    """With prefixed names too, for a parameter that is named like an option or a measure."""
    parameters = {PARAMETER + name: value for name, value in cell["parameters"].items()}
    options = {OPTION + name: value for name, value in cell["options"].items()}
    return parameters | options | traits_of(cell)


def _known_name(typed: str, known: Sequence[str]) -> str:
    for name in (typed, typed.lower(), "length" if typed == "T" else typed):
        if name in known:
            return name
    raise TableError(
        f"the column {typed!r} is unknown; the keys here are {_choices(known)}, and the measures "
        f"are {', '.join(MEASURES)}"
    )


def _choices(names: Sequence[str]) -> str:
    def is_needless(name: str) -> bool:
        bare = name.removeprefix(PARAMETER).removeprefix(OPTION)
        return name in MEASURES or (bare != name and bare in names and bare not in MEASURES)

    return ", ".join(name for name in names if not is_needless(name))


def _fits(typed: str, value: Any) -> bool:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return any(abs(number - value) <= 1e-9 * abs(value) for number in _readings(typed))
    if isinstance(value, str):  # a table quotes text that looks like a number
        return plain(typed).strip("'") == plain(value).strip("'")
    return plain(typed).lower() == plain(str(value)).lower()


def _readings(text: str) -> list[float]:
    """A comma may mark decimals or thousands, and in 1.000 so may a point."""
    text = plain(unicodedata.normalize("NFKC", text))  # such as full-width digits
    spellings = [text.removeprefix("'").replace(",", ".")]
    if re.fullmatch(r"-?[1-9]\d{0,2}([.,']\d{3})+", text):
        spellings.append(re.sub("[.,']", "", text))
    numbers = []
    for spelling in spellings:
        with suppress(ValueError):
            numbers.append(float(spelling))
    return numbers
