"""A study of one's own method, from the configuration to the summary, without Snakemake."""

import re
import shutil
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from zlib import crc32

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
from plcoherency._core import registry
from plcoherency._stored.tables import read_results
from plcoherency_cli.analysis import analyse
from plcstudy.config import schema
from plcstudy.config.plan import Plan
from plcstudy.datasets import dataset_arguments, own_options
from plcstudy.exhibits.figures.studies import study_figure
from plcstudy.exhibits.tables import layouts, write_csv
from plcstudy.fitting import calls
from plcstudy.summary.rows import describe
from support import small_config, small_study
from without_snakemake import checked, run_study

FILES = {
    "methods/echo.py": """
import zlib
import plcoherency as plc

@plc.estimator
def echo(x, y, a=None, b=0, share=0.5, kind="plain", name: str | None = None, **more):
    return zlib.crc32(repr([a, b, share, kind, name, more]).encode()) / 2**32
""",
    "methods/drawn.py": """
import plcoherency as plc

@plc.estimator
def drawn(x, y, *, rng, reach=1.0, extra="knots"):
    centre = rng.standard_normal() - 0.2
    interval = (centre - reach, centre + reach)
    return {"h_rho": centre, "confidence_interval": interval, "extras": {extra: x[0]}}
""",
    "processes/marked.py": """
import zlib
import numpy as np
import plcoherency as plc

def marked(length, *, rng=None, **parameters):
    x, y = np.random.default_rng(rng).standard_normal((2, length))
    x[0] = zlib.crc32(repr(parameters).encode()) / 2**32
    return plc.Sample(x, x + y, plc.Truth(h_x=0.5, h_y=0.5, h_xy=0.5))
""",
}
ALIKE = [
    [[[1, 2], [3]], [[1], [2, 3]]],
    [1, "1", [1], "1.0"],
    [True, "True", None, "None", "", "nan"],
    [{"a": 11}, {"a1": 1}, "a11", "A11"],
    [0.12345671, 0.12345672],
]


@pytest.fixture(autouse=True)
def folder(own_files):
    return own_files


@pytest.fixture
def run():
    return partial(run_study, exponents=["h_x"])


@pytest.mark.parametrize("values", ALIKE)
def test_options_that_spell_alike_get_their_own_results_and_names(run, values):
    study = run(methods=[{"method": "echo", "vary": {"a": values}}])
    echo, pair = registry.find("methods", "echo"), plc.mixed_arfima(50, rng=1)
    assert study.table["mean"].tolist() == pytest.approx([echo(*pair, a=a).h_rho for a in values])
    write_csv("t.csv", layouts.with_all_digits(study.table))
    assert describe(read_results("t.csv"))[1].nunique() == len(values)


@pytest.mark.parametrize("values", ALIKE)
def test_parameters_that_spell_alike_get_their_own_series(run, values):
    processes = [{"process": "marked", "vary": {"a": values}}]
    study = run(processes=processes, methods=[{"method": "drawn"}])
    assert study.estimates["knots"].nunique() == describe(study.table)[0].nunique() == len(values)


@pytest.mark.parametrize(("factor", "same"), [(1 + 2e-7, True), (1.001, False)])
def test_a_series_is_drawn_again_through_another_processors_rounding(run, folder, factor, same):
    run(processes=[{"process": "marked"}])
    folder = shutil.copytree(folder, folder.with_name(f"{folder.name} elsewhere"))
    source = folder / "processes/marked.py"
    source.write_text(source.read_text().replace("x + y", f"x + y * {factor}"))
    with nullcontext() if same else pytest.raises(plc.DataError, match="other series"):
        assert len(plc.open_study(folder, "s").cell(0).series(1)[0]) == 200


def test_a_users_functions_get_numbers_as_typed_with_the_same_seeds_and_paths(run):
    def study(zero):
        processes = [{"process": "marked", "parameters": {"a": [zero]}, "vary": {"b": [zero]}}]
        echo = {"method": "echo", "options": {"a": {"k": zero}}, "vary": {"b": [zero]}}
        found = run(
            processes=processes, methods=[echo, {"method": "drawn", "vary": {"reach": [zero]}}]
        )
        return found.estimates, found.cell(0).series(3)[0], set(Path().rglob("*.csv"))

    (whole, x_whole, paths), (typed, x_typed, more_paths) = study(0), study(0.0)
    pair, echo = plc.mixed_arfima(50, rng=1), registry.find("methods", "echo")
    for rows, x, zero in ((whole, x_whole, 0), (typed, x_typed, 0.0)):
        assert rows["h_rho"][0] == echo(*pair, a={"k": zero}, b=zero).h_rho
        assert x[0] == rows["knots"][9] == crc32(repr({"a": [zero], "b": zero}).encode()) / 2**32
    assert x_typed[1:].tolist() == x_whole[1:].tolist()
    assert typed["h_rho"][6:].equals(whole["h_rho"][6:])
    assert (paths, set(typed["variant"])) == (more_paths, set(whole["variant"]))


