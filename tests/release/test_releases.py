"""What each release promised. These tests may gain cases, and never lose one."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
from release.format1 import program as program1
from release.format2 import program as program2
from release.format3 import program as program3
from release.format4 import program as program4
from release.format5 import program as program5
from support import Folder, Project, small_config, small_study

HERE = Path(__file__).parent
PROGRAMS = {"format1": program1, "format2": program2, "format3": program3, "format4": program4}
PROGRAMS |= {"format5": program5}
each_release = pytest.mark.parametrize("release", PROGRAMS)
OWN_METHOD = """
import plcoherency as plc

def halved(x, y):
    fit = plc.dmca(x, y)
    return plc.Fit(method="halved", n=fit.n, h_x=fit.h_x / 2, h_y=fit.h_y / 2, h_xy=fit.h_xy / 2)
"""
OWN_PROCESS = """
import numpy as np
import plcoherency as plc

def white(length, *, rng=None):
    own, shared = np.random.default_rng(rng).standard_normal((2, length))
    return plc.Sample(shared, own + shared, plc.Truth(h_x=0.5, h_y=0.5, h_xy=0.5))
"""


# What another processor moves: the last digits of Whittle's search, and Student-t series by 3e-8,
# since those come through the square root of a nearly singular matrix.
TOLERANCES = {"whittle": 1e-4, "/student/": 1e-6}
# The released intervals were too narrow where volatility clusters, so they may move outwards.
OUTWARDS = {"rho_lower": -1, "rho_upper": 1}


def assert_holds(found, released, where=""):
    """Keys may be added."""
    if isinstance(released, dict):
        for key, value in released.items():
            assert_holds(found[key], value, f"{where}/{key}")
    elif outwards := OUTWARDS.get(where.rpartition("/")[2]):
        now, then = (np.array(limits, dtype=float) for limits in (found, released))
        np.testing.assert_allclose(now, then, atol=0.02, err_msg=where)
        assert not (outwards * (now - then) < -1e-10).any(), where
    elif np.asarray(released).dtype.kind == "f":
        tolerance = next((each for part, each in TOLERANCES.items() if part in where), 1e-10)
        np.testing.assert_allclose(found, released, tolerance, tolerance, err_msg=where)
    else:
        assert found == released, where


@each_release
@pytest.mark.parametrize("part", ["interface", "series", "estimates", "command"])
def test_a_program_gives_the_same_values(release, part, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    released = json.loads((HERE / release / "values.json").read_bytes())
    assert_holds(getattr(PROGRAMS[release], part)(), released[part])


@each_release
def test_its_stored_results_open_as_they_are(release, tmp_path):
    shutil.copytree(HERE / release / "stored", tmp_path, dirs_exist_ok=True)
    study = plc.open_study(tmp_path, "old")
    assert len(study.estimates) == study.table["replications"].sum()
    assert all(len(study.cell(row).series(3)[0]) for row in range(len(study.table)))
    for row in np.flatnonzero(study.table["method"] == "dmca"):
        cell = study.cell(int(row))
        fit = plc.dmca(*cell.series(3), cell.curves["scales"])
        assert fit.h_rho == pytest.approx(cell.estimates["h_rho"][3], abs=1e-10)
        np.testing.assert_allclose(fit.rho, cell.curves["rho"][3], atol=1e-10)


@each_release
@pytest.mark.slow
def test_its_configuration_still_plans_every_target(release, tmp_path):
    project = Project(tmp_path, {})
    for path in (HERE / release).glob("*.yaml"):
        shutil.copy(path, project / "config")
    targets = (HERE / release / "targets.txt").read_text().split()
    outputs = {target for target in targets if "/" in target}
    assert outputs <= set(project.pending())
    assert outputs <= set(project.pending(*targets))


@each_release
@pytest.mark.slow
def test_its_stored_results_come_out_the_same(release, tmp_path):
    project, stored = Project(tmp_path, {}), HERE / release / "stored"
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    for arguments in ([], ["--forceall"]):
        project.run(*arguments)
        for old in stored.glob("[rt]*/**/*.*"):
            new = project / old.relative_to(stored)
            if "provenance" in old.parts:  # receipts name the code, which has changed
                continue
            if old.suffix == ".csv":
                # The released z scores were too large in small runs, and are corrected.
                before = pd.read_csv(old).filter(regex="^(?!z_)")
                pd.testing.assert_frame_equal(pd.read_csv(new)[list(before)], before, rtol=1e-5)
            elif old.suffix == ".npy":
                np.testing.assert_allclose(np.load(new), np.load(old), atol=1e-10)
            elif old.suffix == ".npz":
                assert_holds(np.load(new), {k: v.astype(float) for k, v in np.load(old).items()})
            elif old.suffix == ".json":
                found, before = (json.loads(path.read_bytes()) for path in (new, old))
                before.pop("plcoherency", None)  # the version and commit that made them
                for cell in before["cells"]:  # of bytes, which any rounding changes
                    cell.pop("digests", None)
                found["cells"], before["cells"] = (
                    dict(enumerate(each["cells"])) for each in (found, before)
                )
                assert_holds(found, before)
            else:
                assert new.exists()


@pytest.mark.slow
def test_a_method_and_a_process_dropped_into_the_package_still_run(tmp_path):
    methods = [{"method": "dmca"}, {"method": "halved"}]
    study = small_study(processes=[{"process": "white"}], methods=methods)
    project = Project(tmp_path, small_config({"mine": study}))
    (project / "src/plcoherency/methods/halved.py").write_text(OWN_METHOD)
    (project / "src/plcoherency/processes/white.py").write_text(OWN_PROCESS)
    project.run()
    whole, half = pd.read_csv(project / "tables/mine.csv")["mean"]
    assert half == pytest.approx(whole / 2, rel=1e-5)


@pytest.mark.slow
def test_the_snakefile_of_a_released_example_runs_with_a_checkout(tmp_path):
    released = HERE / "format3"
    for part in ("stored", "examples"):
        shutil.copytree(released / part, tmp_path, dirs_exist_ok=True)
    Project.run(Folder(tmp_path), "--cores", "1")
    found, before = tmp_path / "tables/quartiles/old.csv", released / "examples/quartiles.csv"
    pd.testing.assert_frame_equal(pd.read_csv(found), pd.read_csv(before))


@pytest.mark.slow
@pytest.mark.parametrize("release", ["format4", "format5"])
def test_a_folder_from_a_released_init_gives_the_same_tables(release, tmp_path):
    released = HERE / release / "init"
    shutil.copytree(released, tmp_path, dirs_exist_ok=True, ignore=shutil.ignore_patterns("tables"))
    Project.run(Folder(tmp_path), "--config", "replications=6")
    for old in released.glob("tables/**/*.csv"):
        before, found = pd.read_csv(old), pd.read_csv(tmp_path / old.relative_to(released))
        pd.testing.assert_frame_equal(found[list(before)], before, rtol=1e-5)
