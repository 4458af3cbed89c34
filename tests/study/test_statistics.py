"""Summaries, verdicts, theory and table layout."""

import json

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
import reference
from plcoherency._simulation.arfima import checked_model
from plcoherency._stored.tables import read_results
from plcstudy.config.plan import Plan
from plcstudy.exhibits.figures.style import save
from plcstudy.fitting.estimate import estimate
from plcstudy.further import population
from plcstudy.further.findings.explanations import detrended_reading
from plcstudy.replication import checks, claims, verdict
from plcstudy.replication.figures import sensitivity_figure
from plcstudy.replication.identity import with_cells
from plcstudy.summary.statistics import accuracy, summarise
from support import ROOT, full_config

PUBLISHED = pd.read_csv(ROOT / "workflow/published/tables.csv")
STATEMENTS = json.loads((ROOT / "workflow/published/statements.json").read_bytes())


def test_standard_errors_match_the_spread_of_heavy_tailed_studies():
    draws = np.random.default_rng(1).laplace(0.3, 1, (1500, 1000))
    studies = pd.DataFrame(accuracy(study, 0.1) for study in draws)
    np.testing.assert_allclose(studies[["bias", "variance", "mse"]].mean(), [0.2, 2, 2.04], 0.02)
    for name in ("bias", "sd", "variance", "mse"):
        assert studies[f"{name}_mcse"].mean() == pytest.approx(studies[name].std(), rel=0.06)
    normal_theory = studies["sd"].mean() / np.sqrt(2 * 1000)
    assert studies["sd_mcse"].mean() > 1.4 * normal_theory


def test_a_failed_fit_is_kept_and_counted():
    series = np.stack(plc.mixed_arfima(200, replications=5, rng=1), axis=1)
    series[3, 0] = 1.0
    rows, curves = estimate(series, "dmca", {}, range(10, 15))
    assert list(rows["replication"]) == [10, 11, 12, 13, 14]
    assert [bool(error) for error in rows["error"]] == [False, False, False, True, False]
    assert "constant" in rows["error"][3]
    assert rows["h_rho"][4] == plc.dmca(*series[4]).h_rho
    assert np.isnan(curves["rho"][3]).all()
    summary = summarise(pd.DataFrame(rows), {"h_rho": -0.2})
    assert (summary["replications"], summary["failures"]) == (5, 1)
    assert summary["mean"] == pytest.approx(np.nanmean(rows["h_rho"]))


def cells_of(*studies):
    return [cell for study in studies for cell in Plan(full_config()).records(study)]


def hxa_cells(overlap):
    rows, cells = [], [cell for cell in cells_of("hxa") if cell.length == 500]
    for cell in cells:
        xs, ys = plc.mixed_arfima(500, **cell.parameters, replications=1000, rng=1)
        fit = plc.hxa(xs, ys, range(1, cell.columns["value"] + 1), overlap=overlap)
        rows.append(summarise(pd.DataFrame({"h_rho": fit.h_rho}), {"h_rho": -0.2}))
    ours = with_cells(pd.DataFrame(rows), cells)
    return verdict.with_published(ours, PUBLISHED, 1000)["verdict"].value_counts()


def as_published(*studies):
    """A study's cells, with the published values for our own."""
    cells = cells_of(*studies)
    keys = pd.DataFrame(cell.columns for cell in cells)[verdict.KEYS]
    values = keys.merge(PUBLISHED).drop(columns=verdict.KEYS)
    values.insert(0, "truth", -0.2)
    return with_cells(values.assign(sd_mcse=0.01, replications=1000, failures=0), cells)


def test_overlapping_hxa_increments_are_flagged_and_the_adopted_ones_are_not():
    assert hxa_cells(overlap=False).to_dict() == {"not run": 72, "agrees": 9}
    assert hxa_cells(overlap=True)["differs"] >= 1


def test_z_uses_both_studies_errors():
    ours = as_published("dcca", "hxa", "dmca").eval("bias_mcse = sd / 1000**0.5")
    comparison = verdict.with_published(ours.eval("bias = bias + 2 * bias_mcse"), PUBLISHED, 1000)
    np.testing.assert_allclose(comparison["z_bias"], 2**0.5, atol=0.06)  # less the rounding
    assert comparison["z_bound"].iloc[0] == pytest.approx(3.61, abs=0.01)


def test_every_claim_about_the_figure_can_hold_and_can_fail():
    length = np.array([500, 1000, 5000, 10_000, 20_000, 100_000])
    as_stated = {
        "dcca": (0.04 * np.log(length / 200), 0.3 * length**-0.2),
        "hxa": (0.05, 0.65 * length**-0.5),
        "dmca": (0.1, 3 / length),
    }

    def verdicts(names, beyond=None):
        figure = pd.concat(
            pd.DataFrame({"method": name, "length": length, "bias": bias, "variance": variance})
            for name, (bias, variance) in zip(names, as_stated.values(), strict=True)
        )
        figure = figure.assign(mse=figure["bias"] ** 2 + figure["variance"], bias_mcse=0.001)
        figure = figure.assign(variance_mcse=figure["variance"] / 50, mse_mcse=0.0001)
        figure["replications"] = 1000
        cells = {(c.method, c.length): c for c in cells_of("convergence")}
        keys = zip(figure["method"], figure["length"], strict=True)
        figure = with_cells(figure.reset_index(), [cells[key] for key in keys])
        if beyond:  # a longer series than the paper's, where nothing is as it says
            longer = figure.query("length == 500").assign(length=beyond, bias=-1, variance=1)
            figure = pd.concat([figure, longer])
        found = claims.paper_claims(figure, pd.DataFrame(), STATEMENTS)
        return checks.verdict_table(found).set_index("id")["verdict"]

    right, wrong = verdicts(["dcca", "hxa", "dmca"]), verdicts(["hxa", "dmca", "dcca"])
    assert right["tables"] == "not run"
    assert verdicts(["dcca", "hxa", "dmca"], beyond=10**6).equals(right)
    checked = right[right != "not run"].index
    assert len(checked) == 10
    assert (right[checked] == "agrees").all()
    assert (wrong[checked] == "differs").all()
    # The paper states a fitted rate, which a variance that levels off can have too.
    as_stated["dcca"] = (0.1, np.maximum(length**-0.3, 10_000**-0.3))
    as_stated["hxa"] = (0.05, 0.95 * length**-0.5)
    changed = verdicts(["dcca", "hxa", "dmca"])
    assert changed["overtakes_caption"] == "differs"
    assert changed[["dcca_slope", "overtakes_text"]].tolist() == ["agrees"] * 2


