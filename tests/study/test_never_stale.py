"""Whatever is done to a folder, a run leaves what a run from nothing would."""

import os
import random
import re
import shutil

import pandas as pd
import pytest
import yaml

from support import Folder, Project, files_in, small_config, small_study

pytestmark = pytest.mark.slow

FILES = {
    "methods/mine.py": """
from pathlib import Path
import plcoherency as plc
from ._near import NEAR

@plc.estimator
def mine(x, y, shift=0):
    import far
    return x[0] * y[1] + shift + NEAR + far.FAR + float(Path("weight.txt").read_text()) + 1
""",
    "methods/_near.py": "NEAR = 1\n",
    "far.py": "FAR = 1\n",
    "weight.txt": "1\n",
    "processes/white.py": """
import plcoherency as plc

def white(length, *, rng):
    x, y = rng.standard_normal((2, length))
    return plc.Sample(x, x + y * 1, plc.Truth(0.5, 0.5, 0.5))
""",
}
STUDY = small_study(processes=[{"process": "white"}], methods=[{"method": "mine"}], lengths=[50])
CONFIG = small_config({"a": STUDY, "b": STUDY | {"title": "Of the same series"}})
TABLE = "tables/a.csv"
ESTIMATES = "results/estimates/a/white/defaults/T=50/0-5.csv"
SOURCES = [*FILES, "config/config.yaml"]


def tables(folder):
    return files_in(folder.folder, "tables/*")


def from_nothing(folder, path):
    fresh = Folder(path, files={name: (folder / name).read_text() for name in SOURCES})
    studies = yaml.safe_load((folder / "config/config.yaml").read_text())["studies"]
    fresh.run(*(f"tables/{study}.csv" for study in studies))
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


EDITS = [
    *map(edit_unseen, FILES),
    reconfigure(lambda config: {"seed": 8}),
    reconfigure(lambda config: {"replications": 7}),
    reconfigure(lambda config: {"keep_series_up_to": 0}),
    reconfigure(lambda config: {"studies": {"a": STUDY, "c": config["studies"]["b"]}}),
    restore_an_old_table,
    set_times(10**9),
    lambda folder: shutil.rmtree(folder / ".snakemake"),
    lambda folder: shutil.rmtree(folder / "results/curves"),
    lambda folder: shutil.rmtree(folder / "results/series", ignore_errors=True),
    lambda folder: folder.run(TABLE, "--config", "seed=99"),
]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = Folder(tmp_path_factory.mktemp("finished"), CONFIG, FILES)
    folder.run()
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    return finished.copy(tmp_path / "a copy")


def test_a_random_sequence_of_edits(folder, tmp_path):
    edits = random.Random(1).sample(EDITS, len(EDITS))
    for step in range(0, len(edits), 5):
        for edit in edits[step : step + 5]:
            edit(folder)
        folder.run()
        assert tables(folder) == from_nothing(folder, tmp_path / str(step)), step
        assert "Nothing to be done" in folder.run()
    assert (folder / "results/retired/tables/b.csv").exists()
    assert (folder / "results/retired/figures/b.png").exists()


@pytest.mark.parametrize("name", FILES)
def test_each_edit_alone_is_seen_and_named_and_a_dry_run_changes_nothing(folder, name):
    edit_unseen(name)(folder)
    before = files_in(folder.folder)
    output = folder.run("-n")
    assert f"Changed: {name}" in output
    assert "output: tables/a.csv" in output
    assert ("rule simulate:" in output) == name.startswith("processes")
    assert files_in(folder.folder) == before


def test_without_snakemakes_metadata_and_after_a_dry_run_nothing_is_redone(folder):
    shutil.rmtree(folder / ".snakemake")
    for name in SOURCES:
        (folder / name).touch()
    assert TABLE in folder.pending("--config", "seed=8")
    assert folder.pending() == []


def test_an_overwritten_table_is_seen_in_a_copy_from_a_clock_that_is_ahead(folder):
    restore_an_old_table(folder)
    shutil.rmtree(folder / ".snakemake")
    set_times(4 * 10**9)(folder)
    assert folder.pending() == [TABLE, "tables/a.md", "tables/a.tex", "results/pages/a.html"]
    assert not (folder / "results/retired").exists()


