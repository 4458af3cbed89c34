"""A study beside any published table, and beside the paper's."""

import json
import re
from decimal import Decimal
from math import hypot, sqrt
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from plcoherency._internal import read_results
from plcstudy.replication.checks import verdict_table
from plcstudy.replication.claims import paper_claims
from plcstudy.replication.identity import with_cells
from plcstudy.replication.verdict import with_published
from plcstudy.study.planning.plan import Plan
from plcstudy.study.published.comparison import compare, published_table
from plcstudy.study.published.layout import comparison_block
from plcstudy.study.published.matching import matched_rows
from plcstudy.study.published.reading import TableError, rounding_steps
from plcstudy.study.summary import summarise
from plcstudy.study.tables import markup
from support import ROOT, full_config, small_config, small_study

STUDY = small_study(
    processes=[{"process": "mixed_arfima", "vary": {"correlation": [-0.5, 0.9]}}],
    lengths=[1000],
    methods=[{"method": "dcca", "vary": {"order": [1, 2]}}],
)
CELLS = Plan(small_config({"s": STUDY})).records("s")
OURS = {"truth": 0, "mean": 0.12, "bias": 0.12, "sd": 0.2, "mse": 0.05, "rejected": 0.1}
OURS |= {"bias_mcse": 0.02, "sd_mcse": 0.01, "mse_mcse": 0.005, "replications": 100, "failures": 0}
SUMMARY = pd.DataFrame([OURS] * 4)


def file_of(tmp_path, text):
    (path := tmp_path / "theirs.csv").write_bytes(
        text if isinstance(text, bytes) else text.encode()
    )
    return path


def test_each_z_allows_for_both_errors_and_the_rounding(tmp_path):
    text = "correlation,order,bias,sd,mse,rejected\n0.9,2,0.1,0.25,0.07,0.05\n"
    row = published_table(SUMMARY, CELLS, file_of(tmp_path, text), 400).iloc[0]
    pooled = (100 * 0.1 + 400 * 0.05) / 500
    expected = {
        "z_bias": 0.02 / hypot(0.02, 0.25 / 20, 0.1 / sqrt(12)),
        "z_sd": -0.05 / hypot(0.01, 0.25 * 0.05 / 2, 0.01 / sqrt(12)),
        "z_mse": -0.02 / hypot(0.005, 0.07 * 0.1 / 2, 0.01 / sqrt(12)),
        "z_rejected": 0.05 / hypot(sqrt(pooled * (1 - pooled) * 0.0125), 0.01 / sqrt(12)),
        "z_bound": 2.497705,  # the normal quantile at 1 - 0.05 / 8
    }
    assert row[list(expected)].to_dict() == pytest.approx(expected)
    assert row["verdict"] == "differs"


@pytest.mark.parametrize("draw", ["standard_normal", "exponential"])
def test_two_runs_of_one_study_seldom_differ(draw):
    rng, measures = np.random.default_rng(1), ["mean", "sd", "variance", "mse", "rejected"]

    def studies(count):
        draws = getattr(rng, draw)(size=(300, count))
        fits = (pd.DataFrame({"h_rho": each, "p_value": rng.random(count) / 2}) for each in draws)
        return pd.DataFrame(summarise(each, {"h_rho": 0}) for each in fits)

    table = compare(studies(2000)[measures], studies(500), 2000, measures)
    assert table[[f"z_{name}" for name in measures]].std().between(0.85, 1.2).all()


def test_every_row_gets_its_verdict_in_order(tmp_path):
    text = "order,correlation,bias,coverage\n2,0.9,0.50,\n3,0.9,0.1,\n1,0.9,0.11,\n1,-0.5,,\n"
    text += "2,-0.5,0.12,0.95\nSource: ours\n"
    table = published_table(SUMMARY, CELLS, file_of(tmp_path, text), 100)
    assert table["verdict"].tolist() == ["differs", "not run", "agrees", *["not compared"] * 2]
    page = markup.markdown("s", [comparison_block(table, "d", 100, [])])
    assert "| order = 1, correlation = 0.9 | agrees | 0.11 | 0.1200 | 0.35 |" in page
    assert "not compared: the study gives no coverage here" in page


