"""The rules by which a job's files are watched and a user's are kept, tried without Snakemake."""

import json
import os
import py_compile
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from plcstudy import command
from plcstudy.runtime import environment, origin, receipts, states
from plcstudy.runtime.retiring import Copies, refuse_to_overwrite
from plcstudy.runtime.trace import Trace
from plcstudy.study import targets
from plcstudy.study.planning.plan import Plan
from support import ROOT, files_in, small_config, small_study


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save(name, text=""):
    """As an editor does, in another process and with a time of its own."""
    script = 'mkdir -p "$(dirname "$0")" && printf %s "$1" >"$0"'
    subprocess.run(["sh", "-c", script, name, text], check=True)
    os.utime(name, ns=(time.time_ns(),) * 2)


def watched(method, listed=()):
    """The files here that a job with this code watches, each with whether it is still as read."""
    trace = Trace()
    try:
        trace.watch(listed)
        names = {"__name__": "study_mine", "os": os}
        # The editor works outside the method, where a command is none of the job's.
        for step in method:
            exec(step, names) if isinstance(step, str) else save(*step)
    finally:
        trace.paused = True
    used = trace.used().items()
    others = states.OURS, states.PACKAGE, ".."
    return {name: states.state(name) == was for name, was in used if not name.startswith(others)}


def fit(script="fit.sh", output="out.txt"):
    return f"os.system('sh {script} k.txt {output}')"


@pytest.fixture
def program():
    for name, text in {"fit.sh": "echo $$ >$2", "k.txt": "1", "out.txt": "of the trial"}.items():
        save(name, text)
    os.utime("out.txt", (10**9, 10**9))


@pytest.mark.usefixtures("program")
class TestAProgramsFiles:
    @pytest.mark.parametrize("fits", [1, 3])
    def test_its_output_is_not_watched(self, fits):
        assert watched([fit(), "open('out.txt').close()"] * fits) == {"fit.sh": True, "k.txt": True}

    def test_nor_is_a_log_that_the_job_never_reads(self):
        assert "out.txt" not in watched([fit(output="/dev/null >> out.txt")])
        assert "out.txt" not in watched([fit(), fit()])
        assert "out.txt" not in watched([fit()])

    def test_a_word_too_long_for_a_name_hides_no_file(self):
        assert watched([fit(output="out.txt " + "w" * 5000)]) == {"fit.sh": True, "k.txt": True}

    def test_data_saved_after_the_job_is_an_edit(self):
        trace = Trace()
        exec(fit(), {"__name__": "study_mine", "os": os})
        trace.paused = True
        used, named = trace.used(), trace.named()
        assert (named["k.txt"], named["out.txt"], "fit.sh" in named) == (False, True, False)
        save("k.txt", "2")
        assert states.state("k.txt") != used["k.txt"]

    @pytest.mark.parametrize("saves", [1, 2, 3])
    @pytest.mark.parametrize(
        ("name", "head"), [("a.R", ""), ("b", "#!/bin/sh\n"), ("c", "\x7fELF")]
    )
    def test_a_script_saved_after_every_fit_is_an_edit(self, name, head, saves):
        save(name, head)
        steps = [step for n in range(saves) for step in (fit(name), (name, f"{head}# {n}"))]
        assert watched([*steps, fit(name)])[name] is False

    @pytest.mark.parametrize("before", [1, 2])
    @pytest.mark.parametrize("after", [0, 1, 2])
    def test_any_other_file_that_changes_is_an_output_whenever_it_does(self, before, after):
        assert watched([*[fit()] * before, ("k.txt", "2"), *[fit()] * after]) == {"fit.sh": True}

    def test_a_file_in_a_listed_folder_is_an_input_unless_its_first_command_changes_it(self):
        save("data/a")
        reads = fit(output="out.txt data/a")
        assert watched([reads, reads, ("data/a", "2"), reads], ["data"])["data/a"] is False
        assert "data/a" not in watched([fit(output="data/a")] * 2, ["data"])
        assert "data/a" not in watched([fit(output="data/a"), "open('data/a').close()"], ["data"])

    def test_a_listed_file_is_never_an_output(self):
        assert watched([fit(), ("k.txt", "2"), fit()], ["k.txt"])["k.txt"] is False

    @pytest.mark.parametrize("write", ["open('data/mine', 'w').close()", fit(output="data/mine")])
    def test_a_listed_folder_is_watched_apart_from_the_jobs_own_files(self, write):
        save("data/a")
        found = watched([write], ["data"])
        assert (found["data"], found["data/a"], found.get("data/mine")) == (True, True, None)
        Path("data/mine").unlink()
        assert watched([write, ("data/b", "")], ["data"])["data"] is False


