"""Every cause of a warning. The check that finds one words the problem, from what it measured."""

from dataclasses import dataclass, replace
from typing import Any, Literal

from plcoherency import errors


@dataclass(frozen=True)
class Cause:
    keyword: str  # the warning's `cause`, which users' programs rely on
    category: type[errors.CoherencyWarning]
    # What has the fault. The command prints one note for that, however many methods find it.
    about: Literal["series", "pair", "method"]
    mark: str = ""  # printed beside a doubtful estimate, if that is not the keyword
    remedy: str = ""
    flag_remedy: str = ""  # the command's wording, if it has its own; {} stands for `remedy`
    blocks: bool = False  # whether it can change the verdict, so that nothing should be reported

    def warning(self, problem: str, remedy: str = "", **fields: Any) -> errors.CoherencyWarning:
        """A check gives a `remedy` only if it has a better one than the usual."""
        return self.category(problem, remedy or self.remedy, cause=self.keyword, **fields)


LEVELS = Cause(
    "levels",
    errors.LevelsWarning,
    about="series",
    remedy="take differences or log returns first",
    flag_remedy="use --transform",
)
SMOOTH = Cause(
    "smooth",
    errors.MisfitWarning,
    about="series",
    mark="no fast content",
    remedy="if it was upsampled or interpolated, bring both series to its original rate",
)
HIGH_PASS = Cause(
    "high-pass",
    errors.MisfitWarning,
    about="series",
    mark="high-pass filter",
    remedy="if it was filtered, use it as it was before; wavelet takes out a trend by itself",
    blocks=True,
)
# For spikes that both series share, the warning names neither.
OUTLIER = Cause(
    "outlier",
    errors.OutlierWarning,
    about="series",
    remedy="correct or mark as missing what is an error, and otherwise compare the estimates with "
    "and without it",
    flag_remedy="if that is an error, correct it, empty its cells or name it with --na-value; if "
    "it is real, report the estimates with and without it",
    blocks=True,
)

# Sound data can hold repeated values too, so these qualify the answer and do not block it.
REPEATS = Cause(
    "repeats",
    errors.RepeatedValuesWarning,
    about="series",
    mark="repeated values",
    remedy="if that is no measurement, mark it as missing",
    flag_remedy="{} with --na-value",
)
RUN = replace(
    REPEATS,
    keyword="run",
    remedy="if that is a filled gap or a stuck sensor, mark it as missing",
    blocks=True,
)
CODE = replace(
    REPEATS,
    keyword="code",
    mark="missing-data code",
    remedy="if that is a missing-data code, mark it as missing",
    blocks=True,
)
FILLED = replace(
    REPEATS,
    keyword="filled",
    about="pair",
    mark="filled gaps",
    remedy="if those are filled gaps, mark them as missing",
    blocks=True,
)

SEASON = Cause(
    "season",
    errors.SeasonalWarning,
    about="pair",
    mark="shared cycle",
    remedy="subtract the cycle from each series first",
    flag_remedy="use --remove-cycle, whose period `estimate` gives for the whole of this pair",
    blocks=True,
)
OWN_CYCLE = replace(SEASON, keyword="own cycle", about="series", mark="")
CYCLES = (SEASON, OWN_CYCLE)
UNEVEN_TIMES = Cause(
    "uneven times",
    errors.CoherencyWarning,
    about="pair",
    remedy="keep a stretch with one interval, or average both series over equal periods",
)

SHORT = Cause("short", errors.ShortSeriesWarning, about="method", mark="too short")
# What helps against a weak correlation depends on the method, which gives the remedy.
WEAK = Cause("weak", errors.WeakCorrelationWarning, about="method", mark="weak correlation")
SIGN = replace(WEAK, keyword="sign", mark="sign changes", remedy="try a narrower range of scales")
IRREGULAR = Cause("irregular", errors.WeakCorrelationWarning, about="method")
RISES = replace(IRREGULAR, keyword="rises")
UNCONVERGED = Cause(
    "unconverged", errors.ConvergenceWarning, about="method", remedy="compare with another method"
)
PLAIN_MISFIT = Cause(
    "plain misfit",
    errors.MisfitWarning,
    about="method",
    mark="misfit",
    remedy="refit with short_run=True",
    flag_remedy="refit with --short-run",
)
SHORT_RUN_MISFIT = replace(
    PLAIN_MISFIT, keyword="short-run misfit", remedy="go by the verdict of wavelet", flag_remedy=""
)
UNSUPPORTED_DECAY = replace(SHORT_RUN_MISFIT, keyword="unsupported decay")
# Counts the warnings of many pairs or windows, and takes the class of the commonest.
SUMMARY = Cause("summary", errors.CoherencyWarning, about="method")

_ALL = {each.keyword: each for each in globals().values() if isinstance(each, Cause)}
FLAG_REMEDIES = {k: v.flag_remedy.format(v.remedy) for k, v in _ALL.items() if v.flag_remedy}


def cause_of(warning: errors.CoherencyWarning) -> Cause:
    """A user's method may give a keyword of its own, or none."""
    keyword = warning.cause or ""
    own = Cause(keyword, type(warning), "series" if warning.series else "method")
    return _ALL.get(keyword, own)
