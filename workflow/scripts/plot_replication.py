"""Draw replicated against published values."""

from typing import Any

import pandas as pd

from plcstudy.comparison_figures import replication_figure
from plcstudy.jobs import start_job
from plcstudy.style import save

snakemake: Any
start_job(snakemake.log[0])
save(replication_figure(pd.read_csv(snakemake.input.comparison)), snakemake.output)
