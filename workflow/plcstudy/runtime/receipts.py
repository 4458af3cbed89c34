"""What each result came from: its job's settings, and digests of its inputs, code and outputs."""

import json
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from plcstudy.runtime.states import OURS, PACKAGE, name_of, state

FOLDER = Path("results/provenance")
NO_RECEIPT = "Some results have no receipt, and are made again"
PRODUCTS = ("tables/", "figures/", "paper/")

# `state`, or a cache of it.
Now = Callable[..., str | None]


class Job(NamedTuple):
    settings: dict[str, Any]
    inputs: list[str]
    outputs: list[str]


def path_of(output: str) -> Path:
    return Path(f"{FOLDER}/{output}.json")


def load(output: str) -> dict[str, Any]:
    with suppress(OSError, ValueError):
        receipt = json.loads(path_of(output).read_bytes())
        if isinstance(receipt, dict) and receipt.keys() >= {"inputs", "code", "outputs"}:
            return receipt
    return {}


def as_made(path: str) -> str | None:
    """The digest that a file had when its job ended."""
    digest: str | None = load(path).get("outputs", {}).get(path)
    return digest


def is_as_made(path: str) -> bool:
    """Whether a file is what our job wrote, and not a user's version that --touch accepted."""
    return as_made(path) == state(path) and path not in load(path).get("not_as_made", ())


def write(job: Job, inputs: Mapping[str, Any], code: Mapping[str, Any], **more: Any) -> None:
    outputs = {path: state(path) for path in job.outputs}
    receipt = {"settings": job.settings, "inputs": inputs, "code": code, "outputs": outputs}
    _save(receipt | more)


def _save(receipt: Mapping[str, Any]) -> None:
    text = json.dumps(receipt, indent=1, default=str)
    for path in map(path_of, receipt["outputs"]):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")  # cut short, it counts as no receipt


def program_outputs(jobs: Iterable[Job]) -> set[str]:
    """The files that changed while a command named them, unless a job depends on them for sure."""
    changed, certain = set(), set()
    for receipt in (load(job.outputs[0]) for job in jobs):
        named = receipt.get("named", {})
        changed |= {name for name in named if named[name]}
        certain |= receipt.get("code", {}).keys() - named.keys()
    return changed - certain


def stop_watching(job: Job, names: set[str]) -> set[str]:
    """A program's log need not change in every job. Returns all of the job's that go unwatched."""
    receipt = load(job.outputs[0])
    if not names.isdisjoint(code := receipt["code"]):
        _save(receipt | {"code": {name: code[name] for name in code if name not in names}})
    return {name for name, changed in receipt.get("named", {}).items() if changed or name in names}


def changed_code(receipt: Mapping[str, Any], now: Now) -> list[str]:
    """Those of the code, data and packages in a receipt that are no longer as the job saw them."""
    environment = tuple(receipt.get("environment", ()))
    code, folder = receipt.get("code", {}), receipt.get("folder")
    changed = [name for name, was in code.items() if now(name, environment) != was]
    if folder and folder != str(Path.cwd()):  # a copy, whose absolute paths lead to the original
        for name in (name for name in code if not name.startswith((OURS, PACKAGE))):
            original = os.path.normpath(Path(folder, name))
            if now(original) not in (None, code[name]):
                changed.append(original)
    return changed


def changes(job: Job, now: Now) -> Iterator[tuple[str, str]]:
    """What differs from the job's receipt, each with the `--rerun-triggers` that it falls under.

    A missing input or output is no change: Snakemake makes it if it is wanted.
    """
    receipt = load(job.outputs[0])
    times = [Path(path).stat().st_mtime for path in job.outputs if Path(path).exists()]
    if "settings" not in receipt or any(time < receipt.get("touched", 0) for time in times):
        yield "code", NO_RECEIPT if times else ""
        return
    for name in changed_code(receipt, now):
        trigger = "code" if name.endswith(".py") else "mtime"
        yield "software_env" if name.startswith(PACKAGE) else trigger, name
    for key, value in job.settings.items():
        if json.dumps(value, default=str) != json.dumps(receipt["settings"].get(key)):
            yield "params", "the settings"
    if set(map(name_of, job.inputs)) != receipt["inputs"].keys():
        yield "input", "the list of inputs"
    for path in job.inputs:
        found = now(path) or as_made(path)
        if found and found != receipt["inputs"].get(name_of(path), found):
            yield "mtime", path
    for path in job.outputs:
        if now(path) not in (receipt["outputs"].get(path), None):
            yield "mtime", path


def of_products() -> Iterator[dict[str, Any]]:
    """The receipts of all tables and figures, and of the article."""
    paths = (path for folder in PRODUCTS for path in (FOLDER / folder).rglob("*.json"))
    return filter(None, (load(str(path.relative_to(FOLDER).with_suffix(""))) for path in paths))
