"""Measure the coverage of the intervals for rho."""

from typing import Any

from plcstudy.exhibits.tables import write_csv
from plcstudy.further.coverage import coverage_rates
from plcstudy.jobs.job import job

snakemake: Any
with job(snakemake) as spec:
    write_csv(snakemake.output.table, coverage_rates(**spec["settings"]))
