"""Set every method's MSE beside the Cramér-Rao bound."""

from typing import Any

from plcoherency._internal import read_results
from plcstudy.figures.style import save
from plcstudy.figures.theory import bound_figure
from plcstudy.runtime.jobs import start_job
from plcstudy.tables import write_csv
from plcstudy.theory.explain import bound_table

snakemake: Any
start_job(snakemake)
studies = snakemake.params.studies
table = bound_table(
    {name: (studies[name], read_results(snakemake.input[name])) for name in studies}
)
write_csv(snakemake.output.table, table)
save(bound_figure(table), [snakemake.output.pdf, snakemake.output.png])
