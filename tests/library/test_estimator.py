"""What `@plc.estimator` adds to a function of one pair."""

import inspect
import pickle
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure

import plcoherency as plc

X, Y = plc.mixed_arfima(300, rng=5)


@plc.estimator
def first_values(x, y, weight=1.0):
    """Not an estimate, but it shows what the function was given."""
    result = weight * x[0] + y[-1]
    x[:] = 0
    return result


def returning(value):
    return plc.estimator(lambda x, y: value)(X, Y)


def test_the_function_sees_a_copy_in_the_callers_units_after_omission():
    x = np.r_[np.nan, 1e6 + X[1:]]
    fit = first_values(x, Y, weight=2, nan_policy="omit")
    assert (fit.h_rho, fit.n, fit.method) == (2 * x[1] + Y[-1], 299, "first_values")
    assert first_values(X, Y, 3).h_rho == 3 * X[0] + Y[-1] != Y[-1]
    assert np.isnan([fit.h_x, fit.h_y, fit.h_xy]).all()
    assert not hasattr(fit, "p_value")
    with pytest.raises(plc.DataError, match="NaN at position 0"):
        first_values(x, Y)


def test_a_batch_keeps_its_shape():
    xs, ys = (side.reshape(2, 3, -1) for side in plc.mixed_arfima(50, replications=6, rng=2))
    fit = first_values(xs, ys)
    np.testing.assert_array_equal(fit.h_rho, xs[..., 0] + ys[..., -1])
    assert fit.h_x.shape == (2, 3)
    assert "6 pairs" in repr(fit)
    assert first_values(np.empty((0, 50)), np.empty((0, 50))).h_rho.shape == (0,)


def test_it_keeps_its_name_and_options_and_pickles():
    assert list(inspect.signature(first_values).parameters) == ["x", "y", "weight", "nan_policy"]
    assert first_values.__doc__.startswith("Not an estimate")
    assert pickle.loads(pickle.dumps(first_values)) is first_values
    fit = returning({"h_rho": -0.25, "p_value": 0.5})
    assert repr(pickle.loads(pickle.dumps(fit))) == repr(fit)
    assert "-0.2500" in repr(fit)
    assert fit.p_value == 0.5


def test_three_exponents_give_the_fourth_and_a_curve_is_drawn():
    fit = returning({"h_x": 1, "h_y": 0.5, "h_xy": 0.5, "scales": [2, 4], "rho": [0.5, 0.4]})
    assert fit.h_rho == -0.25
    bars, curve = fit.plot(figure=Figure()).axes
    assert [bar.get_height() for bar in bars.patches] == [-0.25, 1, 0.5, 0.5]
    assert curve.lines[0].get_ydata().tolist() == [0.5, 0.4]


def test_an_interval_and_extras_are_kept_for_one_pair_and_for_a_batch():
    given = {"h_rho": -0.2, "confidence_interval": (-0.3, -0.1), "extras": {"knots": 6, "ok": True}}
    fit, batch = returning(given), plc.estimator(lambda x, y: given)([X, X, X], [Y, Y, Y])
    assert (fit.confidence_interval(), fit.extras) == ((-0.3, -0.1), {"knots": 6, "ok": 1})
    assert batch.confidence_interval(0.95)[1].tolist() == [-0.1] * 3
    assert batch.extras["knots"].tolist() == [6] * 3
    assert not hasattr(returning(0.1), "confidence_interval")
    with pytest.raises(plc.SettingError, match="only a 95% interval"):
        fit.confidence_interval(0.9)


def test_levels_are_noticed_without_an_exponent():
    x, y = plc.mixed_arfima(2000, rng=1)
    with pytest.warns(plc.LevelsWarning):
        first_values(x.cumsum(), y)


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (None, "one real number for h_rho, not None"),
        ((0.1, 0.2), "not 2 values"),
        ("0.1", "not '0.1'"),
        (1j, "one real number"),
        ({"hrho": 0.1}, "unknown key 'hrho'"),
        ({}, "an empty dict"),
        ({"h_rho": 0, "confidence_interval": (1, 2, 3)}, "as .lower, upper."),
        ({"h_rho": 0, "confidence_interval": 0.1}, "a list of real numbers"),
        ({"h_rho": 0, "extras": {"name": "a"}}, "one real number for extras"),
        ({"h_rho": 0, "rho": [0.5]}, "scales and rho together"),
    ],
)
def test_any_other_result_is_refused(value, message):
    with pytest.raises(TypeError, match=message):
        returning(value)


@pytest.mark.parametrize("result", [{"h_x": 0.5}, {"p_value": 0.5}, {"extras": {"d": 0.5}}])
def test_a_method_returns_only_what_it_has(result):
    method = plc.estimator(lambda x, y: result)
    fit = method(*plc.mixed_arfima(200, rng=1))
    assert np.isnan(fit.h_rho)
    assert "0.5000" in repr(fit)
    assert np.isnan(method(*plc.mixed_arfima(200, replications=2, rng=1)).h_rho).tolist() == [1, 1]


def test_a_truth_has_any_named_values():
    truth = plc.Truth(extras={"d": 0.3})
    assert np.isnan([truth.h_x, truth.h_rho]).all()
    assert len({truth, plc.Truth(1, 1, 1), plc.Truth(1, 1, 1)}) == 2
    with pytest.raises(plc.SettingError, match="named numbers"):
        plc.Truth(extras={"d": [0.3]})


ANNOTATED = """
from typing import TYPE_CHECKING
import plcoherency as plc

if TYPE_CHECKING:
    from numpy.typing import NDArray

@plc.estimator
def method(x: NDArray, y: NDArray, block: int = 2) -> NDArray:
    return x[block]
"""


@pytest.mark.skipif(sys.version_info < (3, 14), reason="annotations are evaluated at once")
def test_an_annotation_may_be_imported_for_type_checkers_only():
    exec(ANNOTATED, names := {})
    x, y = plc.mixed_arfima(100, rng=1)
    assert names["method"](x, y).h_rho == x[2]
    assert inspect.signature(names["method"]).parameters["block"].annotation is int
