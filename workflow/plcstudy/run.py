"""One run of Snakemake: its plan, the files that it builds, and how it ends.

A method that takes `wildcards` is a function for a rule to call.
"""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from plcoherency._core import registry
from plcoherency.errors import SettingError
from plcstudy.config import config_files, schema, targets
from plcstudy.config.as_typed import read_as_typed
from plcstudy.config.errors import ConfigError
from plcstudy.config.plan import Cell, Plan
from plcstudy.jobs import console, dates
from plcstudy.jobs.digests import changed_during_run, is_as_planned
from plcstudy.jobs.fingerprint import Fingerprints
from plcstudy.jobs.ledger import Ledger
from plcstudy.jobs.places import ROOT
from plcstudy.jobs.retiring import Copies
from plcstudy.published.wording import closing_line


@dataclass(frozen=True)
class Role:
    """What the rules do with a table's study where the configuration does not say."""

    category: str = "Studies"  # in the report
    layout: str = "long"
    priority: int = 0
    figure_unasked: bool = True
    figure_by_own_rule: bool = False


Roles = Callable[[Mapping[str, Any]], Mapping[str, Role]]


class Run:
    def __init__(self, workflow: Any, config: dict[str, Any], roles: Roles) -> None:
        try:
            with_exponent: set[str] = set()
            for path in workflow.configfiles:
                with_exponent |= read_as_typed(config, Path(path))
            if workflow.is_main_process:
                _validate(config)
            registry.use_folder(Path.cwd())
            self.plan = Plan(config, with_exponent)
        except (ConfigError, SettingError) as error:
            sys.exit(f"Error: {error}")
        self.studies, self.seed = self.plan.studies, self.plan.config["seed"]
        self.datasets = self.plan.config.get("datasets", {})
        self._workflow, self._roles = workflow, roles(config)
        self._copies: Copies | None = None
        self.fingerprints, self.ledger = Fingerprints(workflow.is_main_process), Ledger(config)
        for path in workflow.configfiles:
            if not is_as_planned(self.fingerprints.digest(path)):
                sys.exit(changed_during_run([str(path)]))
        console.say_once.cache_clear()

    def start(self, prefix: str, outputs: Iterable[str]) -> None:
        """Before any job, make the dates and the outputs safe. `prefix` is that of a module."""
        if self._workflow.is_main_process:
            folders = [f"{prefix}{name}" for name in ("results", "tables", "figures", "paper")]
            ours = ROOT / "workflow", ROOT / "paper"
            dates.settle([*folders, "scripts", *targets.data_files(self.plan), *ours])
            figures = targets.study_figures(self.plan, *self.studies)
            paths = (prefix + path for path in (*outputs, *figures))
            self._copies = Copies(paths, self.jobs_outlive_it)

    # Snakemake has these settings only once the Snakefile is read, and only if it may run jobs.

    def keeps_going(self) -> bool:
        return getattr(self._workflow.execution_settings, "keep_going", False)

    def jobs_outlive_it(self) -> bool:
        return getattr(self._workflow.remote_execution_settings, "immediate_submit", False)

    def require(self, packages: Iterable[str]) -> None:
        """Under --sdm conda, jobs have packages of their own."""
        missing = [name for name in packages if not find_spec(name)]
        if missing and not self._workflow.deployment_settings.deployment_method:
            sys.exit(
                f"Error: this run needs {', '.join(missing)}. In plcoherency's checkout, run "
                '`make install`, or for another environment `pip install ".[workflow]"`.'
            )

    def close(self, verdicts: console.Verdicts) -> None:
        """After a run: fail it if something was edited under it, and otherwise sum it up."""
        if self._copies:
            self._copies.report()
        if edited := self.fingerprints.changed():
            sys.exit(changed_during_run(edited))
        studies = self.plan.published
        own = {f"tables/published/{study}.csv": partial(closing_line, study) for study in studies}
        self.ledger.close({**own, **verdicts})

    def role(self, table: str) -> Role:
        return self._roles.get(table, Role())

    # What is built

    def results(self, studies: Iterable[str]) -> list[str]:
        """The tables, and all that `plc.open_study` reads, so that what was deleted comes back."""
        return [path for study in studies for path in targets.results(self.plan, study)]

    def everything(self) -> list[str]:
        """Every study and dataset. A figure that was once asked for stays current."""
        with_figures = [
            study
            for study in self.studies
            if self.role(study).figure_unasked
            or any(Path(path).exists() for path in targets.figures(study))
        ]
        figures = targets.study_figures(self.plan, *with_figures)
        return [*self.results(self.studies), *figures, *targets.datasets(self.datasets)]

    def studies_with_usual_figure(self) -> list[str]:
        return [study for study in self.studies if not self.role(study).figure_by_own_rule]

    def exhibit_pattern(self, kind: str) -> str:
        """Each name only after its study's, so that a user's rules can write beside them."""
        pairs = (n.split("/") for s in self.studies for n in targets.named(self.plan, s, kind))
        return "|".join(f"(?<=/{study}.){name}" for study, name in pairs) or "(?!)"

    def refuse_clashes(self, other_outputs: Sequence[str]) -> None:
        for study in self.studies:
            if f"tables/{study}.csv" in other_outputs:
                sys.exit(
                    f"Error: config key 'studies.{study}': with this configuration the workflow "
                    f"writes tables/{study}.csv itself; choose another name"
                )

    # Simulating and estimating

    def cells_of_job(self, wildcards: Any) -> list[Cell]:
        return self.plan.groups[f"{wildcards.study}/{wildcards.cells}"]

    def kept_series(self, wildcards: Any) -> list[str]:
        """The job's file of series, unless it draws them itself."""
        first = self.cells_of_job(wildcards)[0]
        is_kept = first.keep_series and not first.variant.replications_per_job
        return [f"results/series/{first.design.path}/{wildcards.chunk}.npy"] if is_kept else []

    def drawing_priority(self, wildcards: Any) -> int:
        return max(self.role(study).priority for study in self.plan.users[wildcards.design])

    def priority(self, wildcards: Any) -> int:
        return self.role(wildcards.study).priority

    # Summaries, tables and figures

    def estimates(self, wildcards: Any) -> list[str]:
        return sorted({path for cell in self.studies[wildcards.study] for path in cell.estimates()})

    def published_file(self, wildcards: Any) -> str:
        path = str(self.plan.published[wildcards.study]["file"])
        if not Path(path).is_file():  # Snakemake would take an earlier comparison as it stands
            sys.exit(
                f"Error: config key 'studies.{wildcards.study}.published.file': there is no file "
                f"{path}; give its path from {Path.cwd()}"
            )
        return path

    def category(self, wildcards: Any) -> str:
        return self.role(wildcards.study).category

    def page_category(self, wildcards: Any) -> str:
        usual = Role("Datasets" if wildcards.table.startswith("datasets/") else "Explanations")
        return self._roles.get(wildcards.table, usual).category


def _validate(config: Mapping[str, Any]) -> None:
    if "studies" not in config and not config_files.MAIN.exists():
        sys.exit(
            f"Error: there is no {config_files.MAIN.absolute()}. `plcstudy init DIR` makes a "
            "folder for a study of your own, or with --paper one for the paper's studies."
        )
    schema.validate(config)
