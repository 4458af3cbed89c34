"""Test whether the noise floor under log rho^2 explains the biases."""

from typing import Any

from plcstudy.exhibits.figures.style import save
from plcstudy.exhibits.tables import write_csv
from plcstudy.further.explain import floor_tables
from plcstudy.further.figures import floor_figure
from plcstudy.jobs.job import as_found, job

snakemake: Any
with job(snakemake) as spec:
    table, curves = floor_tables(as_found(spec["studies"]["noise"], snakemake.input.curves))
    write_csv(snakemake.output.table, table)
    write_csv(snakemake.output.curves, curves)
    save(floor_figure(table, curves), [snakemake.output.pdf, snakemake.output.png])
