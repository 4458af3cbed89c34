"""Refuse an impossible setting or a broken file before any job starts, if a job would use it."""

import inspect
import math
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from plcoherency import SettingError
from plcoherency._internal import EXPONENTS, registry
from plcstudy.runtime import console
from plcstudy.runtime.errors import ConfigError
from plcstudy.runtime.jobs import indices
from plcstudy.study import calls, durations, trial
from plcstudy.study.datasets import dataset_methods, flag_options
from plcstudy.study.planning.plan import MAX_JOBS, Cell, Design, Plan, Setting
from plcstudy.study.planning.schema import blaming, unknown_key
from plcstudy.study.simulate import ProcessError, checked_replayer

PROBE_LENGTH = 32
# Longer series are left to the jobs, which have the memory for them.
TRIAL_LENGTH = 100_000
# So many failures in a row are not scattered ones.
TRIALS = 200
# The replications that a process is tried on: one twice, and two more.
DRAWS = (0, 0, 1, 2)


class Preflight:
    """The checks of one run. What has passed is not checked again."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._seed = plan, plan.config["seed"]
        self._draw_seconds: dict[str, float] = {}
        self._sound: dict[tuple[str, int], bool] = {}
        self._trials: dict[tuple[str, str, str], trial.Trial] = {}
        self._repeated: set[str] = set()
        self._advised: set[str] = set()

    def check_cells(self, cells: Sequence[Cell]) -> None:
        """The cells of one job."""
        design = cells[0].design
        for entry in (each for cell in cells for each in (cell.design, cell.setting)):
            _check_files(entry)
        self.draw_seconds(design)
        for cell in cells:
            if (key := (cell.setting.variant, design.length)) not in self._sound:
                self._sound[key] = _check_setting(cell.setting, design.length)
            # A trial would have the shipped methods compile their kernels one after another.
            in_doubt = calls.is_untested(cell.setting.method) or cell.scored[0] not in EXPONENTS
            if (in_doubt or not self._sound[key]) and design.length <= TRIAL_LENGTH:
                self._try(cell)
        self._advise(cells)

    def draw_seconds(self, design: Design) -> float:
        if design.path not in self._draw_seconds:
            self._draw_seconds[design.path] = _check_design(design, self._seed)
        return self._draw_seconds[design.path]

    def job_seconds(self, cells: Sequence[Cell]) -> float | None:
        """Those of all a job's fits of one replication. None for an own method with no trial."""
        self.check_cells(cells)
        seconds = self._measured(cells)
        for cell in cells:
            if cell.setting.variant not in seconds and calls.is_untested(cell.setting.method):
                return None
            seconds.setdefault(cell.setting.variant, durations.shipped_seconds(cell.design.length))
        return sum(seconds.values())

    def _measured(self, cells: Sequence[Cell]) -> dict[str, float]:
        """The seconds of each trial fit, by variant."""
        keys = ((cell.study, cell.design.path, cell.setting.variant) for cell in cells)
        return {key[-1]: self._trials[key].seconds for key in keys if key in self._trials}

    def _advise(self, cells: Sequence[Cell]) -> None:
        """Say which entry makes a job long, once for each."""
        by_variant = self._measured(cells)
        slowest = max(cells, key=lambda cell: by_variant.get(cell.setting.variant, 0))
        setting, count = slowest.setting, len(indices(slowest.chunks[0]))
        seconds = count * sum(by_variant.values())
        if seconds > durations.LONG_JOB_SECONDS and count > 1 and setting.key not in self._advised:
            self._advised.add(setting.key)
            entries = sum(
                each.setting.key == setting.key for each in self._plan.studies[slowest.study]
            )
            fewest = math.ceil(2 * entries * self._plan.replications(slowest.study) / MAX_JOBS)
            advice = durations.advice(
                seconds, by_variant[setting.variant], slowest.design.length, fewest
            )
            console.say_once(f"Slow: config key '{setting.key}' ({setting.label}): {advice}")

    def _try(self, cell: Cell) -> None:
        setting, count = cell.setting, min(self._plan.replications(cell.study), TRIALS)
        if (key := (cell.study, cell.design.path, setting.variant)) not in self._trials:
            twice = setting.variant not in self._repeated
            self._repeated.add(setting.variant)
            with _running(f"{cell.design.key}.process"):
                self._trials[key] = trial.tried(self._seed, cell.record(), count, twice)
        if problem := self._trials[key].problem:
            raise ConfigError(setting.key, f"all {count} trial fits failed, of {problem}")
        if self._trials[key].unseeded:
            console.say_once(
                f"Warning: config key '{setting.key}': {setting.method} gave other numbers when "
                "called again on the same pair, so its table will differ from run to run. Give it "
                "a parameter rng, and draw every random number from that."
            )

    def check_published(self, study: str) -> None:
        from plcstudy.study.published.matching import matched_rows  # it loads pandas
        from plcstudy.study.published.reading import TableError

        path = Path(self._plan.published[study]["file"])
        try:
            matched_rows(path, self._plan.records(study))
        except TableError as error:
            raise ConfigError(f"studies.{study}.published.file", f"in {path}, {error}") from None

    def check_dataset(self, name: str) -> None:
        _check_dataset(f"datasets.{name}", self._plan.config["datasets"][name], self._plan)


