"""Any estimand, and the processes and methods that would give a wrong table without a word."""

import re

import numpy as np
import pytest

from plcoherency._core import registry
from plcstudy.config.errors import ConfigError
from plcstudy.exhibits.figures.studies import study_figure
from plcstudy.exhibits.tables import latex, layouts, markup
from plcstudy.fitting.simulate import ProcessError
from plcstudy.summary.rows import describe
from without_snakemake import run_study

pytestmark = pytest.mark.usefixtures("own_files")

FILES = {
    "methods/gives.py": """
import numpy as np
import plcoherency as plc

@plc.estimator
def gives(x, y, what="d", tag=None):
    mean = x.mean()
    scales = np.arange(1, 4 + (what == "ragged" and x[0] > 0)) * (1 + (x[1] > 0))
    return {
        "d": {"extras": {"d": mean}, "confidence_interval": (mean - 0.07, mean + 0.07)},
        "half": {"extras": {"d": mean / 2}},
        "h_xy": {"h_xy": mean},
        "rho": {"extras": {"rho": mean}, "scales": [4], "rho": [0.5]},
        "rhos": {"extras": {"rho": mean}, "scales": [4, 8], "rho": [0.5, 0.6]},
        "curve": {"scales": [4], "rho": [mean]},
        "both": {"extras": {"d": mean}, "scales": [4], "rho": [0.5]},
        "both extras": {"extras": {"d": mean, "rho": 0.5}},
        "test": {"p_value": 0.01 if mean > 0.3 else 0.5},
        "sometimes": {"h_rho": mean, "p_value": 0.01 if x[0] > 0 else np.nan},
        "unseeded": {"h_rho": np.random.random()},
        "moved": {"h_rho": mean, "scales": scales, "rho": x[scales]},
        "ragged": {"h_rho": mean, "scales": scales, "rho": x[scales]},
    }[what]
""",
    "processes/shifted.py": """
import numpy as np
import plcoherency as plc

def shifted(length, d=0.3, fault=None, rho=None, *, rng):
    rng = np.random.default_rng(1 if fault == "reseeded" else rng)
    x, y = rng.standard_normal((2, length))
    d += (fault == "varies") * x[0] + (fault == "seldom") * (x[0] > 2)
    return plc.Sample(x + d, y, plc.Truth(h_xy=d, extras={} if fault == "silent" else {"d": d}))
""",
}


def study_of(*what, fault=None, **more):
    processes = [{"process": "shifted", "parameters": {"fault": fault}}]
    methods = [{"label": each, "method": "gives", "options": {"what": each}} for each in what]
    return run_study(**{"processes": processes, "methods": methods, "replications": 40} | more)


def text_of(study, layout="long"):
    study_figure("s", study.table).draw_without_rendering()
    blocks = layouts.blocks(study.table, layout, False)
    assert r"\toprule" in latex.latex("s", "s", blocks)
    return markup.markdown("s", blocks).replace("\\", "")


def test_everything_follows_the_estimand():
    clipped = {"label": "clipped", "method": "gives", "clip": [0.25, 0.35]}
    methods = [
        {"method": "gives"},
        {"label": "half", "method": "gives", "options": {"what": "half"}},
    ]
    study = study_of(estimand="d", baseline="gives", quantiles=[0.1], methods=[*methods, clipped])
    means = np.array([study.cell(0).series(index)[0].mean() for index in range(40)])
    whole, half, within = study.table.to_dict("records")
    assert (whole["estimand"], whole["truth"], whole["failures"]) == ("d", 0.3, 0)
    assert whole["bias"] == pytest.approx(means.mean() - 0.3)
    assert 0.4 < whole["coverage"] == (abs(means - 0.3) <= 0.07).mean() < 0.9
    assert whole["quantile_0.1"] == pytest.approx(np.quantile(means, 0.1))
    assert half["mse_difference"] == pytest.approx(half["mse"] - whole["mse"])
    assert within["sd"] == pytest.approx(means.clip(0.25, 0.35).std(ddof=1))
    text = text_of(study)
    assert all(part in text for part in ("Estimates of d", "Quantiles of d", "hold the true d"))
    assert "H_rho" not in text
    assert study_figure("s", study.table).get_suptitle() == "s: estimates of d"


def test_an_exponent_scores_alike_as_the_estimand_and_under_exponents():
    main = study_of("h_xy", estimand="h_xy").table.iloc[0]
    beside = study_of("h_xy", exponents=["h_xy"]).table.iloc[0]
    for name in ("truth", "bias", "sd", "mse", "sd_mcse"):
        assert main[name] == beside[f"h_xy_{name}"]
    assert beside["failures"] == 0


def test_whittles_interval_for_h_rho_is_left_out_for_another_estimand():
    study = run_study(estimand="h_x", lengths=[1000], methods=[{"method": "whittle"}])
    assert "coverage" not in study.table
    assert "The interval of whittle is not for H_x (it is centred nearer to H_rho)" in text_of(
        study
    )


def test_a_method_that_never_gives_the_estimand_gets_a_note():
    assert re.findall(r"\w+ gave no .*?\.", text_of(study_of("d", "test", estimand="d"))) == [
        "test gave no d."
    ]
    varied = [{"method": "gives", "vary": {"what": ["d", "test"]}}]
    assert "gives gave no d in 1 of its 2 cells." in text_of(study_of(estimand="d", methods=varied))


def test_rho_is_a_curves_one_value_unless_an_extra_has_that_name():
    study = study_of("curve", "rho", "rhos", estimand="rho")
    means = [study.cell(0).series(index)[0].mean() for index in range(40)]
    assert study.table["mean"].tolist() == pytest.approx([np.mean(means)] * 3)


