"""Make each check before the first job that depends on it, and remember those that passed."""

import json
import os
import sys
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from plcoherency._core import registry
from plcstudy.checks import entries, isolated
from plcstudy.checks.disk import disk_notice
from plcstudy.checks.preflight import Passed, Preflight
from plcstudy.config.errors import ConfigError
from plcstudy.config.plan import Plan
from plcstudy.jobs.console import say_once
from plcstudy.jobs.digests import Fingerprint, digest_of_value
from plcstudy.jobs.outputs import write_text

PASSED = Path(".snakemake/checks")
# Programs that read these from the working folder say nothing if they are absent.
START_UP_FILES = [".Rprofile", ".Renviron", ".octaverc", "startup.m", "profile.do", "autoexec.sas"]
# From the path of a group of cells, to the spec of its jobs less their replications.
SpecOf = Callable[[str], Mapping[str, Any]]


class Checks:
    """Each returns what to add to the job's spec: nothing, or with --keep-going its refusal."""

    def __init__(self, plan: Plan, keeps_going: Callable[[], bool]) -> None:
        self._plan, self._keeps_going = plan, keeps_going
        self._preflight, self._place = Preflight(plan), cache(self._place_of)
        self._found: dict[str, Passed | str] = {}
        # Of one replication: to draw it, by design, and to fit it, by group of cells.
        self.seconds: dict[str, float | None] = {}

    def once(self, spec: Mapping[str, Any], check: Callable[[], None]) -> dict[str, str]:
        if not (passed := PASSED / digest_of_value(spec)).exists():
            try:
                with registry.visiting(Path.cwd()):
                    check()
            except ConfigError as error:
                return self._refusal(str(error))
            _remember(passed, None)
        return {}

    def of_fits(self, group: str, spec_of: SpecOf) -> dict[str, str]:
        cells, place = self._plan.groups[group], self._place(group, spec_of)
        _name_start_up_files(spec_of(group)["fingerprint"])
        if not place.exists() and group not in self._found:
            for each, found in self._checked(group, spec_of).items():
                self._found[each] = found
                if not isinstance(found, str):
                    _remember(self._place(each, spec_of), found)
        if isinstance(refusal := self._found.get(group), str):
            return self._refusal(refusal)
        draw, fit, notes = json.loads(place.read_bytes())
        self.seconds |= {cells[0].design.path: draw, group: fit}
        if group in self._found or not Path(cells[0].estimates()[-1]).exists():
            for note in filter(None, [*notes, cells[0].keep_series and disk_notice(self._plan)]):
                say_once(note)
        return {}

    def _checked(self, group: str, spec_of: SpecOf) -> dict[str, Passed | str]:
        cells, fingerprint = self._plan.groups[group], spec_of(group)["fingerprint"]
        try:
            entries.check_files(cells)
            if not fingerprint["own"]:
                return {group: self._preflight.check_cells(cells)}
        except ConfigError as error:
            return {group: str(error)}
        # Starting a process is slow, so it tries all of the study's groups that have this code.
        groups = dict.fromkeys([group, *(cell.path for cell in self._plan.studies[cells[0].study])])
        alike = (each for each in groups if spec_of(each)["fingerprint"] == fingerprint)
        untried = [each for each in alike if not self._place(each, spec_of).exists()]
        return isolated.tried(self._plan, untried, fingerprint)

    def _place_of(self, group: str, spec_of: SpecOf) -> Path:
        first = self._plan.groups[group][0]
        return PASSED / digest_of_value([spec_of(group), first.scored, first.chunks[0]])

    def _refusal(self, problem: str) -> dict[str, str]:
        """With --keep-going, a refused job fails when its turn comes, and the others run."""
        if not self._keeps_going():
            sys.exit(f"Error: {problem}")
        return {"refusal": f"Error: {problem}"}


def _remember(place: Path, found: object) -> None:
    PASSED.mkdir(parents=True, exist_ok=True)
    write_text(place, json.dumps(found))


def _name_start_up_files(fingerprint: Fingerprint) -> None:
    for name in filter(os.path.exists, START_UP_FILES) if fingerprint["own"] else ():
        if name not in fingerprint["files"]:
            say_once(
                f"Warning: a program that {' or '.join(fingerprint['own'])} starts does not find "
                f"{name}. If it needs that, add this to the entry:\n    files: [{name}]"
            )
