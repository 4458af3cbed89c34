"""Whatever is done to a folder, a run leaves what a run from nothing would."""

import json
import os
import random
import re
import shutil
import sqlite3
import time
from contextlib import closing

import pandas as pd
import pytest
import yaml

from support import ROOT, Folder, Project, files_in, small_config, small_study

pytestmark = pytest.mark.slow

# The method hands its data to a program through a file, and that program has a helper.
FILES = {
    "methods/mine.py": """
import sqlite3, subprocess
from pathlib import Path
import plcoherency as plc
import editable, from_a_path, from_an_index
from ._near import NEAR

@plc.estimator
def mine(x, y, shift=0):
    import far
    Path("handed_over.txt").write_text(str(len(x)))
    total = float(subprocess.check_output(["sh", "methods/fit.sh"]))
    total += sqlite3.connect("data/shift.db").execute("select * from shift").fetchone()[0]
    total += editable.K + from_a_path.K + from_an_index.K
    return x[0] * y[1] + total + NEAR + far.FAR + float(Path("weight.txt").read_text()) + 1
""",
    "methods/_near.py": "NEAR = 1\n",
    "methods/fit.sh": ". methods/helpers.sh; echo $(($(cat handed_over.txt) + k))\n",
    "methods/helpers.sh": "k=1\n",
    "far.py": "FAR = 1\n",
    "weight.txt": "1\n",
    "code/editable.py": "K = 1\n",
    "processes/white.py": """
import plcoherency as plc

def white(length, *, rng):
    x, y = rng.standard_normal((2, length))
    return plc.Sample(x, x + y * 1, plc.Truth(0.5, 0.5, 0.5))
""",
}
EDITED = [name for name in FILES if name != "methods/fit.sh"]
ENTRY = {"method": "mine", "files": ["weight.txt", "data"]}
STUDY = small_study(processes=[{"process": "white"}], methods=[ENTRY], lengths=[50])
CONFIG = small_config({"a": STUDY, "b": STUDY | {"lengths": [50, 60]}})
TABLE = "tables/a.csv"
ESTIMATES = "results/estimates/a/white/defaults/T=50/mine/0-5.csv"
BUILT = ["results", "logs", "tables", "figures", ".snakemake", "__pycache__"]


class Study(Folder):
    """With packages of its own, which move with it."""

    def run(self, *arguments, **keywords):
        self.env = self.env | {"PYTHONPATH": f"{self / 'site-packages'}:{self / 'code'}"}
        return super().run(*arguments, **keywords)


def store(value):
    def edit(folder):
        (folder / "data").mkdir(exist_ok=True)
        with closing(sqlite3.connect(folder / "data/shift.db")) as base:
            base.executescript(f"drop table if exists shift; create table shift as select {value}")

    return edit


def install(name, value):
    """As pip leaves it. The one from a path keeps its version."""

    def edit(folder):
        info = folder / f"site-packages/dist_of_{name}-0.dist-info"
        info.mkdir(parents=True, exist_ok=True)
        (info.parent / f"{name}.py").write_text(f"K = {value}\n")
        shutil.rmtree(info.parent / "__pycache__", ignore_errors=True)
        (info / "RECORD").write_text(f"{name}.py,sha256=of{value},6\n")
        version = 1 if name == "from_a_path" else value
        (info / "METADATA").write_text(f"Name: dist_of_{name}\nVersion: {version}\n")
        if name == "from_a_path":
            (info / "direct_url.json").write_text('{"url": "file:///code", "dir_info": {}}')

    return edit


def tables(folder):
    return files_in(folder.folder, "tables/*")


def from_nothing(folder, path):
    fresh = Study(shutil.copytree(folder.folder, path, ignore=shutil.ignore_patterns(*BUILT)))
    studies = yaml.safe_load((folder / "config/config.yaml").read_text())["studies"]
    fresh.run(*(f"tables/{study}.csv" for study in studies), "--cores", "1")
    return tables(fresh)


def edit_unseen(name):
    """Change the last digit, and keep the file's size and times."""

    def edit(folder):
        path = folder / name
        before, text = path.stat(), path.read_text()
        path.write_text("2".join(text.rsplit("1", 1)))
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))

    return edit


