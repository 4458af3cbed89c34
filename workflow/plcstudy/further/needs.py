"""What each of our further rules builds on. Deleting a study takes those rules along."""

from collections.abc import Mapping
from typing import Any

from plcstudy.replication.studies import FIGURE, TABLES, names_are_ours

EXAMPLE = "volatility"
READINGS = [*TABLES, "increments", "truncation"]
_FINDINGS_STUDIES = [FIGURE, "fair", "efficiency", "size", "contest", "outside"]
# A configuration may lack these, and their findings are then "not run".
_OPTIONAL_STUDIES = ["detrended", "nulls", "repair", "discounting", "million", "repair_elsewhere"]
_ARTICLE = [*TABLES, *_FINDINGS_STUDIES, "noise", "increments", "truncation"]
_STUDIES_NEEDED = {
    "exact": [FIGURE],
    "floor": ["noise"],
    "bound": ["efficiency", "contest"],
    "sensitivity": READINGS,
    "findings": _ARTICLE,
    "paper": _ARTICLE,
}
# These rules have a section of the configuration, under their own name.
_SECTIONS = ["surrogates", "intervals"]


def further_rules(config: Mapping[str, Any]) -> list[str]:
    """The names of the rules that this configuration allows."""
    studies = config["studies"].keys() if names_are_ours(config) else set()
    allowed = [rule for rule, needed in _STUDIES_NEEDED.items() if studies >= set(needed)]
    return allowed + [rule for rule in _SECTIONS if rule in config]


def findings_studies(config: Mapping[str, Any]) -> list[str]:
    return _FINDINGS_STUDIES + [name for name in _OPTIONAL_STUDIES if name in config["studies"]]


def explanations(config: Mapping[str, Any]) -> list[str]:
    """The tables, other than a study's, that the findings read."""
    read = ["exact", "floor", "bound", "sensitivity", "intervals"]
    return [name for name in read if name in further_rules(config)]


def article_figures(config: Mapping[str, Any]) -> list[str]:
    repair = ["repair"] if "repair" in config["studies"] else []
    return [FIGURE, "replication", "exact", "floor", "bound", *repair]


def article_tables(config: Mapping[str, Any]) -> list[str]:
    example = [f"datasets/{EXAMPLE}"] if EXAMPLE in config.get("datasets", {}) else []
    return [*TABLES, *findings_studies(config), *explanations(config), *example]


def section(config: Mapping[str, Any], name: str) -> dict[str, Any]:
    """A section of the configuration, with the seed and the replications."""
    return {key: config[key] for key in ("seed", "replications")} | dict(config[name])