def test_a_users_table_is_kept_even_if_the_run_fails(folder, tmp_path):
    restore_an_old_table(folder)
    (folder / "tables/a.md.partial").mkdir()  # so that the job cannot write
    assert "Kept: results/retired/tables/a.csv\n" in folder.run(TABLE, succeeds=False)
    assert files_in(folder / "results/retired") == {TABLE: b"an earlier table\n"}
    shutil.make_archive(tmp_path / "all", "zip", folder.folder)  # which refuses dates before 1980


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
    before = files_in(folder.folder)
    shutil.rmtree(folder / "results/curves/a")
    (folder / "results/studies/a/estimates.csv").unlink()
    assert "Not checked: 5 other files" in folder.run("a")
    assert files_in(folder.folder) == before


def test_an_edit_during_a_run_fails_it_and_is_not_trusted_once_undone(folder, finished):
    saboteur = "NEAR = 5\nimport os, sys\nif 'snakemake.dag' not in sys.modules:\n"
    saboteur += "    os.system('echo FAR = 3 > far.py')\n"
    (folder / "methods/_near.py").write_text(saboteur)
    assert "far.py changed during the run" in folder.run(TABLE, succeeds=False)
    for name, text in FILES.items():
        (folder / name).write_text(text)
    folder.run(TABLE)
    assert tables(folder) == tables(finished)


def with_method(folder, head, value):
    """Run as far as the estimates with another method, and return their values."""
    text = f"import plcoherency as plc\n{head}\n@plc.estimator\ndef mine(x, y):\n    return {value}"
    (folder / "methods/mine.py").write_text(text)
    folder.run(ESTIMATES)
    return set(pd.read_csv(folder / ESTIMATES)["h_rho"])


def test_a_cached_kernel_follows_an_edit_to_its_helper(folder):
    helper = "import numba\n@numba.njit\ndef helper():\n    return {}"
    kernel = "import numba\nfrom ._helper import helper\n"
    kernel += "@numba.njit(cache=True)\ndef kernel():\n    return helper()"
    (folder / "methods/_kernel.py").write_text(kernel)
    for value in (0.25, 0.5):
        (folder / "methods/_helper.py").write_text(helper.format(value))
        assert with_method(folder, "from ._kernel import kernel", "kernel()") == {value}


def test_far_files_results_folders_and_packages_are_all_watched(folder, tmp_path):
    site, far = tmp_path / "site-packages", tmp_path / "weight.txt"
    info = site / "Other_Name-1.0.dist-info"
    for path, text in {
        far: "1",
        folder / "results/mine/weight.txt": "2",
        folder / "data/1.txt": "",
        site / "imported.py": "VALUE = 4",
        info / "METADATA": "Name: Other-Name\nVersion: 1.0\n",
        info / "RECORD": "imported.py,,\n",
    }.items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
    folder.env = folder.env | {"PYTHONPATH": str(site)}
    value = f"int(open({str(far)!r}).read()) + int(open('results/mine/weight.txt').read())"
    value += " + imported.VALUE + len(glob.glob('data/*.txt'))"
    assert with_method(folder, "import glob, imported", value) == {8}
    assert folder.pending(ESTIMATES) == []

    for path in (far, folder / "results/mine/weight.txt", folder / "data/2.txt"):
        path.write_text("5")
    (info / "METADATA").write_text("Name: Other-Name\nVersion: 2.0\n")
    output = folder.run(ESTIMATES, "-n")
    assert f"output: {ESTIMATES}" in output
    changed = {"../weight.txt", "results/mine/weight.txt", "data", "package imported"}
    assert set(re.findall(r"^Changed: (.*)", output, re.MULTILINE)) == changed


