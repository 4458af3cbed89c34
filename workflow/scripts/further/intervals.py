"""Measure the coverage of the intervals for rho."""

from typing import Any

from plcstudy.further.coverage import coverage_rates
from plcstudy.runtime.jobs import start_job
from plcstudy.study.tables import write_csv

snakemake: Any
start_job(snakemake)
table = coverage_rates(**snakemake.params.settings)
for path in snakemake.output:
    write_csv(path, table)
