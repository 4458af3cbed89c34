"""Which studies of a configuration are the paper's."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from plcstudy.config.config_files import further_adds_to_main
from plcstudy.jobs.places import ROOT
from plcstudy.run import Role

TABLES = ["dcca", "hxa", "dmca"]
FIGURE = "convergence"
STUDIES = [*TABLES, FIGURE]
# The priority of the paper's jobs. That of any other study's is at most 1.
FIRST = 2
VERDICTS = {"results/verdict.txt": lambda text: f"\n{text.rstrip()}"}


def are_configured(config: Mapping[str, Any]) -> bool:
    return all(name in config["studies"] for name in STUDIES)


def names_are_ours(config: Mapping[str, Any]) -> bool:
    """Whether a study named like one of ours is ours. In a user's folder, it may not be."""
    return Path.cwd() == ROOT or are_configured(config)


def reads_further(config: Mapping[str, Any]) -> bool:
    """In the checkout, our further.yaml is left out if none of the paper's studies remains."""
    if Path.cwd() == ROOT and not any(name in (config.get("studies") or ()) for name in STUDIES):
        return False
    return further_adds_to_main()


def roles(config: Mapping[str, Any]) -> dict[str, Role]:
    if not names_are_ours(config):
        return dict.fromkeys(TABLES, Role(layout="paper"))
    # A study that says what its figure shows gets that figure.
    usual = {name: "figure" not in config["studies"].get(name, {}) for name in STUDIES}
    return {
        **dict.fromkeys(config["studies"], Role("Further studies")),
        **{n: Role("Replication", "paper", FIRST, figure_unasked=not usual[n]) for n in TABLES},
        FIGURE: Role("Replication", priority=FIRST, figure_by_own_rule=usual[FIGURE]),
        **dict.fromkeys(["replication", "claims"], Role("Replication")),
    }
