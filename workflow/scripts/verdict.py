"""Compare the replication with the paper's tables and prose."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from plcoherency._internal import read_results
from plcstudy.checks.claims import judge, paper_claims
from plcstudy.checks.verdict import compare
from plcstudy.runtime.jobs import start_job
from plcstudy.tables import write_csv

snakemake: Any
start_job(snakemake)
statements = json.loads(Path(snakemake.input.statements).read_bytes())
ours = pd.concat(map(read_results, snakemake.input.tables))
comparison = compare(ours, pd.read_csv(snakemake.input.published), statements["replications"])
write_csv(snakemake.output.replication, comparison)
claims = paper_claims(read_results(snakemake.input.figure), comparison, statements)
write_csv(snakemake.output.claims, judge(claims))
