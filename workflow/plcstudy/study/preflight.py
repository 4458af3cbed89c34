"""Refuse an impossible setting or a broken file before any job starts, if a job would use it."""

import math
from collections.abc import Sequence
from pathlib import Path

from plcoherency._internal import EXPONENTS, registry
from plcstudy.runtime import console
from plcstudy.runtime.errors import ConfigError
from plcstudy.runtime.jobs import indices
from plcstudy.study import durations, entry_checks, trial
from plcstudy.study.entry_checks import TRIAL_LENGTH
from plcstudy.study.planning.plan import MAX_JOBS, Cell, Design, Plan

# A method that fails so many times in a row is broken, and not just unlucky.
TRIALS = 200


class Preflight:
    """The checks of one run. What has passed is not checked again."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._seed = plan, plan.config["seed"]
        self._draw_seconds: dict[str, float] = {}
        self._sound: dict[tuple[str, int, str], bool] = {}
        self._trials: dict[tuple[str, str, str], trial.Trial] = {}
        self._repeated: set[str] = set()
        self._advised: set[str] = set()

    def check_cells(self, cells: Sequence[Cell]) -> None:
        """The cells of one job."""
        design = cells[0].design
        for entry in (each for cell in cells for each in (cell.design, cell.variant)):
            entry_checks.check_files(entry)
        self.draw_seconds(design)
        for cell in cells:
            estimand = cell.scored[0]
            if (key := (cell.variant.path, design.length, estimand)) not in self._sound:
                self._sound[key] = entry_checks.check_variant(cell.variant, design.length, estimand)
            # Shipped methods get a trial only in case of doubt, as compiling each would be slow.
            in_doubt = registry.is_own("methods", cell.variant.method) or estimand not in EXPONENTS
            if (in_doubt or not self._sound[key]) and design.length <= TRIAL_LENGTH:
                self._try(cell)
        self._advise(cells)

    def draw_seconds(self, design: Design) -> float:
        if design.path not in self._draw_seconds:
            self._draw_seconds[design.path] = entry_checks.check_design(design, self._seed)
        return self._draw_seconds[design.path]

    def job_seconds(self, cells: Sequence[Cell]) -> float | None:
        """The seconds to fit one replication in a job. None if a user's method had no trial."""
        self.check_cells(cells)
        seconds = self._measured(cells)
        for cell in cells:
            if cell.variant.path not in seconds and registry.is_own("methods", cell.variant.method):
                return None
            seconds.setdefault(cell.variant.path, durations.shipped_seconds(cell.design.length))
        return sum(seconds.values())

    def _measured(self, cells: Sequence[Cell]) -> dict[str, float]:
        """The seconds of each trial fit, by variant."""
        keys = ((cell.study, cell.design.path, cell.variant.path) for cell in cells)
        return {key[-1]: self._trials[key].seconds for key in keys if key in self._trials}

    def _advise(self, cells: Sequence[Cell]) -> None:
        """Say which entry makes a job long, once for each."""
        by_variant = self._measured(cells)
        slowest = max(cells, key=lambda cell: by_variant.get(cell.variant.path, 0))
        variant, count = slowest.variant, len(indices(slowest.chunks[0]))
        seconds = count * sum(by_variant.values())
        if seconds > durations.LONG_JOB_SECONDS and count > 1 and variant.key not in self._advised:
            self._advised.add(variant.key)
            in_study = self._plan.studies[slowest.study]
            of_entry = [cell for cell in in_study if cell.variant.key == variant.key]
            fits = len(of_entry) * slowest.replications
            fewest = math.ceil(2 * fits / MAX_JOBS)  # so that half the limit is left for the rest
            advice = durations.advice(
                seconds, by_variant[variant.path], slowest.design.length, fewest
            )
            console.say_once(f"Slow: config key '{variant.key}' ({variant.label}): {advice}")

    def _try(self, cell: Cell) -> None:
        variant, count = cell.variant, min(cell.replications, TRIALS)
        if (key := (cell.study, cell.design.path, variant.path)) not in self._trials:
            twice = variant.path not in self._repeated
            self._repeated.add(variant.path)
            with entry_checks.running(f"{cell.design.key}.process"):
                self._trials[key] = trial.tried(self._seed, cell.record(), count, twice)
        if problem := self._trials[key].problem:
            raise ConfigError(variant.key, f"all {count} trial fits failed, of {problem}")
        if self._trials[key].unseeded:
            console.say_once(
                f"Warning: config key '{variant.key}': {variant.method} gave other numbers when "
                "called again on the same pair, so its table will differ from run to run. Give it "
                "a parameter rng, and draw every random number from that."
            )

    def check_exhibits(self, study: str, layout: str) -> None:
        from plcstudy.study.exhibit_checks import check_exhibits  # it loads pandas

        check_exhibits(study, self._plan, layout)

    def check_published(self, study: str) -> None:
        from plcstudy.study.published.matching import matched_rows  # it loads pandas
        from plcstudy.study.published.reading import TableError

        path = Path(self._plan.published[study]["file"])
        with entry_checks.running(f"studies.{study}.methods"):  # matching asks for their options
            try:
                matched_rows(path, self._plan.records(study))
            except TableError as error:
                key = f"studies.{study}.published.file"
                raise ConfigError(key, f"in {path}, {error}") from None

    def check_dataset(self, name: str) -> None:
        entry_checks.check_dataset(name, self._plan)
