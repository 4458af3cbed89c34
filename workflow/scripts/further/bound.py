"""Set every method's MSE beside the Cramér-Rao bound."""

from typing import Any

from plcoherency._stored.tables import read_results
from plcstudy.exhibits.figures.style import save
from plcstudy.exhibits.tables import write_csv
from plcstudy.further.explain import bound_table
from plcstudy.further.figures import bound_figure
from plcstudy.jobs.job import job

snakemake: Any
with job(snakemake) as spec:
    studies = spec["studies"]
    table = bound_table(
        {name: (studies[name], read_results(snakemake.input[name])) for name in studies}
    )
    write_csv(snakemake.output.table, table)
    save(bound_figure(table, spec["looks"]), [snakemake.output.pdf, snakemake.output.png])
