"""What the reader finds must reach the command's output."""

import json

import numpy as np
import pandas as pd
import pytest

from plcoherency_cli.main import main

RANDOM = np.random.default_rng(3)
TABLE = pd.DataFrame(RANDOM.normal(size=(400, 3)), columns=["a", "b", "c"]).rename_axis("time")


def output(capsys, *words):
    assert main([*map(str, words), "--method", "dmca", "--no-surrogates", "--json"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("other", ["b", "c"])
def test_uneven_times_mark_the_numbers(files, capsys, other):
    (path,) = files(TABLE.assign(c=TABLE["c"].where(TABLE["c"] > 0)))
    uneven, pair = other == "c", ["estimate", path, "--columns", "a", other]
    assert ("uneven times" in output(capsys, *pair)["results"]["dmca"]["doubts"]) == uneven
    rows = output(capsys, *pair, "--window", 150, "--step", 40)["windows"]
    rows += [row for row in output(capsys, "pairwise", path)["pairs"] if row["y"] == other]
    assert {"unevenly spaced" in row["warnings"] for row in rows} == {uneven}


@pytest.mark.parametrize("flag", ["--sheet", "--where", "--delimiter", "--method"])
def test_two_dashes_are_no_value_for_other_flags(files, capsys, flag):
    assert main(["estimate", str(*files(TABLE)), f"{flag}=--"]) == 1
    assert f"argument {flag}: expected a value" in capsys.readouterr().err
