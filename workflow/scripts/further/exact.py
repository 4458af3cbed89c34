"""Set the paper's figure beside the population curves."""

from typing import Any

from plcoherency._simulation.arfima import checked_model
from plcstudy.exhibits.figures.style import save
from plcstudy.exhibits.tables import write_csv
from plcstudy.further.explain import exact_tables
from plcstudy.further.figures import exact_figure
from plcstudy.jobs.job import as_found, job

snakemake: Any
with job(snakemake) as spec:
    cells = as_found(spec["studies"]["convergence"], snakemake.input.curves)
    table, curves = exact_tables(cells)
    write_csv(snakemake.output.table, table)
    write_csv(snakemake.output.curves, curves)
    model = checked_model(**cells[0].parameters)
    save(exact_figure(model, curves), [snakemake.output.pdf, snakemake.output.png])
