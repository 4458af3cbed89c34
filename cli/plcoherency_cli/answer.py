"""The plain sentences that lead the output: the verdict, the correlation, and what to report."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from plcoherency.errors import CoherencyWarning

Doubts = Mapping[str, Sequence[CoherencyWarning]]

# A doubt's name beside the number, by its cause.
MARKS = {
    "code": "missing-data code",
    "run": "repeated values",
    "season": "shared cycle",
    "short": "too short",
    "sign": "sign changes",
    "weak": "weak correlation",
    "plain misfit": "misfit",
    "short-run misfit": "misfit",
    "unsupported decay": "misfit",
}
NO_POWER_LAW = ("unrelated", "irregular")
# These fool the verdict too. Levels do not.
FAULTS = ("code", "run", "outlier", "season")
# The "long" scale is the longest whose interval leaves out zero, or is narrower than this.
WIDEST_INTERVAL = 0.4


def marks(method: str, doubts: Doubts, verdict: str | None) -> list[str]:
    """Why a method's H_rho should not be believed, if there is a reason."""
    causes = [warning.cause or "see the notes" for warning in doubts[method]]
    found = [MARKS.get(cause, cause) for cause in causes]
    if verdict in NO_POWER_LAW and method != "wavelet":
        found.append(str(verdict))
    return list(dict.fromkeys(found))


def answer(fits: Mapping[str, Any], results: Mapping[str, Any], doubts: Doubts) -> list[str]:
    if "wavelet" not in fits:
        return ["There is no verdict, because the method that gives it, wavelet, was not run."]
    wavelet = fits["wavelet"]
    faults = [each for each in doubts["wavelet"] if each.cause in FAULTS]
    if faults:
        causes = ", ".join(marks("wavelet", {"wavelet": faults}, None))
        return [
            f"Report nothing yet: the data need a look ({causes}), as the notes below explain.",
            f"As they stand: {wavelet._sentence()}",
            *_correlations(wavelet),
        ]
    return [wavelet._sentence(), *_correlations(wavelet), _advice(wavelet, results, doubts)]


def _correlations(wavelet: Any) -> list[str]:
    lower, upper = wavelet.rho_interval(0.95)
    given = np.flatnonzero(np.isfinite(lower))
    if len(given) < 2:
        return []
    telling = (upper - lower < WIDEST_INTERVAL) | (lower * upper > 0)
    sharp = given[1:][telling[given[1:]]]
    shown = {given[0], sharp[-1] if sharp.size else given[1]}
    if wavelet.verdict == "falls":  # it may rise before it falls
        shown.add(np.searchsorted(wavelet.scales, wavelet.falls_over[0]))
    first, *others, last = (
        f"{wavelet.rho[k]:.2f} [{lower[k]:.2f}, {upper[k]:.2f}] at scale {wavelet.scales[k]:,}"
        for k in sorted(shown & set(given))
    )
    return [f"With 95% intervals, it is {', '.join([first, *others])} and {last}."]


def _advice(wavelet: Any, results: Mapping[str, Any], doubts: Doubts) -> str:
    if wavelet.verdict in NO_POWER_LAW:
        return "Report no H_rho: without a power law it means nothing."
    if wavelet.verdict == "no fall":
        return "Report no negative H_rho: these data are consistent with H_rho = 0."
    whittle = results.get("whittle")
    if whittle and not doubts["whittle"] and whittle["h_rho"] < 0:
        lower, upper = whittle["confidence_interval"]
        return (
            f"Report whittle's H_rho = {whittle['h_rho']:.2f} [{lower:.2f}, {upper:.2f}]: "
            "the data do not reject its model."
        )
    if causes := marks("wavelet", doubts, None):
        return f"Report the fall, but no H_rho: its size is in doubt ({', '.join(causes)})."
    reason = "was not run"
    if whittle:
        causes = marks("whittle", doubts, None)
        reason = f"is in doubt ({', '.join(causes)})" if causes else "finds no decay"
    return (
        f"Report wavelet's H_rho = {wavelet.h_rho:.2f}, as the slope over those scales only; "
        f"whittle, which can be more precise, {reason}."
    )
