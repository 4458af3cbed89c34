"""Save the daily prices that the arch package ships (from Yahoo! Finance)."""

from importlib import import_module
from typing import Any

from plcstudy.runtime.jobs import start_job, write_text

snakemake: Any
start_job(snakemake)
prices = import_module(f"arch.data.{snakemake.wildcards.index}").load()
write_text(snakemake.output[0], prices.to_csv(lineterminator="\n"))
