"""Open what the workflow stored for a study: from its table down to one replication."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Mapping
from functools import cached_property
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from plcoherency._core import registry
from plcoherency._core.batches import padded_rows
from plcoherency._core.settings import checked_integer
from plcoherency._core.types import Floats
from plcoherency._simulation.streams import digest, replayer, signature
from plcoherency._stored.record import read_cells
from plcoherency._stored.tables import read_results
from plcoherency.errors import DataError, SettingError

# The columns that every study has.
_SHARED = {"process", "label", "method", "length", "setting", "value"}
# Another BLAS kernel moves Student-t series by 2e-7. Other series differ by parts in a hundred.
_SAME_SERIES = 1e-5


def open_study(folder: str | os.PathLike[str], name: str) -> Study:
    """Open the results of a study that the workflow has run.

    Parameters
    ----------
    folder
        Where it ran: the checkout, or what ``--directory`` named. Its ``results`` will do too.
    name
        The study's name in the configuration.

    Returns
    -------
    Study
        ``table`` has a row per cell and ``estimates`` a row per fit. ``cell(...)`` picks a cell,
        which has ``estimates``, ``curves``, ``options`` and ``series(replication)``.

    Examples
    --------
    >>> study = plc.open_study(".", "hxa")  # doctest: +SKIP
    >>> cell = study.cell(length=5000, tau_max=20, correlation=0.9)  # doctest: +SKIP
    >>> x, y = cell.series(cell.estimates["h_rho"].idxmin())  # doctest: +SKIP
    """
    results = Path(folder).expanduser().absolute()
    results = results / "results" if (results / "results").is_dir() else results
    names = sorted(path.parent.name for path in results.glob("studies/*/cells.json"))
    if name not in names:
        found = f"it has {', '.join(names)}" if names else "run the workflow there first"
        raise DataError(f"{folder} has no results of a study named {name!r}; {found}")
    return Study(results, name)


class Study:
    """A study's `table`, its `estimates` and the `seed` that they came from."""

    def __init__(self, results: Path, name: str) -> None:
        self.name, self._results = name, results
        self.seed, self._cells = read_cells(self._file(f"results/studies/{name}/cells.json"))
        self.table = read_results(self._file(f"results/studies/{name}/summary.csv"))

    @cached_property
    def estimates(self) -> pd.DataFrame:
        return read_results(self._file(f"results/studies/{self.name}/estimates.csv"))

    def cell(self, row: int | Mapping[str, Any] | pd.Series | None = None, /, **where: Any) -> Cell:
        """The cell in a row of the table, given as its number or itself, or the one that matches.

        A keyword is a column such as ``label`` or ``length``, a parameter or an option.
        """
        if isinstance(row, Integral):
            return Cell(self, checked_integer("row", row, 0, len(self._cells) - 1))
        traits = [cell.traits() for cell in self._cells]
        if row is not None:
            identity = {key for cell in self._cells for key in cell.columns}
            named = dict(row)  # type: ignore[arg-type]
            # A parameter that is named like a result stands in the table as process.NAME.
            given = {key: named.get(key) for key in identity}
            given |= {
                key: named[f"process.{key}"]
                for key in identity - _SHARED
                if f"process.{key}" in named
            }
            where = {key: value for key, value in given.items() if not pd.isna(value)} | where
        known = sorted({key for each in traits for key in each})
        for key in where.keys() - known:
            raise SettingError(f"no cell has a {key!r}; choose by {', '.join(known)}")
        # Failing the cells as they are written, 10 matches a form such as T/100 that came to 10.
        used = [each | cell.used for each, cell in zip(traits, self._cells, strict=True)]
        found = _matching(where, traits) or _matching(where, traits, used)
        if not found:
            raise SettingError(f"no cell of {self.name} has {where}; see its table")
        if len(found) > 1:
            open_keys = [k for k in known if len({str(traits[i].get(k)) for i in found}) > 1]
            raise SettingError(f"{len(found)} cells match; choose by {', '.join(open_keys)} too")
        return Cell(self, found[0])

    def _path(self, path: str) -> Path:
        return self._results / path.removeprefix("results/")

    def _file(self, path: str) -> Path:
        if not self._path(path).is_file():
            raise DataError(f"{self._path(path)} is missing; {self._remedy()}")
        return self._path(path)

    def _remedy(self) -> str:
        return f"run snakemake {self.name} on that folder, and open the study again"

    def __repr__(self) -> str:
        return f"study {self.name}: {len(self._cells):,} cells, seed {self.seed}"