def reconfigure(change):
    def edit(folder):
        config = yaml.safe_load((folder / "config/config.yaml").read_text())
        folder.configure(config | change(config))

    return edit


def restore_an_old_table(folder):
    (folder / "tables/a.csv").write_text("an earlier table\n")


def set_times(seconds):
    def edit(folder):
        for path in folder.folder.rglob("*"):
            os.utime(path, (seconds, seconds))

    return edit


def shuffle_times(folder):
    """As a copy that keeps no dates may."""
    for path in sorted(folder.folder.rglob("*")):
        os.utime(path, (10**9 + random.Random(path.name).randrange(1000),) * 2)


def start_another_seed(folder):
    folder.run(TABLE, "--until", "aggregate", "--config", "seed=99")


CHANGES = {
    **{name: edit_unseen(name) for name in EDITED},
    "SQLite": store(2),
    "a package from a path": install("from_a_path", 2),
    "a package from an index": install("from_an_index", 2),
}
EDITS = [
    *CHANGES.values(),
    reconfigure(lambda config: {"seed": 8}),
    reconfigure(lambda config: {"replications": 7}),
    reconfigure(lambda config: {"keep_series_up_to": 0}),
    reconfigure(lambda config: {"studies": {"a": STUDY, "c": config["studies"]["b"]}}),
    set_times(10**9),
    set_times(time.time() + 10**5),
    shuffle_times,
    lambda folder: shutil.rmtree(folder / ".snakemake"),
    lambda folder: shutil.rmtree(folder / "results/curves"),
    lambda folder: shutil.rmtree(folder / "results/series", ignore_errors=True),
    lambda folder: folder.run(TABLE, "--config", "seed=99"),
    start_another_seed,
]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = Study(tmp_path_factory.mktemp("finished"), CONFIG, FILES)
    for edit in (store(1), install("from_a_path", 1), install("from_an_index", 1)):
        edit(folder)
    folder.run()
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    return finished.copy(tmp_path / "a copy")


def test_a_random_sequence_of_edits(folder, tmp_path):
    edits = random.Random(1).sample(EDITS, len(EDITS))
    for step in range(0, len(edits), 6):
        for edit in edits[step : step + 6]:
            edit(folder)
        folder.run()
        assert tables(folder) == from_nothing(folder, tmp_path / str(step)), step
        assert "Nothing to be done" in folder.run()
    assert (folder / "results/retired/tables/b.csv").exists()
    assert (folder / "results/retired/figures/b.png").exists()


@pytest.mark.parametrize("name", CHANGES)
def test_each_edit_alone_is_seen_and_a_dry_run_changes_nothing(folder, name):
    CHANGES[name](folder)
    before = files_in(folder.folder)
    output = folder.run("-n")
    assert "output: tables/a.csv" in output
    # A process sees all in methods/ but the methods.
    is_seen = name.startswith(("processes/", "methods/")) and name != "methods/mine.py"
    assert ("rule simulate:" in output) == is_seen
    assert files_in(folder.folder) == before


def test_new_dates_an_editors_files_and_a_dry_run_redo_nothing(folder):
    for name in [*FILES, "config/config.yaml", "methods/.mine.py.swp", "data/.DS_Store"]:
        (folder / name).touch()
    assert TABLE in folder.pending("--config", "seed=8")
    assert folder.pending() == []


def test_jobs_that_hand_data_over_in_a_file_of_one_name_do_not_meet(finished):
    handed = {path.read_text(): path for path in finished.folder.rglob("handed_over.txt")}
    assert handed["60"] == finished / "logs/estimate/b/white/defaults/T=60/mine/0-5/handed_over.txt"
    assert not (finished / "handed_over.txt").exists()


def test_the_stored_cells_say_what_the_fits_came_from(finished):
    stored = json.loads((finished / "results/studies/a/cells.json").read_bytes())
    (fits,) = stored["fits"]
    assert fits["files"].keys() == {*FILES, "data"}
    assert fits["packages"]["dist-of-from-an-index"] == "1"


def test_the_dates_of_a_copy_cannot_make_an_old_table_look_new(folder):
    start_another_seed(folder)
    set_times(10**9)(folder)
    assert TABLE in folder.pending(TABLE, "--config", "seed=99")


