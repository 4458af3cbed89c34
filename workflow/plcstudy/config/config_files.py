"""Decide which of the configuration's files are read."""

import sys
from pathlib import Path
from typing import Any

import yaml

MAIN, FURTHER = Path("config/config.yaml"), Path("config/further.yaml")
# The loader that Snakemake uses. In C, where PyYAML has that, it saves a tenth of a second a run.
Loader: Any = getattr(yaml, "CFullLoader", yaml.FullLoader)


def is_there(path: str | Path) -> bool:
    """Whether a configuration file exists. Snakemake would not name a faulty one, so we do."""
    try:
        with Path(path).open(encoding="utf-8") as file:
            content = yaml.load(file, Loader)
    except FileNotFoundError:
        return False
    except UnicodeDecodeError:
        sys.exit(f"Error: {path} is not UTF-8 text; save it again with that encoding")
    except yaml.YAMLError as error:
        sys.exit(f"Error: {path} is not valid YAML: {error}")
    if not isinstance(content, dict):
        sys.exit(f"Error: {path} holds no keys, such as `studies:`; add some, or delete the file")
    return True


def further_adds_to_main() -> bool:
    """Whether there is a FURTHER to read too. It may overwrite no study or key of MAIN."""
    if not (is_there(MAIN) and is_there(FURTHER)):
        return False
    if shared := sorted(_entries(MAIN) & _entries(FURTHER)):
        sys.exit(
            f"Error: {MAIN} and {FURTHER} both have {', '.join(shared)}. Keep each in one of them, "
            f"or rename it. To run none of the studies in {FURTHER}, delete that file."
        )
    return True


def _entries(path: Path) -> set[str]:
    """Such as `seed` and `studies.dcca`."""
    entries = set()
    for key, value in yaml.load(path.read_bytes(), Loader).items():
        if key in ("studies", "datasets") and isinstance(value, dict):
            entries |= {f"{key}.{name}" for name in value}
        elif key != "definitions":
            entries.add(key)
    return entries
