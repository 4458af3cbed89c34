"""Compare the replication with the paper's tables and prose."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from plcoherency._internal import read_results
from plcstudy.replication.claims import paper_claims, verdict_table
from plcstudy.replication.verdict import compare
from plcstudy.runtime.jobs import start_job
from plcstudy.study.tables import write_csv

snakemake: Any
start_job(snakemake)
statements = json.loads(Path(snakemake.input.statements).read_bytes())
ours = pd.concat(map(read_results, snakemake.input.tables))
comparison = compare(ours, pd.read_csv(snakemake.input.published), statements["replications"])
write_csv(snakemake.output.replication, comparison)
claims = paper_claims(read_results(snakemake.input.figure), comparison, statements)
write_csv(snakemake.output.claims, verdict_table(claims))
