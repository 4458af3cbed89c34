"""`--remove-cycle` where the rows and the clock part ways. The cycle may follow either."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
from plcoherency_cli.arguments import parser
from plcoherency_cli.main import main
from plcoherency_cli.preparation import prepared_pair

ROWS = np.arange(2000)
PLAIN = np.array(plc.flat_coherency(2000, (0.1, 0.1), 0.5, rng=61))
RNG = np.random.default_rng(62)
# The seconds between rows. The usual step is a minute in each.
GAPS = {
    "self-paced": 60 + RNG.permutation(np.linspace(-40, 40, 2000)),
    "a wandering clock": 60 + RNG.permutation(np.linspace(-5, 5, 2000)),
    "pauses": np.where(RNG.random(2000) < 0.02, 420, 60),
    "a change of interval": np.where(ROWS < 1200, 60, 20),
}
MISSING = np.isin(ROWS, RNG.choice(2000, 40))


def phases_of(gaps, follows):
    return 2 * np.pi * (ROWS if follows == "rows" else GAPS[gaps].cumsum() / 60) / 24


@pytest.fixture
def written(files):
    def written(gaps, phases):
        times = pd.to_datetime(GAPS[gaps].cumsum().round(3), unit="s", origin="2021-01-01")
        pair = np.where(MISSING, np.nan, PLAIN + 2 * np.sin(phases) + np.cos(2 * phases))
        return str(*files(pd.DataFrame(pair.T, times.rename("time"), ["a", "b"])))

    return written


@pytest.fixture
def run(capsys):
    def run(*words):
        assert main([*words, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize("follows", ["rows", "clock"])
@pytest.mark.parametrize("gaps", GAPS)
def test_the_cycle_is_gone(written, run, gaps, follows):
    phases = phases_of(gaps, follows)
    flags = [written(gaps, phases), "--remove-cycle", "24", "--method", "dmca"]
    data, _ = prepared_pair(parser().parse_args(["estimate", *flags]))
    left = np.array([data.x, data.y])
    assert np.abs(left @ np.exp(1j * phases[~MISSING])).max() / len(data.x) < 0.005  # it was 1
    assert np.std(left - PLAIN[:, ~MISSING], axis=1).max() < 0.12

    expected = pytest.approx(plc.dmca(*left).h_rho, abs=1e-9)
    assert run("pairwise", *flags)["pairs"][0]["h_rho"] == expected
    assert run("estimate", *flags, f"--window={len(data.x)}")["windows"][0]["h_rho"] == expected


@pytest.mark.parametrize("follows", ["rows", "clock"])
@pytest.mark.parametrize("gaps", ["self-paced", "pauses"])
def test_the_note_names_the_period_in_the_count_that_the_cycle_follows(written, run, gaps, follows):
    found = run("estimate", written(gaps, phases_of(gaps, follows)), "--method", "wavelet")
    assert re.search("give --remove-cycle (.*)", "\n".join(found["notes"]))[1] == "24"


def test_a_cycle_that_follows_both_counts_is_named_on_the_clock(files, run):
    hours = pd.date_range("2021-01-04", periods=12_000, freq="h", name="time")
    trading = hours[(hours.day_of_week < 5) & (hours.hour > 8) & (hours.hour < 16)]
    pair = np.array(plc.flat_coherency(len(trading), (0.2, 0.2), 0.5, rng=9))
    pair += 2 * np.cos(2 * np.pi * trading.hour.to_numpy() / 24) + (trading.hour == 10)
    found = run(
        "estimate", str(*files(pd.DataFrame(pair.T, trading, ["a", "b"]))), "--method=wavelet"
    )
    assert any(note.endswith("give --remove-cycle 24") for note in found["notes"])


@pytest.mark.parametrize("command", [["estimate"], ["estimate", "--window=1900"], ["pairwise"]])
def test_a_period_that_fits_no_count_is_refused(written, capsys, command):
    path = written("self-paced", phases_of("self-paced", "clock"))
    assert main([*command, path, "--remove-cycle", "17", "--method", "dmca"]) == 1
    assert "--remove-cycle 17 cannot be applied" in capsys.readouterr().err
