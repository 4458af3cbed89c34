"""Small runs of the real workflow, each in a scratch copy of the project."""

import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest
import yaml

import plcoherency as plc
from plcoherency._simulation.streams import replayer
from plcstudy.checks.disk import disk_notice
from plcstudy.config.plan import Plan
from support import ROOT, SNAKEMAKE, Folder, Project, full_config, small_config, small_study

pytestmark = pytest.mark.slow

METHODS = [{"method": "dmca"}, {"method": "hxa"}]
STUDIES = {"small": small_study(lengths=[200, 400], methods=METHODS)}
TABLE = "tables/small.csv"


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("finished"), small_config(STUDIES))
    assert "Migrating" not in project.run()
    return project


def test_intermediates_open_with_one_call_and_lead_to_the_table(finished):
    design = "mixed_arfima/correlation=0.9/T=200"
    series = np.load(finished / f"results/series/{design}/0-5.npy")
    draw = replayer(7, "mixed_arfima", {"correlation": 0.9}, 200)
    np.testing.assert_array_equal(series, [draw(index) for index in range(6)])

    fit = plc.hxa(series[:, 0], series[:, 1])
    curves = np.load(finished / f"results/curves/small/{design}/0-5.npz")
    np.testing.assert_array_equal(curves["hxa/defaults/rho"], fit.rho)
    cell = "method == 'hxa' and length == 200"
    estimates = pd.read_csv(finished / "results/studies/small/estimates.csv").query(cell)
    np.testing.assert_allclose(estimates["h_rho"], fit.h_rho)
    row = pd.read_csv(finished / TABLE).query(cell).squeeze()
    assert row["bias"] == pytest.approx(fit.h_rho.mean() + 0.2, rel=1e-5)
    assert row["sd"] == pytest.approx(fit.h_rho.std(ddof=1), rel=1e-5)


def test_long_series_are_not_kept_and_logs_stay_empty(finished):
    assert len(list(finished.folder.glob("results/**/*.npy"))) == 1
    assert not any(log.read_text() for log in finished.folder.glob("logs/**/*.log"))
    assert finished.pending() == []


def test_chunks_and_cores_change_nothing(finished, tmp_path):
    project = Project(tmp_path, small_config(STUDIES, chunk_points=900))
    project.run("--cores", "1")
    assert len(list(tmp_path.glob("results/estimates/**/*.csv"))) == 5
    for path in (TABLE, "results/studies/small/estimates.csv", "figures/small.pdf"):
        assert (project / path).read_bytes() == (finished / path).read_bytes()


def test_a_changed_seed_or_count_is_recomputed(finished):
    for change in ("seed=8", "replications=7"):
        assert TABLE in finished.pending("--config", change)


def test_editing_an_estimator_reruns_what_uses_it(finished, tmp_path):
    project = finished.copy(tmp_path)
    for method, reruns in (("dcca", False), ("hxa", True)):
        with (project / f"src/plcoherency/methods/{method}.py").open("a") as file:
            file.write("# edited\n")
        pending = project.pending()
        assert (TABLE in pending) == reruns
        assert not any(path.startswith("results/series") for path in pending)


def test_the_commands_code_reruns_no_study(finished, tmp_path):
    project = finished.copy(tmp_path)
    for path in (project / "cli").rglob("*.py"):
        path.write_text(path.read_text() + "# edited\n")
    assert project.pending() == []


def test_a_fresh_clone_recomputes_despite_the_committed_outputs(tmp_path):
    project = Project(tmp_path, {})
    shutil.copy(ROOT / "config/config.yaml", project / "config")
    for folder in ("tables", "figures"):
        shutil.copytree(ROOT / folder, project / folder, copy_function=shutil.copy)
    shutil.copy(ROOT / "paper/paper.pdf", project / "paper")
    outputs = [*tmp_path.glob("tables/**/*.*"), *tmp_path.glob("figures/**/*.*")]
    committed = {path.relative_to(tmp_path).as_posix() for path in outputs if path.stem != "README"}
    assert committed | {"paper/paper.pdf"} <= set(project.pending())


def test_the_papers_jobs_come_before_all_others(tmp_path):
    folder = Folder(tmp_path)
    shutil.copytree(ROOT / "config", folder / "config", dirs_exist_ok=True)

    def priorities(*targets):
        jobs = re.findall(r"^    output: (.*)\n((?:    .*\n)*)", folder.run("-n", *targets), re.M)
        return {paths: int(*re.findall(r"priority: (\d+)", rest)) for paths, rest in jobs}

    papers, every = priorities("replicate"), priorities()
    first = [every.pop(paths) for paths in papers if not paths.startswith("results/pages")]
    assert min(first) > max(every.values())


def test_a_killed_run_resumes_to_the_same_table(finished, tmp_path):
    project = Project(tmp_path, small_config(STUDIES))
    # Stall the first simulation halfway through writing its file.
    source = project / "workflow/plcstudy/fitting/simulate.py"
    stall = (
        "            if index == 3 and not __import__('os').path.exists('stalled'):\n"
        "                file.flush(), open('stalled', 'w'), __import__('time').sleep(600)\n"
    )
    line = "            file.write(y.data)\n"
    source.write_text(source.read_text().replace(line, stall + line))
    command = [*SNAKEMAKE, "--cores", "1", "--quiet", "all"]
    with subprocess.Popen(command, cwd=tmp_path, env=project.env, start_new_session=True) as run:
        while run.poll() is None and not (project / "stalled").exists():
            time.sleep(0.05)
        os.killpg(run.pid, signal.SIGKILL)
    (half_written,) = (path for path in tmp_path.glob("results/series/**/*") if path.is_file())
    assert half_written.suffix == ".partial"

    assert "LockException" in project.run(succeeds=False)
    project.run("--unlock")
    project.run()
    assert (project / TABLE).read_bytes() == (finished / TABLE).read_bytes()
    assert not list(tmp_path.glob("results/**/*.partial"))


