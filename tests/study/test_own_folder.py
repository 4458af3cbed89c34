"""A folder of one's own: names, loud failures, tables, the console and `plc.open_study`."""

import shutil

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
from plcoherency._simulation.streams import replayer
from support import ROOT, Folder, Project, files_in, small_config, small_study

pytestmark = pytest.mark.slow

STALE = "Some results here do not match"


def method(name, body):
    return f"import plcoherency as plc\n\n@plc.estimator\ndef {name}(x, y):\n    {body}\n"


FILES = {
    "methods/flaky.py": method("flaky", "return [x[0] / 9][int(x[0] > x[1])]"),
    "methods/never.py": method("never", "return 1 / 0"),
    "methods/half.py": "def half(x, y:\n",
    "methods/bare.py": "def bare(x, y):\n    return 0.1\n",
    "processes/white.py": (ROOT / "examples/processes/common_factor.py")
    .read_text()
    .replace("common_factor", "white"),
}
MIXED = small_study(
    processes=[
        {"process": "mixed_arfima", "vary": {"correlation": [0.5, 0.9]}},
        {"process": "white"},
    ],
    lengths=[400],
    methods=[{"method": "flaky"}, {"method": "dcca", "vary": {"order": [1, 2]}}],
    baseline={"label": "dcca", "order": 2},
    exponents=["h_x", "h_xy"],
)
# Named like a rule, and like a study of ours that other results are built on.
CONFIG = {"seed": 7, "replications": 20, "studies": {"table": MIXED, "noise": small_study()}}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    base = tmp_path_factory.mktemp("own")
    (base / "the checkout").mkdir()
    checkout = Project(base / "the checkout", {}).folder
    before = files_in(checkout)
    config = CONFIG | {"chunk_points": 4000, "keep_series_up_to": 300}
    folder = Folder(base / "my study", config, FILES, checkout)
    folder.output = folder.run("Study_table")
    folder.by_name = sorted(files_in(folder.folder, "[tf]*/*"))
    folder.run()
    assert files_in(checkout) == before
    return folder


def test_a_name_builds_its_study_alone_and_nothing_of_ours_is_built(finished):
    own = ["figures/{}.pdf", "figures/{}.png", "tables/{}.csv", "tables/{}.md", "tables/{}.tex"]
    assert finished.by_name == [path.format("table") for path in own]
    both = {path.format(name) for path in own for name in CONFIG["studies"]}
    assert files_in(finished.folder, "[tf]*/*").keys() == both


def test_the_summary_counts_failures(finished):
    failed = pd.read_csv(finished / "tables/table.csv")["failures"].sum()
    assert 10 < failed < 50
    assert f"table: {failed} of 180 fits failed" in finished.output
    assert f"({failed} times, in flaky): IndexError: list index out" in finished.output
    assert "\n  tables/table.md\n" in finished.output


def test_the_paired_difference_and_the_other_exponents(finished):
    study = plc.open_study(finished.folder, "table")
    row = study.table.query("label == 'flaky' and correlation == 0.9").squeeze()
    mine, base = study.cell(row).estimates, study.cell(order=2, correlation=0.9).estimates
    differences = ((mine["h_rho"] + 0.2) ** 2 - (base["h_rho"] + 0.2) ** 2).dropna().to_numpy()
    assert row["mse_difference_pairs"] == len(differences) == 20 - row["failures"]
    assert row["mse_difference"] == pytest.approx(differences.mean())
    error = differences.std(ddof=1) / len(differences) ** 0.5
    assert row["mse_difference_mcse"] == pytest.approx(error)
    assert row["baseline"] == "dcca, order = 2"
    assert np.isnan(row["h_x_bias"])
    row = study.table.query("value == 2 and correlation == 0.9").squeeze()
    assert row["h_xy_bias"] == pytest.approx(base["h_xy"].mean() - 0.7)
    assert row["h_x_sd"] == pytest.approx(base["h_x"].std())
    assert "that of the innovations" in (finished / "tables/table.md").read_text()


@pytest.mark.parametrize("where", [{"process": "white"}, {"correlation": 0.5}])
def test_a_cell_leads_to_a_replication_that_was_not_kept(finished, where):
    cell = plc.open_study(finished / "results", "table").cell(order=2, **where)
    fit = plc.dcca(*cell.series(13), **cell.options)
    assert fit.h_rho == pytest.approx(cell.estimates.loc[13, "h_rho"], abs=1e-12)
    np.testing.assert_allclose(cell.curves["rho"][13], fit.rho)
    assert "white" not in dir(plc)


