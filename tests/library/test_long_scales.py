"""Series that are related at long scales only, and independent ones that must not seem so."""

import numpy as np
import pytest
from scipy import signal

import plcoherency as plc
from library.test_wavelet_answer import words

LENGTH, PAIRS, BURN_IN = 3500, 200, 1000


def noises(seed, count=2):
    return np.random.default_rng(seed).standard_normal((count, PAIRS, LENGTH + BURN_IN))


def sharing(numerator, denominator, sign=1):
    x, y, shocks = noises(51, 3)
    shared = signal.lfilter(numerator, denominator, shocks)
    return (x + shared)[:, BURN_IN:], (y + sign * shared)[:, BURN_IN:]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    "slow",
    [([0.05], [1, -0.98]), (np.bartlett(80) / 22, [1]), ([0.006], [1, -1.88, 0.8836])],
    ids=["AR(1)", "triangle", "AR(2)"],
)
def test_a_slow_shared_part_is_found_and_called_a_rise(slow, sign):
    xs, ys = sharing(*slow, sign)
    verdicts = plc.wavelet(xs, ys).verdict
    assert np.mean(verdicts == "unrelated") <= 0.1
    assert np.mean(verdicts == "falls") <= 0.02
    texts = [words(x, y) for x, y in zip(xs[:40], ys[:40], strict=True)]
    rising = [text for text in texts if "The correlation rises" in text]
    assert len(rising) >= 34
    assert not any("local slope" in text for text in rising)


def test_independent_series_with_slow_parts_of_their_own_stay_unrelated():
    slow = signal.lfilter([0.05], [1, -0.98], noises(52))
    assert np.mean(plc.wavelet(*(noises(53) + slow)[..., BURN_IN:]).verdict == "unrelated") >= 0.93


def test_a_weak_flat_correlation_is_not_said_to_rise():
    xs, ys = plc.flat_coherency(LENGTH, d=(0, 0), correlation=0.05, replications=PAIRS, rng=54)
    assert np.mean(["rises" in words(x, y) for x, y in zip(xs, ys, strict=True)]) <= 0.03


def test_an_interval_that_leaves_zero_out_is_never_beside_cannot_be_told_from_zero():
    xs, ys = noises(55)[..., :LENGTH]
    fit = plc.wavelet(xs, ys)
    lower, upper = fit.rho_interval()
    unrelated, finest = fit.verdict == "unrelated", lower[:, 0] * upper[:, 0] > 0
    assert (unrelated & finest).any()
    for row in np.flatnonzero(unrelated & finest):
        text = words(xs[row], ys[row])
        assert "told from zero" not in text
        assert "can leave zero out by chance" in text
    for row in np.flatnonzero(unrelated & ~(lower * upper > 0).any(axis=1))[:5]:
        assert "cannot be told from zero" in words(xs[row], ys[row])