def test_removing_a_scratch_folder_does_not_watch_its_namesake(folder):
    method = folder / "methods/mine.py"
    scratch = """
    import tempfile
    with tempfile.TemporaryDirectory() as name:
        Path(name, "notes").mkdir()
    import far
"""
    method.write_text(method.read_text().replace("\n    import far\n", scratch))
    (folder / "notes").mkdir()
    folder.run(TABLE)
    (folder / "notes/new.txt").write_text("")
    assert not folder.pending(TABLE)


def test_a_helper_that_came_with_a_touch_is_watched(folder, tmp_path):
    assert with_method(folder, "", "0.1") == {0.1}
    (tmp_path / "lib").mkdir()
    (helper := tmp_path / "lib/constant.py").write_text("K = 0.1")
    method = folder / "methods/mine.py"
    head = "import sys; sys.path.append('../lib'); from constant import K\n"
    method.write_text(head + method.read_text().replace("0.1", "K"))
    folder.run(ESTIMATES, "--touch")
    assert folder.pending(ESTIMATES) == []
    helper.write_text("K = 0.7")
    folder.run(ESTIMATES)
    assert set(pd.read_csv(folder / ESTIMATES)["h_rho"]) == {0.7}


@pytest.mark.parametrize("own_file", ["__file__", "os.path.realpath(__file__)"])
def test_a_file_is_watched_where_a_symbolic_link_leads(folder, tmp_path, own_file):
    for name, value in (("one", "0.1"), ("two", "0.4")):
        (tmp_path / name / "data").mkdir(parents=True)
        (tmp_path / name / "data/k.txt").write_text(value)
        (tmp_path / name / "methods").mkdir()
    shutil.rmtree(folder / "methods")
    (folder / "methods").symlink_to(tmp_path / "one/methods")
    value = f"float(open(os.path.dirname({own_file}) + '/../data/k.txt').read())"
    assert with_method(folder, "import os", value) == {0.1}
    (tmp_path / "one/data/k.txt").write_text("0.7")
    assert with_method(folder, "import os", value) == {0.7}
    (folder / "methods").unlink()
    (folder / "methods").symlink_to(tmp_path / "two/methods")
    assert with_method(folder, "import os", value) == {0.4}


def test_a_copy_watches_the_original_that_an_absolute_path_leads_to(folder, tmp_path):
    value = f"float(open({str(folder / 'weight.txt')!r}).read())"
    assert with_method(folder, "", value) == {1}
    twin = folder.copy(tmp_path / "twin")
    assert twin.pending(ESTIMATES) == []
    (folder / "weight.txt").write_text("7")
    assert with_method(twin, "", value) == {7}


def test_our_own_file_that_changes_while_a_job_imports_it_is_not_trusted(tmp_path):
    project = Project(tmp_path, small_config({"a": small_study(methods=[{"method": "hxa"}])}))
    pull = "import os\nif os.path.exists('pull'):\n    os.system(f'echo pass >> {__file__}')\n"
    with (project / "workflow/plcstudy/study/tables/markup.py").open("a") as file:
        file.write(pull)
    (project / "pull").touch()
    assert "markup.py changed during the run" in project.run(TABLE, succeeds=False)
    (project / "pull").unlink()
    assert TABLE in project.pending(TABLE)


def test_snakemakes_cache_is_refused(folder):
    assert "--cache does not see" in folder.run(TABLE, "--cache", "simulate", succeeds=False)


def test_retiring_moves_only_our_files_and_overwrites_none(folder):
    earlier = folder / "results/retired/tables/b.csv"
    earlier.parent.mkdir(parents=True)
    earlier.write_text("an earlier table")
    ours = (folder / "tables/b.csv").read_text()
    (folder / "tables/b.md").write_text("my notes")
    folder.run("--touch")
    (folder / "tables/b.tex").write_text("my table")
    folder.configure(small_config({"a": STUDY}))
    assert "so left: tables/b.md, tables/b.tex" in folder.run()
    assert files_in(folder / "tables", "b.*") == {"b.md": b"my notes", "b.tex": b"my table"}
    assert files_in(earlier.parent) == {"b.csv": b"an earlier table", "b.2.csv": ours.encode()}
    assert "Nothing to be done" in folder.run()
