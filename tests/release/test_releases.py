"""The release's program keeps its values, and what any release stored opens whole."""

import json
import re
import runpy
import shutil
import sys
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
from release import program
from support import ROOT, Folder

HERE = Path(__file__).parent
RECORDED = json.loads((HERE / "values.json").read_bytes())
# What another processor moves: the last digits of Whittle's search, and Student-t series by 3e-8,
# since those come through the square root of a nearly singular matrix.
TOLERANCES = {"whittle": 1e-4, "student": 1e-6}
# What CHANGELOG.md changes: wavelet's slope, and when the command gives Whittle's numbers.
CHANGED = re.compile(
    r"(/wavelet|/pairwise[^/]*)/(h_rho|h_xy|limits|lower|upper|confidence_interval)$"
    r"|/results/whittle$"
)
STUDIES = [(path.parents[3].name, path.name) for path in HERE.glob("*/stored/results/studies/*")]
each_study = pytest.mark.parametrize(("release", "name"), sorted(STUDIES))


def assert_holds(found, recorded, where=""):
    """Keys may be added."""
    if isinstance(recorded, dict):
        for key, value in recorded.items():
            if not CHANGED.search(f"{where}/{key}"):
                assert_holds(found[key], value, f"{where}/{key}")
    elif isinstance(recorded, list):
        assert len(found) == len(recorded), where
        assert_holds(found, dict(enumerate(recorded)), where)
    elif isinstance(recorded, float):
        tolerance = next((each for part, each in TOLERANCES.items() if part in where), 1e-9)
        assert found == pytest.approx(recorded, tolerance, tolerance, nan_ok=True), where
    else:
        assert found == recorded, where


@pytest.mark.parametrize("part", ["series", "estimates", "names"])
def test_the_program_gets_the_same_from_the_library(part):
    assert_holds(json.loads(program.as_json(getattr(program, part)())), RECORDED[part])


@pytest.mark.slow
def test_the_program_gets_the_same_from_the_command(tmp_path, monkeypatch):
    # The command as an install of this checkout would make it, whatever is installed.
    scripts = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["scripts"]
    module, function = scripts["plcoherency"].split(":")
    start = f"import sys; from {module} import {function}; sys.exit({function}())"
    monkeypatch.setenv("PYTHONPATH", f"{ROOT / 'src'}:{ROOT / 'cli'}")
    monkeypatch.chdir(tmp_path)
    found = program.command([sys.executable, "-c", start])
    assert_holds(json.loads(program.as_json(found)), RECORDED["command"])


@pytest.fixture
def folder(release, tmp_path):
    return shutil.copytree(HERE / release / "stored", tmp_path / "study")


def cells_of(folder, name):
    """Each cell as it opens, with its entry in cells.json."""
    study = plc.open_study(folder, name)
    entries = json.loads((folder / f"results/studies/{name}/cells.json").read_bytes())["cells"]
    assert len(study.table) == len(entries) > 0
    return [(study.cell(row), entry) for row, entry in enumerate(entries)]


def assert_has_all_of(opened, stored):
    """Columns may be added or moved, and a parameter named like a result may gain its prefix."""
    assert len(opened) == len(stored) > 0
    for name, values in stored.dropna(axis=1, how="all").items():
        found = opened[name if name in opened else f"process.{name}"]
        assert_holds(found.replace("", np.nan).tolist(), values.tolist(), name)


def test_every_format_has_its_results():
    assert {release for release, _ in STUDIES} == {f"format{number}" for number in range(1, 7)}


@each_study
def test_its_table_and_estimates_open(folder, name):
    study, stored = plc.open_study(folder, name), folder / "results/studies" / name
    assert_has_all_of(study.table, pd.read_csv(stored / "summary.csv"))
    assert_has_all_of(study.estimates, pd.read_csv(stored / "estimates.csv"))


@each_study
def test_each_cell_has_the_estimates_and_curves_that_its_jobs_wrote(folder, name):
    for cell, entry in cells_of(folder, name):
        fits = pd.concat(pd.read_csv(folder / path) for path in entry["estimates"])
        if entry["clip"]:
            fits["h_rho"] = fits["h_rho"].clip(*entry["clip"])
        assert_has_all_of(cell.estimates.reset_index(), fits[fits["variant"] == entry["variant"]])
        chunks, prefix = [dict(np.load(folder / p)) for p in entry["curves"]], entry["variant"]
        if f"{prefix}/scales" not in chunks[0]:
            with pytest.raises(plc.DataError, match="no curves"):
                _ = cell.curves
            continue
        for key in (key for key in chunks[0] if key.startswith(f"{prefix}/")):
            curve, parts = key.rpartition("/")[2], [chunk[key] for chunk in chunks]
            stored = parts[0] if curve == "scales" else np.concatenate(parts)
            np.testing.assert_array_equal(cell.curves[curve], stored)


@each_study
def test_each_cells_series_and_options_give_its_estimates_again(folder, name):
    shutil.rmtree(folder / "results/series", ignore_errors=True)
    for cell, entry in cells_of(folder, name):
        method, options = entry["columns"]["method"], dict(cell.options)
        own = folder / f"methods/{method}.py"
        function = runpy.run_path(str(own))[method] if own.exists() else getattr(plc, method)
        if isinstance(span := options.get("scales"), dict):  # format 1 has them as configured
            options["scales"] = range(span["from"], span["to"] + 1, span["step"])
        for replication, stored in cell.estimates.iterrows():
            fit = function(*cell.series(replication), **options)
            found = {"h_x": fit.h_x, "h_y": fit.h_y, **getattr(fit, "extras", {})}
            if method != "resampled" and not entry["clip"]:  # that method draws random numbers
                found["h_rho"] = fit.h_rho
            if "rho" in stored:
                found["rho"] = fit.rho[0]
            assert_holds(found, stored[list(found)].to_dict(), entry["variant"])


@pytest.mark.parametrize("release", ["format2", "format3", "format6"])
def test_kept_series_open_when_the_process_is_gone(folder):
    shutil.rmtree(folder / "processes")
    compared = 0
    for cell, entry in cells_of(folder, "old"):
        chunk = Path(entry["estimates"][0]).relative_to("results/estimates/old")
        if (kept := folder / "results/series" / chunk.with_suffix(".npy")).exists():
            np.testing.assert_array_equal([cell.series(i) for i in range(5)], np.load(kept))
            compared += 1
    assert compared


@each_study
@pytest.mark.slow
def test_its_configuration_is_accepted(folder, name):
    assert f"tables/{name}.csv" in Folder(folder).pending(name)