def test_each_statement_on_dmcas_table_can_hold_and_can_fail():
    def verdicts(ours):
        comparison = verdict.with_published(
            ours.assign(bias_mcse=0.002, mse_mcse=0.0002), PUBLISHED, 1000
        )
        found = checks.verdict_table(claims.paper_claims(pd.DataFrame(), comparison, STATEMENTS))
        return set(
            found.set_index("id")["verdict"][
                ["dmca_variance_rises", "dmca_bias_falls", "dmca_least_mse"]
            ]
        )

    published = as_published("dmca")
    keys = pd.DataFrame(cell.columns for cell in published["cell"])
    assert verdicts(published) == {"differs"}
    assert verdicts(
        published.assign(sd=keys["correlation"], bias=500 / keys["length"], mse=keys["value"])
    ) == {"agrees"}


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("dcca", {}),
        ("dcca", {"order": 2}),
        ("dmca", {}),
        ("dmca", {"window": "backward"}),
        ("hxa", {}),
    ],
)
def test_exact_moments_are_the_expectation_of_the_plain_estimator(method, options):
    # A quadratic form's expectation is its sum over the columns of a root of the covariance.
    d, length, scales = (0.4, 0.1, 0.3, 0.2), 45, [5, 9]
    model = checked_model(d, 0.8)
    root = np.linalg.cholesky(reference.pair_covariance(d, model.covariance, length))
    plain = getattr(reference, method)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reference, "centred", lambda series: series)
        expected = [sum(plain(*c.reshape(2, -1), s, **options) for c in root.T) for s in scales]
    found = population.population_moments(model, method, scales, options)
    np.testing.assert_allclose(found.T, np.array(expected, dtype=float), rtol=1e-9)
    if method == "hxa":
        expected = [sum(plain(*c.reshape(2, -1), s) for c in root.T) for s in scales]
        found = population.demeaned_hxa_moments(model, scales, length, overlap=False)
        np.testing.assert_allclose(found.T, np.array(expected, dtype=float), rtol=1e-9)


def test_the_bound_agrees_with_the_likelihoods_own_information():
    from plcoherency._spectral.whittle import likelihood as lk

    omega = 2 * np.pi * np.arange(1, 2500) / 5000
    bands = np.array([omega**0, np.log(2 * np.sin(omega / 2)), omega, *np.ones((4, 2499))])
    jacobian = np.empty((9, 4 * 2499))
    theta = np.array([0.2, 0.2, 0.2, 0.2, np.log(2), np.log(2), 0, 0, 0.9])
    lk.evaluate(theta, bands, np.empty((3, 2499)), np.empty((1, 4 * 2499)), jacobian)
    expected = np.linalg.inv(jacobian @ jacobian.T)[:2, :2].sum() / 4
    assert population.variance_bound(checked_model(), 5000) == pytest.approx(expected, rel=1e-5)
    assert np.isnan(population.variance_bound(checked_model((0.4,) * 4), 5000))


def test_the_last_bits_of_a_result_do_not_reach_a_figures_bytes(tmp_path):
    table = pd.read_csv(ROOT / "tables/sensitivity.csv")
    for name, factor in (("a.pdf", 1), ("b.pdf", 1 + 1e-12)):
        save(sensitivity_figure(table.assign(z_sd=table["z_sd"] * factor)), [tmp_path / name])
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "b.pdf").read_bytes()


def test_results_are_read_back_to_the_last_bit(tmp_path):
    values = np.random.default_rng(1).standard_normal(2000) * np.geomspace(1e-12, 1e6, 2000)
    pd.DataFrame({"h_rho": values}).to_csv(tmp_path / "rows.csv")
    np.testing.assert_array_equal(read_results(tmp_path / "rows.csv")["h_rho"], values)


def test_the_detrended_reading_can_agree_differ_and_be_left_out():
    same = as_published("detrended").assign(bias_mcse=0.01)
    studies = {"agrees": same, "differs": same.assign(bias=9), "not run": pd.DataFrame()}
    for expected, study in studies.items():
        found = checks.verdict_table(detrended_reading({"detrended": study}, PUBLISHED, 1000))
        assert found["verdict"].item() == expected


def test_the_statement_on_hxas_variance_can_hold_and_can_fail():
    def outcome(ours):
        comparison = verdict.with_published(
            ours.assign(bias_mcse=0.002, sd_mcse=0.003), PUBLISHED, 1000
        )
        found = checks.verdict_table(claims.paper_claims(pd.DataFrame(), comparison, STATEMENTS))
        return found.set_index("id").loc["hxa_variance_falls", "verdict"]

    published = as_published("hxa")
    lengths = np.array([cell.length for cell in published["cell"]])
    assert outcome(published) == "differs"
    assert outcome(published.assign(sd=500 / lengths)) == "agrees"
