"""What each result came from, kept on disk and compared by content.

A job's receipt holds its settings, and digests of its inputs, its code and its outputs. An input
that another job made stands there as a digest of that job's receipt, so the chain holds even
where the file itself was deleted.
"""

import json
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

from plcoherency._internal import digest
from plcstudy.runtime.jobs import write_text
from plcstudy.runtime.trace import CHECKOUT, PACKAGE, content, name_of, path_of

FOLDER = Path("results/provenance")
RETIRED = Path("results/retired")
PUBLISHED = ("tables/", "figures/", "paper/")


@cache
def _version(package: str) -> str | None:
    with suppress(metadata.PackageNotFoundError):
        return metadata.version(package)
    return None


def _now(name: str) -> str | None:
    if name.startswith(PACKAGE):
        return _version(name.removeprefix(PACKAGE))
    return content(path_of(name))


def _path(job: Any) -> Path:
    return FOLDER / f"{job.output[0]}.json"


def _load(path: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError):
        receipt = json.loads(path.read_bytes())
        if isinstance(receipt, dict) and receipt.keys() >= {"recipe", "inputs", "code", "outputs"}:
            return receipt
    return {}


def _recipe(job: Any) -> Any:
    recipe = {
        "action": job.rule.script or job.rule.shellcmd or job.rule.run_func_src,
        "settings": dict(job.params.items()) or list(job.params),
        "reads": [name_of(path).removeprefix(CHECKOUT) for path in job.input],
        "writes": list(job.output),
    }
    return json.loads(json.dumps(recipe, default=str))


def spelled(names: Iterable[str]) -> str:
    return ", ".join(name.removeprefix(CHECKOUT).replace(PACKAGE, "package ") for name in names)


class Receipts:
    """The receipts of one run. Ask `why_stale` of every job before any runs, upstream first."""

    def __init__(self, configuration: Iterable[str | Path]) -> None:
        self._at_start: dict[str, str | None] = {}
        self._made: dict[str, str | None] = {}
        self._edited: set[str] = set()
        self._configuration = {name: self._first(name) for name in map(name_of, configuration)}

    def why_stale(self, job: Any) -> str | None:
        """A missing output is no reason: Snakemake remakes it if it is wanted."""
        receipt, inputs = _load(_path(job)), self._inputs(job)
        self._pass_on(job, receipt)
        if not receipt:
            return "No record of how the outputs were made"
        if changed := [name for name, was in receipt["code"].items() if self._first(name) != was]:
            return f"Changed: {spelled(changed)}"
        if json.dumps(receipt["recipe"]) != json.dumps(_recipe(job)):
            return "The settings have changed"
        if changed := [name for name in inputs if inputs[name] != receipt["inputs"].get(name)]:
            return f"Changed: {spelled(changed)}"
        outputs = receipt["outputs"].items()
        if changed := [path for path, was in outputs if content(path) not in (was, None)]:
            return f"Not as the workflow left it: {spelled(changed)}"
        return None

    def write(self, job: Any, used: Mapping[str, str | None], parses_again: bool) -> None:
        """Record a finished job and the files that it `used`, unless one was edited under it."""
        inputs = self._inputs(job)
        declared = set(map(name_of, job.input))
        code = {name: was for name, was in used.items() if name not in declared}
        for name in [name for name in code if name.startswith(PACKAGE)]:
            code[name] = _now(name)
            if code[name] is None:
                del code[name]
        sources = {name: was for name, was in inputs.items() if name not in self._made}
        relied_on = code | sources | (self._configuration if parses_again else {})
        # Other jobs of this run may have seen another version.
        self._edited |= {name for name, was in code.items() if self._first(name) != was}
        edited = {name for name, was in relied_on.items() if _now(name) != was}
        self._edited |= edited
        receipt: dict[str, Any] = {}
        if edited or None in inputs.values():
            _path(job).unlink(missing_ok=True)
        else:
            outputs = {str(path): content(path) for path in job.output}
            receipt = {"recipe": _recipe(job), "inputs": inputs, "code": code, "outputs": outputs}
            _path(job).parent.mkdir(parents=True, exist_ok=True)
            write_text(_path(job), json.dumps(receipt, indent=1))
        self._pass_on(job, receipt)

    def edited_meanwhile(self) -> list[str]:
        since = {name for name, was in self._at_start.items() if _now(name) != was}
        return sorted(self._edited | since)

    def _first(self, name: str) -> str | None:
        if name not in self._at_start:
            self._at_start[name] = _now(name)
        return self._at_start[name]

    def _inputs(self, job: Any) -> dict[str, str | None]:
        names = (path if path in self._made else name_of(path) for path in map(str, job.input))
        return {
            name: self._made[name] if name in self._made else self._first(name) for name in names
        }

    def _pass_on(self, job: Any, receipt: Mapping[str, Any]) -> None:
        self._made |= dict.fromkeys(map(str, job.output), digest(receipt)[:32] if receipt else None)


def retire(jobs: Iterable[Any]) -> Iterator[str]:
    """Move aside the tables and figures that an earlier run made, and that none of `jobs` does."""
    jobs = [job for job in jobs if job.output]
    wanted = {str(path) for job in jobs for path in (*job.input, *job.output)}
    for receipt in sorted(set(FOLDER.rglob("*.json")) - set(map(_path, jobs))):
        for path in _load(receipt).get("outputs", {}):
            if path.startswith(PUBLISHED) and path not in wanted and Path(path).is_file():
                (RETIRED / path).parent.mkdir(parents=True, exist_ok=True)
                shutil.move(path, RETIRED / path)
                yield path
