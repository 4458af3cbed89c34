"""Estimate from one configured dataset."""

import json
import sys
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib import style

from plcoherency._core import registry
from plcoherency._core.style import STYLE
from plcoherency.errors import DataError, SettingError
from plcoherency_cli.analysis import analyse
from plcstudy.datasets import dataset_arguments, own_options
from plcstudy.exhibits.figures.style import save
from plcstudy.exhibits.tables import write_csv
from plcstudy.jobs.job import job
from plcstudy.jobs.outputs import write_text

snakemake: Any
output = {name: str(Path(path).absolute()) for name, path in snakemake.output.items()}
with job(snakemake) as spec:
    registry.use_folder(Path.cwd(), only=spec["methods"])
    entry = spec["entry"] | {"files": list(snakemake.input.files)}
    try:
        analysis = analyse(dataset_arguments(entry), partial(own_options, entry, spec["seed"]))
    except (DataError, SettingError) as error:
        sys.exit(f"datasets.{snakemake.wildcards.dataset}: {error}")
    write_text(output["json"], json.dumps(analysis.as_json()))
    title = entry.get("title", snakemake.wildcards.dataset)
    write_text(output["text"], f"{title}\n\n{analysis.as_text()}\n")
    write_csv(output["table"], analysis.as_table())
    style.use(STYLE)
    save(analysis.figure(), [output["pdf"], output["png"]])
