"""Draw replicated against published values."""

from typing import Any

import pandas as pd

from plcstudy.exhibits.figures.style import save
from plcstudy.jobs.job import job
from plcstudy.replication.figures import replication_figure

snakemake: Any
with job(snakemake):
    save(replication_figure(pd.read_csv(snakemake.input.comparison)), snakemake.output)