@pytest.mark.parametrize(
    ("change", "message"),
    [("replicatons=5", "did you mean 'replications'"), ("replications=2000000", "limit of")],
)
def test_a_bad_setting_stops_the_run_before_any_job(tmp_path, change, message):
    output = Project(tmp_path, small_config(STUDIES)).run("--config", change, succeeds=False)
    assert message in output
    assert "Traceback" not in output
    assert not (tmp_path / "results").exists()


def test_a_study_cannot_take_the_name_of_a_table_that_is_built_too(tmp_path):
    config = full_config()
    config["studies"]["claims"] = small_study()
    assert "'studies.claims'" in Project(tmp_path, config).run(succeeds=False)


def test_a_step_keeps_its_name_beside_a_study_that_is_named_like_it(tmp_path):
    folder = Folder(tmp_path, small_config({"table": small_study()}))
    output = folder.run("-n", "--until", "estimate", "--set-resources", "estimate:runtime=600")
    assert set(re.findall(r"^rule (\w+):", output, re.MULTILINE)) == {"simulate", "estimate"}
    assert "runtime=600" in output
    assert "rule table:" in folder.run("-n", "Study_table")


def test_a_dry_run_says_what_large_series_will_take(tmp_path):
    study = small_study(lengths=[5000], replications=30_000)
    config = small_config({"a": study}, keep_series_up_to=5000, chunk_points=50_000_000)
    output = Folder(tmp_path, config).run("-n")
    assert output.count("keep 2.4 GB of series") == 1
    assert "keep_series_up_to" in output


def test_series_count_once_and_only_if_they_are_kept_and_not_yet_there(tmp_path, monkeypatch):
    def notice(**studies):
        return disk_notice(Plan(small_config(studies, keep_series_up_to=5000, chunk_points=10**9)))

    monkeypatch.chdir(tmp_path)
    large = small_study(lengths=[5000, 6000], replications=30_000)
    assert "2.4 GB" in notice(a=large, b=large)
    assert notice(a=large | {"replications": 25_000}) is None
    assert notice(a=large | {"keep_series_up_to": 0}) is None
    assert notice(a=large | {"methods": [{"method": "dmca", "replications_per_job": 500}]}) is None
    assert disk_notice(Plan(full_config())) is None
    (series := Path("results/series/mixed_arfima/correlation=0.9/T=5000")).mkdir(parents=True)
    (series / "0-29999.npy").touch()
    assert notice(a=large) is None


def test_a_configuration_in_another_encoding_is_named(tmp_path):
    project = Project(tmp_path, small_config(STUDIES))
    path = project / "config/config.yaml"
    path.write_text(path.read_text(), encoding="utf-16")
    assert "not UTF-8" in project.run(succeeds=False)


def test_the_replicate_target_on_a_reduced_grid(tmp_path):
    studies = {name: full_config()["studies"][name] for name in ("dcca", "hxa", "dmca")}
    studies = yaml.safe_load(yaml.safe_dump(studies))
    for study in studies.values():
        study["lengths"] = [500]
        study["processes"][0]["vary"]["correlation"] = [0.9]
    del studies["dcca"]["methods"][1]
    studies["convergence"] = full_config()["studies"]["convergence"] | {"lengths": [500, 1000]}
    project = Project(tmp_path, small_config(studies, replications=50))
    output = project.run("replicate")
    assert 'table cells: 9 of 81 agree; 72 marked "not run"' in output
    assert "See tables/replication.md and figures/convergence.png." in output
    assert "| 500 | 20 | 0.9 | agrees" in (project / "tables/replication.md").read_text("utf-8")
    verdicts = pd.read_csv(project / "tables/replication.csv")["verdict"].value_counts()
    assert verdicts.to_dict() == {"not run": 72, "agrees": 9}
    assert r"$T$ & $\tau_{\max}$ & bias" in (project / "tables/hxa.tex").read_text()
    assert (project / "figures/convergence.pdf").read_bytes().startswith(b"%PDF")


def test_a_notebook_runs_under_a_path_with_a_space_and_without_pythonpath(tmp_path):
    (folder := tmp_path / "my project").mkdir()
    project = Project(folder, small_config({}))
    (project / "env").symlink_to(sys.prefix)
    with (project / "Snakefile").open("a") as file:  # as --sdm conda does
        file.write('\nshell.prefix("unset PYTHONPATH; ")\n')
    cell = nbformat.v4.new_code_cell("import plcoherency; print(plcoherency.__file__)")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), project / "workflow/notebooks/a.ipynb")
    project.run("results/notebooks/a.ipynb", command=[project / "env/bin/python", *SNAKEMAKE[1:]])
    assert "my project/src/plcoherency" in (project / "results/notebooks/a.ipynb").read_text()


def test_a_users_cells_in_a_notebook_outlive_the_next_runs(tmp_path):
    project, target = Project(tmp_path, small_config({})), "results/notebooks/a.ipynb"
    nbformat.write(nbformat.v4.new_notebook(), project / "workflow/notebooks/a.ipynb")
    project.run(target)
    assert project.pending(target) == []
    project.run(target, "--force")
    assert not (project / "notebooks").exists()
    for work in ("first", "second"):
        cells = [nbformat.v4.new_markdown_cell(work)]
        nbformat.write(nbformat.v4.new_notebook(cells=cells), project / target)
        assert "That version is now notebooks/a." in project.run(target, "--force")
    assert "first" in (project / "notebooks/a.ipynb").read_text()
    assert "second" in (project / "notebooks/a.2.ipynb").read_text()