def test_a_listed_folder_is_followed_through_links_even_in_a_circle():
    save("store/k.txt")
    Path("data").mkdir()
    Path("data/linked").symlink_to("../store")
    Path("store/back").symlink_to("../data")
    assert watched([("store/k.txt", "7")], ["data"])["data/linked/k.txt"] is False


def test_a_file_opened_for_update_is_watched_unless_the_job_changes_it():
    for name in ("read", "changed"):
        save(name, "1")
        os.utime(name, (10**9, 10**9))
    steps = ["open('read', 'r+').close()", "with open('changed', 'r+') as file: file.write('2')"]
    assert watched([*steps, "open('changed').close()"]) == {"read": True}


def test_a_module_without_its_source_is_imported_and_watched():
    save("bare.py", "K = 1")
    py_compile.compile("bare.py", "bare.pyc")
    Path("bare.py").unlink()
    code = "from plcstudy.runtime import environment, trace; environment.distrust_compiled_code()\n"
    code += "job = trace.Trace(); import bare; assert job.used()['bare.pyc']"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_path_on_another_drive_keeps_its_name(monkeypatch):
    def relpath(path):
        raise ValueError("path is on mount 'D:', start on mount 'C:'")

    with monkeypatch.context() as patch:
        patch.setattr(os.path, "relpath", relpath)
        assert states.name_of("/data/k.txt") == "/data/k.txt"


def test_only_new_content_is_an_edit_to_our_code(monkeypatch):
    save("ours.py", "K = 1")
    monkeypatch.setattr(environment, "our_name", str)
    monkeypatch.setenv(environment._DIGESTS_AT_START, environment._short_digest("ours.py"))
    os.link("ours.py", "another install.py")
    Path("ours.py").touch()
    assert not environment.is_edited_since_start("ours.py")
    save("ours.py", "K = 2")
    assert environment.is_edited_since_start("ours.py")


def test_another_users_file_can_be_dated(monkeypatch):
    save("theirs", "content")
    os.link("theirs", "original")

    def utime(path, times, real=os.utime):
        if Path(path).samefile("original"):
            raise PermissionError("only the owner may")
        real(path, times)

    monkeypatch.setattr(os, "utime", utime)
    environment.set_time(Path("theirs"), 10**9)
    assert (environment.modified("theirs"), Path("theirs").read_text()) == (10**9, "content")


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
    receipts.write(receipts.Job({}, [], paths[:1]), {}, {})
    (copies := Copies()).keep(paths)
    save("tables/edited.md", "built")
    copies.report()
    kept = {"committed.md": b"built", "edited.md": b"typed"}
    assert files_in(Path("results/retired/tables")) == kept
    assert capsys.readouterr().err.endswith(" Kept: results/retired/tables/edited.md\n")


def test_a_copy_that_does_not_fit_on_the_disk_stops_the_run_and_leaves_nothing():
    save("tables/a.md", "typed" * 1000)
    code = "import resource; from plcstudy.runtime.retiring import Copies\n"
    code += "resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99)); Copies().keep(['tables/a.md'])"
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
