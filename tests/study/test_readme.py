"""Take the README's first steps in a copy of the checkout, as a newcomer would."""

import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pypdf
import pytest
import yaml

from support import ROOT, Project, documented

README = (ROOT / "README.md").read_text(encoding="utf-8")
CONFIG = (ROOT / "config/config.yaml").read_text(encoding="utf-8")
REPLICATIONS = 10
VERDICT = ["tables/replication.md", "tables/replication.csv", "tables/claims.csv"]


def step(marker):
    return documented("README.md", marker)


def reduced(text):
    """Only the design that the README follows, and the two ends of the figure."""
    config = yaml.safe_load(text) | {"replications": REPLICATIONS}
    for name in ("dcca", "hxa", "dmca"):
        study = config["studies"][name]
        study["lengths"], study["processes"][0]["vary"]["correlation"] = [5000], [0.9]
        study["methods"] = [study["methods"][-1] | {"lengths": [5000]}]
    config["studies"]["convergence"]["lengths"] = [500, 100_000]
    return config


def replicate(checkout):
    return checkout.run("-ec", step("replicate"), command=["bash"])


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    checkout = Project(tmp_path_factory.mktemp("readme"), reduced(CONFIG))
    # The tests' own environment stands in for the one that `make` builds.
    (checkout / ".venv/bin").mkdir(parents=True)
    (checkout / ".venv/bin/activate").write_text(f'PATH="{Path(sys.executable).parent}:$PATH"')
    assert "Verdict on the paper's table cells: 9 of 81 agree" in replicate(checkout)
    return checkout


def test_the_verdict_is_that_of_the_committed_page():
    (count,) = re.findall(r"The paper replicates: \[(\d+ of \d+) cells", README)
    page = (ROOT / "tables/replication.md").read_text(encoding="utf-8")
    assert f"{count} agree. The tables replicate." in page


def test_every_step_is_on_the_first_screen():
    assert "## What we found" in README.splitlines()[:61]


@pytest.mark.slow
def test_the_files_lead_to_the_cell(finished):
    paths = step("files").replace("0-999", f"0-{REPLICATIONS - 1}").split()
    series, curves, estimates = (finished / path for path in paths)
    assert np.load(series).shape == (REPLICATIONS, 2, 5000)
    fits = pd.read_csv(estimates).groupby("variant", sort=False)["h_rho"]
    with np.load(curves) as archive:
        shapes = [archive[f"{variant}/rho"].shape for variant, _ in fits]
    assert shapes == [(REPLICATIONS, lags) for lags in (20, 50, 100)]
    table = pd.read_csv(finished / "tables/hxa.csv")
    assert table["sd"].tolist() == pytest.approx(fits.std().tolist(), rel=1e-5)


@pytest.mark.slow
def test_the_notebook_runs_where_it_lies(finished):
    (path,) = re.findall(r"`jupyter lab (\S+)`", README)
    finished.run("execute", path, command=["jupyter"])


@pytest.mark.slow
def test_a_setting_and_a_method_reach_the_table_and_the_figure_but_not_the_verdict(
    finished, tmp_path
):
    checkout = finished.copy(tmp_path)
    (checkout / "methods").mkdir()
    (checkout / "methods/mine.py").write_text(step("method"))
    text, count = re.subn(r" +vary: \{kappa_max: .*\n", step("setting"), CONFIG)
    assert count == 1
    checkout.configure(reduced(text + step("entry")))
    replicate(checkout)

    assert r"| 5000 | kappa\_max = 201 |" in (checkout / "tables/dmca.md").read_text("utf-8")
    figure = pypdf.PdfReader(checkout / "figures/convergence.pdf").pages[0].extract_text()
    assert re.findall(r"(\w+): variance slope", figure) == ["DCCA", "HXA", "DMCA", "Mine"]
    for name in VERDICT:
        assert (checkout / name).read_bytes() == (finished / name).read_bytes()
    untouched = [(each / "tables/hxa.csv").stat().st_mtime_ns for each in (checkout, finished)]
    assert untouched[0] == untouched[1]
