"""The error that stops a run before any job starts."""

from collections.abc import Sequence
from difflib import get_close_matches


class ConfigError(ValueError):
    def __init__(self, key: str, problem: str) -> None:
        super().__init__(f"config key '{key}': {problem}")


def nearest(typed: object, known: Sequence[str], what: str) -> str:
    """The known name that was probably meant, or else all of them."""
    guess = get_close_matches(str(typed).lower(), known, 1)
    return f"did you mean '{guess[0]}'?" if guess else f"the {what} here are {', '.join(known)}"
