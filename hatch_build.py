"""Add to a wheel the Snakefile, and the commit, which pip records only for a git URL."""

import json
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class WheelHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        if version == "editable":
            return
        build_data["force_include"]["Snakefile"] = "plcstudy/shipped/Snakefile"
        if not Path(self.root, ".git").exists():
            return
        with suppress(OSError, subprocess.CalledProcessError):
            edited = self._git("status", "--porcelain", "Snakefile", "src", "cli", "workflow")
            record = {"commit": self._git("rev-parse", "HEAD"), "edited": bool(edited)}
            (path := Path(self._scratch.name, "commit.json")).write_text(json.dumps(record))
            build_data["force_include"][str(path)] = "plcstudy/shipped/.commit.json"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()

    def _git(self, *words: str) -> str:
        return subprocess.check_output(["git", *words], cwd=self.root, text=True).strip()
