"""Paths, and scratch copies of the project in which to run the real workflow."""

import copy
import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).parents[1]
PROJECT = ["Snakefile", "environment.yml", "config", "profiles", "src", "cli", "workflow", "paper"]
SNAKEMAKE = [sys.executable, "-m", "snakemake"]
COMMAND = [sys.executable, "-c", "import sys, plcoherency_cli.main as m; sys.exit(m.main())"]


def outside_file(name):
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip("the outside data files are not here")
    return path


def saved(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def full_config():
    """Both shipped files as one."""
    paper, further = (
        yaml.safe_load((ROOT / f"config/{name}.yaml").read_bytes())
        for name in ("config", "further")
    )
    return paper | further | {"studies": paper["studies"] | further["studies"]}


def small_study(**changes):
    study = {
        "processes": [{"process": "mixed_arfima", "parameters": {"correlation": 0.9}}],
        "lengths": [200],
        "methods": [{"method": "dmca"}],
    }
    return study | changes


def small_config(studies, **changes):
    base = {"seed": 7, "replications": 6, "chunk_points": 10**6, "keep_series_up_to": 300}
    return base | {"studies": studies} | changes


def documented(page, marker):
    """The code block that follows `<!-- test: marker -->` in a page of the docs."""
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.search(rf"<!-- test: {marker} -->\n```\w*\n(.*?)```", text, re.DOTALL)[1]


def _environment():
    env = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
    return env | {"PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])}


def _run(command, folder, env, succeeds):
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)
    output = done.stdout + done.stderr
    assert (done.returncode == 0) == succeeds, output
    return output


class Project:
    def __init__(self, folder, config):
        self.folder = folder
        for name in PROJECT:  # with their times, which keeps numba's cache valid
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy2)(
                ROOT / name, folder / name
            )
        self.configure(config)
        self.env = _environment()

    def __truediv__(self, path):
        return self.folder / path

    def copy(self, folder):
        twin = copy.copy(self)
        twin.folder = shutil.copytree(self.folder, folder, dirs_exist_ok=True)
        return twin

    def configure(self, config):
        (self / "config/config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
        if "surrogates" in config:  # it is both files as one, and would clash with the second
            (self / "config/further.yaml").unlink(missing_ok=True)

    def run(self, *arguments, command=SNAKEMAKE, succeeds=True):
        return _run([*command, *arguments], self.folder, self.env, succeeds)

    def pending(self, *arguments):
        """The outputs of the jobs that a run would start."""
        lines = re.findall(r"^    output: (.+)$", self.run("-n", *arguments), re.MULTILINE)
        return [path for line in lines for path in line.split(", ")]


class Folder(Project):
    """A study's own folder, run from the checkout with --directory."""

    def __init__(self, folder, config=None, files=None, checkout=ROOT):
        self.folder, self.checkout, self.env = folder, checkout, _environment()
        (folder / "config").mkdir(parents=True, exist_ok=True)
        if config:
            self.configure(config)
        for name, text in (files or {}).items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_text(text)

    def run(self, *arguments, succeeds=True):
        command = [*SNAKEMAKE, "--directory", self.folder, *arguments]
        return _run(command, self.checkout, self.env, succeeds)


def files_in(folder, pattern="**/*"):
    """Each file's bytes, leaving out the caches of Python and Snakemake."""
    paths = (path for path in folder.glob(pattern) if path.is_file())
    kept = (path for path in paths if not {".snakemake", "__pycache__"} & set(path.parts))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in kept}
