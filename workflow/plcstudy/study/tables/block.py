"""A table of text, ready for any format."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Block:
    """`labels` head the text columns, and `measures` repeat under each of any `groups`."""

    subject: str
    labels: list[str]
    groups: list[str]
    measures: list[str]
    rows: list[list[str]]
    note: str
    settings: Sequence[str] = ()  # what the study does not vary

    def flat(self) -> list[list[str]]:
        """One line of headings, then the rows."""
        across = [f"{measure} ({group})" for group in self.groups for measure in self.measures]
        return [[*self.labels, *(across or self.measures)], *self.rows]