@contextmanager
def _running(key: str) -> Iterator[None]:
    """Code of the user's own can fail in any way."""
    try:
        with blaming(key), warnings.catch_warnings(action="ignore"):
            yield
    except ConfigError:
        raise
    except ProcessError as error:
        raise ConfigError(key, str(error)) from None
    except (Exception, SystemExit) as error:
        raise ConfigError(key, f"its code failed:\n{trial.explained(error)}") from None


def check_keywords(
    key: str, function: Callable[..., Any], given: Mapping[str, Any], supplied: set[str]
) -> None:
    """Refuse keywords that `function` does not take, or that the workflow supplies itself."""
    parameters = inspect.signature(function).parameters.values()
    known = {p.name: p for p in parameters if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)}
    takes_any = any(p.kind is p.VAR_KEYWORD for p in parameters)
    for name in given:
        if name in supplied or not (name in known or takes_any):
            raise unknown_key(key, name, known.keys() - supplied)
    for name, parameter in known.items():
        if parameter.default is parameter.empty and name not in {*given, *supplied}:
            raise ConfigError(f"{key}.{name}", f"{function.__name__} needs a value for it")


def _check_varied(
    key: str, function: Callable[..., Any], given: Mapping[str, Any], varied: Iterable[str]
) -> None:
    parameters = inspect.signature(function).parameters
    if not any(each.kind is each.VAR_KEYWORD for each in parameters.values()):
        for name in given.keys() & varied - parameters.keys():
            raise unknown_key(f"{key}.vary", name, list(parameters)[1:])


def _check_files(entry: Design | Setting) -> None:
    for path in entry.files:
        if not Path(path).exists():
            problem = (
                f"there is no {path}; give its path from {Path.cwd()}, or take it off the list"
            )
            raise ConfigError(f"{entry.key}.files", problem)


def _check_design(design: Design, seed: int) -> float:
    """Returns the seconds that a replication takes to draw."""
    with _running(f"{design.key}.process"):
        process = registry.find("processes", design.process)
    supplied = {"length", "rng", "replications", *list(inspect.signature(process).parameters)[:1]}
    _check_varied(design.key, process, design.parameters, design.varied)
    check_keywords(f"{design.key}.parameters", process, design.parameters, supplied)
    own = registry.is_own("processes", design.process)
    length = min(design.length, TRIAL_LENGTH if own else PROBE_LENGTH)
    settings = {"process": design.process, "parameters": design.parameters}
    with _running(f"{design.key}.parameters"):
        process(length, rng=np.random.default_rng(0), **design.parameters)
    start = time.perf_counter()
    with _running(f"{design.key}.process"):
        first, again, *others = map(
            checked_replayer(settings | {"seed": seed, "length": length}), DRAWS
        )
    where = f"{design.process} ({trial.source_line(process)})"
    if not np.array_equal(first, again, equal_nan=True):
        problem = f"{where} gave two samples from one seed; draw every random number from rng"
        raise ConfigError(f"{design.key}.process", problem)
    if all(np.array_equal(first, other, equal_nan=True) for other in others):
        problem = (
            f"{where} gave every replication the same series; draw every random number from rng"
        )
        raise ConfigError(f"{design.key}.process", problem)
    seconds = (time.perf_counter() - start) / len(DRAWS)
    return seconds * design.length / length if own else durations.shipped_seconds(design.length)


def _check_setting(setting: Setting, length: int) -> bool:
    """Whether the method takes an empty batch, of which only the settings can be at fault."""
    with _running(f"{setting.key}.method"):
        method = registry.find("methods", setting.method)
    _check_varied(setting.key, method, setting.options, setting.varied)
    _check_options(f"{setting.key}.options", setting.method, setting.options)
    nothing = np.empty((0, length))
    try:
        with warnings.catch_warnings(action="ignore"):
            method(nothing, nothing, **calls.arguments(setting.method, setting.options, length))
    except SettingError as error:
        where = "".join(f"{name} = {value}, " for name, value in setting.varied.items())
        raise ConfigError(f"{setting.key}.options", f"at {where}T = {length}: {error}") from None
    except (Exception, SystemExit):
        return False
    return True


def _check_options(key: str, method: str, options: Mapping[str, Any]) -> None:
    function = registry.find("methods", method)
    supplied = list(inspect.signature(function).parameters)[:2]
    if calls.takes_generator(method, options):
        supplied.append("rng")
    check_keywords(key, function, options, set(supplied))


def _check_dataset(key: str, entry: Mapping[str, Any], plan: Plan) -> None:
    with _running(key):
        flags = flag_options(entry, dataset_methods(entry, plan.methods))
    for method, options in entry.get("options", {}).items():
        if method not in flags:
            remedy = f"add it under method, or give options to one of {', '.join(flags)}"
            raise ConfigError(f"{key}.options.{method}", f"no such method is run; {remedy}")
        for name in options.keys() & flags[method].keys():
            raise ConfigError(
                f"{key}.options.{method}.{name}", f"{key}.{name} sets it too; keep one"
            )
    for method in flags:
        options = entry.get("options", {}).get(method, {})
        _check_options(f"{key}.options.{method}", method, flags[method] | options)
        # The file is not read yet, and any length shows whether a form is well written.
        with blaming(f"{key}.options.{method}"):
            calls.arguments(method, options, TRIAL_LENGTH)
