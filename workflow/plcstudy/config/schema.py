"""Check a configuration's form, with messages that name the key."""

import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import yaml

from plcoherency.errors import SettingError
from plcstudy.config.config_files import Loader
from plcstudy.config.errors import ConfigError, nearest
from plcstudy.jobs.places import ROOT

SCHEMA = ROOT / "workflow/schemas/config.schema.yaml"


@contextmanager
def blaming(key: str) -> Iterator[None]:
    """Report the library's complaint about a setting against the key that holds it."""
    try:
        yield
    except SettingError as error:
        raise ConfigError(key, str(error)) from None


def unknown_key(parent: str, key: object, known: Iterable[str]) -> ConfigError:
    hint = nearest(key, sorted(known), "keys")
    return ConfigError(f"{parent}.{key}".lstrip("."), f"unknown key; {hint}")


def _needs_quotes(error: Any) -> bool:
    """Whether any text would do where YAML saw something else, as in NO, 2.5 or 2020-01-31."""
    if error.validator != "type" or isinstance(error.instance, list | dict):
        return False
    types = error.validator_value
    return bool(types == "string" or ("string" in types and "remedy" not in error.schema))


def validate(config: Mapping[str, Any]) -> None:
    # Jupyter brings in this optional checker of URLs, which takes jsonschema seconds to import.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    import jsonschema

    validator = jsonschema.Draft202012Validator(yaml.load(SCHEMA.read_bytes(), Loader))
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
        elif error.validator == "type" and error.instance is None and not key.endswith("]"):
            problem = "it has no value; give it one, or remove the key"
        elif _needs_quotes(error):
            problem = f"YAML reads this as {error.instance}, where text is needed; put it in quotes"
        elif "remedy" in error.schema:
            problem += f"; {error.schema['remedy']}"
        raise ConfigError(key.lstrip(".") or "(top level)", problem)
