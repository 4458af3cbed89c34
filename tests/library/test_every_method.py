"""What every file in `methods/` must do. A new method is picked up without an edit here.

`pytest --folder=DIR` runs these on the methods of a study's own folder.
"""

import functools
import inspect
import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import plcoherency as plc
from plcoherency._core import registry

X, Y = plc.mixed_arfima(1000, rng=5)


@pytest.fixture(params=registry.names("methods"))
def method(request):
    found = registry.find("methods", request.param)
    try:
        inspect.signature(found).bind(X, Y)
    except TypeError:
        pytest.skip("give each option a default, so that the method can be called on a pair alone")
    if "rng" in inspect.signature(found).parameters:
        # Tests compare calls, so each must draw the same numbers.
        return functools.wraps(found)(
            lambda *series, **options: found(*series, rng=np.random.default_rng(0), **options)
        )
    return found


def exponents(fit):
    return np.array([fit.h_rho, fit.h_x, fit.h_y, fit.h_xy])


def numbers(fit):
    """The exponents, or else whatever the method gives."""
    if np.isfinite(exponents(fit)).any():
        return exponents(fit)
    given = [*fit.extras.values(), *([fit.p_value] if hasattr(fit, "p_value") else [])]
    assert np.isfinite(given).any()
    return np.array(given)


def skip_without_h_rho(method):
    fit = method(X, Y)
    if np.isnan(fit.h_rho) and np.isfinite(numbers(fit)).any():
        pytest.skip("the method estimates something else than H_rho")


def test_exponents_are_floats_that_print(method):
    skip_without_h_rho(method)
    fit = method(X, Y)
    assert type(fit.h_rho) is float
    assert np.isfinite(fit.h_rho)
    assert method.__name__ in repr(fit)
    assert f"{fit.h_rho:.4f}" in repr(fit)


def test_a_series_is_fully_coherent_with_itself(method):
    skip_without_h_rho(method)
    fit = method(X, X)
    assert fit.h_rho == pytest.approx(0, abs=1e-9)
    assert not abs(fit.h_xy - fit.h_x) > 1e-3  # a method need not give these


def test_more_memory_gives_a_higher_exponent(method):
    fit = method(*plc.mixed_arfima(4000, d=(0.4, 0.4, 0, 0), replications=10, rng=1))
    if np.isnan([fit.h_x, fit.h_y]).all(axis=1).any():
        pytest.skip("the method does not give both H_x and H_y")
    assert fit.h_x.mean() > fit.h_y.mean() + 0.2


@pytest.mark.parametrize(
    ("a", "b", "shift"), [(1e-12, 1e12, 0), (1e12, 1e12, 0), (1e-140, 1e140, 0), (-3, 1, 1e6)]
)
def test_units_sign_and_offset_do_not_matter(method, a, b, shift):
    moved = method(a * X + shift, b * Y - shift)
    np.testing.assert_allclose(numbers(moved), numbers(method(X, Y)), atol=1e-6)


def test_swapping_the_series_swaps_their_exponents(method):
    skip_without_h_rho(method)
    swapped, usual = exponents(method(Y, X))[[0, 2, 1, 3]], exponents(method(X, Y))
    given = ~np.isnan(swapped + usual)
    assert given[0]
    np.testing.assert_allclose(swapped[given], usual[given], atol=2e-3)


@pytest.mark.parametrize(
    "convert",
    [
        list,
        pd.Series,
        lambda v: pd.Series(v, dtype="Int64"),
        lambda v: v.astype(np.int16),
        lambda v: v.astype(np.float32),
        lambda v: v.astype(">f8"),
        lambda v: v.astype(np.int64) + 2**62,
        lambda v: np.repeat(v, 2)[::2],
        np.ma.array,
    ],
)
def test_containers_give_one_answer(method, convert):
    x, y = np.rint(100 * X), np.rint(100 * Y)
    np.testing.assert_allclose(
        numbers(method(convert(x), convert(y))), numbers(method(x, y)), atol=1e-6
    )


def test_a_batch_equals_its_members_to_the_last_bit(method):
    if "rng" in inspect.signature(method).parameters:
        pytest.skip("a study calls a method that takes rng on one pair at a time")
    xs, ys = (side.reshape(2, 3, -1) for side in plc.mixed_arfima(400, replications=6, rng=2))
    before = xs.copy()
    batch = numbers(method(xs, ys))
    for i, j in np.ndindex(2, 3):
        np.testing.assert_array_equal(batch[:, i, j], numbers(method(xs[i, j], ys[i, j])))
    np.testing.assert_array_equal(xs, before)


def with_value(value):
    return np.where(np.arange(len(X)) == 17, value, X)


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        (with_value(np.nan), "NaN at position 17"),
        (with_value(-np.inf), "infinite value at position 17"),
        ([None, *X[1:]], "NaN at position 0"),
        (pd.Series([pd.NA, *X[1:]], dtype="Float64"), "NaN at position 0"),
        (np.ma.masked_greater(X, 2), "masked"),
        (X[:-1], "unequal lengths, 999 and 1000"),
        (np.full(1000, 0.1), "constant"),
        (np.zeros(1000), "constant"),
        (np.tile([0.3, 0.1 + 0.2], 500), "constant"),
        (X + 1j, "real numbers"),
        (X.astype(str), "real numbers"),
        (pd.DataFrame({"x": X}), "one column"),
        (np.stack([X, X]), "one shape"),
        (np.broadcast_to(1.0, 10**8 + 1), "limit of 100,000,000"),
    ],
)
def test_bad_series_name_the_cause(method, x, cause):
    with pytest.raises(plc.DataError, match=cause):
        method(x, Y)


def test_columns_are_not_taken_for_a_batch(method):
    with pytest.raises(plc.DataError, match="transpose"):
        method(X[:, None], Y[:, None])


def test_series_with_different_indexes_are_not_paired_by_position(method):
    with pytest.raises(plc.DataError, match="different indexes"):
        method(pd.Series(X), pd.Series(Y, index=range(1, 1001)))


def test_missing_values_are_omitted_together(method):
    if "nan_policy" not in inspect.signature(method).parameters:
        pytest.skip("the method does not offer it")
    x, y = with_value(np.nan), np.ma.array(Y, mask=np.arange(1000) == 500)
    fit = method(x, y, nan_policy="omit")
    assert fit.n == 998
    shorter = method(np.delete(X, [17, 500]), np.delete(Y, [17, 500]))
    np.testing.assert_array_equal(numbers(fit), numbers(shorter))


def test_plot_keeps_names_as_text(method):
    figure = method(X, Y).plot((r"_a$\oops$", "=b"), Figure())
    figure.draw_without_rendering()
    texts = [text.get_text() for text in figure.findobj(Text)]
    assert any(r"_a\$\oops\$" in text for text in texts)
    assert any("=b" in text for text in texts)


@pytest.mark.parametrize("name", ["ape", "dcca", "dmca", "hxa", "wavelet", "whittle"])
def test_built_in_fits_can_be_pickled(name):
    fit = getattr(plc, name)(X, Y)
    assert repr(pickle.loads(pickle.dumps(fit))) == repr(fit)
