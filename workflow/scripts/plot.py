"""Draw one of a study's figures."""

import sys
from typing import Any

from plcoherency._stored.tables import read_results
from plcstudy.config.errors import ConfigError
from plcstudy.exhibits.figures.studies import study_figure
from plcstudy.exhibits.figures.style import save
from plcstudy.exhibits.symbols import names_in
from plcstudy.jobs.job import job

snakemake: Any
with job(snakemake) as spec:
    summary, symbols = read_results(snakemake.input.summary), names_in(spec["entries"])
    try:
        figure = study_figure(spec["title"], summary, spec["keys"], symbols, spec["looks"])
    except ConfigError as error:  # the true values were not known to the checks
        sys.exit(f"Error in the study {snakemake.wildcards.study}: {error}")
    save(figure, snakemake.output)
