"""The configuration and the random streams, without running Snakemake."""

import re
import tracemalloc

import numpy as np
import pytest
import yaml

from plcoherency._simulation.streams import replayer
from plcstudy.config import config_files, scales, schema
from plcstudy.config.as_typed import read_as_typed
from plcstudy.config.plan import Plan
from plcstudy.config.spelling import folder_name
from plcstudy.jobs.outputs import atomic
from support import ROOT, full_config, small_config, small_study
from without_snakemake import checked


def method(**entry):
    return small_config({"s": small_study(methods=[entry])})


def process(**entry):
    return small_config({"s": small_study(processes=[{"process": "mixed_arfima"} | entry])})


def test_the_shipped_configuration_holds_the_papers_81_cells():
    plan = checked(full_config())
    assert [len(plan.studies[name]) for name in ("dcca", "hxa", "dmca")] == [27, 27, 27]


ORDERS = {"method": "dcca", "vary": {"order": [1, 2]}}
S_MIN = {"scales": {"from": "s_min", "to": "T/5", "step": 10}}


@pytest.mark.parametrize(
    ("config", "message"),
    [
        (
            small_config({}, replicatons=5),
            "'replicatons': unknown key; did you mean 'replications'",
        ),
        (small_config({"s": small_study(lenghts=[9])}), "'studies.s.lenghts'"),
        (small_config({"../x": small_study()}), "the name '../x' must be"),
        (small_config({"s": small_study(baseline="hxa")}), "the labels are dmca"),
        (small_config({"s": small_study(methods=[ORDERS], baseline="dcca")}), "dcca, order: 1}"),
        (small_config({}, replications="many"), "'replications'"),
        (small_config({}, replications=10**7), "'replications': 10,000,000 is past the limit"),
        (small_config({"s": small_study(lengths=[10**9])}), "lengths[0]': 1,000,000,000 is past"),
        (small_config({"s": small_study()}, replications=10**6, chunk_points=1), "20,000 estim"),
        (method(method="dmka"), "'studies.s.methods[0].method': 'dmka' is not among"),
        (method(method="dcca", options={"ordr": 2}), "options.ordr': unknown key; did you"),
        (method(method="dcca", vary={"smin": [2]}), "vary.smin': unknown key"),
        (method(method="dcca", options=S_MIN, vary={"s_min": [50]}), "s_min = 50 to T/5 = 40"),
        (method(method="dcca", options=S_MIN, vary={"s_min": [35]}), "T = 200: a slope needs two"),
        (method(method="dcca", options=S_MIN), "options.scales': 's_min' is not"),
        (method(method="dmca", options={"scales": [3, 4]}), "even"),
        (method(method="dcca", options={"scales": ["t"]}, vary={"s": [4]}), "'t' is not a whole"),
        (method(method="dcca", options={"scales": ["s"]}, vary={"s": [4.5]}), "4.5 is not a whole"),
        (method(method="dcca", options={"scales": "s"}, vary={"s": [4]}), "a list such as [4, s,"),
        (method(method="dcca", vary={"scales": [{"form": 4, "to": 9}]}), "did you mean 'from'"),
        (method(method="dcca", vary={"scales": [{"to": 9}]}), "'from' is a required"),
        (method(method="dcca", options={"scales": [4.5]}), "give a whole number, a name in"),
        (method(method="dcca", label=False), "label': YAML reads this as False, where text is"),
        (method(method="dmca", lengths=[999]), "methods[0].lengths': 999"),
        (method(method="dmca", clip=[0, -1]), "clip"),
        (method(method="ape", options={"bandwidth": 100}), "bandwidth"),
        (process(parameters={"correlation": 2}), "processes[0].parameters': correlation must"),
        (process(parameters={"rng": 2}), "parameters.rng': unknown key"),
        (process(vary={"corelation": [0]}), "vary.corelation': unknown key"),
        (small_config({"s": small_study(methods=[{"method": "hxa"}] * 2)}), "give it a label"),
        (small_config({}, datasets={"d": {"files": ["a"], "method": ["x"]}}), "'datasets.d'"),
    ],
)
def test_a_bad_configuration_names_its_key(config, message):
    with pytest.raises(schema.ConfigError, match=re.escape(message)):
        checked(config)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("columns: [NO, NO2]", r"columns\[0\]': YAML reads this as False.*in quotes"),
        ("columns: [10, 2.5]", r"columns\[1\]': YAML reads this as 2\.5.*in quotes"),
        ("sheet: 2020-01-31", "sheet': YAML reads this as 2020-01-31.*in quotes"),
        ("date_column: on", "date_column': YAML reads this as True.*in quotes"),
        ("na_value: [null]", r"na_value\[0\]': YAML reads this as None.*in quotes"),
        ("sheet:", "sheet': it has no value"),
        ("transform: no", "transform': .*give one or two of none"),
    ],
)
def test_text_that_yaml_takes_for_something_else_is_told_of_quotes(typed, message):
    entry = {"files": ["a.csv"]} | yaml.safe_load(typed)
    with pytest.raises(schema.ConfigError, match=message):
        schema.validate(small_config({}, datasets={"d": entry}))


def test_too_many_jobs_are_refused_before_they_are_listed():
    entry = {"method": "dcca", "vary": {"order": list(range(1000))}, "replications_per_job": 1}
    tracemalloc.start()
    with pytest.raises(schema.ConfigError, match="20,000 estimation jobs"):
        Plan(method(**entry) | {"replications": 20_000})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20e6  # their names would take over 1e9 bytes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no keys"),
        ("# a: 1", "holds no keys"),
        ("- a", "no keys"),
        ("a: [", "line 2"),
        ("seed: {{ seed }}", "line 1"),
    ],
)
def test_a_file_that_is_no_configuration_is_named(tmp_path, text, message):
    (tmp_path / "further.yaml").write_text(f"{text}\n")
    with pytest.raises(SystemExit, match=rf"(?s)further\.yaml.*{message}"):
        config_files.is_there(tmp_path / "further.yaml")


