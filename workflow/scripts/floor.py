"""Test whether the noise floor under log rho^2 explains the biases."""

from typing import Any

from plcstudy.figures.style import save
from plcstudy.figures.theory import floor_figure
from plcstudy.runtime.jobs import located, start_job
from plcstudy.tables import write_csv
from plcstudy.theory.explain import floor_tables

snakemake: Any
start_job(snakemake)
table, curves = floor_tables(located(snakemake.params.cells, "curves", snakemake.input.curves))
write_csv(snakemake.output.table, table)
write_csv(snakemake.output.curves, curves)
save(floor_figure(table, curves), [snakemake.output.pdf, snakemake.output.png])