@pytest.mark.parametrize(
    ("what", "estimand"), [("both", "d"), ("curve", "rho"), ("both extras", "d")]
)
def test_a_varied_rho_gives_way_to_the_rho_that_a_method_returns(what, estimand):
    processes = [{"process": "shifted", "vary": {"rho": [7]}}, {"process": "shifted", "label": "b"}]
    estimates = study_of(what, estimand=estimand, processes=processes).estimates
    np.testing.assert_array_equal(estimates["process.rho"], [7] * 40 + [np.nan] * 40)
    assert estimates["rho"].between(-1, 1).all()
    assert not estimates.columns.str.startswith("method.").any()


@pytest.mark.parametrize("method", ["dcca", "dmca", "hxa"])
def test_rho_of_a_shipped_method_is_that_of_its_whole_curve(method):
    entry = {"method": method, "options": {"scales": ["s"]}, "vary": {"s": [5.0, "T/10"]}}
    study = run_study(estimand="rho", lengths=[210], methods=[entry])
    curve = registry.find("methods", method)(*study.cell(0).series(2), scales=[5, 21]).rho
    found = [study.cell(s=s).estimates["rho"][2] for s in (5, "T/10")]
    assert found == pytest.approx(curve)
    assert study.cell(s=21).options == study.cell(value=21, length=210).options == {"scales": [21]}
    assert not study.table["failures"].any()
    assert "Estimates of rho" in text_of(study)


@pytest.mark.parametrize("replications", [39, 40])
def test_a_quantile_with_under_four_estimates_beyond_it_gets_a_note(replications):
    study = study_of("d", estimand="d", quantiles=[0.5, 0.9], replications=replications)
    note = layouts.blocks(study.table, "long", False)[1].note
    assert ("At 0.9, there are too few fits" in note) == (replications == 39)


def test_a_test_alone_gives_rejection_rates():
    study = study_of("test", lengths=[100, 200])
    assert study.table["rejected"][0] == (study.cell(0).estimates["p_value"] == 0.01).mean() > 0
    assert not study.table["failures"].any()
    text = text_of(study)
    assert "| rejected |" in text
    assert "bias" not in text
    assert "40 replications per cell" in text


@pytest.mark.parametrize("layout", ["long", "paper"])
def test_with_no_truth_the_table_has_a_mean_and_an_sd(layout):
    study = study_of("d", fault="silent", estimand="d")
    row, text = study.table.iloc[0], text_of(study, layout)
    assert f"| {row['mean']:.4f} | {row['sd']:.4f} |" in text
    assert "No process gives a true d." in text


def test_the_fits_without_a_p_value_are_shown():
    study = study_of("sometimes", "test")
    missing = study.cell(0).estimates["p_value"].isna().sum()
    assert study.table["no_p_value"].tolist() == [missing, 0]
    assert re.search(rf"\| sometimes \|.* 1.0000 \| {missing} \|\n", text_of(study))


@pytest.mark.parametrize(
    ("what", "more", "message"),
    [
        ("d", {}, "H_rho is not finite; the method gives d, so name one under the study's estim"),
        ("h_xy", {"estimand": "hxy"}, "the method gives h_xy"),
        ("d", {"estimand": "d", "methods": [{"method": "hxa"}]}, "d is not finite"),
        ("moved", {"estimand": "rho", "exponents": ["h_rho"]}, "gave 3; give each cell one, as in"),
        ("d", {"estimand": "rho", "methods": [{"method": "hxa"}]}, "rho is for one scale"),
        ("d", {"estimand": "d", "fault": "varies"}, "the truth of shifted varies by replication"),
        ("d", {"estimand": "d", "fault": "reseeded"}, "same series; draw every random number from"),
        ("d", {"estimand": "d", "quantiles": [95]}, "give probabilities"),
    ],
)
def test_a_study_that_cannot_be_scored_is_refused_before_any_job(what, more, message):
    with pytest.raises(ConfigError, match=re.escape(message)):
        study_of(what, **more)


def test_a_truth_that_seldom_varies_stops_the_job_that_meets_it():
    with pytest.raises(ProcessError, match="varies by replication"):
        study_of("d", estimand="d", fault="seldom", replications=400)


def test_a_method_that_draws_elsewhere_gets_a_warning_and_a_note(capsys):
    text = text_of(study_of("unseeded", "sometimes"))
    assert re.findall(r"(\w+) gave other numbers", text) == ["unseeded"]
    assert re.findall(r"Warning: config key '(.*?)'.*rng", capsys.readouterr().err) == [
        "studies.s.methods[0]"
    ]


@pytest.mark.parametrize("what", ["moved", "ragged"])
@pytest.mark.parametrize("chunk_points", [200, 10**6])
def test_scales_that_depend_on_the_data_stay_with_their_curves(what, chunk_points):
    gives = registry.find("methods", "gives")
    cell = study_of(what, top={"chunk_points": chunk_points}).cell(0)
    assert not cell.estimates["error"].any()
    for index, (scales, rho) in enumerate(
        zip(cell.curves["scales"], cell.curves["rho"], strict=True)
    ):
        fit = gives(*cell.series(index), what=what)
        np.testing.assert_array_equal(scales[~np.isnan(scales)], fit.scales)
        np.testing.assert_array_equal(rho[~np.isnan(rho)], fit.rho)


def test_text_that_looks_like_a_number_stays_text():
    entry = {"method": "gives", "label": "nan", "vary": {"tag": ["007", "1e3"]}}
    study = study_of(estimand="d", methods=[entry])
    assert describe(study.table)[1].tolist() == ["nan, tag = '007'", "nan, tag = '1e3'"]
    assert study.cell(tag="007").options == {"tag": "007"}
    assert set(study.estimates["label"]) == {"nan"}
