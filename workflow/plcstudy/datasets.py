"""Run `plcoherency estimate` on an entry of the configuration's `datasets`."""

from argparse import Namespace
from collections.abc import Container, Mapping
from typing import Any

from plcoherency._core import registry
from plcoherency_cli.arguments import chosen_methods, method_options, parser
from plcstudy.fitting import calls


def dataset_arguments(entry: Mapping[str, Any]) -> Namespace:
    """Parse the entry as the command would its flags, so that the two cannot drift apart."""
    flags = []
    for key, value in entry.items():
        flag = f"--{key.replace('_', '-')}"
        if key in ("title", "files", "columns", "options") or value is False:
            continue
        if key == "transform" and isinstance(value, list):  # one for each series, in one flag
            value = ",".join(value)
        if value is True:
            flags.append(flag)
        else:
            flags += [f"{flag}={item}" for item in (value if isinstance(value, list) else [value])]
    args = parser().parse_args(["estimate", *flags, "--", *entry["files"]])
    args.columns = [str(column) for column in entry.get("columns", [])]
    return args


def dataset_methods(entry: Mapping[str, Any], in_studies: Container[str]) -> list[str]:
    """By default the command's, those that have options, and the user's own that are in use."""
    default = chosen_methods(dataset_arguments({**entry, "method": []}))
    usual = [
        name
        for name in registry.names("methods")
        if name in (*default, *entry.get("options", {}))
        or (name in in_studies and registry.is_own("methods", name))
    ]
    return [name.lower() for name in entry.get("method", usual)]


def flag_options(entry: Mapping[str, Any], methods: list[str]) -> dict[str, dict[str, Any]]:
    """What keys such as `bandwidth` give each method."""
    for name in methods:
        registry.find("methods", name)
    return method_options(dataset_arguments({**entry, "method": methods}))


def own_options(entry: Mapping[str, Any], seed: int, method: str, length: int) -> dict[str, Any]:
    """What the key `options` gives a method, and a generator if it takes one."""
    options = entry.get("options", {}).get(method, {})
    arguments = calls.arguments(method, options, length)
    if calls.takes_generator(method, options):
        arguments["rng"] = calls.generators(seed, length, method, options)(0)
    return arguments