@pytest.mark.parametrize(
    "text",
    [
        "correlation,order,length,bias,rejected\n-0.5,2,1000,-0.012,0.05",
        '\ufeffTable 1,\n\n Correlation ,order,T,Bias,rejected,\n−0.5,2.0,"1,000",− 0.012,5%,\n,',
        "sep=;\r\nprocess.correlation;order;length;bias;rejected\r\n-0,5;2;1.000;-1,2E-2;5,0 %\r\n",
        "label\tcorrelation\tvalue\tbias\trejected\r\t–0.5\t2\t–.012\t0.05\r".encode("cp1252"),
        "correlation,order,bias,sd,rejected\n-0.5,2,-0.012,—,0.05\n".encode("utf-16"),
    ],
)
def test_a_file_is_read_as_people_type_it(tmp_path, text):
    ((row, position),) = matched_rows(file_of(tmp_path, text), CELLS)
    assert position == 2
    assert (row.values["bias"], row.values["rejected"]) == (Decimal("-0.012"), Decimal("0.05"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "order,bias\n1,0.1",
            "line 2 matches 2 cells; add or fill in a column that tells them apart",
        ),
        ("order,rmse,bias\n1,1,1", "the column 'rmse' is unknown; the keys here are"),
        ("order,bias,Bias\n1,1,1", "'bias' stands twice"),
        ("order,sd\n1,(0.1)", "line 2 has '(0.1)' for sd"),
        ("order,bias\n1,0,1", "line 2 has '1' in a column with no name"),
        ("order,coverage\n1,95", "write a share"),
        ("order;bias\n1;1,234\n2;0.5", "both points and commas"),
        ("order,bias\n", "no values"),
        ("order,error\n1,1", "no row names a measure"),
        (b"PK\x03\x04\x00", "save it as CSV"),
    ],
)
def test_a_file_in_doubt_is_refused(tmp_path, text, message):
    with pytest.raises(TableError, match=re.escape(message)):
        matched_rows(file_of(tmp_path, text), CELLS)


def test_dropped_zeros_do_not_widen_the_rounding():
    assert rounding_steps([*map(Decimal, ["0", "0.05", "0.123"]), None])[:3] == [0.001] * 3
    assert rounding_steps(list(map(Decimal, ["0.0012", "1.3"]))) == [0.0001, 0.1]


def verdicts_on_the_paper(change):
    """The committed numbers, under a configuration that `change` has edited."""
    config = json.loads(json.dumps(full_config()))
    for name in ("hxa", "convergence"):
        change(config["studies"][name])
    plan, published = Plan(config), Path(ROOT, "workflow/published")
    hxa, figure = (
        with_cells(read_results(ROOT / f"tables/{name}.csv"), plan.records(name))
        for name in ("hxa", "convergence")
    )
    cells = with_published(
        hxa, pd.read_csv(published / "tables.csv").query("method == 'hxa'"), 1000
    )
    claims = paper_claims(figure, cells, json.loads((published / "statements.json").read_bytes()))
    return cells, verdict_table(claims).set_index("id").loc[["tables", "hxa_bias"]]


def options_of_hxa(study):
    return next(entry for entry in study["methods"] if entry["method"] == "hxa")["options"]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (
            lambda s: s["processes"][0]["parameters"].update(d=[0.3, 0.1, 0.1, 0.3]),
            "d is [0.3, 0.1",
        ),
        (lambda s: s["processes"][0].update(process="mixed_fgn"), "the process is mixed_fgn"),
        (lambda s: options_of_hxa(s).update(overlap=True), "overlap is True, not False"),
        (lambda s: options_of_hxa(s)["scales"].update({"from": 2}), "scales is [2, 3, ..., 20]"),
        (lambda s: [entry.update(clip=[-1, 0]) for entry in s["methods"]], "clipped"),
        (lambda s: s.update(estimand="h_x"), "the estimand is h_x"),
    ],
)
def test_only_the_papers_process_and_methods_are_judged(change, reason):
    cells, claims = verdicts_on_the_paper(change)
    assert {*cells["verdict"], *claims["verdict"]} == {"not compared"}
    assert cells["z_bias"].isna().all()
    assert all(reason in text for text in [cells["reason"].iloc[0], *claims["measured"]])


def test_a_default_that_is_left_out_or_a_label_changes_no_verdict():
    def change(study):
        del study["processes"][0]["parameters"]["d"]
        options_of_hxa(study)["overlap"] = False
        study["processes"][0]["label"] = "mine"

    cells, claims = verdicts_on_the_paper(change)
    assert {*cells["verdict"], *claims["verdict"]} == {"agrees"}
    assert "reason" not in cells
