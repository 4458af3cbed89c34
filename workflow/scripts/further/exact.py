"""Set the paper's figure beside the population curves."""

from typing import Any

from plcoherency._internal import checked_model
from plcstudy.further.explain import exact_tables
from plcstudy.further.figures import exact_figure
from plcstudy.runtime.jobs import as_found, start_job
from plcstudy.study.figures.style import save
from plcstudy.study.tables import write_csv

snakemake: Any
start_job(snakemake)
cells = as_found(snakemake.params.cells, "curves", snakemake.input.curves)
table, curves = exact_tables(cells)
write_csv(snakemake.output.table, table)
write_csv(snakemake.output.curves, curves)
model = checked_model(**cells[0]["parameters"])
save(exact_figure(model, curves), [snakemake.output.pdf, snakemake.output.png])
