"""Check a configuration's form, with messages that name the key."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import yaml

from plcoherency import SettingError

SCHEMA = Path(__file__).parents[2] / "schemas" / "config.schema.yaml"


class ConfigError(ValueError):
    def __init__(self, key: str, problem: str) -> None:
        super().__init__(f"config key '{key}': {problem}")


@contextmanager
def blaming(key: str) -> Iterator[None]:
    """Report the library's complaint about a setting against the key that holds it."""
    try:
        yield
    except SettingError as error:
        raise ConfigError(key, str(error)) from None


def unknown_key(parent: str, key: object, known: Iterable[str]) -> ConfigError:
    known = sorted(known)
    guess = get_close_matches(str(key).lower(), known, 1)
    hint = f"did you mean '{guess[0]}'?" if guess else f"the keys here are {', '.join(known)}"
    return ConfigError(f"{parent}.{key}".lstrip("."), f"unknown key; {hint}")


def validate(config: Mapping[str, Any]) -> None:
    # Jupyter brings in this optional checker of URLs, which takes jsonschema seconds to import.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    import jsonschema

    validator = jsonschema.Draft202012Validator(yaml.safe_load(SCHEMA.read_bytes()))
    # A mistyped key is also a missing one, and the former says more.
    errors = sorted(validator.iter_errors(config), key=lambda e: e.validator == "required")
    for error in errors:
        key = "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in error.absolute_path)
        if error.validator == "additionalProperties":
            known = error.schema["properties"]
            raise unknown_key(key, next(k for k in error.instance if k not in known), known)
        problem = error.message
        if error.validator == "maximum":
            problem = f"{error.instance:,} is past the limit of {error.validator_value:,}"
        elif error.validator == "pattern":
            problem = f"the name {error.instance!r} must be {error.schema['description']}"
        elif "remedy" in error.schema:
            problem += f"; {error.schema['remedy']}"
        raise ConfigError(key.lstrip(".") or "(top level)", problem)


def refuse_repeated_keys(path: Path) -> None:
    """YAML readers keep the last of two equal keys, which would drop a study unseen."""

    def visit(node: yaml.Node | None, parent: str) -> None:
        if isinstance(node, yaml.SequenceNode):
            for index, item in enumerate(node.value):
                visit(item, f"{parent}[{index}]")
        elif isinstance(node, yaml.MappingNode):
            seen = set()
            for name, value in node.value:
                key = f"{parent}.{name.value}".lstrip(".")
                if key in seen:
                    line = name.start_mark.line + 1
                    raise ConfigError(key, f"given again on line {line} of {path}; keep one")
                seen.add(key)
                visit(value, key)

    visit(yaml.compose(path.read_bytes()), "")
