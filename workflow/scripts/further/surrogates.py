"""Measure the level of the significance band."""

from typing import Any

from plcstudy.exhibits.tables import write_csv
from plcstudy.further.band_level import crossing_rates
from plcstudy.jobs.job import job

snakemake: Any
with job(snakemake) as spec:
    write_csv(snakemake.output.table, crossing_rates(**spec["settings"]))
