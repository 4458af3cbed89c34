"""The plain sentences that lead the output: the verdict, the correlation, and what to report."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from plcoherency._diagnostics import causes
from plcoherency._spectral.wavelet.sentences import Sentences
from plcoherency._spectral.wavelet.verdict import NO_POWER_LAW, is_only_just


def marks(doubts: Sequence[causes.Cause]) -> list[str]:
    """Why a method's H_rho should not be believed, if there is a reason."""
    return list(dict.fromkeys(each.mark or each.keyword or "see the notes" for each in doubts))


def has_no_estimate(verdict: Any, p_value: Any) -> Any:
    """Whether the verdict leaves no H_rho to report. It takes columns too."""
    return np.isin(verdict, NO_POWER_LAW) | is_only_just(verdict, p_value)


def answer(words: Sentences, doubts: Sequence[causes.Cause], cycles_removed: bool) -> list[str]:
    """Once the user has removed cycles, what is left of one is a caveat, and no longer a fault."""
    excused = causes.CYCLES if cycles_removed else ()
    finding, preparation = " ".join(words.finding()), list(words.preparation())
    if faults := [each for each in doubts if each.blocks and each not in excused]:
        return [
            f"Report nothing yet: the data need a look ({', '.join(marks(faults))}), as the notes "
            "below explain.",
            f"As they stand: {finding}",
            *preparation,
        ]
    if any(each in causes.CYCLES for each in doubts):
        preparation.append("Some of a cycle is left, as the notes below explain.")
    if causes.REPEATS in doubts:
        preparation.append("That holds if the repeated values in the notes below were measured.")
    others = [each for each in doubts if each != causes.REPEATS]
    return [finding, *preparation, _advice(words, others)]


def _advice(words: Sentences, doubts: Sequence[causes.Cause]) -> str:
    if words.verdict == "rises":
        return "Report the rise, and no H_rho: a rise must level off, so it is no power law."
    if words.verdict in NO_POWER_LAW:
        return "Report no H_rho: without a power law it means nothing."
    if words.verdict == "no fall":
        return "Report no negative H_rho: these data are consistent with H_rho = 0."
    if any(each in causes.CYCLES for each in doubts):
        return "Report the fall only with that caveat, as the cycle could cause it, and no H_rho."
    if causes.SMOOTH in doubts:
        return "Report the fall only with the caveat that smoothing could cause it, and no H_rho."
    if doubts:
        return f"Report the fall, but no H_rho: its size is in doubt ({', '.join(marks(doubts))})."
    what = (
        "the 95% interval of a local slope"
        if words.only_just
        else "a local slope with its 95% interval"
    )
    return (
        f"Report the fall, and wavelet's {words.local_slope()}. That is {what}: it describes "
        "those scales, and not the limit at ever longer ones."
    )
