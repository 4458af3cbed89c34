"""Compare the replication with the paper's tables and prose."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from plcstudy.exhibits.tables import write_csv
from plcstudy.jobs.job import job
from plcstudy.jobs.outputs import write_text
from plcstudy.replication.checks import verdict_table
from plcstudy.replication.claims import paper_claims
from plcstudy.replication.identity import read_studies
from plcstudy.replication.page import closing_words, replication_page
from plcstudy.replication.verdict import with_published, without_errors

snakemake: Any
with job(snakemake) as spec:
    statements = json.loads(Path(snakemake.input.statements).read_bytes())
    *tables, figure = read_studies(snakemake.input.summaries, spec["studies"]).values()
    published = pd.read_csv(snakemake.input.published)
    comparison = with_published(pd.concat(tables), published, statements["replications"])
    write_csv(snakemake.output.replication, without_errors(comparison))
    claims = verdict_table(paper_claims(figure, comparison, statements))
    write_csv(snakemake.output.claims, claims)
    write_text(
        snakemake.output.page, replication_page(comparison, claims, statements["replications"])
    )
    write_text(snakemake.output.text, closing_words(comparison, claims))
