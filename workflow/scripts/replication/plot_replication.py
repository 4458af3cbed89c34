"""Draw replicated against published values."""

from typing import Any

import pandas as pd

from plcstudy.replication.figures import replication_figure
from plcstudy.runtime.jobs import start_job
from plcstudy.study.figures.style import save

snakemake: Any
start_job(snakemake)
save(replication_figure(pd.read_csv(snakemake.input.comparison)), snakemake.output)
