"""Run a notebook in this environment, and keep a copy with its outputs."""

from pathlib import Path
from typing import Any

from plcstudy.further.notebooks import executed, keep_users_work, library_files
from plcstudy.runtime.jobs import start_job, write_text

snakemake: Any
start_job(snakemake).watch(library_files())
output = Path(snakemake.output[0])
text = executed(snakemake.input.notebook, output.parent)
keep_users_work(output)
write_text(output, text)