class Cell:
    """One row of a study's table. `options` are the method's keyword arguments."""

    def __init__(self, study: Study, index: int) -> None:
        self._study, self._index, self._record = study, index, study._cells[index]
        self.options: dict[str, Any] = self._record.arguments

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """A row per fit, indexed by replication."""
        cells, count = self._study._cells, self._count()
        # The file is written a design at a time.
        firsts: dict[str, int] = {}
        designs = [firsts.setdefault(cell.design, i) for i, cell in enumerate(cells)]
        start = count * sorted(range(len(cells)), key=designs.__getitem__).index(self._index)
        return self._study.estimates.iloc[start : start + count].set_index("replication")

    @cached_property
    def curves(self) -> dict[str, Any]:
        """``scales``, and ``rho`` and any other curve of the method with a row per replication.

        Scales that depend on the data have a row per replication too. Short rows end in NaN.
        """
        study, record = self._study, self._record
        for path, was in zip(record.estimates, record.digests, strict=False):
            if study._path(path).exists() and digest(study._path(path).read_bytes()) != was:
                raise DataError(
                    f"the curves are from a later run than the table; {study._remedy()}"
                )
        prefix, chunks = f"{record.variant}/", []
        for path in record.curves:
            with np.load(study._file(path)) as archive:
                keys = (key for key in archive if key.startswith(prefix))
                chunks.append({key.removeprefix(prefix): archive[key] for key in keys})
        chunks = [chunk for chunk in chunks if "scales" in chunk]  # not if every fit failed
        if not chunks:
            raise DataError(f"{record.method} gives no curves")
        curves = {"replication": np.arange(self._count())}
        for name in {name for chunk in chunks for name in chunk} - {"replication"}:
            parts = [(chunk["replication"], chunk[name]) for chunk in chunks if name in chunk]
            curves[name] = padded_rows(self._count(), parts)
        first = chunks[0]["scales"]
        if first.ndim == 1 and all(np.array_equal(chunk["scales"], first) for chunk in chunks):
            curves["scales"] = first
        return curves

    def series(self, replication: int) -> tuple[Floats, Floats]:
        """The pair ``(x, y)`` of a replication, which is drawn again from the seed.

        For a process of your own, this runs its file in the study's folder.
        """
        index = checked_integer("replication", replication, 0, self._count() - 1)
        x, y = self._source(index)
        return np.array(x), np.array(y)

    @cached_property
    def _source(self) -> Callable[[int], Any]:
        """The process if it still gives this study's series, and otherwise the kept files."""
        problem: object = "it now gives other series"
        for source in (self._redrawn, self._stored):
            try:
                found = signature(source(0))
            except Exception as error:
                problem = repr(error) if source == self._redrawn else problem
                continue
            if np.allclose(found, self._record.first_pair or found, rtol=_SAME_SERIES, atol=0):
                return source
        raise DataError(
            f"the series were not kept, and the process {self._record.process} cannot draw them "
            f"again ({problem}); {self._study._remedy()}"
        )

    def _redrawn(self, index: int) -> Any:
        record = self._record
        with registry.visiting(self._study._results.parent):
            draw = replayer(self._study.seed, record.process, record.parameters, record.length)
            return draw(index)

    def _stored(self, index: int) -> Any:
        chunks = (Path(path).stem for path in self._record.estimates)
        chunk = next(each for each in chunks if index <= int(each.partition("-")[2]))
        kept = self._study._file(f"results/series/{self._record.design}/{chunk}.npy")
        return np.load(kept, mmap_mode="r")[index - int(chunk.partition("-")[0])]

    def _count(self) -> int:
        return int(self._study.table["replications"].iloc[self._index])

    def __repr__(self) -> str:
        settings = (f"{key}={value}" for key, value in self._record.columns.items() if value != "")
        return f"cell of {self._study.name}: {', '.join(settings)}"


def _matching(where: Mapping[str, Any], *versions: list[dict[str, Any]]) -> list[int]:
    """The cells that have each wanted value, in any version of their traits."""
    return [
        index
        for index, traits in enumerate(zip(*versions, strict=True))
        if all(any(_same(each.get(key, ""), where[key]) for each in traits) for key in where)
    ]


def _same(stored: Any, wanted: Any) -> bool:
    """A table's CSV holds six digits, and may hold a number as text."""
    if isinstance(stored, float) and isinstance(wanted, Real):
        return math.isclose(stored, float(wanted), rel_tol=5e-6)
    wanted = list(wanted) if isinstance(wanted, tuple) else wanted
    return bool(stored in (wanted, repr(wanted))) or str(wanted) in (str(stored), f"'{stored}")