def test_entries_that_differ_in_a_decimal_point_share_results_only_if_shipped(run):
    def both(kind, name, key, option):
        return [{kind: name, "label": f"{name} {n}", key: {option: n}} for n in (2, 2.0)]

    processes = both("process", "marked", "parameters", "a")
    processes += both("process", "disturbed_arfima", "parameters", "delay")
    methods = both("method", "echo", "options", "a") + both("method", "dcca", "options", "order")
    plan = checked(small_config({"s": small_study(processes=processes, methods=methods)}))
    designs = [path.partition("/")[0] for path in plan.designs]
    variants = {cell.variant.path for cell in plan.studies["s"]}
    assert designs == ["marked", "marked", "disturbed_arfima"]
    assert sorted(path.partition("/")[0] for path in variants) == ["dcca", "echo", "echo"]


def test_a_datasets_options_are_as_typed_for_a_users_method_alone():
    options = {"echo": {"a": 2.0}, "dcca": {"order": 2.0}}
    plan = Plan(dataset(method=["echo", "dcca"], options=options))
    assert repr(plan.config["datasets"]["d"]["options"]) == repr(options | {"dcca": {"order": 2}})


def test_a_name_that_is_not_ambiguous_stays():
    methods = [{"method": "echo", "vary": {"a": [[[1, 2], [3]], [4]]}}]
    cells = Plan(small_config({"s": small_study(methods=methods)})).studies["s"]
    assert [cell.variant.path for cell in cells] == ["echo/a=1_2_3", "echo/a=4"]


@pytest.mark.parametrize(
    "name",
    [
        "variance",
        "truth",
        "label",
        "value",
        "h_rho",
        "knots",
        "error",
        "coverage",
        "falls",
        "baseline",
        "h_x_sd",
    ],
)
def test_a_varied_parameter_can_have_any_name(run, name):
    processes = [{"process": "marked", "vary": {name: [7, 9]}}]
    study = run(processes=processes, methods=[{"method": "drawn"}], baseline="drawn")
    assert describe(study.table)[0].tolist() == [f"{name} = 7", f"{name} = 9"]
    column = f"process.{name}" if f"process.{name}" in study.estimates else name
    assert study.estimates[column].astype(int).unique().tolist() == [7, 9]
    assert study.table["variance"][1] == pytest.approx(study.cell(1).estimates["h_rho"].var())
    assert study.cell(study.table.iloc[1]).estimates.equals(study.cell(1).estimates)
    assert all(len(block.rows) == 2 for block in layouts.blocks(study.table, "long", False))
    study_figure("", study.table)


def test_a_generator_follows_the_seed_design_variant_and_replication_alone(run):
    def draws(reach=(1, 2), lengths=(200, 300), **top):
        methods = [{"method": "drawn", "vary": {"reach": list(reach)}}, {"method": "dmca"}]
        rows = run(top, methods=methods, lengths=list(lengths)).estimates
        return rows.set_index(["method", "length", "value", "replication"])["h_rho"]

    usual = draws()
    assert usual.nunique() == len(usual)
    assert draws(chunk_points=500).equals(usual)
    fewer = draws(reach=[2], lengths=[300], replications=5)
    assert fewer["drawn"].tolist() == usual["drawn"][fewer["drawn"].index].tolist()
    assert not set(draws(seed=8)) & set(usual)
    assert usual["dmca"][200].tolist() == run().estimates["h_rho"].tolist()


def test_an_interval_gives_coverage_and_width_and_extras_reach_the_estimates(run):
    methods = [{"method": "drawn", "options": {"reach": 1.96, "extra": "lower"}}]
    study = run(methods=methods, replications=400)
    row, rows = study.table.iloc[0], study.estimates
    assert (row["replications"], row["width"]) == (400, pytest.approx(3.92))
    assert row["coverage"] == ((rows["h_rho"] + 0.2).abs() <= 1.96).mean()
    assert row["coverage"] == pytest.approx(0.95, abs=0.04)
    assert rows["extras.lower"][5] == study.cell(0).series(5)[0][0]