def test_a_rule_of_ones_own_follows_ours_when_all_dates_were_in_the_future(folder):
    shutil.copytree(ROOT / "examples/scripts", folder / "scripts")
    shutil.copy(ROOT / "examples/Snakefile", folder.folder)
    folder.run("-n")  # which gives the folder's packages to the runs below
    Project.run(folder, "tables/quartiles/a.csv", "--cores", "1")
    set_times(time.time() + 10**5)(folder)
    reconfigure(lambda config: {"seed": 8})(folder)
    Project.run(folder, TABLE, "--cores", "1")
    assert "output: tables/quartiles/a.csv" in Project.run(folder, "-n")


def test_an_edited_table_is_named_until_it_is_made_again(folder, finished):
    restore_an_old_table(folder)
    assert f"left as it is: {TABLE}. To have" in folder.run()
    assert not (folder / "results/retired").exists()
    (folder / TABLE).unlink()
    assert "left as it is" not in folder.run()
    assert tables(folder) == tables(finished)


def test_a_users_table_is_kept_even_if_the_run_fails(folder, tmp_path):
    restore_an_old_table(folder)
    (folder / "tables/a.md.partial").mkdir()  # so that the job cannot write
    output = folder.run(TABLE, "--force", succeeds=False)
    assert "Kept: results/retired/tables/a.csv\n" in output
    assert files_in(folder / "results/retired") == {TABLE: b"an earlier table\n"}
    assert TABLE in folder.pending(TABLE)


def test_only_a_whole_run_retires_the_outputs_of_a_removed_study(folder):
    before = tables(folder)
    folder.configure(small_config({"a": STUDY}))
    folder.run("a")
    assert tables(folder) == before
    folder.run()
    retired = files_in(folder / "results/retired", "tables/*")
    assert sorted(retired) == ["tables/b.csv", "tables/b.md", "tables/b.tex"]
    assert tables(folder).keys().isdisjoint(retired)
    assert tables(folder) | retired == before


def test_what_was_deleted_comes_back_by_name(folder):
    def results():
        return files_in(folder.folder, "results/[!m]*/**/*") | tables(folder)

    before = results()
    shutil.rmtree(folder / "results/curves/a")
    (folder / "results/studies/a/estimates.csv").unlink()
    assert "Not checked: 5 other files" in folder.run("a")
    assert results() == before


@pytest.mark.parametrize("name", ["far.py", "methods/helpers.sh", "data"])
def test_an_edit_during_a_job_fails_it_and_is_not_trusted_once_undone(folder, finished, name):
    target = folder / ("data/new.txt" if name == "data" else name)
    saboteur = (
        f"NEAR = 5\nimport os\nif 'logs' in os.getcwd():\n    open({str(target)!r}, 'a').write('#')"
    )
    (folder / "methods/_near.py").write_text(saboteur)
    assert f"{name} changed during the run" in folder.run(TABLE, succeeds=False)
    assert not (folder / ESTIMATES).exists()
    target.unlink()
    for name, text in FILES.items():
        (folder / name).write_text(text)
    folder.run(TABLE)
    assert tables(folder) == tables(finished)


def write_method(folder, head, value, *files):
    text = f"import plcoherency as plc\n{head}\n@plc.estimator\ndef mine(x, y):\n    return {value}"
    (folder / "methods/mine.py").write_text(text)
    study = STUDY | {"methods": [{"method": "mine", **({"files": list(files)} if files else {})}]}
    folder.configure(small_config({"a": study}))


def with_method(folder, *method):
    """Run as far as the estimates with another method, and return their values."""
    write_method(folder, *method)
    folder.run(ESTIMATES)
    return set(pd.read_csv(folder / ESTIMATES)["h_rho"])


@pytest.mark.parametrize("place", ["methods", "code"])
def test_a_cached_kernel_follows_an_edit_to_its_helper(folder, place):
    helper = "import numba\n@numba.njit\ndef helper():\n    return {}"
    kernel = "import numba\nfrom _helper import helper\n"
    kernel += "@numba.njit(cache=True)\ndef kernel():\n    return helper()"
    (folder / place / "_kernel.py").write_text(kernel)
    for value in (0.25, 0.5):
        (folder / place / "_helper.py").write_text(helper.format(value))
        assert with_method(folder, "from _kernel import kernel", "kernel()") == {value}


