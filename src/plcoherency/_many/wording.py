"""Put a warning or an error in the terms of the user's own table."""

from collections.abc import Callable, Mapping, Sequence

from plcoherency.errors import CoherencyWarning, DataError, OutlierWarning

# (0 for x or 1 for y, a position in it) -> where the user finds that point, such as "on line 7".
Place = Callable[[int, int], str]
# Other remedies, by cause.
Remedies = Mapping[str, str]


def worded(problem: Exception, names: Sequence[str], place: Place, remedies: Remedies) -> str:
    if not isinstance(problem, CoherencyWarning | DataError):
        return str(problem)
    side = int(problem.series == "y")
    parts = problem.series and names[side], remedies.get(problem.cause or "", problem.remedy)
    if isinstance(problem, OutlierWarning) and problem.position is not None:
        return problem._worded(*parts, place(side, problem.position))
    return problem._worded(*parts)


def time_text(time: object) -> str:
    return str(time).removesuffix(" 00:00:00")
