"""Find methods and processes by name: file `name.py` holds function `name`."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, Literal

from plcoherency.errors import SettingError

Kind = Literal["methods", "processes"]


def names(kind: Kind) -> list[str]:
    return sorted(path.stem for path in (Path(__file__).parent / kind).glob("[a-zA-Z]*.py"))


def find(kind: Kind, name: str) -> Callable[..., Any]:
    if name not in names(kind):
        raise SettingError(f"{name!r} is not among the {kind}: {', '.join(names(kind))}")
    function: Callable[..., Any] | None = getattr(
        import_module(f"plcoherency.{kind}.{name}"), name, None
    )
    if function is None:
        raise SettingError(f"{kind}/{name}.py must hold a function named {name}")
    return function