SYS_PATH = "import sys; sys.path.append({!r}); from constant import K"
UNLISTED = {
    "in SQLite": (
        "import sqlite3",
        "sqlite3.connect('data/shift.db').execute('select * from shift').fetchone()[0]",
        "data/shift.db",
    ),
    "by a program": (
        "import os",
        "float(os.popen('cat ../lib/k.txt').read())",
        "../lib/k.txt",
    ),
    "with a fallback": (
        "K = 9\ntry: K = int(open('weight.txt').read())\nexcept: pass",
        "K",
        "weight.txt",
    ),
    "by a program that carries on": (
        "import os",
        "len(os.popen('cat data/shift.db | head -c 1').read())",
        "data/shift.db",
    ),
    "by a program whose errors are captured": (
        "from subprocess import run",
        "float(run(['cat', 'weight.txt'], capture_output=True, check=True).stdout)",
        "weight.txt",
    ),
    "by a search in a deep folder": (
        "from pathlib import Path",
        "len(list(Path('../lib').glob('*.txt')))",
        "../lib",
    ),
    "by a listing": ("import os", "len(os.listdir('data'))", "data"),
    "as a folder": ("import glob", "len(glob.glob('data/*.db'))", "data"),
    "by its full path": ("", "float(open('TOP/lib/k.txt').read())", "TOP/lib/k.txt"),
    "as a module": (SYS_PATH.format("../lib"), "K", "../lib"),
    "as a module by its full path": (SYS_PATH.format("TOP/lib"), "K", "TOP/lib/constant.py"),
}


@pytest.mark.parametrize("kind", UNLISTED)
def test_an_unlisted_file_is_refused_with_the_line_that_mends_it(folder, tmp_path, kind):
    head, value, name = (text.replace("TOP", str(tmp_path)) for text in UNLISTED[kind])
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/k.txt").write_text("1")
    (tmp_path / "lib/constant.py").write_text("K = 1")
    write_method(folder, head, value)
    output = folder.run(ESTIMATES, succeeds=False)
    assert "Job stats" not in output
    (line,) = re.findall(r"'studies.a.methods\[0\]': .* to the entry:\n(.*)", output)
    assert yaml.safe_load(line) == {"files": [name]}
    assert with_method(folder, head, value, name) == {1}
    path = folder / name
    (path / "new" if path.is_dir() else path).write_text("K = 2")
    assert "Nothing to be done" not in folder.run(ESTIMATES, "-n", "--keep-going")


def test_a_search_may_not_miss_part_of_a_folder(folder):
    (folder / "data/a.txt").write_text("1")
    (folder / "data/gone").symlink_to("nowhere")
    search = "import glob", "len(glob.glob('data/*.txt'))"
    assert with_method(folder, *search, "data/a.txt") == {1}
    (folder / "data/b.txt").write_text("1")
    assert 'files: ["data"]' in folder.run(ESTIMATES, "--force", succeeds=False)
    assert with_method(folder, *search, "data") == {2}


@pytest.mark.parametrize("has_run", [True, False])
def test_results_from_a_backup_or_another_folder_are_not_trusted(folder, finished, has_run):
    if not has_run:
        for name in BUILT:
            shutil.rmtree(folder / name, ignore_errors=True)
    edit_unseen("methods/mine.py")(folder)
    folder.run(TABLE, *([] if has_run else ["-n"]))
    for name in ("results", "tables"):
        shutil.copytree(
            finished / name, folder / name, dirs_exist_ok=True, copy_function=shutil.copy
        )
    assert ESTIMATES in folder.pending(TABLE)
    folder.run(TABLE, "--touch")
    assert folder.pending(TABLE) == []


def test_a_file_that_only_a_later_fit_reads_fails_the_job(folder):
    head = "import itertools; calls = itertools.count()"
    write_method(folder, head, "float(open('weight.txt').read()) if next(calls) == 4 else 1")
    output = folder.run(ESTIMATES, succeeds=False)
    assert 'to the entry:\n    files: ["weight.txt"]' in output
    assert not (folder / ESTIMATES).exists()


def test_a_package_that_no_import_statement_names_is_refused(folder):
    write_method(folder, "import importlib", "importlib.import_module('from_an_index').K")
    assert "its file:\n    import from_an_index" in folder.run(ESTIMATES, succeeds=False)


