"""Decide which of the configuration's files are read."""

import sys
from pathlib import Path
from typing import Any

import yaml

MAIN, FURTHER = Path("config/config.yaml"), Path("config/further.yaml")
# The C parser, where PyYAML has it, saves every run a tenth of a second.
Loader: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def is_there(path: str | Path) -> bool:
    """Whether a file exists. One that Snakemake would answer with a traceback is refused."""
    try:
        Path(path).read_text(encoding="utf-8")
    except UnicodeDecodeError:
        sys.exit(f"Error: {path} is not UTF-8 text; save it again with that encoding")
    except FileNotFoundError:
        return False
    return True


def further_adds_to_main() -> bool:
    """A configuration in one file stays whole: nothing is merged into a study of its own."""
    if not (is_there(MAIN) and is_there(FURTHER)):
        return False
    if shared := _entries(MAIN) & _entries(FURTHER):
        print(f"{FURTHER} is not read, since {MAIN} has {min(shared)} too.", file=sys.stderr)
    return not shared


def _entries(path: Path) -> set[str]:
    """Such as `seed` and `studies.dcca`. Snakemake reports a file that is no YAML."""
    try:
        content = yaml.load(path.read_bytes(), Loader)
    except yaml.YAMLError:
        return set()
    entries = set()
    for key, value in content.items() if isinstance(content, dict) else ():
        if key in ("studies", "datasets") and isinstance(value, dict):
            entries |= {f"{key}.{name}" for name in value}
        elif key != "definitions":
            entries.add(key)
    return entries
