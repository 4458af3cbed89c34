"""Save the daily prices that the arch package ships (from Yahoo! Finance)."""

from typing import Any

from arch.data import nasdaq, sp500

from plcstudy.jobs.job import job
from plcstudy.jobs.outputs import write_text

snakemake: Any
with job(snakemake):
    prices = {"sp500": sp500, "nasdaq": nasdaq}[snakemake.wildcards.index].load()
    write_text(snakemake.output[0], prices.to_csv(lineterminator="\n"))
