"""The command's answer: its units, the lag, filled gaps, and the way on from a cycle."""

import json
import os
import re

import numpy as np
import pandas as pd
import pytest
from scipy import signal

import plcoherency as plc
from plcoherency._core import registry
from plcoherency_cli.clock import Clock
from plcoherency_cli.main import main
from support import outside_file

STEPS = np.arange(4000)
HOURS = pd.date_range("2021-01-04", periods=4000, freq="h", name="time")
FLAT = np.array(plc.flat_coherency(4000, (0, 0), 0.6, rng=51))
WORKING = 3.0 * (STEPS % 24 // 8 == 1) + 2.0 * (STEPS % 168 < 120)
KEPT = np.repeat(np.random.default_rng(52).random(400) > 0.1, 10)


@pytest.fixture
def run(tmp_path, capsys):
    def run(pair, flags="", times=None, command="estimate"):
        table = pd.DataFrame(np.transpose(pair), times, ["a", "b"])
        table.to_csv(path := tmp_path / "pair.csv", index=times is not None, na_rep="NA")
        assert main([command, str(path), "--method", "wavelet", "--json", *flags.split()]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def flags_in(found):
    return re.search(r"; give (--remove-cycle .*)", "\n".join(found["notes"]))[1]


@pytest.mark.parametrize(
    ("pair", "times", "flags"),
    [
        (FLAT + WORKING, HOURS, "--remove-cycle 168"),
        ((FLAT + WORKING)[:, KEPT], HOURS[KEPT], "--remove-cycle 168"),
        (FLAT + 2 * np.sin(2 * np.pi * STEPS / 28), HOURS, "--remove-cycle 168"),
        (np.where(KEPT, FLAT + 3.0 * (STEPS % 24 < 8), np.nan), None, "--remove-cycle 24"),
        (
            FLAT + 4 * (STEPS / 365.25 % 1),
            pd.date_range("2001", periods=4000),
            "--remove-cycle 365.25",
        ),
        (
            (FLAT + 4.0 * (STEPS % 5 == 0))[:, KEPT],
            pd.bdate_range("2001", periods=4000)[KEPT],
            "--remove-cycle 5",
        ),
        (FLAT + 3 * np.sign(np.sin(2 * np.pi * STEPS / 52.18)), None, "--remove-cycle 52.1"),
        (FLAT + [[4], [0]] * (STEPS / 400 % 1), None, "--remove-cycle 400"),
    ],
)
def test_the_flag_in_the_note_ends_in_the_right_answer(run, pair, times, flags):
    first = run(pair, times=times)
    assert first["answer"].startswith("Report nothing yet")
    assert flags_in(first).startswith(flags)
    second = run(pair, flags_in(first), times)
    assert (second["verdict"], second["results"]["wavelet"]["doubts"]) == ("no fall", [])
    np.testing.assert_allclose(second["results"]["wavelet"]["rho"][:3], 0.6, atol=0.09)


@pytest.mark.parametrize("d", [0, 0.4, 1])
def test_regular_gaps_are_no_cycle(run, d):
    weekdays = HOURS.day_of_week < 5
    pair = np.array(plc.flat_coherency(4000, (d, d), rng=54))[:, weekdays]
    assert "cycle of" not in " ".join(run(pair, times=HOURS[weekdays])["notes"])


@pytest.mark.parametrize("flags", [[], ["--remove-cycle", "7"]])
def test_a_pipe_with_a_missing_row_is_read_once(flags):
    reading, writing = os.pipe()
    with os.fdopen(writing, "w") as pipe:
        pd.DataFrame(np.where(KEPT, FLAT, np.nan).T[:300], columns=["a", "b"]).to_csv(
            pipe, index=False, na_rep="NA", float_format="%.3f"
        )
    assert main(["estimate", f"/dev/fd/{reading}", "--method", "wavelet", *flags]) == 0
    os.close(reading)


def test_a_cycle_that_changes_still_ends_in_an_answer(run):
    pair = FLAT + 6 * STEPS / 4000 * np.sin(2 * np.pi * STEPS / 24)
    second = run(pair, flags_in(run(pair, times=HOURS)), HOURS)
    assert not second["answer"].startswith("Report nothing yet")
    assert "Some of a cycle is left" in second["answer"]
    assert "change over time" in " ".join(second["notes"])


def test_a_fall_with_a_cycle_left_gets_a_caveat_and_no_slope(run):
    pair = np.array(plc.mixed_arfima(4000, rng=1)) + 3 * np.sin(2 * np.pi * STEPS / 24)
    found = run(pair, "--remove-cycle 7")
    assert found["answer"].endswith("as the cycle could cause it, and no H_rho.")
    assert flags_in(found) == "--remove-cycle 7 --remove-cycle 24"


def test_pairwise_and_windows_remove_cycles_as_estimate_does(run):
    pair, flags = np.where(KEPT, FLAT + WORKING, np.nan), "--remove-cycle 168 --transform diff"
    alone = run(pair, flags, HOURS)
    (row,) = run(pair, flags, HOURS, "pairwise")["pairs"]
    (window,) = run(pair, f"{flags} --window {alone['n']}", HOURS)["windows"]
    expected = pytest.approx(alone["results"]["wavelet"]["h_rho"], abs=1e-9)
    assert (row["h_rho"], window["h_rho"]) == (expected, expected)


def test_the_lag_and_the_scales_come_in_the_units_of_the_time_axis(run):
    pair = FLAT[0], np.roll(FLAT[1], 30)
    found = run(pair, times=pd.date_range("2021", periods=4000, freq="10min"))
    assert found["results"]["wavelet"]["lag"] == 30
    assert "b trails a by 30 steps (5 hours)" in found["answer"]
    assert "at scale 3 (30 minutes)" in found["answer"]
    assert run(pair, command="pairwise")["pairs"][0]["lag"] == 30


def test_months_count_as_steps_whatever_their_length():
    times = pd.date_range("1990", periods=400, freq="MS").delete([5, 6, 300])
    clock = Clock(1, "month")
    assert clock.steps(times)[:, 0].tolist() == np.delete(np.arange(400), [5, 6, 300]).tolist()
    assert clock.duration(43) == "3.6 years"


def test_the_slope_and_the_correlations_quoted_belong_to_the_scales_named(run):
    found = run(plc.mixed_arfima(5000, rng=1))
    fit = found["results"]["wavelet"]
    first, last = map(int, fit["falls_over"])
    start, end = (fit["rho"][fit["scales"].index(scale)] for scale in (first, last))
    lower, upper = fit["confidence_interval"]
    for phrase in (
        f"falls by {start - end:.2f} ",
        f"to {end:.2f} [",
        f"= {fit['h_rho']:.2f} [{lower:.2f}, {upper:.2f}] over scales {first} to {last}.",
        "local slope",
    ):
        assert phrase in found["answer"]


@pytest.mark.parametrize("flags", ["", "--transform diff", "--remove-cycle 7"])
def test_filled_gaps_stop_the_answer_until_they_are_marked(run, flags):
    pair = np.array(
        plc.flat_coherency(3000, (0, 0), 0, ar=([0.9], [0.9]), filled=(0.1, -3), rng=53)
    )
    found = run(pair, flags)
    assert found["answer"].startswith("Report nothing yet: the data need a look (filled gaps)")
    assert sum("--na-value" in note for note in found["notes"]) == 1
    assert run(pair, f"{flags} --na-value=-3")["verdict"] == "unrelated"


NOISE = np.array(plc.flat_coherency(4000, (0, 0), 0.6, ar=([0.5], [0.5]), rng=55))
STATES = np.array(plc.flat_coherency(4000, (0, 0), 0.6, ar=([0.98], [0.98]), rng=56)) > 0
SWITCHED = np.array(
    [np.digitize(STEPS, at) % 2 for at in ([500, 1900, 1905, 2300], [900, 1300, 2750, 3100])]
)
TRADED = np.random.default_rng(57).random((2, 4000)) < 0.15
HELD = np.maximum.accumulate(np.where(TRADED, STEPS, 0), axis=1)
SUN = np.clip(-np.cos(2 * np.pi * STEPS / 48), 0, None) * 1000 / (1 + np.exp(-1 - NOISE))


def changed(pair, where, value):
    pair = np.array(pair, dtype=float)
    pair[where] = value
    return pair


@pytest.mark.parametrize(
    ("pair", "flags", "noted"),
    [
        (1.0 * STATES, "", False),
        (1.0 * SWITCHED, "", False),
        (50 * SWITCHED + FLAT, "", False),
        (np.where(STATES, 1500 + 20 * NOISE, 0), "", True),
        (np.where(NOISE < 0, 100, np.rint(300 + 100 * FLAT**2)), "", True),
        (np.take_along_axis(100 * np.ceil(np.abs(2 * NOISE)), HELD, 1), "", True),
        (SUN.round(1), "--remove-cycle 48", False),
        (np.where(SUN > 20, SUN, -2), "--remove-cycle 48", False),
        (np.where(TRADED, FLAT, 0), "", True),
        (np.take_along_axis(np.exp(FLAT.cumsum(1) / 100), HELD, 1), "--transform log-return", True),
    ],
)
def test_values_that_repeat_by_nature_get_an_answer(run, pair, flags, noted):
    found = run(pair, flags)
    advice = [note for note in found["notes"] if "--na-value" in note]
    assert "Report nothing yet" not in found["answer"]
    assert ("That holds if the repeated values" in found["answer"]) == bool(advice) == noted
    assert all("; if that is no measurement" in note for note in advice)


@pytest.mark.parametrize(
    ("pair", "flags", "fault"),
    [
        (changed(NOISE, np.s_[0, ::20], -999), "", "missing-data code"),
        (changed(NOISE.cumsum(1), np.s_[0, ::20], -999), "--transform diff", "missing-data code"),
        (changed(STATES, np.s_[0, ::5], 9999), "", "missing-data code"),
        (changed(1013 + NOISE, np.s_[1, ::50], 0), "", "missing-data code"),
        (changed(NOISE, np.s_[0, STEPS % 1500 < 60], 1.5), "", "repeated values"),
        (
            NOISE.round(1)[:, np.where(STEPS % 777 < 25, STEPS // 777 * 777, STEPS)],
            "",
            "filled gaps",
        ),
        (changed(np.exp(NOISE / 4), np.s_[:, TRADED[0]], 0), "", "filled gaps"),
        (changed(50 * SWITCHED + FLAT, np.s_[0, 9], 500), "", "outlier"),
    ],
)
def test_codes_stuck_sensors_and_fills_stop_the_answer(run, pair, flags, fault):
    first = run(pair, flags)["answer"].partition(".")[0]
    assert first.startswith("Report nothing yet")
    assert fault in first


def test_a_persistent_pair_gets_its_slope(run):
    found = run(signal.lfilter([1], [1, -0.7], plc.mixed_arfima(5000, rng=58)))
    assert "Report the fall, and wavelet's H_rho = -0." in found["answer"]
    assert found["notes"] == []


def test_a_fall_after_a_high_pass_filter_is_not_to_be_reported(run):
    sections = signal.butter(4, 0.1, "highpass", output="sos")
    found = run(signal.sosfiltfilt(sections, FLAT).round(2))
    assert found["answer"].startswith("Report nothing yet: the data need a look (high-pass filter)")


def test_a_fall_in_upsampled_series_gets_a_caveat_and_no_slope(run):
    steps = np.arange(20_000) / 5
    found = run([np.interp(steps, np.arange(4001), v) for v in plc.mixed_arfima(4001, rng=59)])
    assert found["answer"].endswith("smoothing could cause it, and no H_rho.")


def test_two_causes_of_one_class_in_one_series_each_get_their_note(run):
    sections = signal.butter(4, [0.1, 0.3], "bandpass", output="sos")
    found = run([signal.sosfiltfilt(sections, FLAT[0]).round(2), FLAT[1]])
    assert "(high-pass filter), as the notes below explain" in found["answer"]
    assert found["results"]["wavelet"]["doubts"] == ["no fast content", "high-pass filter"]
    assert (found["verdict"], found["results"]["wavelet"]["h_rho"]) == ("irregular", None)
    assert [note.partition(",")[0] for note in found["notes"]] == [
        "a has almost no fast content",
        "a has almost no power at long scales",
    ]


def test_a_fault_gets_one_note_for_each_series_pair_or_method_that_has_it(run):
    pair = changed(FLAT + 3 * np.sin(2 * np.pi * STEPS / 24), np.s_[:, 7], 70)
    notes = run(pair, "--method dcca --method hxa")["notes"]
    assert [note.partition(" that")[0] for note in notes if "outlier" in note] == [
        "a has an outlier",
        "b has an outlier",
    ]
    assert sum("both series have a cycle" in note for note in notes) == 1
    assert [note.partition(":")[0] for note in notes if "are few" in note] == [
        "4,000 points are few for dcca",
        "4,000 points are few for hxa",
    ]


OWN_METHOD = """
import warnings
import plcoherency as plc

@plc.estimator
def fussy(x, y):
    for problem, cause in [("it is damp", "damp"), ("it is cold", "cold"), ("it is odd", None)]:
        warnings.warn(plc.MisfitWarning(problem, "wait", method="fussy", cause=cause))
    return -0.1
"""


def test_a_users_method_may_give_any_cause_or_none(run, tmp_path):
    (tmp_path / "methods").mkdir()
    (tmp_path / "methods/fussy.py").write_text(OWN_METHOD)
    with registry.visiting(tmp_path):
        found = run(FLAT, "--method fussy")
    assert found["results"]["fussy"]["doubts"] == ["damp", "cold", "see the notes"]
    assert found["notes"] == ["it is damp; wait", "it is cold; wait", "it is odd; wait"]


@pytest.mark.parametrize("countries", [("us", "uk"), ("uk", "us")])
def test_us_and_uk_inflation_are_related(run, countries):
    levels = [np.loadtxt(outside_file(f"cpi_{each}.dat")) for each in countries]
    found = run(levels, "--transform log-return --remove-cycle 12")
    assert found["verdict"] == "rises"
    assert found["answer"].startswith("The series are related at long scales")


def test_on_uneven_times_a_rough_period_is_refused_and_the_right_one_named(run, capsys):
    hours = np.random.default_rng(53).exponential(0.7, 4000).cumsum()
    times = pd.Index(pd.Timestamp("2021-01-04") + pd.to_timedelta(hours, "h"), name="time")
    pair = FLAT + 2 * np.sin(2 * np.pi * hours / 24)
    with pytest.raises(AssertionError):  # the command's status is 1
        run(pair, f"--remove-cycle {24 / np.median(np.diff(hours)) * 1.015}", times)
    flags = re.search("give (--remove-cycle .*)", capsys.readouterr().err)[1]
    np.testing.assert_allclose(
        run(pair, flags, times)["results"]["wavelet"]["rho"][:5], 0.6, atol=0.1
    )
