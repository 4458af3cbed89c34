"""Compare other readings of the paper with its published tables."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from plcoherency._internal import read_results
from plcstudy.replication.figures import sensitivity_figure
from plcstudy.replication.verdict import compare_readings
from plcstudy.runtime.jobs import start_job
from plcstudy.study.figures.style import save
from plcstudy.study.tables import write_csv

snakemake: Any
start_job(snakemake)
count = json.loads(Path(snakemake.input.statements).read_bytes())["replications"]
readings = {
    "adopted": pd.concat(map(read_results, snakemake.input.adopted)),
    "overlapping increments": read_results(snakemake.input.increments),
    "truncated simulator": read_results(snakemake.input.truncation),
}
table = compare_readings(readings, pd.read_csv(snakemake.input.published), count)
write_csv(snakemake.output.table, table)
save(sensitivity_figure(table), [snakemake.output.pdf, snakemake.output.png])
