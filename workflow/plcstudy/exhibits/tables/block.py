"""A table of text, ready for any format."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Block:
    """A row has its text under `labels`, and then its numbers under `columns`."""

    subject: str
    labels: list[str]
    # The headings above each column, outermost first. The last is its measure's, or "".
    columns: Sequence[tuple[str, ...]]
    rows: list[list[str]]
    note: str
    settings: Sequence[str] = ()  # what the study does not vary
    symbols: Collection[str] = ()  # the names that LaTeX may set as mathematics
    has_banner: bool = False  # in LaTeX, the first label stands above its rows
    has_errors: bool = False  # a number may be followed by its error, in parentheses

    def flat(self) -> list[list[str]]:
        """One line of headings, then the rows."""
        header = list(self.labels)
        for *groups, measure in self.columns:
            group = ", ".join(filter(None, groups))
            header.append(f"{measure} ({group})" if measure and group else measure or group)
        return [header, *self.rows]
