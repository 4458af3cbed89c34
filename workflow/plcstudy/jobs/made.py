"""What each job after the fits wrote. It tells our files from a user's, and decides no rerun."""

import json
import time
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from plcstudy.jobs.digests import digest_of, digest_of_value
from plcstudy.jobs.outputs import write_text

FOLDER = Path("results/made")
PRODUCTS = ("tables/", "figures/", "paper/")


class Made(NamedTuple):
    rule: str
    job: str  # its script and wildcards
    spec: str  # a digest
    outputs: dict[str, str]  # each with its digest
    time: float

    @property
    def path(self) -> Path:
        return Path(f"{FOLDER}/{min(self.outputs)}.json")

    def save(self) -> None:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        write_text(self.path, json.dumps(self._asdict(), indent=1))


def record(rule: str, spec: Mapping[str, Any], outputs: Iterable[str]) -> None:
    digests = {str(path): digest_of(path) for path in outputs}
    Made(rule, spec["job"], digest_of_value(spec), digests, time.time()).save()


def by_output() -> dict[str, Made]:
    found = (Made(**json.loads(path.read_bytes())) for path in FOLDER.rglob("*.json"))
    return {path: each for each in sorted(found, key=lambda e: e.time) for path in each.outputs}


def is_as_made(path: str, known: Mapping[str, Made]) -> bool:
    return path in known and known[path].outputs[path] == digest_of(path)
