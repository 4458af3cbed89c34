"""Try a user's code as a job would run it: in a process and a working folder of its own."""

import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from plcstudy.checks.preflight import Passed, Preflight
from plcstudy.config.errors import ConfigError
from plcstudy.config.plan import Plan
from plcstudy.jobs.digests import Fingerprint
from plcstudy.jobs.environment import collect_seldom
from plcstudy.jobs.guards import Guards
from plcstudy.jobs.working_folder import working_folder

# A program's messages can name the file that it lacks. So many of their last characters are shown.
MOST_SHOWN = 1000


def tried(plan: Plan, groups: Sequence[str], fingerprint: Fingerprint) -> dict[str, Passed | str]:
    """What each group of cells came to, as far as the first one that is refused."""
    with tempfile.TemporaryDirectory(dir=".snakemake") as name:
        scratch = Path(name).absolute()
        task = pickle.dumps((sys.path, scratch, plan, groups, fingerprint))
        with (scratch / "printed").open("wb") as printed:
            command = [sys.executable, "-P", "-m", __name__]
            done = subprocess.run(command, input=task, stdout=printed, stderr=printed)
        if not (scratch / "found").exists():
            problem = f"a trial ended with the status {done.returncode}:\n{_printed(scratch)}"
            return {groups[0]: str(ConfigError(plan.groups[groups[0]][0].variant.key, problem))}
        found: dict[str, Passed | str] = pickle.loads((scratch / "found").read_bytes())
        return found


def _printed(scratch: Path) -> str:
    return (scratch / "printed").read_text("utf-8", "replace")[-MOST_SHOWN:].strip()


def _trials(
    plan: Plan, groups: Sequence[str], guards: Guards, scratch: Path
) -> Iterator[tuple[str, Passed | str]]:
    preflight = Preflight(plan)
    for group in groups:
        cells = plan.groups[group]
        entry, failure = cells[0].design.key, ""
        try:
            preflight.draw_seconds(cells[0].design)
            if not guards.problem(_printed(scratch)):
                entry = cells[0].variant.key
                passed = preflight.check_cells(cells)
        except ConfigError as error:
            failure = f"{error}\n{_printed(scratch)}".strip()
        if problem := guards.problem(failure or _printed(scratch)):
            failure = f"{failure}\n{ConfigError(entry, problem)}".strip()
        yield group, guards.in_study(failure) or passed
        if failure:
            return


def _main() -> None:
    collect_seldom()
    sys.path[:], scratch, plan, groups, fingerprint = pickle.load(sys.stdin.buffer)
    with working_folder(scratch / "folder", fingerprint, []) as guards:
        found = dict(_trials(plan, groups, guards, scratch))
    (scratch / "found").write_bytes(pickle.dumps(found))


if __name__ == "__main__":
    _main()
