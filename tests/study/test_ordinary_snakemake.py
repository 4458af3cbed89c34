"""What users of Snakemake do with any workflow works with this one."""

import shutil
import sys

import pandas as pd
import pytest

import plcoherency as plc
from support import ROOT, Folder, Project, documented, small_config, small_study

pytestmark = pytest.mark.slow

METHOD = "import plcoherency as plc\n\n@plc.estimator\ndef {}(x, y):\n    return {}\n"
FILES = {
    "methods/mine.py": METHOD.format("mine", "x[0]"),
    "methods/never.py": METHOD.format("never", "1 / 0"),
}
STUDY = small_study(methods=[{"method": "mine"}], lengths=[50], keep_series_up_to=0)
CONFIG = small_config({"a": STUDY})
TABLE = "tables/a.csv"
NOTHING = "Nothing to be done"
MODULE = documented("docs/workflow.md", "module")
DERIVED = """
use rule * from ours

use rule table from ours as second with:
    output:
        csv="tables/second/{study}.csv",
        md="tables/second/{study}.md",
        tex="tables/second/{study}.tex",
        page="results/second/{study}.html",
    log:
        "logs/second/{study}.log",
"""
API = f"""
from pathlib import Path
from snakemake import api, dag, io, jobs, workflow
from snakemake.settings.types import ConfigSettings, DAGSettings, ResourceSettings

classes = dag.DAG, io._IOFile, jobs.Job, workflow.Workflow
before = [dict(vars(each)) for each in classes]
for seed in (8, 7):
    with api.SnakemakeApi() as snakemake:
        snakemake.workflow(
            ResourceSettings(cores=1),
            ConfigSettings(config={{"seed": seed}}),
            snakefile=Path({str(ROOT / "Snakefile")!r}),
        ).dag(DAGSettings(targets=[{TABLE!r}])).execute_workflow()
    Path(f"{{seed}}.csv").write_bytes(Path({TABLE!r}).read_bytes())
assert before == [dict(vars(each)) for each in classes]
"""
# Enough of conda for Snakemake. Its environments are this Python.
CONDA = f"""#!/bin/sh
case $1 in
info) echo '{{"conda_prefix": "'$(dirname $(dirname $0))'", "platform": "linux-64"}}' ;;
--version) echo conda 25.1.0 ;;
config) echo '{{"get": {{"channel_priority": "strict"}}}}' ;;
env) for prefix; do :; done
    mkdir -p $prefix/bin
    echo "exec '{sys.executable}'" '"$@"' >$prefix/bin/python
    chmod +x $prefix/bin/python ;;
esac
"""


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = Folder(tmp_path_factory.mktemp("finished"), CONFIG, FILES)
    folder.run(TABLE)
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    return finished.copy(tmp_path / "copy")


@pytest.fixture
def fresh(tmp_path):
    return Folder(tmp_path / "fresh", CONFIG, FILES)


def comment(folder):
    with (folder / "methods/mine.py").open("a") as file:
        file.write("# a comment\n")


def test_a_copy_of_the_examples_runs_its_own_rule_from_within(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "my study")
    mine = Folder(tmp_path / "my study", CONFIG, FILES)
    Project.run(mine)
    median = pd.read_csv(mine / "tables/quartiles/a.csv")["50%"].item()
    assert median == pytest.approx(plc.open_study(mine.folder, "a").estimates["h_rho"].median())
    assert (mine / "figures/a.pdf").exists()
    assert NOTHING in mine.run()
    comment(mine)
    assert "output: tables/quartiles/a.csv" in Project.run(mine, "-n")
    (mine / "Snakefile").write_text((mine / "Snakefile").read_text().partition("# The rest")[0])
    assert f"output: {TABLE}" in Project.run(mine, "-n")


def test_as_a_module_with_other_names_and_a_prefix(fresh, finished):
    (fresh / "Snakefile").write_text(MODULE)
    Project.run(fresh, "count", "--cores", "1")
    assert (fresh / "count.txt").read_text().strip() == "2"
    assert (fresh / "sub" / TABLE).read_bytes() == (finished / TABLE).read_bytes()
    assert NOTHING in Project.run(fresh, "count", "-n")
    comment(fresh)
    assert "rule our_estimate:" in Project.run(fresh, "count", "-n")


def test_the_table_of_a_derived_rule_is_kept_and_watched(folder):
    (folder / "Snakefile").write_text(MODULE.partition("    prefix:")[0] + DERIVED)
    arguments = "all", "tables/second/a.csv", "--cores", "1"
    Project.run(folder, *arguments)
    assert NOTHING in Project.run(folder, *arguments)
    assert (folder / "tables/second/a.csv").read_bytes() == (folder / TABLE).read_bytes()
    comment(folder)
    assert "rule second:" in Project.run(folder, *arguments, "-n")


def test_until_twice_and_then_the_rest(folder, finished):
    arguments = TABLE, "--config", "seed=8"
    folder.run(*arguments, "--until", "estimate")
    assert "Finished job" not in folder.run(*arguments, "--until", "estimate")
    for path in folder.folder.glob("[rt]*/**/*"):  # so that no date can tell
        shutil.copystat(finished / TABLE, path)
    pending = folder.pending(*arguments)
    assert TABLE in pending
    assert not any(path.startswith("results/estimates") for path in pending)


def test_an_edit_to_code_is_a_change_of_params(folder):
    comment(folder)
    assert NOTHING in folder.run(TABLE, "--rerun-triggers", "mtime")
    assert TABLE in folder.pending(TABLE, "--rerun-triggers", "params")