def test_a_start_up_file_is_named_until_it_is_listed(folder):
    (folder / ".Rprofile").write_text("")
    head, value = "import os", "float(os.path.exists('.Rprofile'))"
    write_method(folder, head, value)
    assert "methods/mine.py or processes/white.py starts does not find .Rprofile" in folder.run(
        "-n"
    )
    assert with_method(folder, head, value, ".Rprofile") == {1}
    assert ".Rprofile" not in folder.run("-n", "--quiet", "rules")


def test_a_method_may_use_a_spawned_pool(folder):
    head = "import multiprocessing as mp\ndef piece(value):\n    return 2 * value\n"
    head += "import functools; pool = functools.cache(lambda: mp.get_context('spawn').Pool(1))"
    assert with_method(folder, head, "pool().apply_async(piece, [0.25]).get(60)") == {0.5}


def test_scratch_files_and_folders_need_no_listing(folder):
    head = """
import os, pathlib, tempfile
def through_scratch():
    pathlib.Path("notes/out.txt").write_text("1")
    with tempfile.TemporaryDirectory() as name:
        pathlib.Path(name, "notes").mkdir()
        os.system(f"cp notes/out.txt {name}/k.txt")
        return float(pathlib.Path(name, "k.txt").read_text())
"""
    (folder / "notes").mkdir()
    (folder / "notes/out.txt").write_text("mine")
    assert with_method(folder, head, "through_scratch()") == {1}
    assert (folder / "notes/out.txt").read_text() == "mine"


def test_a_method_that_another_imports_is_seen_with_its_files(folder):
    (folder / "methods/other.py").write_text("K = float(open('methods/other.txt').read())")
    for value in (1, 2):
        (folder / "methods/other.txt").write_text(str(value))
        assert with_method(folder, "from .other import K", "K") == {value}


def test_a_helper_that_came_with_a_touch_is_watched(folder):
    (helper := folder / "methods/_helper.py").write_text("K = float(open('weight.txt').read())")
    write_method(folder, "from . import _helper", "_helper.K", "weight.txt")
    folder.run(ESTIMATES, "--touch")
    assert folder.pending(ESTIMATES) == []
    for path in (helper, folder / "weight.txt"):
        path.write_text((was := path.read_text()) + "\n")
        assert ESTIMATES in folder.pending(ESTIMATES)
        path.write_text(was)


def test_a_listed_folder_is_followed_through_links_even_in_a_circle(folder, tmp_path):
    (tmp_path / "store").mkdir()
    (folder / "data/linked").symlink_to(tmp_path / "store")
    (tmp_path / "store/back").symlink_to(folder / "data")
    for value in (1, 2):
        (tmp_path / "store/k.txt").write_text(str(value))
        assert with_method(folder, "", "int(open('data/linked/k.txt').read())", "data") == {value}


def test_our_own_file_that_changes_while_a_job_imports_it_is_not_trusted(tmp_path):
    project = Project(tmp_path, small_config({"a": small_study(methods=[{"method": "hxa"}])}))
    pull = "import os\nif os.path.exists('pull'):\n    os.system(f'echo pass >> {__file__}')\n"
    with (project / "workflow/plcstudy/exhibits/tables/markup.py").open("a") as file:
        file.write(pull)
    (project / "pull").touch()
    assert "markup.py changed during the run" in project.run(TABLE, succeeds=False)
    (project / "pull").unlink()
    assert TABLE in project.pending(TABLE)


def test_retiring_moves_only_our_files_and_overwrites_none(folder):
    earlier = folder / "results/retired/tables/b.csv"
    earlier.parent.mkdir(parents=True)
    earlier.write_text("an earlier table")
    ours = (folder / "tables/b.csv").read_text()
    (folder / "tables/b.md").write_text("my notes")
    folder.run("--touch", "--forceall")
    (folder / "tables/b.tex").write_text("my table")
    folder.configure(small_config({"a": STUDY}))
    assert "so left: tables/b.md, tables/b.tex" in folder.run()
    assert files_in(folder / "tables", "b.*") == {"b.md": b"my notes", "b.tex": b"my table"}
    assert files_in(earlier.parent) == {"b.csv": b"an earlier table", "b.2.csv": ours.encode()}
    assert "Nothing to be done" in folder.run()