def test_several_options_give_every_combination(run):
    methods = [{"method": "echo", "vary": {"a": [1, 2], "b": [10, "T/10"]}}]
    study = run(methods=methods, baseline={"label": "echo", "a": 2, "b": 10})
    assert describe(study.table)[1][3] == "echo, a = 2, b = T/10"
    assert study.table["mean"].nunique() == 4
    assert study.table["mse_difference"].eq(0).tolist() == [False, False, True, False]
    assert study.cell(a=1, b="T/10").options == {"a": 1, "b": 20}


@pytest.mark.parametrize(
    ("method", "name", "written", "expected"),
    [
        ("ape", "bandwidth", "T^0.6", 63),
        ("echo", "b", "T", 1000),
        ("echo", "a", "2 * T^0.5", 63),
        ("echo", "other", "T/3", 333),
        ("echo", "share", "T/4000", 0.25),
        ("echo", "kind", "T/5", "T/5"),
        ("echo", "name", "T/5", "T/5"),
        ("echo", "a", "T", "T"),
        ("echo", "b", "auto", "auto"),
    ],
)
def test_a_numeric_option_can_depend_on_the_length(method, name, written, expected):
    assert repr(calls.arguments(method, {name: written}, 1000)[name]) == repr(expected)


def test_a_dataset_gives_options_and_a_generator(folder):
    pd.DataFrame(np.transpose(plc.mixed_arfima(400, rng=1))).add_prefix("c").to_csv("d.csv")
    entry = {"files": ["d.csv"], "columns": ["c0", "c1"], "method": ["drawn"]}
    entry["options"] = {"drawn": {"reach": "T/800"}}
    checked(small_config({}, datasets={"d": entry}))
    first, again, other = (
        analyse(dataset_arguments(entry), partial(own_options, entry, seed)).results["drawn"]
        for seed in (1, 1, 2)
    )
    assert first["h_rho"] == again["h_rho"] != other["h_rho"]
    assert np.diff(first["confidence_interval"]) == pytest.approx(1)


def study_of(**entry):
    return small_config({"s": small_study(methods=[entry])})


def dataset(**entry):
    return small_config({}, datasets={"d": {"files": ["a"], "method": ["ape"]} | entry})


@pytest.mark.parametrize(
    ("config", "message"),
    [
        (study_of(method="ape", options={"bandwidth": "T**0.6"}), "or a form like T/5"),
        (study_of(method="ape", vary={"bandwidth": ["sqrt(T)"]}), "methods[0].options': at band"),
        (study_of(method="ape", options={"bandwidth": "T"}), "bandwidth is 200, past the limit"),
        (study_of(method="dcca", vary={"order": [1], "overlab": [True]}), "did you mean 'overlap'"),
        (study_of(method="echo", vary={1: [1]}), "methods[0].vary'"),
        (study_of(method="drawn", options={"reach": -1}), "as (lower, upper)"),
        (study_of(method="drawn", options={"extra": 3}), "extras as named numbers"),
        (small_config({"s": small_study(replications=2)}), "'studies.s.replications'"),
        (dataset(options={"drawn": {}}), "'datasets.d.options.drawn': no such method is run; add"),
        (dataset(options={"ape": {"bandwith": 9}}), "options.ape.bandwith': unknown key; did you"),
        (dataset(options={"ape": {"bandwidth": "T^2"}}), "options.ape': bandwidth = 'T^2' is not"),
        (dataset(options={"ape": {"bandwidth": 9}}, bandwidth=8), "sets it too; keep one"),
        (dataset(options={"bandwidth": 9}), "under the method's name"),
    ],
)
def test_a_mistake_is_refused_before_any_job(config, message):
    with pytest.raises(schema.ConfigError, match=re.escape(message)):
        checked(config)


def test_results_of_a_later_format_are_refused(run):
    run()
    path = Path("results/studies/s/cells.json")
    path.write_text(path.read_text().replace('"format": 7', '"format": 8'))
    with pytest.raises(plc.DataError, match=r"has format 8.*install a later one"):
        plc.open_study(".", "s")
