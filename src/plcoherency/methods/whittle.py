"""Whittle's likelihood for the mixed-correlated ARFIMA spectrum."""

import numpy as np
from numpy.typing import ArrayLike

from plcoherency._core.pair import Pair, checked_pair
from plcoherency._core.settings import checked_flag
from plcoherency._core.types import NanPolicy
from plcoherency._diagnostics import causes
from plcoherency._diagnostics.checks import check_fit
from plcoherency._diagnostics.raising import warn
from plcoherency._spectral.periodogram import periodogram
from plcoherency._spectral.whittle.bands import Banding
from plcoherency._spectral.whittle.fit import PRETEST_LEVEL, PairFit, WhittleFit
from plcoherency._spectral.whittle.likelihood import GAP, MEMORY
from plcoherency._spectral.whittle.misfit import misfits, without_a_fall
from plcoherency._spectral.whittle.null import NullDistribution
from plcoherency._spectral.whittle.search import Search

# The length that the method needs, without and with `short_run`.
RELIABLE_FROM = {False: 2000, True: 5000}


def whittle(
    x: ArrayLike, y: ArrayLike, *, short_run: bool = False, nan_policy: NanPolicy = "raise"
) -> WhittleFit:
    """Estimate power-law coherency by Whittle's likelihood, with a test and an interval.

    The model is the mixed-correlated ARFIMA process with d_2, d_3, the gaps d_1 - d_2 >= 0
    and d_4 - d_3 >= 0, four variances and the correlation all free. H_rho is minus half the
    sum of the gaps, or 0 if the likelihood-ratio test does not reject 0 at the 5% level.

    The estimate and its interval assume that model. On other spectra they can be far off with no
    warning, so for real data report the slope of `wavelet`.

    Parameters
    ----------
    x, y
        The series. Time is the last axis; other axes are a batch.
    short_run
        Also fit an AR(1) filter and added white noise to each series, and a delay of up to
        50 steps between them. This widens the interval.
    nan_policy
        "omit" drops the times at which either series is missing.

    Returns
    -------
    WhittleFit
        The exponents, with a p-value and a confidence interval.

    Warns
    -----
    MisfitWarning, ConvergenceWarning
        If the model does not fit or reports a decay that `wavelet` does not find, or the search
        stops short.
    WeakCorrelationWarning
        If the coherency cannot be told from zero.
    LevelsWarning, OutlierWarning, RepeatedValuesWarning, SeasonalWarning, ShortSeriesWarning
        If the series look unfit for the method.

    References
    ----------
    Whittle (1953) for the likelihood; Kristoufek (2017), section 4.1, for the model.

    Examples
    --------
    >>> fit = plc.whittle(*plc.mixed_arfima(5000, rng=1))
    >>> lower, upper = fit.confidence_interval(0.95)
    >>> fit.p_value < 0.05 and lower < fit.h_rho < upper < 0
    True
    """
    short_run = checked_flag("short_run", short_run)
    pair = checked_pair(x, y, nan_policy)
    banding = Banding(pair.length)
    rows = [_fit_pair(pair, row, banding, short_run) for row in range(len(pair.x.values))]
    gaps, memory = (
        np.reshape([row.chosen.theta[first : first + 2] for row in rows], (-1, 2))
        for first in (GAP, MEMORY)
    )
    h_x, h_y = (0.5 + memory + gaps).T
    misfit = np.array([row.misfit for row in rows], dtype=bool)
    decays = np.array([row.p_value <= PRETEST_LEVEL for row in rows], dtype=bool)
    unsupported = without_a_fall(pair, decays & ~misfit)
    fit = WhittleFit(
        method="whittle",
        n=pair.length,
        h_x=pair.shaped(h_x),
        h_y=pair.shaped(h_y),
        h_xy=pair.shaped((h_x + h_y) / 2 - gaps.sum(axis=1) / 2),
        p_value=pair.shaped([row.p_value for row in rows]),
        converged=pair.shaped([r.search.null.converged and r.search.free.converged for r in rows]),
        misfit=pair.shaped(misfit | unsupported),
        delay=pair.shaped([row.delay for row in rows]),
        _pair=pair,
        _rows=rows,
    )
    overall = 0.5 + np.reshape([r.search.null.theta[MEMORY : MEMORY + 2] for r in rows], (-1, 2)).T
    check_fit(fit, pair, RELIABLE_FROM[short_run], (overall[0], overall[1]))
    problem = (
        "the search for the best fit did not converge, so the estimate, test and interval are "
        "unreliable"
    )
    warn(causes.UNCONVERGED.warning(problem, method="whittle"), np.logical_not(fit.converged))
    problem = "the model does not fit these spectra, so its H_rho and p-value are not to be used"
    cause = causes.SHORT_RUN_MISFIT if short_run else causes.PLAIN_MISFIT
    warn(cause.warning(problem, method="whittle"), pair.shaped(misfit))
    problem = (
        "the model reports a decay that the coherency itself does not show, so its H_rho and "
        "p-value are not to be used"
    )
    warn(causes.UNSUPPORTED_DECAY.warning(problem, method="whittle"), pair.shaped(unsupported))
    problem = "the coherency cannot be told from zero, so H_rho says nothing about a link"
    weak = [row.search.coherency * np.sqrt(pair.length) < 2.6 for row in rows]
    warn(causes.WEAK.warning(problem, method="whittle"), pair.shaped(weak))
    return fit


def _fit_pair(pair: Pair, row: int, banding: Banding, short_run: bool) -> PairFit:
    own_x, own_y, cross = periodogram(pair, row, len(banding.omega))
    delay = banding.delay(cross)
    if delay and short_run:
        cross = cross * np.exp(-1j * delay * banding.omega)
    bands, power = banding.table(own_x, own_y, cross)
    search = Search(bands, short_run)
    null = NullDistribution(pair.length, search.coherency, short_run)
    return PairFit(search, power, null, delay, bool(delay and not short_run) or misfits(search))
