"""Measure the level of the significance band."""

from typing import Any

from plcstudy.further.band_level import crossing_rates
from plcstudy.runtime.jobs import start_job
from plcstudy.study.tables import write_csv

snakemake: Any
start_job(snakemake)
table = crossing_rates(**snakemake.params.settings)
for path in snakemake.output:
    write_csv(path, table)
