"""Put files aside without losing any: those of a removed study, and a user's own work."""

import filecmp
import shutil
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from pathlib import Path
from typing import Any

from plcstudy.runtime import receipts
from plcstudy.runtime.places import ROOT

RETIRED = Path("results/retired")


def leftovers(wanted: Iterable[str]) -> list[str]:
    """The tables and figures that our rules once made, and that no job for `wanted` makes."""
    keep, made = set(wanted), receipts.of_products()
    jobs = (each["outputs"] for each in made if _is_ours(each))
    paths = {path for outputs in jobs if keep.isdisjoint(outputs) for path in outputs}
    products = (path for path in paths if path.startswith(receipts.PRODUCTS))
    return sorted(path for path in products if Path(path).is_file() and receipts.load(path))


def _is_ours(receipt: Mapping[str, Any]) -> bool:
    """Our rules are named after their scripts, and one that a user derives from them is not."""
    rule = receipt.get("rule")  # earlier releases noted none
    return not rule or any((ROOT / "workflow/scripts").rglob(f"{rule.removeprefix('Step_')}.py"))


def retire(paths: Iterable[str]) -> Iterator[str]:
    """Move those that are as we made them, forget the others, and say which is which."""
    moved, left = [], []
    for path in paths:
        if receipts.is_as_made(path):
            keep_copy(Path(path), RETIRED / path)
            Path(path).unlink()
            moved.append(path)
        else:
            left.append(path)
        receipts.path_of(path).unlink(missing_ok=True)
    if moved:
        yield f"No longer configured, so moved to {RETIRED}/: {', '.join(moved)}"
    if left:
        yield f"No longer configured, but changed since we made it, so left: {', '.join(left)}"


def keep_copy(source: Path, wanted: Path) -> Path:
    """Copy a file to `wanted`, or if another has that name, to one like `table.2.csv`."""
    wanted.parent.mkdir(parents=True, exist_ok=True)
    place, numbers = wanted, count(2)
    while place.is_symlink() or place.exists():
        if place.is_file() and filecmp.cmp(source, place, shallow=False):
            return place
        place = wanted.with_suffix(f".{next(numbers)}{wanted.suffix}")
    return Path(shutil.copy2(source, place))
