"""YAML as people type it. Snakemake reads YAML 1.1, which has surprises in store.

There, 0500 is 320, 10:50 is 650 and the key `no` is False, while 1e3 and -.5 are text.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from plcstudy.config.config_files import Loader
from plcstudy.config.errors import ConfigError

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_EXPONENT = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+")
_OTHER_BASE = re.compile(r"[-+]?(0_*[0-7_]*[1-7]_*[0-7][0-7_]*|[\d_]+(:\d+)+(\.\d*)?)")
# Under these keys, what YAML reads as text is meant as text.
_TEXT_KEYS = {"label", "title", "file", "files", "columns", "sheet", "na_value", "date_column"}


def read_as_typed(config: dict[str, Any], path: Path) -> set[str]:
    """Mend in `config` what was misread from this file, or refuse it if the meaning is in doubt.

    Returns the keys of the numbers that were written with an exponent.
    """
    try:
        top = yaml.compose(path.read_bytes(), Loader)
    except yaml.YAMLError:  # JSON that is no YAML
        return set()
    with_exponent: set[str] = set()
    if problems := list(dict.fromkeys(_mended(top, config, "", path, with_exponent))):
        (key, first), others = problems[0], problems[1:]
        raise ConfigError(key, "\n".join([first, *(str(ConfigError(*each)) for each in others)]))
    return with_exponent


def _mended(
    node: Any, content: Any, key: str, path: Path, with_exponent: set[str]
) -> Iterator[tuple[str, str]]:
    """Walk the text beside what was read from it. Yield each key that is refused, and why."""
    seen = set()
    for name, child, place in _children(node, content, key):
        where = f"line {(child if isinstance(name, int) else name).start_mark.line + 1} of {path}"
        item = name if isinstance(name, int) else name.value
        if item == "<<":
            merged = child.value if isinstance(child, yaml.SequenceNode) else [child]
            for each in merged:
                yield from _mended(each, content, key, path, with_exponent)
        elif item in seen:  # YAML readers keep the last, which would drop a study unseen
            yield place, f"given again on {where}; keep one"
        elif str(item).lower() in ("yes", "no", "on", "off") and not name.style:
            yield place, f"YAML reads {item} on {where} as true or false; write '{item}' in quotes"
        elif isinstance(item, int) or item in content:
            if not isinstance(child, yaml.ScalarNode):
                yield from _mended(child, content[item], place, path, with_exponent)
            elif not child.style and (problem := _mend(content, item, child.value, place)):
                yield place, f"on {where}, {problem}"
            elif _EXPONENT.fullmatch(child.value) and content[item] == float(child.value):
                with_exponent.add(place)
        seen.add(item)


def _children(node: Any, content: Any, key: str) -> Iterator[tuple[Any, Any, str]]:
    """Each item's position or the node of its name, its own node, and its full key."""
    if isinstance(node, yaml.SequenceNode) and isinstance(content, list):
        for index, child in enumerate(node.value[: len(content)]):
            yield index, child, f"{key}[{index}]"
    elif isinstance(node, yaml.MappingNode) and isinstance(content, dict):
        for name, child in node.value:
            yield name, child, f"{key}.{name.value}".lstrip(".")


def _mend(content: Any, item: Any, typed: str, key: str) -> str | None:
    """Mend one value, or say why it is refused. One that --config has replaced is left alone."""
    read, last_name = content[item], re.sub(r"\[\d+\]", "", key).rpartition(".")[2]
    if _OTHER_BASE.fullmatch(typed) and read == yaml.load(typed, Loader):
        plain = "the number itself" if ":" in typed else re.sub(r"(?<![\d_])[0_]+", "", typed)
        return f"YAML reads {typed} as {read}; write {plain}, or '{typed}' in quotes for text"
    if last_name == "columns" and re.fullmatch(r"0\d+", typed):
        return f"write '{typed}' in quotes for a name, or {int(typed)} for a position"
    if read == typed and _NUMBER.fullmatch(typed) and last_name not in _TEXT_KEYS:
        content[item] = int(typed) if typed.lstrip("+-").isdigit() else float(typed)
    return None
