"""What a user's function is called with: integers or floats, and lists of its own."""

from pathlib import Path

import pytest
import yaml

from plcstudy.config.as_typed import read_as_typed
from plcstudy.config.errors import ConfigError
from plcstudy.config.plan import Plan
from without_snakemake import run_study

pytestmark = pytest.mark.usefixtures("own_files")

PARAMETERS = (
    "bare=None, count=1, share=0.5, whole: int = 1, real: float = 1, either: int | float = 1, "
    "maybe: 'int | None' = None, wholes: list[int] = (), reals: list[float] = (), "
    "pair=(0.5, 0.5), wide: np.float64 = None"
)
FILES = {
    "methods/typed.py": f"import numpy as np\ndef typed(x, y, {PARAMETERS}, **more): ...",
    "processes/drawn.py": f"import numpy as np\ndef drawn(n, {PARAMETERS}, *, rng, **more): ...",
    "methods/broken.py": "raise SystemExit",
    "methods/grows.py": """
import plcoherency as plc

open("imported", "x").close()  # fails the second time

@plc.estimator
def grows(x, y, blocks=None, draws=1):
    items = blocks["of"] if isinstance(blocks, dict) else blocks or []
    items.extend(range(draws))
    return {"h_rho": len(items), "extras": {"first": x[0]}}
""",
    "methods/undecorated.py": """
import numpy as np
import plcoherency as plc

def undecorated(x, y, blocks):
    blocks.append(0)
    zero = np.zeros(len(x))
    return plc.Fit(method="undecorated", n=1, h_x=zero, h_y=zero, h_xy=zero + len(blocks))
""",
    "processes/growing.py": """
import plcoherency as plc

def growing(length, lags=(), draws=1, *, rng):
    x, y = rng.standard_normal((2, length))
    lags += type(lags)(range(draws))
    x[0] = len(lags)
    return plc.Sample(x, y, plc.Truth(0.5, 0.5, 0.5))
""",
}
CONFIG = """
seed: 1e0
replications: 1e1
studies:
  s:
    lengths: [2e2]
    processes: [{process: drawn, parameters: &given {NAME: VALUE}}]
    methods:
      - {method: typed, options: *given}
      - {method: typed, vary: {NAME: [VALUE]}}
      - {method: broken, options: {draws: 1e2}}
datasets:
  d: {files: [a.csv], options: {typed: {<<: *given}}}
"""


@pytest.mark.parametrize(
    ("name", "typed", "expected"),
    [
        *((name, "1e3", 1000) for name in ("bare", "count", "whole", "maybe", "other")),
        *((name, "1e3", 1000.0) for name in ("share", "real", "either", "wide")),
        ("pair", "[1e1, 2e1]", [10.0, 20.0]),
        *((name, "20.0", 20.0) for name in ("bare", "count", "share", "real", "either", "other")),
        *((name, "20.0", 20) for name in ("whole", "maybe")),
        ("share", "20", 20),
        ("count", "2.5e3", 2500),
        ("count", "1.0e+3", 1000),
        ("count", "'1e3'", "1e3"),
        ("count", "1e30", 1e30),
        ("whole", "5e-1", 0.5),
        ("bare", "[1e1, 2.0, {a: 1e1}]", [10, 2.0, {"a": 10}]),
        ("wholes", "[1e1, 2.0]", [10, 2]),
        ("reals", "[1e1, 2.0]", [10.0, 2.0]),
    ],
)
def test_a_whole_number_is_an_integer_or_a_float_by_one_rule(name, typed, expected):
    (path := Path("c.yaml")).write_text(CONFIG.replace("NAME", name).replace("VALUE", typed))
    config = yaml.safe_load(path.read_text())
    plan = Plan(config, read_as_typed(config, path))
    fixed, varied, _ = plan.studies["s"]
    given = [fixed.design.parameters, fixed.variant.options, varied.variant.options]
    given.append(plan.config["datasets"]["d"]["options"]["typed"])
    assert [repr(each[name]) for each in given] == [repr(expected)] * 4
    assert repr((plan.config["seed"], fixed.replications, fixed.design.length)) == "(1, 10, 200)"


def test_a_merged_number_that_is_replaced_does_not_count():
    (path := Path("c.yaml")).write_text("a: &a {b: 1e3, c: 1e3}\nd: {<<: *a, b: 2.0}")
    assert read_as_typed(yaml.safe_load(path.read_text()), path) == {"a.b", "a.c", "d.c"}


@pytest.mark.parametrize(
    "entry",
    [
        {"methods": [{"method": "grows", "options": {"draws": 20.0}}]},
        {"processes": [{"process": "growing", "vary": {"draws": [20.0]}}]},
    ],
)
def test_a_type_error_names_a_whole_float(entry):
    with pytest.raises(ConfigError, match=r"(?s)TypeError.*\ndraws is 20\.0.* write 20$"):
        run_study(**entry)


@pytest.mark.parametrize("more", [{}, {"replications_per_job": 2}])
@pytest.mark.parametrize(
    ("method", "blocks"), [("grows", [2, 4]), ("grows", {"of": [2, 4]}), ("undecorated", [2, 4])]
)
def test_each_fit_gets_a_list_or_a_dict_as_it_was_typed(method, blocks, more):
    study = run_study(methods=[{"method": method, "options": {"blocks": blocks}, **more}])
    assert study.estimates["h_rho"].tolist() == [3] * 6
    assert study.cell(0).options == {"blocks": blocks}
    assert "unseeded" not in study.table


def test_and_so_does_each_draw():
    processes = [{"process": "growing", "parameters": {"lags": [1, 2]}}]
    study = run_study(processes=processes, methods=[{"method": "grows"}])
    assert study.estimates["first"].tolist() == [3] * 6
    assert [study.cell(0).series(index)[0][0] for index in (4, 4)] == [3, 3]
