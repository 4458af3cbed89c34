"""Set every method's MSE beside the Cramér-Rao bound."""

from typing import Any

from plcoherency._internal import read_results
from plcstudy.further.explain import bound_table
from plcstudy.further.figures import bound_figure
from plcstudy.runtime.jobs import start_job
from plcstudy.study.figures.style import save
from plcstudy.study.tables import write_csv

snakemake: Any
start_job(snakemake)
studies = snakemake.params.studies
table = bound_table(
    {name: (studies[name], read_results(snakemake.input[name])) for name in studies}
)
write_csv(snakemake.output.table, table)
save(bound_figure(table), [snakemake.output.pdf, snakemake.output.png])
