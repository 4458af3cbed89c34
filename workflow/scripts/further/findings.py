"""Check our article's own conclusions."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from plcoherency._stored.tables import read_results
from plcstudy.exhibits.tables import write_csv
from plcstudy.further.findings.table import findings_table, identified
from plcstudy.jobs.job import job

snakemake: Any
with job(snakemake) as spec:
    tables = {Path(path).parent.name: read_results(path) for path in snakemake.input.studies}
    tables |= {Path(path).stem: read_results(path) for path in snakemake.input.explanations}
    published = pd.read_csv(snakemake.input.published)
    count = json.loads(Path(snakemake.input.statements).read_bytes())["replications"]
    table = findings_table(identified(tables, spec["studies"]), published, count)
    write_csv(snakemake.output[0], table)
