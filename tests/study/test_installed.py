"""`plcstudy init`, and the workflow from an install whose clone is gone."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
import venv

import numpy as np
import pytest
import yaml

import plcoherency as plc
from plcoherency._core import registry
from plcstudy import command
from support import (
    PROJECT,
    ROOT,
    SNAKEMAKE,
    Folder,
    Project,
    documented,
    files_in,
    small_config,
    small_study,
)
from without_snakemake import run_study

TABLE = "tables/a.csv"
BUILD_FILES = ["examples", "pyproject.toml", "hatch_build.py", "README.md", "LICENSE", ".gitignore"]


def test_init_copies_the_example_or_the_shipped_configuration(tmp_path):
    command.main(["init", str(tmp_path / "mine")])
    command.main(["init", str(tmp_path / "paper"), "--paper"])
    assert files_in(ROOT / "examples").items() <= files_in(tmp_path / "mine").items()
    assert files_in(tmp_path / "paper/config") == files_in(ROOT / "config")
    assert not list((tmp_path / "paper").rglob("*.py"))
    rules = re.findall(r"^rule (\w+)", (tmp_path / "paper/Snakefile").read_text(), re.MULTILINE)
    assert rules == ["everything"]


@pytest.mark.parametrize("flags", [[], ["--paper"]])
def test_a_new_folder_has_no_dead_link_and_keeps_intermediates_out_of_git(tmp_path, flags):
    command.main(["init", str(tmp_path), *flags])
    for page in (tmp_path / "README.md", tmp_path / "config/README.md"):
        for path in re.findall(r"\]\((?!https)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / path).exists(), (page, path)
    subprocess.run(["git", "init", "--quiet"], cwd=tmp_path, check=True)
    bulky = ["results/series/a.npy", "logs/a.log", ".snakemake/a", "methods/__pycache__/a.pyc"]
    asked = ["git", "check-ignore", *bulky, "tables/a.md", "figures/a.png", "config/config.yaml"]
    assert subprocess.check_output(asked, cwd=tmp_path, text=True).split() == bulky


def test_the_folders_readme_adds_a_study_that_runs(tmp_path, monkeypatch):
    (tmp_path / "methods").mkdir()
    (tmp_path / "methods/two_scales.py").write_text(documented("examples/README.md", "method"))
    monkeypatch.chdir(tmp_path)
    with registry.visiting(tmp_path):
        study = run_study(**yaml.safe_load(documented("examples/README.md", "study"))["mine"])
    assert study.table["mse"].count() == 6


def test_init_succeeds_beside_a_users_readme_and_gitignore(tmp_path, capsys):
    own = {"README.md": b"mine", ".gitignore": b"*.tmp"}
    for name, data in own.items():
        (tmp_path / name).write_bytes(data)
    assert command.main(["init", str(tmp_path)]) == 0
    assert own.items() < files_in(tmp_path).items()
    assert "it should list results/" in capsys.readouterr().out


def test_init_prints_a_command_that_starts_this_environments_snakemake(
    tmp_path, monkeypatch, capsys
):
    def printed(path, folder):
        monkeypatch.setenv("PATH", f"{path}{os.pathsep}{os.defpath}")
        command.main(["init", str(tmp_path / folder)])
        return shlex.split(capsys.readouterr().out.rpartition("&&")[2])

    assert printed(sysconfig.get_path("scripts"), "a") == ["snakemake"]
    assert printed(tmp_path, "b") == SNAKEMAKE
    (tmp_path / "snakemake").touch(0o755)  # another environment's, which lacks our package
    assert printed(tmp_path, "c") == SNAKEMAKE


@pytest.mark.parametrize("name", ["Snakefile", "requirements.txt", "methods"])
def test_init_writes_nothing_where_a_file_is_in_the_way(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(SystemExit, match=f"already has {name}, so nothing"):
        command.main(["init", str(tmp_path)])
    assert files_in(tmp_path) == {name: b"mine"}


def test_without_a_known_source_our_name_is_no_requirement(tmp_path, monkeypatch):
    monkeypatch.setattr(command, "source", lambda: None)
    command.main(["init", str(tmp_path)])
    lines = (tmp_path / "requirements.txt").read_text().splitlines()
    assert [line.split("==")[0] for line in lines if line[0] != "#"] == command.PINNED
    monkeypatch.setattr(command, "EXTRA", ["not_installed"])
    with pytest.raises(SystemExit, match=r'needs not_installed.*pip install "\.\[workflow\]"'):
        command.main(["init", str(tmp_path / "other")])


class Install:
    """An environment that borrows this one's packages, but has an install of ours of its own."""

    def __init__(self, folder):
        self.clone, self.python = folder / "clone", folder / "env/bin/python"
        for name in [*PROJECT, *BUILD_FILES]:
            self.clone.mkdir(exist_ok=True)
            copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copy
            copy(ROOT / name, self.clone / name)
        self.git("init", "--quiet")
        self.git("add", ".")
        venv.create(folder / "env", symlinks=True)
        (self.site,) = folder.glob("env/lib/python*/site-packages")
        (self.site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))

    def git(self, *words):
        who = "-c", "user.name=test", "-c", "user.email=test@example.org"
        return subprocess.check_output(["git", *who, *words], cwd=self.clone, text=True).strip()

    def new_commit(self):
        self.git("commit", "--allow-empty", "-m", "No code changes")
        pip = [self.python, "-m", "pip", "install", "--no-deps", "--no-build-isolation"]
        pip += ["--no-index", "--force-reinstall", f"git+{self.clone.as_uri()}"]
        subprocess.run(pip, check=True, capture_output=True)
        return self.git("rev-parse", "HEAD")


@pytest.mark.slow
def test_an_installed_workflow_says_what_made_it_and_follows_its_code(tmp_path):
    install = Install(tmp_path)
    commit = install.new_commit()
    subprocess.run([install.python.with_name("plcstudy"), "init", tmp_path / "mine"], check=True)
    mine = Folder(tmp_path / "mine", small_config({"a": small_study(methods=[{"method": "hxa"}])}))
    assert all((mine / name).exists() for name in (".gitignore", "README.md", "config/README.md"))
    required = (mine / "requirements.txt").read_text().splitlines()
    assert f"plcoherency[workflow] @ git+file://localhost{install.clone}@{commit}" in required
    assert f"numpy=={np.__version__}" in required

    def run(*words):
        return Project.run(mine, *words, command=[install.python, "-m", "snakemake"])

    install.clone.rename(tmp_path / "away")
    run()
    made_with = json.loads((mine / "results/studies/a/cells.json").read_bytes())["plcoherency"]
    assert made_with == {"version": plc.__version__, "commit": commit, "edited": False}
    run("--report", "report.html")
    assert f"plcoherency {plc.__version__}, commit {commit}" in (mine / "report.html").read_text()

    (tmp_path / "away").rename(install.clone)
    assert install.new_commit() != commit
    assert "Nothing to be done" in (output := run()), output

    # An edit that keeps the version, the file's size and its time.
    source, before = install.site / "plcstudy/summary/measures.py", (mine / TABLE).read_text()
    times = source.stat()
    source.write_text(source.read_text().replace("var(ddof=1)", "var(ddof=0)"))
    os.utime(source, ns=(times.st_atime_ns, times.st_mtime_ns))
    assert "rule estimate:" not in run()
    assert (mine / TABLE).read_text() != before
