"""Compare other readings of the paper with its published tables."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from plcstudy.exhibits.figures.style import save
from plcstudy.exhibits.tables import write_csv
from plcstudy.further.readings import overlapping_increments, truncated_simulator
from plcstudy.jobs.job import job
from plcstudy.replication.figures import sensitivity_figure
from plcstudy.replication.identity import read_studies
from plcstudy.replication.studies import TABLES
from plcstudy.replication.verdict import adopted, compare_readings

snakemake: Any
with job(snakemake) as spec:
    count = json.loads(Path(snakemake.input.statements).read_bytes())["replications"]
    studies = read_studies(snakemake.input.summaries, spec["studies"])
    readings = {
        "adopted": (pd.concat(studies[name] for name in TABLES), adopted),
        "overlapping increments": (studies["increments"], overlapping_increments),
        "truncated simulator": (studies["truncation"], truncated_simulator),
    }
    table = compare_readings(readings, pd.read_csv(snakemake.input.published), count)
    write_csv(snakemake.output.table, table)
    save(sensitivity_figure(table), [snakemake.output.pdf, snakemake.output.png])
