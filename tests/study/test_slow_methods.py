"""A method with jobs of its own is fitted only where it has not been, in any language."""

import os
import re
import shutil
import signal
import subprocess
import time

import numpy as np
import pandas as pd
import pytest
import yaml

import plcoherency as plc
from plcstudy.config.errors import ConfigError
from plcstudy.fitting import trial
from support import ROOT, SNAKEMAKE, Folder, documented, small_config, small_study
from without_snakemake import checked, run_study

FILES = {
    # It logs the fits of jobs, and not those of the trial, where a test finds them.
    "methods/slow.py": """
import os, time
import plcoherency as plc

@plc.estimator
def slow(x, y, shift=0, *, rng):
    top, in_job, _ = os.getcwd().partition("/logs/estimate/")
    log, stall = f"{top}/fits.log", f"{top}/stall"
    if in_job:
        with open(log, "a") as file:
            file.write(f"{shift} {x[0]}\\n")
        while os.path.exists(stall) and os.path.getsize(log) > os.path.getsize(stall):
            open(f"{top}/stalled", "w").close(), time.sleep(0.1)
    return {"h_rho": x[0] + shift + rng.random(), "scales": [1, 2], "rho": x[:2]}
""",
    "methods/other.py": "import plcoherency as plc\nother = plc.estimator(lambda x, y: y[0])\n",
}
TABLE = "tables/a.csv"


def config_of(*others, shifts=(0,), replications=10):
    slow = {"method": "slow", "vary": {"shift": list(shifts)}, "replications_per_job": 4}
    study = small_study(methods=[slow, *others], keep_series_up_to=0)
    return small_config({"a": study}, replications=replications)


def new_fits(folder, config):
    """By the value of `shift`, the number of replications that a run fits."""
    (folder / "fits.log").write_text("")
    folder.configure(config)
    folder.run(TABLE)
    fits = set((folder / "fits.log").read_text().splitlines())
    return pd.Series([fit.split()[0] for fit in fits]).value_counts().to_dict()


@pytest.mark.slow
def test_only_new_fits_are_made(tmp_path):
    folder, other = Folder(tmp_path, files=FILES), {"method": "other"}
    assert new_fits(folder, config_of()) == {"0": 10}
    assert new_fits(folder, config_of(other)) == {}
    (folder / "methods/other.py").write_text(FILES["methods/other.py"].replace("y[0]", "y[1]"))
    assert new_fits(folder, config_of(other)) == {}
    assert new_fits(folder, config_of(shifts=[0, 1])) == {"1": 10}
    assert new_fits(folder, config_of(shifts=[1], replications=13)) == {"1": 5}
    assert len(plc.open_study(tmp_path, "a").cell(0).estimates) == 13


@pytest.mark.slow
def test_adding_or_editing_a_method_repeats_no_fit_of_another(tmp_path):
    def config(*names):
        methods = [{"method": name} for name in ("hxa", *names)]
        return small_config({"a": small_study(methods=methods)})

    folder = Folder(tmp_path, files={"methods/slow.py": FILES["methods/slow.py"]})
    assert new_fits(folder, config("slow")) == {"0": 6}
    (shipped,) = tmp_path.glob("results/estimates/a/*/*/T=200/*.csv")
    before = shipped.stat().st_mtime_ns
    for text in (FILES["methods/other.py"], FILES["methods/other.py"].replace("y[0]", "y[1]")):
        (folder / "methods/other.py").write_text(text)
        (folder / "methods/other.R").write_text(text)
        assert new_fits(folder, config("slow", "other")) == {}
    assert shipped.stat().st_mtime_ns == before


@pytest.mark.slow
def test_a_killed_run_loses_only_the_job_under_way(tmp_path):
    folder = Folder(tmp_path, config_of(replications=12), FILES | {"stall": "x" * 200})
    command = [*SNAKEMAKE, TABLE, "--directory", tmp_path, "--cores", "1", "--quiet", "all"]
    with subprocess.Popen(command, cwd=ROOT, env=folder.env, start_new_session=True) as run:
        while run.poll() is None and not (folder / "stalled").exists():
            time.sleep(0.05)
        os.killpg(run.pid, signal.SIGKILL)
    finished = len(list(tmp_path.glob("results/estimates/**/*.csv")))
    (folder / "stall").unlink()
    folder.run("--unlock")
    assert finished > 0
    assert new_fits(folder, config_of(replications=12)) == {"0": 12 - 4 * finished}


def test_the_numbers_are_those_without_the_key(own_files):
    def study_of(**key):
        methods = [{"method": "hxa"}, {"method": "slow", **key}, {"method": "dmca", **key}]
        study = run_study(methods=methods, lengths=[200, 300], baseline="hxa", replications=10)
        cell = study.cell(method="slow", length=300)
        assert cell.curves["rho"][9].tolist() == cell.series(9)[0][:2].tolist()
        return study.table, study.estimates, cell.estimates

    for shared, own in zip(study_of(), study_of(replications_per_job=4), strict=True):
        pd.testing.assert_frame_equal(shared, own, check_exact=True)