def test_the_series_are_those_of_the_papers_run(finished):
    series = np.load(finished / "results/series/mixed_arfima/correlation=0.9/T=200/0-19.npy")
    draw = replayer(7, "mixed_arfima", {"d": [0.4, 0.2, 0.2, 0.4], "correlation": 0.9}, 200)
    np.testing.assert_array_equal(series[19], draw(19))


def test_the_door_refuses_what_it_cannot_vouch_for(finished, tmp_path):
    folder = finished.copy(tmp_path)
    with pytest.raises(plc.DataError, match="it has noise, table"):
        plc.open_study(tmp_path, "tabel")
    study = plc.open_study(tmp_path, "table")
    with pytest.raises(plc.SettingError, match=r"3 cells match; choose by .*correlation"):
        study.cell(order=2)
    process = folder / "processes/white.py"
    process.write_text(process.read_text().replace("own_x + loading", "own_x - loading"))
    with pytest.raises(plc.DataError, match="now gives other series"):
        study.cell(order=2, process="white").series(0)
    shutil.rmtree(folder / "results/curves")
    with pytest.raises(plc.DataError, match="run snakemake table"):
        _ = study.cell(order=2, process="white").curves


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("never", ['never.py", line 5', "return 1 / 0", "ZeroDivisionError"]),
        ("half", ['half.py", line 1', "SyntaxError"]),
        ("bare", ["bare.py, line 1", "put @plc.estimator above"]),
    ],
)
def test_a_broken_method_is_shown_before_any_job(tmp_path, name, parts):
    study = small_study(methods=[{"method": name}])
    output = Folder(tmp_path, small_config({"s": study}), FILES).run(succeeds=False)
    assert all(part in output for part in parts), output
    assert "plcstudy" not in output
    assert "During handling" not in output
    assert not (tmp_path / "results").exists()


def test_a_method_that_fails_only_beyond_the_trial_fails_the_run(tmp_path):
    study = small_study(methods=[{"method": "never"}], lengths=[100_001])
    config = small_config({"s": study, "fine": small_study()}, replications=5)
    folder = Folder(tmp_path, config, FILES)
    output = folder.run("s", "--keep-going", "--quiet", "rules", succeeds=False)
    assert "all 5 fits failed" in output
    assert 'never.py", line 5' in output
    assert not (folder / "tables/s.csv").exists()
    assert "tables/fine.csv" in folder.pending("fine")


def test_a_clash_and_a_missing_configuration_are_refused(tmp_path):
    folder = Folder(tmp_path, files={"methods/dcca.py": ""})
    assert "`plcstudy init DIR` makes" in folder.run(succeeds=False)
    folder.configure(CONFIG)
    assert "methods/dcca.py clashes" in folder.run(succeeds=False)


def test_a_dataset_and_the_report(tmp_path):
    files = {"methods/own.py": method("own", "return x[0]"), "methods/half.py": "def"}
    name = "pair {1-a}.csv"  # braces that are no wildcard
    dataset = {"files": [name], "method": ["own", "dmca"], "no_surrogates": True}
    config = small_config({"floor": small_study()}, datasets={"d": dataset})
    files["matplotlibrc"] = "text.usetex: True\ntext.latex.preamble: \\undefined"
    folder = Folder(tmp_path, config, files)
    folder.env["MPLBACKEND"] = "not_installed"
    pair = pd.DataFrame(np.transpose(plc.mixed_arfima(300, rng=1)), columns=["x", "y"])
    pair.to_csv(folder / name, index=False)
    folder.run()
    found = pd.read_csv(folder / "tables/datasets/d.csv").set_index("method")["h_rho"]
    assert found["own"] == pytest.approx(pair["x"][0], rel=1e-5)
    assert "do not match" not in folder.run("--report", "report.html")
    assert "floor.csv" in (folder / "report.html").read_text()

    pair[::-1].to_csv(folder / name, index=False)
    assert "tables/datasets/d.csv" in folder.pending()
    assert "do not match" in folder.run("--report", "report.html")
    assert STALE in (folder / "report.html").read_text()

    # As in a colleague's clone, which has the tables and figures alone.
    for ignored in ("results", "logs", ".snakemake"):
        shutil.rmtree(folder / ignored)
    folder.run("--report", "report.html", "--report-after-run")
    assert "floor.csv" in (page := (folder / "report.html").read_text())
    assert STALE not in page
    (folder / name).unlink()
    assert name in folder.run(succeeds=False)
