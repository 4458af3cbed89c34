"""Values that other people's code gave. Each outside file has a stand-in that needs none."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import plcoherency as plc
import reference
from support import outside_file

# From a public R script with the functions DCCA_rho, CCDMA_rho and HXA_rho, for pairs rounded to
# four decimals: (T, correlation, seed) -> DCCA, DMCA, HXA to lag 20, HXA to lag 100.
R_SCRIPT = {
    (500, 0.1, 40): (0.211532792942, 0.777780739253, 0.409844443594, 0.367524738928),
    (500, 0.9, 41): (-0.027860436183, -0.092650434689, -0.030486597302, 0.030286341669),
    (1000, 0.5, 42): (0.184897067218, -0.072388336406, -0.185452189248, -0.009080891950),
    (5000, 0.9, 43): (-0.163086590412, -0.126460034317, -0.126867599958, -0.157384424355),
}
# benchmarks/fathon_values.py remakes this.
FATHON = json.loads(Path(__file__).with_name("fathon.json").read_bytes())


@pytest.mark.parametrize(("length", "correlation", "seed"), R_SCRIPT)
def test_the_three_estimators_equal_an_r_script(length, correlation, seed):
    x, y = np.round(plc.mixed_arfima(length, correlation=correlation, rng=seed), 4)
    plain = (plc.hxa(x, y, range(1, n + 1), jackknife_from=None, detrend=True) for n in (20, 100))
    found = [fit.h_rho for fit in (plc.dcca(x, y), plc.dmca(x, y), *plain)]
    np.testing.assert_allclose(found, R_SCRIPT[length, correlation, seed], rtol=0, atol=1e-9)


@pytest.mark.parametrize("overlap", [False, True])
def test_detrended_hxa_equals_scipys_detrending(overlap):
    from scipy.signal import detrend

    pair, lags = np.array(plc.mixed_arfima(101, rng=1)), [1, 7, 33]
    fit = plc.hxa(*pair, lags, overlap=overlap, detrend=True)
    for k, lag in enumerate(lags):
        parts = (pair.cumsum(axis=1)[:, first::lag] for first in range(lag if overlap else 1))
        dx, dy = np.hstack([np.diff(detrend(part)) for part in parts])
        assert (fit.cov_xy[k], fit.var_y[k]) == pytest.approx((np.mean(dx * dy), np.mean(dy**2)))
    with pytest.raises(plc.SettingError, match="at most 33"):
        plc.hxa(*pair, [1, 34], overlap=overlap, detrend=True)


@pytest.mark.parametrize("boxes", ["disjoint", "overlapping"])
def test_dcca_agrees_with_fathon(boxes):
    x, y = plc.mixed_arfima(FATHON["length"], rng=FATHON["seed"])
    fit = plc.dcca(x, y, FATHON["scales"], overlap=boxes == "overlapping")
    np.testing.assert_allclose(fit.rho, FATHON[boxes], rtol=0, atol=1e-11)


def test_dcca_of_one_series_is_textbook_dfa_but_for_the_divisor():
    series, scales = [0.3], np.array([4, 7, 30, 250])
    while len(series) < 1000:  # chaotic, like the outside file
        series.append(3.9 * series[-1] * (1 - series[-1]))
    profile, expected = np.cumsum(series - np.mean(series)), []
    for scale in scales:
        boxes = profile[: len(profile) // scale * scale].reshape(-1, scale)
        squares = np.polyfit(np.arange(scale), boxes.T, 1, full=True)[1]
        expected.append(squares.sum() / boxes.size)
    variance = plc.dcca(series, series, scales).var_x * (scales - 1) / scales
    np.testing.assert_allclose(variance, expected, rtol=1e-9)


def test_every_pair_of_four_digitised_channels_agrees_with_brute_force():
    sources = np.vstack(plc.mixed_arfima(700, replications=2, rng=44))
    channels = (20 * (sources + sources[0]) + 500).astype(np.int16)
    first, second = np.triu_indices(4, 1)
    pairs, scales = list(zip(first, second, strict=True)), [5, 24, 101, 350]
    expected = [
        reference.curves("dcca", channels[a], channels[b], scales, overlap=True)[3]
        for a, b in pairs
    ]
    batch = plc.dcca(channels[first], channels[second], scales, overlap=True)
    matrices = plc.rho_matrix(pd.DataFrame(channels.T), "dcca", scales=scales, overlap=True)
    for found in (batch.rho, matrices.to_numpy().reshape(-1, 4, 4)[:, first, second].T):
        np.testing.assert_allclose(found, expected, rtol=0, atol=1e-11)


def test_dcca_of_one_series_is_physionets_dfa_but_for_the_divisor():
    series = np.loadtxt(outside_file("physionet_dfa_input.csv"), skiprows=1)
    scales, _, printed = np.loadtxt(
        outside_file("physionet_dfa_output.csv"), delimiter=",", skiprows=1
    ).T
    variance = plc.dcca(series, series, scales).var_x * (scales - 1) / scales
    np.testing.assert_allclose(np.log10(variance) / 2, printed, rtol=0, atol=5e-6)


def test_dcca_agrees_with_zebendes_eeg_values():
    channels = np.loadtxt(outside_file("zebende_eeg.csv"), delimiter=",", skiprows=1)[:-1].T
    n, *expected = np.loadtxt(outside_file("zebende_eeg_expected_rho.txt"), skiprows=1).T
    first, second = np.triu_indices(4, 1)
    fit = plc.dcca(channels[first], channels[second], n + 1, overlap=True)
    np.testing.assert_allclose(fit.rho, expected, rtol=0, atol=1e-6)
