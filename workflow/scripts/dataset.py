"""Estimate from one configured dataset."""

import json
import sys
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib import style

from plcoherency import DataError, SettingError
from plcoherency._internal import STYLE, registry
from plcoherency_cli._internal import analyse
from plcstudy.runtime.jobs import start_job, write_text
from plcstudy.study.datasets import dataset_arguments, own_options
from plcstudy.study.figures.style import save
from plcstudy.study.tables import write_csv

snakemake: Any
start_job(snakemake)
registry.use_folder(Path.cwd(), only=snakemake.params.methods)
entry = snakemake.params.entry | {"files": list(snakemake.input.files)}
try:
    analysis = analyse(dataset_arguments(entry), partial(own_options, entry, snakemake.params.seed))
except (DataError, SettingError) as error:
    sys.exit(f"datasets.{snakemake.wildcards.dataset}: {error}")
write_text(snakemake.output.json, json.dumps(analysis.as_json()))
title = entry.get("title", snakemake.wildcards.dataset)
write_text(snakemake.output.text, f"{title}\n\n{analysis.as_text()}\n")
write_csv(snakemake.output.table, analysis.as_table())
style.use(STYLE)
save(analysis.figure(), [snakemake.output.pdf, snakemake.output.png])
