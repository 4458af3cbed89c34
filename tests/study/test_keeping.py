"""A user's files are kept, and a user's secrets too. Tried without Snakemake."""

import json
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from plcstudy import command
from plcstudy.config import targets
from plcstudy.config.plan import Plan
from plcstudy.jobs import made, origin
from plcstudy.jobs.retiring import Copies, refuse_to_overwrite
from support import ROOT, files_in, small_config, small_study


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save(name, text=""):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


@pytest.mark.parametrize("path", ["tables/a.csv", "./tables/../tables/a.csv", "link", "/", "."])
@pytest.mark.parametrize("key", ["published.file", "methods", "processes", "datasets"])
def test_an_input_that_is_an_output_is_refused(key, path):
    def refuse(path):
        study, more = small_study(), {}
        if key == "published.file":
            study["published"] = {"file": path, "replications": 10}
        elif key == "datasets":
            more["datasets"] = {"d": {"files": [path]}}
        else:
            study[key][0]["files"] = [path]
        plan = Plan(small_config({"a": study}, **more))
        inputs = targets.data_files(plan) | targets.listed_files(plan, "a")
        refuse_to_overwrite(inputs, targets.results(plan, "a"))

    save("tables/a.csv")
    Path("link").symlink_to("tables/a.csv")
    refuse("tables/another.csv")
    with pytest.raises(SystemExit, match=rf"{key}.* is an input, but the workflow writes tables/a"):
        refuse(str(Path("tables/a.csv").absolute()) if path == "/" else path)


def test_of_a_fresh_clones_tables_only_the_edited_one_is_named(capsys):
    paths = [f"tables/{name}.md" for name in ("ours", "committed", "edited")]
    for path in paths:
        save(path, "typed" if "edited" in path else "built")
    made.record("table", {"job": "table/ours"}, paths[:1])
    copies = Copies(paths, bool)
    save("tables/edited.md", "built")
    made.record("table", {"job": "table/others"}, paths[1:])
    copies.report()
    assert files_in(Path("results/retired/tables")) == {"edited.md": b"typed"}
    assert capsys.readouterr().err.endswith(" Kept: results/retired/tables/edited.md\n")


def test_a_copy_stays_if_the_jobs_run_after_snakemake_has_gone():
    save("tables/a.md", "typed")
    Copies(["tables/a.md"], lambda: True).report()
    assert files_in(Path("results/retired/tables")) == {"a.md": b"typed"}


def test_a_copy_that_does_not_fit_on_the_disk_stops_the_run_and_leaves_nothing():
    save("tables/a.md", "typed" * 1000)
    code = "import resource; from plcstudy.jobs.retiring import Copies\n"
    code += "resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99)); Copies(['tables/a.md'], bool)"
    done = subprocess.run([sys.executable, "-B", "-c", code], capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.startswith("Error: cannot keep a copy of tables/a.md")
    assert files_in(Path()) == {"tables/a.md": b"typed" * 1000}


GIT = {"vcs_info": {"vcs": "git", "commit_id": "abc"}}


@pytest.mark.parametrize(
    ("url", "more", "address"),
    [
        ("https://host/a.zip?private_token=SECRET", {}, "https://host/a.zip"),
        ("https://SECRET@host/a.zip?k=SECRET@b", {}, "https://host/a.zip"),
        ("https://git:SECRET@host/a?SECRET", GIT, "git+https://host/a@abc"),
        ("ssh://git@host/a", GIT, "git+ssh://git@host/a@abc"),
        ("https://host/a", GIT | {"subdirectory": "b"}, "git+https://host/a@abc#subdirectory=b"),
        ("https://host/a.zip?SECRET", {"subdirectory": "b"}, "https://host/a.zip#subdirectory=b"),
    ],
)
def test_the_requirements_hold_no_secret(monkeypatch, url, more, address):
    installed = SimpleNamespace(read_text=lambda _: json.dumps({"url": url, **more}))
    monkeypatch.setattr(origin, "IN_CHECKOUT", False)
    monkeypatch.setattr(origin, "metadata", SimpleNamespace(distribution=lambda _: installed))
    text = command._requirements()
    assert f"\nplcoherency[workflow] @ {address}\n" in text
    assert "SECRET" not in text
    assert ("was left out" in text) == ("SECRET" in url)


@pytest.mark.parametrize("name", ["environment.yml", "workflow/envs/jobs.yaml"])
def test_conda_uses_one_channel(name):
    assert "channels:\n  - conda-forge\n  - nodefaults\n" in (ROOT / name).read_text()
