"""Pin the wavelet estimator's constants, by its results on pairs that reach every step.

The other wavelet tests check that its answers are right, and have room for a constant to move.
This one only notices that one has. After a deliberate change, check the studies `nulls` and
`contest`, then run this file as a script to store the new results.
"""

import json
import warnings
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

import plcoherency as plc

STORED = Path(__file__).with_name("wavelet.json")
PEAK = [1.874, -0.941]


def flat(length=1000, **options):
    return np.array(plc.flat_coherency(length, replications=30, rng=61, **options))


def with_added(to_x):
    xs, ys = flat(3000, d=(0, 0))[:, :5]
    return xs + to_x(np.arange(3000)), ys


def with_a_fall(**options):
    return plc.mixed_arfima(3000, replications=30, rng=62, **options)


def with_a_rise_and_a_fall():
    (x, y), (noise, _) = with_a_fall(), flat(3000, d=(-0.4, 0))
    return x + np.linspace(0, 2, 30)[:, None] * noise, y


PAIRS = {
    "a fall": with_a_fall,
    "a weak fall": lambda: with_a_fall(correlation=0.5),
    "a slight fall": lambda: flat(3000, correlation=0.9, noise=1, noise_correlation=1),
    "a rise and a fall": with_a_rise_and_a_fall,
    "short": lambda: flat(200),
    "barely related": lambda: flat(correlation=0.09),
    "a faint delay": lambda: flat(correlation=0.15, delay=9),
    "unlike dynamics": lambda: flat(correlation=0.4, ar=([0.5], []), delay=1),
    "a peak": lambda: flat(ar=(PEAK, [0.95]), causal=False, delay=3),
    "two peaks": lambda: flat(correlation=0.5, ar=(PEAK, [1.2, -0.9]), causal=False),
    "a quarter cycle": lambda: (flat()[0], signal.hilbert(flat()[1]).imag),
    "volatility": lambda: flat(volatility=(0.98, 0.7)),
    "steep": lambda: flat(3000, d=(-0.8, -0.8)),
    "nearly unrelated": lambda: flat(1200, correlation=np.sqrt(5 / 1200)),
    "a delay or dynamics": lambda: flat(300, correlation=0.5, d=(0, 1), delay=1),
    "faint dynamics": lambda: flat(600, correlation=0.3, d=(0, 0), ar=([0.6], [-0.3])),
    "a rise": lambda: flat(correlation=0.8, noise=0.45),
    "a faint shift": lambda: flat(d=(0, 0), shift=0.3),
    "a sawtooth": lambda: with_added(lambda t: 20 * (t / 500 % 1)),
    "a shift against a trend": lambda: flat(d=(0, 0), shift=4, trend=(-3, 0)),
}


def summary(name):
    xs, ys = PAIRS[name]()
    fit = plc.wavelet(xs, ys)
    numbers = {
        "rho": fit.rho,
        "rho_interval": np.diff(fit.rho_interval(), axis=0),
        "confidence_interval": np.diff(fit.confidence_interval(), axis=0),
        **{key: getattr(fit, key) for key in ("h_x", "p_value", "falls_over", "detectable_fall")},
        "characters": [len(repr(plc.wavelet(x, y))) for x, y in zip(xs, ys, strict=True)],
    }
    return {key: float(f"{np.nansum(values):.8g}") for key, values in numbers.items()}


@pytest.mark.slow
@pytest.mark.parametrize("name", PAIRS)
def test_the_results_are_those_stored(name):
    assert summary(name) == pytest.approx(json.loads(STORED.read_bytes())[name], rel=1e-5)


def test_a_series_with_itself_is_held_just_below_one():
    x = flat()[0, 0]
    np.testing.assert_allclose(1 - plc.wavelet(x, x).rho[0], 1e-12, rtol=0.05)


if __name__ == "__main__":
    warnings.simplefilter("ignore", plc.CoherencyWarning)
    lines = (f'"{name}": {json.dumps(summary(name))}' for name in PAIRS)
    STORED.write_text("{\n" + ",\n".join(lines) + "\n}\n")
