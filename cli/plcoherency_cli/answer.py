"""The plain sentences that lead the output: the verdict, the correlation, and what to report."""

from collections.abc import Sequence

from plcoherency import CoherencyWarning
from plcoherency._internal import NO_POWER_LAW, Sentences
from plcoherency_cli.arguments import CYCLES

# The words printed beside a doubtful estimate, by the cause of its warning.
MARKS = {
    "code": "missing-data code",
    "filled": "filled gaps",
    "high-pass": "high-pass filter",
    "repeats": "repeated values",
    "run": "repeated values",
    "season": "shared cycle",
    "short": "too short",
    "sign": "sign changes",
    "smooth": "no fast content",
    "weak": "weak correlation",
    "plain misfit": "misfit",
    "short-run misfit": "misfit",
    "unsupported decay": "misfit",
}
# Faults in the data that can change the verdict, so that nothing should be reported yet.
FAULTS = ("code", "filled", "high-pass", "run", "outlier", *CYCLES)
# Sound data can hold repeated values too, so these qualify the answer and do not block it.
CAVEAT = "repeats"


def marks(doubts: Sequence[CoherencyWarning]) -> list[str]:
    """Why a method's H_rho should not be believed, if there is a reason."""
    causes = [warning.cause or "see the notes" for warning in doubts]
    return list(dict.fromkeys(MARKS.get(cause, cause) for cause in causes))


def answer(words: Sentences, doubts: Sequence[CoherencyWarning], cycles_removed: bool) -> list[str]:
    """Once the user has removed cycles, what is left of one is a caveat, and no longer a fault."""
    blocking = set(FAULTS) - set(CYCLES if cycles_removed else ())
    finding, preparation = " ".join(words.finding()), list(words.preparation())
    if faults := [each for each in doubts if each.cause in blocking]:
        return [
            f"Report nothing yet: the data need a look ({', '.join(marks(faults))}), as the notes "
            "below explain.",
            f"As they stand: {finding}",
            *preparation,
        ]
    if any(each.cause in CYCLES for each in doubts):
        preparation.append("Some of a cycle is left, as the notes below explain.")
    if any(each.cause == CAVEAT for each in doubts):
        preparation.append("That holds if the repeated values in the notes below were measured.")
    others = [each for each in doubts if each.cause != CAVEAT]
    return [finding, *preparation, _advice(words, others)]


def _advice(words: Sentences, doubts: Sequence[CoherencyWarning]) -> str:
    if words.verdict in NO_POWER_LAW:
        return "Report no H_rho: without a power law it means nothing."
    if words.verdict == "no fall":
        return "Report no negative H_rho: these data are consistent with H_rho = 0."
    if any(each.cause in CYCLES for each in doubts):
        return "Report the fall only with that caveat, as the cycle could cause it, and no H_rho."
    if any(each.cause == "smooth" for each in doubts):
        return "Report the fall only with the caveat that smoothing could cause it, and no H_rho."
    if doubts:
        return f"Report the fall, but no H_rho: its size is in doubt ({', '.join(marks(doubts))})."
    return (
        f"Report the fall, and wavelet's {words.local_slope()}. That is a local slope with its "
        "95% interval: it describes those scales, and not the limit at ever longer ones."
    )