def test_snakemakes_cache_brings_back_no_old_result(fresh, finished, tmp_path):
    (cache := tmp_path / "cache").mkdir()
    fresh.env["SNAKEMAKE_OUTPUT_CACHE"] = str(cache)
    fresh.configure(small_config({"a": STUDY | {"keep_series_up_to": 50}}, chunk_points=150))
    fresh.run(TABLE, "--config", "seed=8", "--cache", "simulate")
    fresh.run(TABLE, "--cache", "simulate")
    assert (fresh / TABLE).read_bytes() == (finished / TABLE).read_bytes()


def test_touch_is_the_users_word_until_the_next_edit(folder):
    comment(folder)
    folder.run(TABLE, "--touch", "--config", "seed=8")
    assert folder.pending(TABLE, "--config", "seed=8") == []
    comment(folder)
    assert TABLE in folder.pending(TABLE, "--config", "seed=8")


def test_touch_vouches_for_no_more_than_it_touched(folder):
    (folder / TABLE).write_text("an earlier table\n")
    comment(folder)
    folder.run(TABLE, "--touch", "--until", "estimate")
    pending = folder.pending(TABLE)
    assert TABLE in pending
    assert not any(path.startswith("results/estimates") for path in pending)


def test_touch_saves_the_results_once_snakemakes_records_are_lost(folder):
    shutil.rmtree(folder / ".snakemake")
    assert TABLE in folder.pending(TABLE)
    folder.run(TABLE, "--touch")
    assert folder.pending(TABLE) == []
    comment(folder)
    assert TABLE in folder.pending(TABLE)


def test_keep_going_builds_the_good_study(fresh, finished):
    fresh.configure(small_config({"a": STUDY, "b": STUDY | {"methods": [{"method": "never"}]}}))
    output = fresh.run(TABLE, "tables/b.csv", "--keep-going", "--quiet", "rules", succeeds=False)
    assert 'never.py", line 5' in output
    assert (fresh / TABLE).read_bytes() == (finished / TABLE).read_bytes()
    assert not (fresh / "results/studies/b/summary.csv").exists()


def test_the_python_api_twice_in_one_process(folder, finished):
    Project.run(folder, command=[sys.executable, "-c", API])
    assert (folder / "7.csv").read_bytes() == (finished / TABLE).read_bytes()
    assert (folder / "8.csv").read_bytes() != (finished / TABLE).read_bytes()


def test_immediate_submit_leaves_records(fresh, finished):
    """As on a cluster, the jobs run after Snakemake has gone."""
    pytest.importorskip("snakemake_executor_plugin_cluster_generic")
    (fresh / "submit").write_text('(cat "$1"; echo) >job$$; echo "sh job$$" >>queue; echo $$')
    cluster = "--executor", "cluster-generic", "--cluster-generic-submit-cmd", "sh submit"
    cluster += "--jobs", "9", "--seconds-between-status-checks", "1"
    fresh.run(TABLE, *cluster, "--immediate-submit", "--notemp")
    assert not (fresh / TABLE).exists()
    Project.run(fresh, command=["sh", "-e", "queue"])
    assert (fresh / TABLE).read_bytes() == (finished / TABLE).read_bytes()
    assert fresh.pending(TABLE) == []
    assert TABLE in fresh.pending(TABLE, "--config", "seed=8")


@pytest.mark.parametrize("name", ["methods/mine.py", "config/config.yaml"])
def test_a_clusters_job_refuses_a_file_that_changed_while_it_waited(fresh, name):
    pytest.importorskip("snakemake_executor_plugin_cluster_generic")
    (fresh / "submit").write_text(f'echo "# edited" >>{name}; sh "$1" >>seen 2>&1; echo $$')
    cluster = "--executor", "cluster-generic", "--cluster-generic-submit-cmd", "sh submit"
    cluster += "--jobs", "9", "--seconds-between-status-checks", "1"
    fresh.run(TABLE, *cluster, succeeds=False)
    assert f"{name} changed during the run" in (fresh / "seen").read_text()
    assert not list(fresh.folder.glob("results/estimates/**/*.csv"))


@pytest.mark.skipif(not shutil.which("rsync"), reason="the storage plugin needs rsync")
def test_a_storage_plugin(fresh, finished, tmp_path):
    pytest.importorskip("snakemake_storage_plugin_fs")
    store = tmp_path / "store"
    arguments = TABLE, "--default-storage-provider", "fs", "--default-storage-prefix", store
    fresh.run(*arguments)
    assert (store / TABLE).read_bytes() == (finished / TABLE).read_bytes()
    assert len(plc.open_study(store, "a").cell(0).estimates) == 6
    assert NOTHING in fresh.run(*arguments)
    comment(fresh)
    assert "rule estimate:" in fresh.run(*arguments, "-n")


def test_conda_with_a_stand_in(fresh, finished, tmp_path):
    (tools := tmp_path / "conda/bin").mkdir(parents=True)
    (tools / "activate").write_text('export PATH="$1/bin:$PATH"\n')
    (tools / "conda").write_text(CONDA)
    (tools / "conda").chmod(0o755)
    fresh.env["PATH"] = f"{tools}:{fresh.env['PATH']}"
    assert "Activating conda environment" in fresh.run(TABLE, "--sdm", "conda")
    assert (fresh / TABLE).read_bytes() == (finished / TABLE).read_bytes()
    assert NOTHING in fresh.run(TABLE, "--sdm", "conda")
