"""Run `plcoherency estimate` on an entry of the configuration's `datasets`."""

from argparse import Namespace
from collections.abc import Container, Mapping
from typing import Any

from plcoherency._internal import registry
from plcoherency_cli._internal import method_options, parser


def dataset_arguments(entry: Mapping[str, Any]) -> Namespace:
    """Parse the entry as the command would its flags, so that the two cannot drift apart."""
    flags = []
    for key, value in entry.items():
        flag = f"--{key.replace('_', '-')}"
        if key in ("title", "files", "columns") or value is False:
            continue
        if value is True:
            flags.append(flag)
        else:
            flags += [f"{flag}={item}" for item in (value if isinstance(value, list) else [value])]
    args = parser().parse_args(["estimate", *flags, "--", *entry["files"]])
    args.columns = [str(column) for column in entry.get("columns", [])]
    return args


def dataset_methods(entry: Mapping[str, Any], in_studies: Container[str]) -> list[str]:
    """By default the shipped methods, and those of the user's own that a study names."""
    usual = [
        name
        for name in registry.names("methods")
        if name in in_studies or not registry.is_own("methods", name)
    ]
    return [name.lower() for name in entry.get("method", usual)]


def check_dataset(entry: Mapping[str, Any], in_studies: Container[str]) -> None:
    methods = dataset_methods(entry, in_studies)
    for name in methods:
        registry.find("methods", name)
    method_options(dataset_arguments({**entry, "method": methods}))
