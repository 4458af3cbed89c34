"""Run a notebook in this environment, and keep a copy with its outputs."""

from pathlib import Path
from typing import Any

from plcstudy.further.notebooks import executed, keep_users_work
from plcstudy.jobs.job import job
from plcstudy.jobs.outputs import write_text

snakemake: Any
with job(snakemake):
    output = Path(snakemake.output[0])
    text = executed(snakemake.input.notebook, output.parent)
    keep_users_work(output)
    write_text(output, text)
