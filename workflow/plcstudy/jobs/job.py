"""What every job shares: a log, a check of its fingerprint, and a place for a user's code."""

import os
import re
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from plcoherency._core import registry
from plcoherency._stored.record import CellRecord
from plcstudy.jobs import made
from plcstudy.jobs.dates import note_run
from plcstudy.jobs.digests import PLANNED, Fingerprint, changed_during_run, digest_of, is_as_planned
from plcstudy.jobs.environment import collect_seldom, use_code_beside
from plcstudy.jobs.places import our_name
from plcstudy.jobs.working_folder import working_folder


@contextmanager
def job(snakemake: Any) -> Iterator[dict[str, Any]]:
    """Gives the rule's `spec`. With a user's code, the body runs in a folder named like its log."""
    use_code_beside(Path(snakemake.scriptdir))
    collect_seldom()
    spec, log = snakemake.params.spec, Path(snakemake.log[0]).absolute()
    note_run(os.getenv(PLANNED, "").partition(" ")[0])
    with _logging_to(log):
        if refusal := spec.get("refusal"):
            sys.exit(refusal)
        with _unchanged(spec["fingerprint"]), _place(log, spec["fingerprint"], snakemake.input):
            yield _with_records(spec)
        if "job" in spec:
            made.record(snakemake.rule, spec, snakemake.output)


def as_found(cells: Sequence[CellRecord], inputs: Sequence[str]) -> list[CellRecord]:
    """The cells with their files where a job finds them: a module or storage adds a prefix."""
    prefix = re.split("results/(?:estimates|curves)/", inputs[0])[0]
    return [
        replace(
            c, estimates=[prefix + p for p in c.estimates], curves=[prefix + p for p in c.curves]
        )
        for c in cells
    ]


def _with_records(spec: dict[str, Any]) -> dict[str, Any]:
    """A spec has cells as plain data: those of one study, or of several by name."""
    cells = [CellRecord(**each) for each in spec.get("cells", [])]
    studies = spec.get("studies", {}).items()
    by_name = {name: [CellRecord(**each) for each in found] for name, found in studies}
    return spec | {"cells": cells, "studies": by_name}


@contextmanager
def _logging_to(log: Path) -> Iterator[None]:
    """A job that fails shows its log, which Snakemake does only on request."""
    sys.stderr = log.open("w", encoding="utf-8", buffering=1)
    try:
        yield
    except (Exception, SystemExit) as error:
        print(error if isinstance(error, SystemExit) else traceback.format_exc(), file=sys.stderr)
        print(f"A job failed. From {log}:\n{log.read_text(encoding='utf-8')}", file=sys.__stderr__)
        sys.exit(1)


@contextmanager
def _unchanged(fingerprint: Fingerprint) -> Iterator[None]:
    yield
    files = fingerprint["files"]
    edited = {n for n, was in files.items() if digest_of(n) != was or not is_as_planned(was)}
    for module in list(sys.modules.values()):
        path = getattr(module, "__dict__", {}).get("__file__")
        if path and (name := our_name(path)) and not is_as_planned(digest_of(path)):
            edited.add(name)
    if edited:
        sys.exit(changed_during_run(edited))


@contextmanager
def _place(log: Path, fingerprint: Fingerprint, inputs: list[str]) -> Iterator[None]:
    if not fingerprint["own"]:
        registry.use_folder(Path.cwd())
        yield
        return
    with working_folder(log.with_suffix(""), fingerprint, inputs) as guards:
        failure = ""
        try:
            yield
        except (Exception, SystemExit) as error:
            failure = str(error) if isinstance(error, SystemExit) else traceback.format_exc()
        if problem := guards.problem(failure):
            failure += f"\nError in {' or '.join(fingerprint['own'])}: {problem}"
            if log.parent.name == "dataset":
                failure += "\nIf no study has an entry for the method, move that into methods/."
            elif any(path.startswith("measures") for path in fingerprint["own"]):
                failure += "\nA measure has no entry, so move a file that it needs into measures/."
        if failure:
            sys.exit(guards.in_study(failure.strip()))
