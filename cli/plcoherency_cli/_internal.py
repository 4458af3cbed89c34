"""All that the workflow takes from the command. No promise to users."""

from argparse import Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from plcoherency_cli.arguments import method_options, parser

if TYPE_CHECKING:
    from plcoherency_cli.analysis import Analysis

__all__ = ["analyse", "method_options", "parser"]


def analyse(args: Namespace, more: Callable[[str, int], dict[str, Any]]) -> "Analysis":
    from plcoherency_cli import analysis  # too slow to import at each start of Snakemake

    return analysis.analyse(args, more)
