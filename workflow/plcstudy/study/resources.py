"""The memory, in MB, and the minutes that a job asks of a cluster."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from plcstudy.runtime.errors import ConfigError
from plcstudy.runtime.jobs import indices
from plcstudy.study import durations
from plcstudy.study.run import Run

# A small job holds about 250 MB, and Slurm's executor adds two Snakemake processes of 160 MB each.
# The rest is room for a user's imports.
LEAST_MEMORY = 900


class JobResources:
    """Each method is a function of a job's wildcards."""

    def __init__(self, run: Run) -> None:
        self._run, self._plan = run, run.plan

    def chunk_memory(self, wildcards: Any) -> int:
        """For the series and their curves, and work space for one pair."""
        length = self._plan.designs[wildcards.design].length
        return LEAST_MEMORY + (20 * len(indices(wildcards.chunk)) + 400) * length // 10**6

    def summary_memory(self, wildcards: Any) -> int:
        return 1000 + self._plan.replications(wildcards.study) // 200

    def summary_minutes(self, wildcards: Any) -> int:
        return 10 + self._plan.replications(wildcards.study) // 10_000

    def drawing_minutes(self, wildcards: Any) -> int | None:
        return self._minutes(wildcards, self._draw_seconds)

    def fitting_minutes(self, wildcards: Any) -> int | None:
        return self._minutes(wildcards, self._fit_seconds)

    def _draw_seconds(self, wildcards: Any) -> float:
        return self._run.preflight.draw_seconds(self._plan.designs[wildcards.design])

    def _fit_seconds(self, wildcards: Any) -> float | None:
        fits = self._run.preflight.job_seconds(self._run.cells_of_job(wildcards))
        draws = self._draw_seconds(wildcards) if self._run.draws_its_series(wildcards) else 0
        return fits and fits + draws

    def _minutes(self, wildcards: Any, seconds: Callable[[Any], float | None]) -> int | None:
        """A job's time limit, from a replication's seconds. None leaves it to the cluster."""
        with suppress(ConfigError):  # a refused job fails at once
            if each := self._run.stamps.jobs_may_start and seconds(wildcards):
                return durations.time_limit(each * len(indices(wildcards.chunk)))
        return None
