"""What each result came from: its job's settings, and digests of its inputs, code and outputs."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from plcstudy.runtime.places import ROOT
from plcstudy.runtime.states import PACKAGE, name_of, state

FOLDER = Path("results/provenance")
RETIRED = Path("results/retired")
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
    """The digest that a file had when its job ended, which outlives a temporary file."""
    digest: str | None = load(path).get("outputs", {}).get(path)
    return digest


def write(job: Job, inputs: Mapping[str, Any], code: Mapping[str, Any], **more: Any) -> None:
    outputs = {path: state(path) for path in job.outputs}
    receipt = {"settings": job.settings, "inputs": inputs, "code": code, "outputs": outputs}
    text = json.dumps(receipt | more, indent=1, default=str)
    for path in map(path_of, job.outputs):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")  # cut short, it counts as no receipt


def changed_code(receipt: Mapping[str, Any], now: Now) -> list[str]:
    """Those of the code, data and packages in a receipt that are no longer as the job saw them."""
    environment = tuple(receipt.get("environment", ()))
    return [name for name, was in receipt.get("code", {}).items() if now(name, environment) != was]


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


def _is_ours(receipt: Mapping[str, Any]) -> bool:
    """Our rules are named after their scripts, and one that a user derives from them is not."""
    rule = receipt.get("rule")  # earlier releases noted none
    return not rule or any((ROOT / "workflow/scripts").rglob(f"{rule.removeprefix('Step_')}.py"))


def leftovers(wanted: Iterable[str]) -> list[str]:
    """The tables and figures that our rules once made, and that no job for `wanted` makes."""
    keep = set(wanted)
    receipts = (path for folder in PRODUCTS for path in (FOLDER / folder).rglob("*.json"))
    made = (load(str(path.relative_to(FOLDER).with_suffix(""))) for path in receipts)
    jobs = (each["outputs"] for each in made if each and _is_ours(each))
    paths = {path for outputs in jobs if keep.isdisjoint(outputs) for path in outputs}
    return sorted(path for path in paths if path.startswith(PRODUCTS) and Path(path).is_file())
