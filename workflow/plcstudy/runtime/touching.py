"""`snakemake --touch` declares the results current without running a job. Write their receipts."""

import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from plcstudy.runtime import receipts
from plcstudy.runtime.errors import ConfigError
from plcstudy.runtime.places import is_third_party, our_name, our_sources
from plcstudy.runtime.states import PACKAGE, name_of
from plcstudy.runtime.trace import Trace


def _forget_users_modules() -> None:
    """The plan may have imported some. A trial fit must do so again, to show what they read."""
    for name, module in list(sys.modules.items()):
        path = str(getattr(module, "__dict__", {}).get("__file__"))
        if (
            path.endswith(".py")
            and name != "__main__"
            and not (is_third_party(path) or our_name(path))
        ):
            del sys.modules[name]


class Voucher:
    """Without a job we cannot see what edited code uses, so a receipt lists all that it may use."""

    def __init__(self, now: receipts.Now) -> None:
        _forget_users_modules()
        self._now, self._trace = now, Trace()
        self._trace.paused = True
        self._used_anyway = set(self._trace.used())

    def learn_from(self, check: Callable[[], None]) -> None:
        """A check makes a trial fit, which imports and reads what a job would."""
        self._trace.paused = False
        with suppress(ConfigError):
            check()
        self._trace.paused = True

    def vouch_for(self, job: receipts.Job) -> None:
        """The new receipt holds once Snakemake has touched the outputs."""
        old = receipts.load(job.outputs[0])
        names, edited = set(old.get("code", [])), receipts.changed_code(old, self._now)
        if "settings" not in old or any(not name.startswith(PACKAGE) for name in edited):
            theirs = *Path("methods").rglob("*.py"), *Path("processes").rglob("*.py")
            names |= set(map(name_of, (*our_sources(), *theirs)))
        names |= set(self._trace.used()) - self._used_anyway
        inputs = {name_of(path): self._now(path) or receipts.as_made(path) for path in job.inputs}
        environment = tuple(old.get("environment", ()))
        receipts.write(
            job,
            inputs,
            {name: self._now(name, environment) for name in sorted(names)},
            rule=old.get("rule"),
            environment=environment,
            folder=str(Path.cwd())
            if old.get("folder") or self._trace.used_absolute_paths()
            else None,
            touched=time.time(),
            not_as_made=[path for path in job.outputs if not receipts.is_as_made(path)],
        )