def test_a_long_job_is_announced_with_the_line_to_add(own_files, monkeypatch, capsys):
    monkeypatch.setattr(trial, "tried", lambda *_: trial.Trial(seconds=0.1))
    for entry in ({}, {"replications_per_job": 300}):
        methods = [{"method": "hxa"}, {"method": "slow", **entry}]
        checked(
            small_config(
                {"a": small_study(methods=methods)}, replications=10_000, chunk_points=10**7
            )
        )
        said = capsys.readouterr().err
        pattern = r"(?s)methods\[1\].*about 17 minutes.*\n    replications_per_job: 300\n"
        assert not said if entry else re.search(pattern, said)


@pytest.mark.slow
def test_the_time_limit_follows_the_trial_and_can_be_set(tmp_path):
    sleepy = (
        "import time, plcoherency as plc\nsleepy = plc.estimator(lambda x, y: time.sleep(1) or 0)"
    )
    study = small_study(methods=[{"method": "sleepy", "replications_per_job": 600}])
    config = small_config({"a": study}, replications=600)
    folder = Folder(tmp_path, config, {"methods/sleepy.py": sleepy})

    def limit(*flags):
        output = folder.run(TABLE, "-n", *flags)
        return int(re.search(r"(?s)rule estimate_alone:.*?runtime=(\d+)", output)[1])

    assert limit() >= 10 + 3 * 10
    assert limit("--set-resources", "estimate_alone:runtime=7") == 7


def test_a_listed_file_that_is_missing_is_refused(own_files):
    study = small_study(methods=[{"method": "other", "files": ["fit.R"]}])
    with pytest.raises(ConfigError, match=r"methods\[0\]\.files': there is no fit\.R"):
        checked(small_config({"a": study}))


def value_of(folder):
    folder.run(TABLE)
    return pd.read_csv(folder / TABLE)["mean"].item()


def folder_with(tmp_path, body, contents, **entry):
    method = "import ctypes, os, subprocess, tempfile\nimport plcoherency as plc\n"
    method += f"@plc.estimator\ndef mine(x, y):\n{body}\n"
    study = small_study(methods=[{"method": "mine", "replications_per_job": 6, **entry}])
    return Folder(tmp_path, small_config({"a": study}), {"methods/mine.py": method, **contents})


@pytest.mark.slow
def test_a_script_and_the_files_listed_for_it_are_watched_and_its_outputs_are_not(tmp_path):
    body = """
    scratch = os.path.basename(tempfile.mkdtemp(dir="."))
    os.system(f"cd methods && sh 'my fit.sh' ../{scratch} > ../log.txt")
    return float(open(f"{scratch}/out").read())"""
    script = "echo $$; echo $((1 + $(cat ../data/k))) > $1/out"
    files = {"methods/my fit.sh": script, "data/k": "10", "log.txt": ""}
    folder = folder_with(tmp_path, body, files, files=["data"])
    assert value_of(folder) == 11
    assert (folder / "log.txt").read_text() == ""
    assert folder.pending(TABLE) == []
    (folder / "methods/my fit.sh").write_text(script.replace("(1 +", "(2 +"))
    assert value_of(folder) == 12
    (folder / "data/k").write_text("20")
    assert value_of(folder) == 22
    shutil.rmtree(folder / "data")
    assert "there is no data" in folder.run(TABLE, succeeds=False)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_a_library_loaded_with_ctypes_is_watched(tmp_path):
    folder = folder_with(tmp_path, "    return ctypes.CDLL('./fit.so').fit()", {}, files=["fit.so"])
    for value in (1, 7):
        compiler = ["cc", "-shared", "-x", "c", "-", "-o", tmp_path / "fit.so"]
        subprocess.run(compiler, input=f"int fit() {{ return {value}; }}".encode(), check=True)
        assert value_of(folder) == value


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_the_manuals_method_in_r(tmp_path):
    page = "docs/extending.md"
    files = {
        "methods/in_r.py": documented(page, "r-method"),
        "methods/in_r.R": documented(page, "r"),
    }
    study = small_study(methods=yaml.safe_load(documented(page, "r-entry")))
    folder = Folder(tmp_path, small_config({"a": study}), files)
    before = value_of(folder)
    cell = plc.open_study(tmp_path, "a").cell(0)
    exec(documented(page, "method"), names := {})
    in_python = [names["two_scales"](*cell.series(index)).h_rho for index in range(6)]
    np.testing.assert_allclose(cell.estimates["h_rho"], in_python, rtol=1e-9)
    (folder / "methods/in_r.R").write_text(files["methods/in_r.R"].replace("(2 *", "(4 *"))
    assert value_of(folder) == pytest.approx(before / 2, rel=1e-4)


@pytest.mark.slow
def test_a_file_listed_for_a_process_reaches_both_kinds_of_job(tmp_path):
    process = {"process": "mixed_arfima", "files": ["note.txt"]}
    methods = [{"method": "other"}, {"method": "slow", "replications_per_job": 6}]
    config = small_config({"a": small_study(processes=[process], methods=methods)})
    folder = Folder(tmp_path, config, FILES | {"note.txt": "1"})
    folder.run(TABLE)
    (folder / "note.txt").write_text("2")
    assert sum(path.startswith("results/estimates") for path in folder.pending(TABLE)) == 2
