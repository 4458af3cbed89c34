"""Set the paper's figure beside the population curves."""

from typing import Any

from plcoherency._internal import checked_model
from plcstudy.figures.style import save
from plcstudy.figures.theory import exact_figure
from plcstudy.runtime.jobs import located, start_job
from plcstudy.tables import write_csv
from plcstudy.theory.explain import exact_tables

snakemake: Any
start_job(snakemake)
cells = located(snakemake.params.cells, "curves", snakemake.input.curves)
table, curves = exact_tables(cells)
write_csv(snakemake.output.table, table)
write_csv(snakemake.output.curves, curves)
model = checked_model(**cells[0]["parameters"])
save(exact_figure(model, curves), [snakemake.output.pdf, snakemake.output.png])
