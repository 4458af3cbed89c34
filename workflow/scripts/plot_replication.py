"""Draw replicated against published values."""

from typing import Any

import pandas as pd

from plcstudy.figures.comparison import replication_figure
from plcstudy.figures.style import save
from plcstudy.runtime.jobs import start_job

snakemake: Any
start_job(snakemake)
save(replication_figure(pd.read_csv(snakemake.input.comparison)), snakemake.output)