def as_typed(tmp_path, text, **replaced):
    (tmp_path / "c.yaml").write_text(text)
    read_as_typed(config := yaml.safe_load(text) | replaced, tmp_path / "c.yaml")
    return config


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("studies:\n  a: 1\n  a: 2\n", r"studies\.a.*again on line 3"),
        (
            "seed: 0123\nx: [1, 0500]",
            r"0123 as 83; write 123,.*\n.*'x\[1\]'.*0500 as 320; write 500",
        ),
        ("a: {<<: {b: 10:50}}", "'a.b'.*10:50 as 650"),
        ("studies: {no: 1}", "write 'no' in quotes"),
        ("d: {columns: [001, 2]}", "write '001' in quotes for a name, or 1 for a position"),
    ],
)
def test_what_yaml_would_misread_is_refused(tmp_path, text, message):
    with pytest.raises(schema.ConfigError, match=message):
        as_typed(tmp_path, text)


def test_numbers_are_read_as_typed_and_text_stays_text(tmp_path):
    text = "a: &a {tol: 1e-3, b: [5e-1, -.5, 1.0e3, 0900, 007, '1e3', '0500']}\n"
    text += "c: {<<: *a, label: 1e3, 'no': no}\nseed: 0123"
    shared = {"tol": 0.001, "b": [0.5, -0.5, 1000, 900, 7, "1e3", "0500"]}
    expected = {"a": shared, "c": shared | {"label": "1e3", "no": False}, "seed": 5}
    assert as_typed(tmp_path, text, seed=5) == expected


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ({"from": 10, "to": "T/20", "step": 10}, [10, 20, 30, 40]),
        ({"from": 4, "to": "2*T^0.5", "count": 3}, [4, 15, 60]),
        ({"from": 5, "to": 45, "count": 3, "odd": True}, [5, 15, 45]),
    ],
)
def test_scale_ranges(written, expected):
    assert list(scales.expand(scales.resolve(written, 900, {}))) == expected


def test_a_stream_depends_on_the_seed_the_process_and_the_index_alone():
    def first(seed=1, parameters=None, length=50, index=3):
        return replayer(seed, "mixed_arfima", parameters or {"correlation": 1}, length)(index)[0][0]

    assert first(parameters={"d": [0.4, 0.2, 0.2, 0.4], "correlation": 1.0}) == first()
    others = [
        first(seed=2),
        first(parameters={"correlation": -1}),
        first(length=49),
        first(index=4),
    ]
    assert len({first(), *others}) == 5


def test_stored_results_can_still_be_replayed():
    # A change here would detach every stored estimate from its series.
    x, y = replayer(2017, "mixed_arfima", {"correlation": 0.9}, 500)(0)
    np.testing.assert_allclose([x[0], y[-1]], [0.10795013760993788, 3.0570531516704222], rtol=1e-9)


def test_folder_names_are_readable_safe_and_distinct():
    assert folder_name({"d": [0.4, -0.2], "correlation": 1}) == "correlation=1+d=0.4_-0.2"
    risky = [folder_name({"a": text}) for text in ("../$(x)", "../$,x]", "x" * 500, "x" * 501)]
    assert len(set(risky)) == 4
    assert all(re.fullmatch(r"[\w=+.-]{1,125}", name) for name in risky)


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    (tmp_path / "out").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic(tmp_path / "out") as file:
        file.write("half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("file", ["config", "further"])
def test_any_study_can_be_cut_from_the_text_of_the_configuration(file):
    text = (ROOT / f"config/{file}.yaml").read_text(encoding="utf-8")
    for name in yaml.safe_load(text)["studies"]:
        expected = yaml.safe_load(text)
        del expected["studies"][name]
        assert yaml.safe_load(re.sub(rf"\n  {name}:(\n    .*)+", "", text)) == expected


@pytest.mark.parametrize(
    ("main", "clash"),
    [
        ("{studies: {a: 1, b: 1}}", "both have studies.b. Keep"),
        ("{studies: {b: 1}, intervals: 1}", "both have intervals, studies.b. Keep"),
    ],
)
def test_a_clash_between_the_two_files_is_refused_by_name(tmp_path, monkeypatch, main, clash):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config").mkdir()
    config_files.MAIN.write_text(main)
    config_files.FURTHER.write_text("{definitions: [], studies: {b: 2}, intervals: 2}")
    with pytest.raises(SystemExit, match=clash):
        config_files.further_adds_to_main()
    config_files.MAIN.write_text("{seed: 1, definitions: [], studies: {a: 1}}")
    assert config_files.further_adds_to_main()


def test_a_jobs_wildcards_fit_into_the_name_of_a_folder():
    process = {"process": "mixed_arfima", "parameters": {"d": [0.123456789012345] * 9}}
    method = {"method": "dmca", "vary": {"scales": [list(range(3, 99, 2)), list(range(5, 99, 2))]}}
    study = small_study(processes=[process], methods=[method | {"replications_per_job": 10**5}])
    plan = Plan(small_config({"s" * 60: study}, replications=10**6))
    jobs = {f"{cell.path}/{cell.chunks[-1]}" for cell in plan.studies["s" * 60]}
    assert len(jobs) == 2
    assert max(map(len, jobs)) <= 255
