"""Test whether the noise floor under log rho^2 explains the biases."""

from typing import Any

from plcstudy.further.explain import floor_tables
from plcstudy.further.figures import floor_figure
from plcstudy.runtime.jobs import as_found, start_job
from plcstudy.study.figures.style import save
from plcstudy.study.tables import write_csv

snakemake: Any
start_job(snakemake)
table, curves = floor_tables(as_found(snakemake.params.cells, "curves", snakemake.input.curves))
write_csv(snakemake.output.table, table)
write_csv(snakemake.output.curves, curves)
save(floor_figure(table, curves), [snakemake.output.pdf, snakemake.output.png])
