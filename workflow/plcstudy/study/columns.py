"""The names of a table's columns, where the user's own names could clash with ours."""

from collections.abc import Container

# Before a varied parameter or an extra, if the table has another column of that name.
PARAMETER, EXTRA = "process.", "extras."
# Before each option of a method that varies several.
OPTION = "method."
# Every table starts with these. The varied parameters and options follow, and then `truth`.
IDENTITY = ("process", "label", "method", "length", "setting", "value")


def apart(name: str, prefix: str, taken: Container[str]) -> str:
    return prefix + name if name in taken or name.startswith((PARAMETER, EXTRA, OPTION)) else name
